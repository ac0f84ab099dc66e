"""The company's own income tax: the rate, and the deferred tax on awards not yet settled."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache

from ledger.domain.arithmetic import fen
from ledger.domain.book import Book
from ledger.domain.entries.tax import TaxPolicy
from ledger.domain.entry_types.prices import close_on
from ledger.domain.memoranda import in_force, kept
from ledger.problems import Problem, problem
from projections.expense.cohort import Cohort
from projections.live_holdings import PeriodEnd, served, unit_cost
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


def deferred_tax(request: Request, day: date) -> Iterator[tuple[tuple[str, str], DeferredTax]]:
    """Estimate each part's future deduction from that day's close."""
    ending = PeriodEnd(request, day, day)
    book, close = ending.book, close_on(ending.book, day)
    progress = cache(lambda cohort: (served(cohort, day), unit_cost(cohort, day)[1]))
    for part in ending.parts:
        total = DeferredTax(company_rate(book, day, part[0]), close)
        sums: dict[Cohort, tuple[Fraction, Fraction]] = {}
        for held in ending.held(part):
            award, cohort = held.holding.award, held.holding.cohort
            share, charged = progress(cohort)
            if not (shares := held.expected) or not share:
                continue
            outlay = ending.purchases.outlay(award, day) if award.holds_shares else None
            if award.holds_shares and outlay is None:
                total.lack(basis_missing(award))
            if close is None:
                total.lack(close_missing(book, day))
            if cohort.lacks_value:
                total.lack(problem("value_missing", plan=part[0], part=part[1]))
            paid = outlay.of(1) if outlay else Fraction(award.price)
            deductible, cost = sums.get(cohort, (Fraction(0), Fraction(0)))
            deductible += max(Fraction(close or 0) - paid, Fraction(0)) * shares * share
            cost += charged * held.holding.units * shares / held.holding.shares
            sums[cohort] = deductible, cost
            total.expected += shares
        for deductible, cost in sums.values():
            total.deductible += deductible
            total.cost += cost
            total.within_cost += min(deductible, cost)
        yield part, total
