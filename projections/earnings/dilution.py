"""Basic and diluted earnings per share, by the treasury stock method."""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction

from ledger.domain.book import Book
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.entry_types.prices import close_on, price_day
from ledger.domain.prospects import achievable_ratio
from ledger.problems import Problem, problem
from projections.earnings.period import Period, period_of
from projections.earnings.potential import Potential, potential_shares
from projections.live_holdings import PeriodEnd, unit_cost
from projections.reporting import Request
from projections.tax.gains import basis_missing, close_missing
from projections.tax.purchases import Purchases


@dataclass(slots=True, eq=False)
class Dilution:
    """What one tranche would add. Prices are for one share. `extra` is None if any is missing."""

    potential: Potential
    ratio: Fraction = Fraction(1)  # how much of it this year's results would vest
    untested: bool = False  # its condition needs results that are not recorded
    price: Fraction | None = None
    unearned: Fraction | None = Fraction(0)
    average: Fraction | None = None
    extra: Fraction | None = None
    add_back: Fraction = Fraction(0)
    included: bool | None = None
    missing: list[Problem] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Earnings:
    """`added` holds the profit and shares that dilution adds, unless something is missing."""

    period: Period
    deducted: Fraction
    tranches: list[Dilution]
    added: tuple[Fraction, Fraction] | None


def earnings_of(request: Request) -> Earnings:
    period = period_of(request)
    ending = PeriodEnd(request, period.start, period.end)
    # The year's results, and any bonus issue before the accounts, come after its end.
    book = ending.book if request.as_of == period.end else request.company_book()
    purchases = Purchases(book, request.history.live())
    tranches = [Dilution(item) for item in potential_shares(period, ending, purchases)]
    participating = sum(item.potential.participating for item in tranches)
    each = max(period.profit, Fraction(0)) / (period.shares + participating)
    deducted = Fraction(0)
    for item in tranches:
        own = item.potential.dividends + item.potential.participating * each
        _test_condition(book, period, item)
        item.add_back, deducted = own * item.ratio, deducted + own
        _price(book, period, purchases, item)
    complete = all(item.extra is not None for item in tranches)
    added = _add_dilutive(period.profit - deducted, period.shares, tranches) if complete else None
    return Earnings(period, deducted, tranches, added)


def _test_condition(book: Book, period: Period, item: Dilution) -> None:
    """Test a condition on the period's results, as if its end were the day of vesting."""
    award, cohort = item.potential.award, item.potential.cohort
    if not item.potential.unchecked:
        return
    terms = award.schedule.tranches[cohort.tranche - 1]
    year = min(terms.year or period.end.year, period.end.year)
    if terms.condition:
        item.untested = any(terms.condition.problems("", year))
        if not item.untested:
            evaluation = Evaluation(book.assessments, year, award.pool.plan.peers(year))
            terms.condition.evidence(evaluation)
            item.untested = bool(evaluation.problems)
            item.ratio = achievable_ratio(book.assessments, award, cohort.tranche, year)
    if (item.untested or not terms.condition) and not cohort.outlook.ratio(period.end):
        item.ratio, item.untested = Fraction(0), False  # the company says that none will vest


def _price(book: Book, period: Period, purchases: Purchases, item: Dilution) -> None:
    award, cohort = item.potential.award, item.potential.cohort
    if not (shares := item.potential.weighted * item.ratio):
        item.extra = Fraction(0)
        return
    item.price = Fraction(award.price) / purchases.growth(award, period.end, period.basis_day)
    if award.holds_shares:  # dividends lower its repurchase price, but not what was paid
        outlay = purchases.outlay(award, period.basis_day)
        item.price = outlay.of(1) if outlay else None
        item.missing += [] if outlay else [basis_missing(award)]
    if award.pool.instrument.issued_up_front or period.unearned_cost == "all_awards":
        whole, charged = unit_cost(cohort, period.end)
        growth = purchases.growth_since_grant(award, cohort.tranche, period.basis_day)
        item.unearned = (whole - charged) / growth
        if cohort.lacks_value and cohort.period(period.end).end > period.end:
            item.unearned = None
            item.missing.append(
                problem("value_missing", plan=cohort.key.plan, part=cohort.key.part)
            )
    item.average = period.average_price or _average(book, period, purchases, item)
    if item.price is not None and item.unearned is not None and item.average:
        item.extra = max(shares * (1 - (item.price + item.unearned) / item.average), Fraction(0))


def _average(book: Book, period: Period, purchases: Purchases, item: Dilution) -> Fraction | None:
    award = item.potential.award
    days = sorted({price_day(book, day) for day in period.price_days(award.granted_on)})
    days = [day for day in days if day >= period.start] or days  # a New Year week with no trading
    closes = {day: close for day in days if (close := close_on(book, day))}
    item.missing += [close_missing(book, day) for day in days if day not in closes]
    if len(closes) < len(days):
        return None
    restated = (
        Fraction(c) / purchases.growth(award, d, period.basis_day) for d, c in closes.items()
    )
    return sum(restated, Fraction(0)) / len(days)


def _add_dilutive(
    profit: Fraction, shares: Fraction, tranches: list[Dilution]
) -> tuple[Fraction, Fraction]:
    """Take each round in turn, the most dilutive first, if it lowers the figure so far."""
    rounds: dict[tuple[str, ...], list[Dilution]] = defaultdict(list)
    for item in tranches:
        item.included = False
        if item.extra:
            rounds[item.potential.cohort.key[:3]].append(item)
    sums = [
        (sum(i.add_back for i in items), sum(i.extra or 0 for i in items), items)
        for items in rounds.values()
    ]
    more_profit = more_shares = Fraction(0)
    for add_back, extra, items in sorted(sums, key=lambda row: Fraction(row[0]) / row[1]):
        if Fraction(add_back) / extra < (profit + more_profit) / (shares + more_shares):
            more_profit, more_shares = more_profit + add_back, more_shares + extra
            for item in items:
                item.included = True
    return more_profit, more_shares
