"""Each part of each plan: its price, what is left to grant, and its awards' totals."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ledger.domain.book import Book
from ledger.domain.instruments import InstrumentName
from ledger.domain.plan import PlanState, Pool
from ledger.domain.rules import deadlines
from projections.positions import QUANTITIES
from projections.reporting import Report, Request

Status = Literal["announced", "approved", "running", "ended"]


@dataclass(frozen=True, slots=True)
class PoolPosition:
    """`price` is what a grant would get today. `holders` counts those with anything outstanding."""

    plan: str
    part: str
    instrument: InstrumentName
    status: Status
    price: Decimal
    pool: int
    ungranted: int
    reserve: int
    holders: int
    granted: int
    adjusted: int
    unvested: int
    vested: int
    lapsed: int
    settled: int
    cancelled: int
    repurchased: int


def _rows(request: Request) -> list[PoolPosition]:
    book = request.book()
    return [_pool(book, pool) for pool in book.pools() if request.wants(pool.plan.id, pool.name)]


def _pool(book: Book, pool: Pool) -> PoolPosition:
    awards, plan = book.awards[pool], pool.plan
    return PoolPosition(
        plan.id,
        pool.name,
        pool.instrument.name,
        _status(book, plan),
        pool.price,
        pool.size,
        *deadlines.left_to_grant(book, pool),
        len({award.key.participant for award in awards if award.outstanding}),
        *(sum(award.total(state) for award in awards) for state in QUANTITIES),
    )


def _status(book: Book, plan: PlanState) -> Status:
    if not deadlines.is_live(book, plan):
        return "ended"
    if plan.rounds:
        return "running"
    return "approved" if plan.approval else "announced"


REPORT = Report(PoolPosition, _rows, ("plan", "part"))
