"""Reading an amendment's figures, which after a bonus issue can be in old shares or new."""

from collections.abc import Iterator

from ledger.domain.arithmetic import scaled
from ledger.domain.book import Book
from ledger.domain.entries.plans import Amendment
from ledger.domain.events import Event
from ledger.domain.plan import Pool
from ledger.domain.supply import Counts
from ledger.domain.terms import Part
from ledger.problems import Problem, problem

_ROUNDING = 100  # a company's own adjusted total may differ from the ledger's by some odd shares


def change(pool: Pool, entry: Amendment, part: Part) -> Counts:
    """Return what the revised part adds to the pool's quantities."""
    terms, growth = _terms(pool, entry, part), pool.growth
    more = []
    for new, old, adjusted in _quantities(pool, part):
        # Where nothing tells, a figure nearer to the adjusted one must not be added to it.
        read_as = terms or ("adjusted" if abs(new - adjusted) < abs(new - old) else None)
        if read_as is None or (new == old and entry.quantities is None):
            more.append(new - old)
            continue
        added = (new if read_as == "adjusted" else scaled(new, growth)) - adjusted
        more.append(added if growth == 1 or abs(added) >= _ROUNDING else 0)
    return Counts.of(*more)


def are_clear(book: Book, event: Event, entry: Amendment) -> Iterator[Problem]:
    """Ask whether a changed quantity is in old shares or new, where nothing else tells."""
    for name, pool in book.plan(entry.plan).pools.items():
        part = entry.parts.get(name)
        if part is None or pool.growth == 1:
            continue
        changed = [new != old for new, old, now in _quantities(pool, part) if new != now]
        # Called adjusted, a figure that was left as announced would cut the pool.
        left_alone = entry.quantities == "adjusted" and not all(changed)
        if left_alone or (any(changed) and not _terms(pool, entry, part)):
            sizes = {"announced": pool.terms.quantity, "adjusted": pool.supply.now.planned}
            yield problem("amended_quantity_unclear", "quantities", part=name, **sizes)


def price_is_current(book: Book, event: Event, entry: Amendment) -> Iterator[Problem]:
    """Question a revised price that undoes part of what capital events had taken off."""
    for name, pool in book.plan(entry.plan).pools.items():
        (since, price), earlier = pool.prices[-1], [price for _, price in pool.prices[:-1]]
        if since == entry.date and len(earlier) > 1 and earlier[-1] < price < max(earlier):
            yield problem(
                "amended_price_stale", f"parts.{name}.price", price=price, derived=earlier[-1]
            )


def _quantities(pool: Pool, part: Part) -> list[tuple[int, int, int]]:
    """Return the quantity and the reserve: as revised, as last stated, and as adjusted since."""
    old, now = pool.terms, pool.supply.now
    return [
        (part.quantity, old.quantity, now.planned),
        (part.reserve, old.reserve, now.planned_reserve),
    ]


def _terms(pool: Pool, entry: Amendment, part: Part) -> str | None:
    """Return the terms that the entry names, or `adjusted` if it restates an adjusted figure."""
    restated = part.price == pool.price != pool.terms.price or any(
        new != old and abs(new - adjusted) < min(_ROUNDING, abs(new - old))
        for new, old, adjusted in _quantities(pool, part)
    )
    return entry.quantities or ("adjusted" if restated else None)
