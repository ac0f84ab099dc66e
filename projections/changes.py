"""What differs between two books, award by award and pool by pool."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ledger.domain.book import Book
from ledger.domain.rules.deadlines import left_to_grant
from ledger.domain.trail import AwardKey
from projections.positions import QUANTITIES, Position, positions

Figure = int | Decimal | date | None
_CASH = ("paid_in", "paid_out", "dividends_withheld", "dividends_released", "dividends_kept")
AWARD_FIGURES = ("price", *QUANTITIES, *_CASH)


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


def changes(before: Book, after: Book) -> tuple[Change, ...]:
    """List the figures that differ: the pools' first, if everyone was read, then the awards'."""
    return (
        *(_pool_changes(before, after) if after.complete else ()),
        *award_changes(before, after),
    )


def pool_figures(book: Book) -> dict[tuple[str, str, str], Figure]:
    """Return each part's price and what is left to grant, by plan, part and the figure's name."""
    found: dict[tuple[str, str, str], Figure] = {}
    for pool in book.pools():
        ungranted, reserve = left_to_grant(book, pool)
        named: dict[str, Figure] = {"price": pool.price, "ungranted": ungranted, "reserve": reserve}
        found |= {(pool.plan.id, pool.name, name): value for name, value in named.items()}
    return found


def _pool_changes(before: Book, after: Book) -> Iterator[Change]:
    old, new = pool_figures(before), pool_figures(after)
    for plan, part, name in old | new:
        was, now = old.get((plan, part, name)), new.get((plan, part, name))
        if (was or 0) != (now or 0):
            yield Change(None, plan, part, None, None, name, was, now)


def award_changes(before: Book, after: Book) -> Iterator[Change]:
    """Yield each award's prices, quantities, cash and window dates that differ."""
    old, new = ({row.key: row for row in positions(book)} for book in (before, after))
    for key in sorted(old.keys() | new.keys()):
        if old.get(key) != new.get(key):
            yield from _differences(key, old.get(key), new.get(key))


def _differences(key: AwardKey, old: Position | None, new: Position | None) -> Iterator[Change]:
    for name in AWARD_FIGURES:
        was, now = getattr(old, name, None), getattr(new, name, None)
        if (was or 0) != (now or 0):
            yield Change(*key, None, name, was, now)
    for first, second in zip(
        old.tranches if old else (), new.tranches if new else (), strict=False
    ):
        for name in ("opens", "closes"):
            if (was := getattr(first, name)) != (now := getattr(second, name)):
                yield Change(*key, first.tranche, name, was, now)
