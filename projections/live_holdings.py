"""Each person's tranches at a period's end, with what left them during it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.trail import AwardKey, Movement
from projections.expense.cohort import Cohort
from projections.expense.holding import Holding
from projections.expense.months import last_month_closed
from projections.expense.tracking import Tracker
from projections.reporting import Request
from projections.tax.purchases import Purchases


@dataclass(frozen=True, slots=True)
class Held:
    """One holding. `movements` are the period's, without an opening balance's."""

    holding: Holding
    movements: list[Movement]
    end: date

    @property
    def expected(self) -> Fraction:
        """The live shares that are expected to vest."""
        holding = self.holding
        unchecked = holding.standing == "unchecked"
        return holding.shares * (
            holding.cohort.outlook.ratio(self.end) if unchecked else Fraction(1)
        )


class PeriodEnd:
    """One replay through `end`, which keeps the movements from `since`."""

    def __init__(self, request: Request, since: date, end: date) -> None:
        self.since, self.end, self._tracker = since, end, Tracker()
        self.book: Book = replace(request, as_of=end).book(keep_lines=True, watcher=self._tracker)
        self.parts = self._tracker.finish(request, self.book)
        self.purchases = Purchases(self.book, request.history.live())
        self._movements: dict[tuple[AwardKey, int], list[Movement]] = defaultdict(list)
        for line in self.book.trail.lines:
            moved_in = line.event and isinstance(line.event.entry, OpeningBalance)
            if isinstance(line, Movement) and line.date >= since and not moved_in:
                self._movements[line.award, line.tranche].append(line)

    def held(self, part: tuple[str, str] | None = None) -> Iterator[Held]:
        """Yield the holdings of one part, or of all those that were asked for."""
        for key in [part] if part else self.parts:
            for award in self.book.awards[self.book.pool(*key)]:
                for number, holding in enumerate(self._tracker.holdings(award.key), 1):
                    yield Held(holding, self._movements.get((award.key, number), []), self.end)


def counted_on(line: Movement) -> date:
    """Return the last day whose capital events a quantity has had. Expiry comes first in a day."""
    return line.date if line.event else line.date - DAY


def unit_cost(cohort: Cohort, day: date) -> tuple[Fraction, Fraction]:
    """Return one grant-date unit's whole cost, and the part of it charged by `day`."""
    whole = charged = Fraction(0)
    for charge in cohort.charges:
        if charge.kind in ("grant", "value_increase"):
            whole += (value := charge.unit_value(day))
            charged += value * served(cohort, day, charge.spread_from)
    return whole, charged


def served(cohort: Cohort, day: date, since: date | None = None) -> Fraction:
    """Return the share of the wait that the months ended by `day` have served."""
    end = last_month_closed(day)
    if end < (since or cohort.granted_on):
        return Fraction(0)
    return cohort.period(end).served(end, since)
