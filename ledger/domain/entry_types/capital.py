"""The company and its capital events."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain import workings
from ledger.domain.adjustment import (
    Adjustment,
    CapitalEvent,
    Repricing,
    adjustment_for,
    per_share,
    reprice,
)
from ledger.domain.arithmetic import scaled
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.declaration import NO_QUANTITY, EntryType, Replayed
from ledger.domain.entries.company import (
    Company,
    Distribution,
    NewIssue,
    RightsIssue,
    ShareCapital,
    Split,
)
from ledger.domain.events import Event
from ledger.domain.plan import Pool
from ledger.problems import Problem, problem, refusal

_NEAR_DAYS = 14


class _ExDates(dict[tuple[str, date], Event]):
    """The capital event of each type on each day."""


def company(book: Book, event: Event, entry: Company) -> None:
    """Note the company and its share capital."""
    if book.company and book.company.date == entry.date:
        raise refusal("stated_twice", subject="company", earlier=book.company.name, date=entry.date)
    book.company, book.shares = entry, entry.shares


def share_capital(book: Book, event: Event, entry: ShareCapital) -> None:
    book.shares = entry.shares


def new_issue(book: Book, event: Event, entry: NewIssue) -> None:
    if book.shares is not None:
        book.shares += entry.shares


def capital_event(book: Book, event: Event, entry: CapitalEvent) -> None:
    """Adjust the share capital, every pool and every award."""
    earlier = book.state(_ExDates).setdefault((entry.type, entry.date), event)
    if earlier is not event:
        raise refusal("second_on_ex_date", "date", type=entry.type, event=earlier.name)
    book.capital_events.append(entry)
    _grow_capital(book, entry)
    for pool in book.pools():
        _adjust_ungranted(book, event, entry, pool)
        _adjust_awards(book, event, entry, pool)


def _grow_capital(book: Book, entry: CapitalEvent) -> None:
    if not isinstance(entry, RightsIssue) and (held := _growth(entry, diluted=False)) != 1:
        book.share_factors.append((entry.date, held))
    if book.shares is not None:
        book.shares = capital_after(book.shares, entry)


def capital_after(shares: int, entry: CapitalEvent) -> int:
    """Return what the event makes of the company's total number of shares."""
    if isinstance(entry, RightsIssue):
        return shares + (entry.shares or scaled(shares, entry.rights / entry.per))
    return scaled(shares, _growth(entry, diluted=True))


def _growth(entry: Distribution | Split, *, diluted: bool) -> Fraction:
    if isinstance(entry, Split):
        return entry.new / entry.old
    return 1 + per_share(entry, diluted=diluted)[1]


def _repriced(
    book: Book, entry: CapitalEvent, adjustment: Adjustment, pool: Pool, price: Decimal
) -> tuple[Repricing, str | None]:
    repriced = reprice(price, adjustment, pool.terms, book.par, pool.plan.terms.price_decimals)
    if not book.trail.keeps_lines:
        return repriced, None
    return repriced, workings.price_formula(entry, adjustment, price, repriced)


def _adjust_ungranted(book: Book, event: Event, entry: CapitalEvent, pool: Pool) -> None:
    adjustment = adjustment_for(entry, pool.terms, holds_shares=False)
    repriced, formula = _repriced(book, entry, adjustment, pool, pool.price)
    book.set_pool_price(pool, repriced.price, formula)
    if repriced.floor is not None:
        pool.floored[None] = (event, repriced.floor)
    if adjustment.factor != 1:
        pool.supply.change(entry.date, adjustment.factor)


def _adjust_awards(book: Book, event: Event, entry: CapitalEvent, pool: Pool) -> None:
    # A round's many awards share one price, so each sum is done once for a group.
    groups: dict[tuple[bool, Decimal], list[Award]] = defaultdict(list)
    for award in book.awards[pool]:
        groups[award.holds_shares, award.price].append(award)
    for (holds_shares, price), awards in groups.items():
        adjustment = adjustment_for(entry, pool.terms, holds_shares=holds_shares)
        repriced, formula = _repriced(book, entry, adjustment, pool, price)
        resizes, withholds = adjustment.factor != 1, bool(adjustment.withheld)
        factor = workings.quantity_factor(entry, adjustment) if formula else ""
        ratio, cause, receives = (
            adjustment.factor.as_integer_ratio(),
            entry.type,
            bool(adjustment.received),
        )
        for award in awards:
            award.set_price(repriced.price, formula)
            if repriced.floor is not None and award.outstanding:
                pool.floored[award.key.round] = (event, repriced.floor)
            if withholds:  # the dividend is on the shares held before the bonus
                award.withhold(adjustment.withheld)
            if receives:
                award.receive(adjustment.received)
            if resizes:
                award.adjust(ratio, cause, factor)


def _on_a_closed_day(replayed: Replayed, event: Event, entry: CapitalEvent) -> Iterator[Problem]:
    if not replayed.book.calendar.trading.is_open(entry.date):
        yield problem("ex_date_closed", "date", date=entry.date)


def _typed_twice(replayed: Replayed, event: Event, entry: Distribution) -> Iterator[Problem]:
    # The class is quicker to read than any field, and a large ledger has many events.
    others = [other for other in replayed.events if type(other.entry) is Distribution]
    for twin in (other.entry for other in others if other.id < event.id):
        near = abs((twin.date - entry.date).days) <= _NEAR_DAYS
        if near and isinstance(twin, Distribution) and _declared(twin) == _declared(entry):
            yield problem("distribution_alike", date=entry.date, other=twin.date)


def _declared(entry: Distribution) -> tuple[Fraction, Fraction]:
    return per_share(entry, diluted=False)


TYPES = (
    EntryType(model=Company, place=20, group="plans", step=company, moves_untraced=("price",)),
    EntryType(
        model=Distribution,
        place=70,
        group="capital",
        step=capital_event,
        notices=(_on_a_closed_day, _typed_twice),
        prevents=NO_QUANTITY,
        family="capital",
    ),
    EntryType(
        model=Split,
        place=80,
        group="capital",
        step=capital_event,
        notices=(_on_a_closed_day,),
        prevents=NO_QUANTITY,
        family="capital",
    ),
    EntryType(
        model=RightsIssue,
        place=90,
        group="capital",
        step=capital_event,
        notices=(_on_a_closed_day,),
        prevents=NO_QUANTITY,
        family="capital",
    ),
    EntryType(
        model=NewIssue,
        place=100,
        group="capital",
        step=new_issue,
        family="capital",
        moves_awards=False,
    ),
    EntryType(
        model=ShareCapital, place=110, group="capital", step=share_capital, moves_awards=False
    ),
)
