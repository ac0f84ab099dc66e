"""The company's own income tax: the rate, and the deferred tax on awards not yet settled."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import fen
from ledger.domain.book import Book
from ledger.domain.entries.tax import TaxPolicy
from ledger.domain.entry_types.prices import close_on
from ledger.domain.memoranda import in_force, kept
from ledger.problems import Problem, problem
from projections.expense.cohort import Cohort
from projections.live_holdings import Held, PeriodEnd, served, unit_cost
from projections.reporting import Request
from projections.tax.gains import basis_missing, close_missing


def company_rate(book: Book, day: date, plan: str) -> Fraction:
    rate: Fraction | None = in_force(kept(book, TaxPolicy), "company_rate", day, plan)
    return Fraction(1, 4) if rate is None else rate


@dataclass(slots=True)
class DeferredTax:
    """One part at one day's end, by 监管规则适用指引——会计类第1号 1-14. Money is in yuan."""

    rate: Fraction
    close: Decimal | None
    expected: Fraction = Fraction(0)
    deductible: Fraction = Fraction(0)
    cost: Fraction = Fraction(0)
    within_cost: Fraction = Fraction(0)  # tested for each tranche by itself
    missing: list[Problem] = field(default_factory=list)

    @property
    def asset(self) -> tuple[int, int] | None:
        """The asset and the part of it that went through profit, in fen."""
        if self.missing:
            return None
        return fen(self.deductible * self.rate), fen(self.within_cost * self.rate)

    def lack(self, found: Problem) -> None:
        if found not in self.missing:
            self.missing.append(found)


ByPart = dict[tuple[str, str], DeferredTax]


def deferred_tax(request: Request, earlier: date) -> tuple[ByPart, ByPart]:
    """Estimate each part's future deduction at the end of an earlier day, and as of the request."""
    ending = _TwoEnds(request, earlier)
    closing, opening = _estimates(ending), ending.opening
    del ending  # so that two books are never held at once
    if opening is None:
        opening = _estimates(PeriodEnd(request, date.max, earlier))
    return opening, closing


class _TwoEnds(PeriodEnd):
    """Makes the earlier estimate on the way, where that leaves the cohorts as they were."""

    def __init__(self, request: Request, earlier: date) -> None:
        self.pauses_on = earlier
        self.opening: ByPart | None = None
        super().__init__(request, date.max, request.as_of)

    def paused(self, book: Book) -> None:
        if not self.has_late_charges:
            self.take_stock(book)
            self.opening = _estimates(self)


def _estimates(ending: PeriodEnd) -> ByPart:
    return {part: _estimate(ending, part) for part in ending.parts}


def _estimate(ending: PeriodEnd, part: tuple[str, str]) -> DeferredTax:
    """Estimate a part's future deduction from that day's close."""
    book, day = ending.book, ending.book.today
    close = close_on(book, day)
    total = DeferredTax(company_rate(book, day, part[0]), close)
    alike: dict[tuple[Cohort, bool, Decimal | Fraction | None], list[Held]] = defaultdict(list)
    for held in ending.held(part):
        holding, award = held.holding, held.holding.award
        if holding.shares:
            paid: Decimal | Fraction | None = award.price
            if award.holds_shares:
                outlay = ending.purchases.outlay(award, day)
                paid = outlay.of(1) if outlay else None
            key = (holding.cohort, holding.standing == "unchecked", paid)
            alike[key].append(held)
    sums: dict[Cohort, tuple[Fraction, Fraction]] = {}
    for (cohort, unchecked, paid), group in alike.items():
        ratio, share = cohort.outlook.ratio(day) if unchecked else 1, served(cohort, day)
        if not ratio or not share:
            continue
        if paid is None:
            total.lack(basis_missing(group[0].holding.award))
        if close is None:
            total.lack(close_missing(book, day))
        if cohort.lacks_value:
            total.lack(problem("value_missing", plan=part[0], part=part[1]))
        shares = ratio * sum(held.holding.shares for held in group)
        gain = max(Fraction(close or 0) - Fraction(paid or 0), Fraction(0))
        charged = unit_cost(cohort, day)[1] * ratio * sum(held.holding.units for held in group)
        deductible, cost = sums.get(cohort, (Fraction(0), Fraction(0)))
        sums[cohort] = deductible + gain * shares * share, cost + charged
        total.expected += shares
    for deductible, cost in sums.values():
        total.deductible += deductible
        total.cost += cost
        total.within_cost += min(deductible, cost)
    return total
