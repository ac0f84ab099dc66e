"""What differs between two books, award by award and pool by pool."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any, NamedTuple

from ledger.domain.arithmetic import yuan
from ledger.domain.book import Book
from ledger.domain.company_calendar import Window
from ledger.domain.rules.deadlines import left_to_grant
from ledger.domain.trail import AwardKey
from projections.positions import QUANTITIES
from projections.view import maker

Figure = int | Decimal | date | None
_CASH = ("paid_in", "paid_out", "dividends_withheld", "dividends_released", "dividends_kept")
AWARD_FIGURES = ("price", *QUANTITIES, *_CASH)
_NO_AWARD = (*[None] * len(AWARD_FIGURES), ())
_quantities, _cash, _window = attrgetter(*QUANTITIES), attrgetter(*_CASH), attrgetter("window")


@dataclass(frozen=True, slots=True)
class Change:
    """One figure, before and after. A pool's own figures have no participant or round."""

    participant: str | None
    plan: str
    part: str
    round: str | None
    tranche: int | None  # for a window's dates
    field: str
    before: Figure
    after: Figure


_change = maker(Change)


class Figures(NamedTuple):
    """What is compared of a book. It is far quicker to take than every `Position`."""

    pools: dict[tuple[str, str, str], Figure]  # only if everyone was read
    # Each award's `AWARD_FIGURES`, with cash in fen, and then its windows.
    awards: dict[AwardKey, tuple[Any, ...]]


def figures_of(book: Book) -> Figures:
    return Figures(pool_figures(book) if book.complete else {}, _award_figures(book))


def changes(before: Figures, after: Figures) -> tuple[Change, ...]:
    """List the figures that differ: the pools' first, then the awards'."""
    return (
        *_pool_changes(before.pools, after.pools),
        *_award_changes(before.awards, after.awards),
    )


def pool_figures(book: Book) -> dict[tuple[str, str, str], Figure]:
    """Return each part's price and what is left to grant, by plan, part and the figure's name."""
    found: dict[tuple[str, str, str], Figure] = {}
    for pool in book.pools():
        ungranted, reserve = left_to_grant(book, pool)
        named: dict[str, Figure] = {"price": pool.price, "ungranted": ungranted, "reserve": reserve}
        found |= {(pool.plan.id, pool.name, name): value for name, value in named.items()}
    return found


def _pool_changes(
    old: dict[tuple[str, str, str], Figure], new: dict[tuple[str, str, str], Figure]
) -> Iterator[Change]:
    for plan, part, name in old | new:
        was, now = old.get((plan, part, name)), new.get((plan, part, name))
        if (was or 0) != (now or 0):
            yield Change(None, plan, part, None, None, name, was, now)


def award_changes(before: Book, after: Book) -> Iterator[Change]:
    """Yield each award's prices, quantities, cash and window dates that differ."""
    return _award_changes(_award_figures(before), _award_figures(after))


def _award_figures(book: Book) -> dict[AwardKey, tuple[Any, ...]]:
    return {
        award.key: (
            award.price,
            *map(sum, zip(*map(_quantities, award.tranches), strict=True)),
            *_cash(award),
            tuple(map(_window, award.tranches)),
        )
        for awards in book.awards.values()
        for award in awards
    }


def _award_changes(
    old: dict[AwardKey, tuple[Any, ...]], new: dict[AwardKey, tuple[Any, ...]]
) -> Iterator[Change]:
    pairs = ((key, old.get(key, _NO_AWARD), new.get(key, _NO_AWARD)) for key in sorted(old | new))
    for key, before, after in pairs:
        if before == after:
            continue
        for name, was, now in zip(AWARD_FIGURES, before, after, strict=False):
            if was != now and (was or now):
                if name in _CASH:
                    was, now = (None if fen is None else yuan(fen) for fen in (was, now))
                yield _change(*key, None, name, was, now)
        if before[-1] != after[-1]:
            yield from _window_changes(key, before[-1], after[-1])


def _window_changes(
    key: AwardKey, old: tuple[Window, ...], new: tuple[Window, ...]
) -> Iterator[Change]:
    for number, (first, second) in enumerate(zip(old, new, strict=False), 1):
        for name in ("opens", "closes"):
            if (was := getattr(first, name)) != (now := getattr(second, name)):
                yield Change(*key, number, name, was, now)
