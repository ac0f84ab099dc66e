"""An adjustment notice (调整公告): each price and quantity before and after, with its formula."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from ledger.domain import parsing, workings
from ledger.domain.adjustment import CapitalEvent, adjustment_for
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.plans import Amendment, PriceDecision
from ledger.domain.events import Event
from ledger.domain.fold import Watcher
from ledger.domain.plan import Pool
from ledger.domain.rules import deadlines
from ledger.domain.trail import AwardKey, PriceChange, Wanted
from projections.reporting import Report, Request

Kind = Literal["outstanding", "ungranted", "reserve"]


@dataclass(frozen=True, slots=True)
class Adjusted:
    """One round's outstanding awards, or what a part has yet to grant, at one event."""

    date: datetime.date
    event: str
    type: str
    plan: str
    part: str
    kind: Kind
    round: str | None
    holders: int | None
    price_before: Decimal
    price_after: Decimal
    price_formula: str | None
    quantity_before: int
    quantity_after: int
    quantity_formula: str | None


class _Block(NamedTuple):
    """What one formula adjusts. A round is two blocks if only some of it is registered."""

    pool: Pool
    kind: Kind
    price: Decimal
    quantity: int
    awards: tuple[Award, ...] = ()

    def now(self) -> tuple[Decimal, int]:
        if self.awards:
            return self.awards[0].price, sum(award.outstanding for award in self.awards)
        return self.pool.price, getattr(self.pool, self.kind)


def _blocks(book: Book, pool: Pool) -> Iterator[_Block]:
    alike: dict[tuple[str, Decimal, bool], list[Award]] = defaultdict(list)
    quantities: dict[tuple[str, Decimal, bool], int] = defaultdict(int)
    for award in book.awards[pool]:
        if quantity := award.outstanding:
            key = (award.key.round, award.price, award.holds_shares)
            alike[key].append(award)
            quantities[key] += quantity
    for key, awards in alike.items():
        yield _Block(pool, "outstanding", key[1], quantities[key], tuple(awards))
    if book.complete and deadlines.is_live(book, pool.plan):
        if pool.ungranted > 0:
            yield _Block(pool, "ungranted", pool.price, pool.ungranted)
        if pool.reserve > 0 and not deadlines.reserve_has_lapsed(book, pool.plan):
            yield _Block(pool, "reserve", pool.price, pool.reserve)


class _Notices(Watcher):
    concerns = CapitalEvent | PriceDecision | Amendment

    def __init__(self, request: Request) -> None:
        self.rows: list[Adjusted] = []
        self._request, self._since = request, request.since()
        self._blocks: list[_Block] = []
        self._marks = (0, 0)
        self._examples: set[str] = set()  # a holder in each block, whose line has the formula
        self.lines = Wanted(holders=self._examples)

    def before(self, book: Book, event: Event) -> None:
        entry, self._blocks = event.entry, []
        if entry.date >= self._since:
            pools = [pool for pool in book.pools() if self._request.wants(pool.plan.id, pool.name)]
            self._blocks = [block for pool in pools for block in _blocks(book, pool)]
            self._examples.update(b.awards[0].key.participant for b in self._blocks if b.awards)
            self._marks = len(book.trail.lines), len(book.trail.pool_prices)

    def after(self, book: Book, event: Event) -> None:
        if not self._blocks:
            return
        trail, entry = book.trail, event.entry
        lines = [*trail.lines[self._marks[0] :], *trail.pool_prices[self._marks[1] :]]
        formulas = {line.award: line.formula for line in lines if isinstance(line, PriceChange)}
        for block in self._blocks:
            pool, (price, quantity) = block.pool, block.now()
            # A capital event that changes nothing is worth saying; another part's decision is not.
            is_capital = isinstance(entry, CapitalEvent)
            if not is_capital and (price, quantity) == (block.price, block.quantity):
                continue
            key = block.awards[0].key if block.awards else AwardKey("", pool.plan.id, pool.name, "")
            self.rows.append(
                Adjusted(
                    *(entry.date, event.name, entry.type, pool.plan.id, pool.name),
                    kind=block.kind,
                    round=key.round or None,
                    holders=len(block.awards) or None,
                    price_before=block.price,
                    price_after=price,
                    price_formula=formulas.get(key),
                    quantity_before=block.quantity,
                    quantity_after=quantity,
                    quantity_formula=self._quantity_formula(event, block, quantity),
                )
            )

    def _quantity_formula(self, event: Event, block: _Block, after: int) -> str | None:
        entry, pool = event.entry, block.pool
        if not isinstance(entry, CapitalEvent):
            return None
        holds_shares = any(award.holds_shares for award in block.awards[:1])
        adjustment = adjustment_for(entry, pool.terms, holds_shares=holds_shares)
        if adjustment.factor == 1:
            return None
        factor = workings.quantity_factor(entry, adjustment)
        if len(block.awards) > 1:  # each holder's fraction is dropped, not the total's
            return f"Σ floor(Q × {factor}) = {after}"
        earlier = [b for b in self._blocks if b.pool is pool and b.kind == "ungranted"]
        if block.kind == "reserve" and earlier:  # the two are rounded as one running total
            running = earlier[0].quantity + block.quantity
            return f"floor({running} × {factor}) − {pool.ungranted} = {after}"
        return f"floor({block.quantity} × {factor}) = {after}"


def _rows(request: Request) -> list[Adjusted]:
    notices = _Notices(request)
    request.book(keep_lines=notices.lines, watcher=notices)
    return notices.rows


REPORT = Report(Adjusted, _rows, ("plan", "part", "participant"), {"since": parsing.day})
