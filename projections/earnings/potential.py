"""Potential shares (潜在普通股): each tranche's, weighted by the time for which they were live."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from ledger.domain.adjustment import per_share
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.entries.company import Distribution
from ledger.domain.trail import Movement
from projections.earnings.period import Period
from projections.expense.cohort import Cohort
from projections.flows import LIVE
from projections.live_holdings import Held, PeriodEnd, counted_on
from projections.tax.purchases import Purchases


@dataclass(slots=True, eq=False)
class Potential:
    """The holdings of one cohort that have one price. Shares are as held on the basis day."""

    cohort: Cohort
    award: Award  # any one of them
    unchecked: bool
    weighted: Fraction = Fraction(0)
    # Locked Type I shares that are expected to unlock: their revocable dividends in the period,
    # or their weighted number if they keep their dividends whatever happens.
    dividends: Fraction = Fraction(0)
    participating: Fraction = Fraction(0)


def potential_shares(
    period: Period, ending: PeriodEnd, purchases: Purchases
) -> Iterator[Potential]:
    found: dict[object, Potential] = {}
    # The quantities that were live to the end, or that went on one day, and so weigh the same.
    alike: dict[tuple[Potential, date, date | None], int] = defaultdict(int)
    for held in ending.held():
        holding, award = held.holding, held.holding.award
        # Shares whose target was missed could never have been issued, so they never count.
        gone = [
            line
            for line in held.movements
            if line.source in LIVE and line.target not in LIVE and line.cause != "company_target"
        ]
        if not (holding.shares or gone):
            continue
        unchecked = holding.standing == "unchecked"
        key = (holding.cohort, award.price, award.holds_shares, unchecked)
        if (item := found.get(key)) is None:
            item = found[key] = Potential(holding.cohort, award, unchecked)
        alike[item, period.end, None] += holding.shares
        for line in gone:
            alike[item, counted_on(line), line.date] += line.quantity
        if award.holds_shares:
            _add_dividends(period, ending.book, purchases, held, item)
    for (item, counted, left), quantity in alike.items():
        restated = quantity * purchases.growth(item.award, counted, period.basis_day)
        item.weighted += restated * period.weight(item.award.granted_on, left)
    return iter(found.values())


def _weighted(
    period: Period,
    purchases: Purchases,
    award: Award,
    first: date,
    live: Fraction | int,
    gone: list[Movement],
) -> Fraction:
    total = live * purchases.growth(award, period.end, period.basis_day) * period.weight(first)
    for line in gone:
        restated = line.quantity * purchases.growth(award, counted_on(line), period.basis_day)
        total += restated * period.weight(first, line.date)
    return total


def _add_dividends(
    period: Period, book: Book, purchases: Purchases, held: Held, item: Potential
) -> None:
    award = held.holding.award
    assert award.registered_on
    unlocked = [line for line in held.movements if line.target == "settled"]
    if award.pool.terms.dividends == "ignored":
        first = award.registered_on
        item.participating += _weighted(period, purchases, award, first, held.expected, unlocked)
        return
    for entry in book.capital_events:
        eve = entry.date - DAY
        if isinstance(entry, Distribution) and period.start <= entry.date > award.registered_on:
            shares = held.expected / purchases.growth(award, eve, period.end)
            for line in (line for line in unlocked if line.date >= entry.date):
                shares += line.quantity / purchases.growth(award, eve, line.date)
            item.dividends += shares * per_share(entry, diluted=False)[0]
