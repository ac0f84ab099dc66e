"""Each person's tranches at a period's end, with what left them during it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.events import Event
from ledger.domain.trail import Movement, TrailLine
from projections.expense.cohort import Cohort
from projections.expense.holding import Holding
from projections.expense.months import last_month_closed
from projections.expense.tracking import Tracker
from projections.reporting import Request
from projections.tax.purchases import Purchases


@dataclass(slots=True)
class Held:
    """One holding. `movements` are the period's, without an opening balance's."""

    holding: Holding
    movements: Sequence[Movement]
    end: date

    @property
    def expected(self) -> Fraction:
        """The live shares that are expected to vest."""
        holding = self.holding
        unchecked = holding.standing == "unchecked"
        return holding.shares * (
            holding.cohort.outlook.ratio(self.end) if unchecked else Fraction(1)
        )


class PeriodEnd(Tracker):
    """One replay through `end`, which keeps the movements from `since`.

    Those of capital events are many, and are sure to be kept only with `adjustments`.
    """

    book: Book
    parts: dict[tuple[str, str], list[Cohort]]
    purchases: Purchases

    def __init__(
        self, request: Request, since: date, end: date, *, adjustments: bool = False
    ) -> None:
        super().__init__()
        self.since, self.end, self._adjustments = since, end, adjustments
        self._request = request
        self._movements: dict[Holding, list[Movement]] = defaultdict(list)
        self.take_stock(replace(request, as_of=end).book(watcher=self))

    def take_stock(self, book: Book) -> None:
        self.book, self.parts = book, self.finish(self._request, book)
        self.purchases = Purchases(book, self._request.history.live())

    def wants_lines(self, day: date, event: Event | None) -> bool:
        return (self._adjustments and day >= self.since) or super().wants_lines(day, event)

    def read(self, book: Book, lines: Sequence[TrailLine]) -> None:
        super().read(book, lines)
        for line in lines if book.today >= self.since else ():
            moved_in = line.event and line.event.entry.type == "opening_balance"
            if isinstance(line, Movement) and line.date >= self.since and not moved_in:
                self._movements[self.holdings(line.award)[line.tranche - 1]].append(line)

    def held(self, part: tuple[str, str] | None = None) -> Iterator[Held]:
        """Yield the holdings of one part, or of all those that were asked for."""
        for key in [part] if part else self.parts:
            for award in self.book.awards[self.book.pool(*key)]:
                for holding in self.holdings(award.key):
                    yield Held(holding, self._movements.get(holding, ()), self.book.today)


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
