"""Each part's live awards from the start of a period to its end, for the notes to the accounts."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from types import NoneType
from typing import get_args

from ledger.domain import parsing
from ledger.domain.arithmetic import rounded
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.events import Event
from ledger.domain.fold import Watcher
from ledger.domain.instruments import InstrumentName
from ledger.domain.plan import Pool
from ledger.domain.trail import Movement, State, TrailLine
from projections.flows import LIVE, new_year, settled_prices, weighted_mean
from projections.presentation import Presentation
from projections.reporting import Report, Request

_LOST: tuple[State, ...] = ("lapsed", "cancelled")
_ROLL = ("opening", "brought_in", "granted", "adjusted", "settled", "forfeited", "expired")


@dataclass(frozen=True, slots=True)
class RollForward:
    """opening + brought_in + granted + adjusted − settled − forfeited − expired = closing.

    Quantity leaves on the day it lapses. What then becomes of it is in `cancelled`, `repurchased`
    and, while it waits, `lapsed`. What is settled after its window is taken back out of `expired`.
    """

    plan: str
    part: str
    instrument: InstrumentName
    since: date
    opening: int
    brought_in: int
    granted: int
    adjusted: int
    settled: int
    forfeited: int
    expired: int
    closing: int
    vested: int
    cancelled: int
    repurchased: int
    lapsed: int
    settled_price: Decimal | None
    lowest_price: Decimal | None
    highest_price: Decimal | None
    mean_price: Decimal | None
    remaining_years: Decimal | None
    last_closes: date | None

    presentation = Presentation(
        summed=(*_ROLL, "closing", "vested", "cancelled", "repurchased", "lapsed"),
        seldom=("brought_in",),
    )


@dataclass(slots=True)
class _Period:
    """What one part had live at the start, and what has moved since."""

    opening: int = 0
    brought_in: int = 0
    # By source, target and whether a window's closing was the cause.
    moved: dict[tuple[State, State, bool], int] = field(default_factory=lambda: defaultdict(int))
    settlements: list[Movement] = field(default_factory=list)

    def add(self, line: Movement) -> None:
        if line.event and line.event.entry.type == "opening_balance":
            self.brought_in += line.quantity * ((line.target in LIVE) - (line.source in LIVE))
            return
        self.moved[line.source, line.target, line.cause == "expired"] += line.quantity
        if line.target == "settled":
            self.settlements.append(line)

    def sum(
        self, sources: Container[State], targets: Container[State], expired: bool | None = None
    ) -> int:
        return sum(
            quantity
            for (source, target, by_expiry), quantity in self.moved.items()
            if source in sources and target in targets and expired in (None, by_expiry)
        )


class _Periods(Watcher):
    concerns = NoneType  # no entry, only the lines
    reads_lines = True

    def __init__(self, since: date) -> None:
        self.pauses_on, self._begun = since - DAY, False
        self.of_part: dict[tuple[str, ...], _Period] = defaultdict(_Period)

    def paused(self, book: Book) -> None:
        self._begun = True
        for pool, awards in book.awards.items():
            self.of_part[pool.plan.id, pool.name].opening = sum(award.live for award in awards)

    def wants_lines(self, day: date, event: Event | None) -> bool:
        return self._begun

    def read(self, book: Book, lines: Sequence[TrailLine]) -> None:
        for line in lines:
            if isinstance(line, Movement):
                self.of_part[line.award[1:3]].add(line)


def _rows(request: Request) -> Iterator[RollForward]:
    since = request.since(new_year(request.as_of))
    periods = _Periods(since)
    for pool, awards in request.book(watcher=periods).awards.items():
        period = periods.of_part[pool.plan.id, pool.name]
        active = period.moved or any(award.outstanding for award in awards)
        if active and request.wants(pool.plan.id, pool.name):
            yield _roll(pool, awards, period, since, request.as_of)


def _roll(
    pool: Pool, awards: list[Award], period: _Period, since: date, as_of: date
) -> RollForward:
    decimals, anywhere = pool.plan.terms.price_decimals, get_args(State)
    prices = [(award.price, award.live) for award in awards if award.live]
    paid = settled_prices(period.settlements)
    years, last_closes = _remaining_life(awards, as_of)
    return RollForward(
        plan=pool.plan.id,
        part=pool.name,
        instrument=pool.instrument.name,
        since=since,
        opening=period.opening,
        brought_in=period.brought_in,
        granted=period.sum(("granted",), LIVE),
        adjusted=period.sum(("adjusted",), LIVE),
        settled=period.sum(anywhere, ("settled",)),
        forfeited=period.sum(LIVE, _LOST, expired=False),
        expired=period.sum(LIVE, _LOST, expired=True) - period.sum(("lapsed",), ("settled",)),
        closing=sum(award.live for award in awards),
        vested=sum(award.total("vested") for award in awards),
        cancelled=period.sum(anywhere, ("cancelled",)),
        repurchased=period.sum(anywhere, ("repurchased",)),
        lapsed=sum(award.total("lapsed") for award in awards),
        settled_price=weighted_mean(paid, decimals),
        lowest_price=min((price for price, _ in prices), default=None),
        highest_price=max((price for price, _ in prices), default=None),
        mean_price=weighted_mean(prices, decimals),
        remaining_years=years,
        last_closes=last_closes,
    )


def _remaining_life(awards: list[Award], as_of: date) -> tuple[Decimal | None, date | None]:
    """Return the mean years until live tranches close, by quantity, and the last close."""
    live = [tranche for award in awards for tranche in award.tranches if tranche.live.quantity]
    dated = [(t.window.closes, t.live.quantity) for t in live if t.window.closes]
    if not live or len(dated) < len(live):  # a window awaits the registration it counts from
        return None, None
    days = sum((closes - as_of).days * quantity for closes, quantity in dated)
    years = Fraction(days, 365 * sum(quantity for _, quantity in dated))
    return rounded(years, 2), max(closes for closes, _ in dated)


REPORT = Report(RollForward, _rows, ("plan", "part"), {"since": parsing.day})
