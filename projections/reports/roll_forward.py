"""Each part's live awards from the start of a period to its end, for the notes to the accounts."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain import parsing
from ledger.domain.arithmetic import rounded
from ledger.domain.award import Award
from ledger.domain.instruments import InstrumentName
from ledger.domain.plan import Pool
from ledger.domain.trail import AwardKey
from projections.flows import LIVE, Flow, flows, held, new_year, settled_prices, weighted_mean
from projections.presentation import Presentation
from projections.reporting import Report, Request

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


def _rows(request: Request) -> Iterator[RollForward]:
    since, book = request.since(new_year(request.as_of)), request.book(keep_lines=True)
    by_award = flows(book, since)
    for pool, awards in book.awards.items():
        active = any(award.outstanding or by_award[award.key].movements for award in awards)
        if active and request.wants(pool.plan.id, pool.name):
            yield _roll(pool, awards, by_award, since, request.as_of)


def _roll(
    pool: Pool, awards: list[Award], by_award: dict[AwardKey, Flow], since: date, as_of: date
) -> RollForward:
    each, decimals = [by_award[award.key] for award in awards], pool.plan.terms.price_decimals
    lost = [
        movement
        for flow in each
        for movement in flow.movements
        if movement.source in LIVE and movement.target in ("lapsed", "cancelled")
    ]
    prices = [(award.price, award.live) for award in awards if award.live]
    paid = [pair for award in awards for pair in settled_prices(award, by_award[award.key])]
    years, last_closes = _remaining_life(awards, as_of)
    return RollForward(
        plan=pool.plan.id,
        part=pool.name,
        instrument=pool.instrument.name,
        since=since,
        opening=sum(held(flow.opening, LIVE) for flow in each),
        brought_in=sum(held(flow.brought_in, LIVE) for flow in each),
        granted=sum(flow.moved(("granted",), LIVE) for flow in each),
        adjusted=sum(flow.moved(("adjusted",), LIVE) for flow in each),
        settled=sum(flow.into("settled") for flow in each),
        forfeited=sum(movement.quantity for movement in lost if movement.cause != "expired"),
        expired=sum(movement.quantity for movement in lost if movement.cause == "expired")
        - sum(flow.settled_late for flow in each),
        closing=sum(award.live for award in awards),
        vested=sum(award.total("vested") for award in awards),
        cancelled=sum(flow.into("cancelled") for flow in each),
        repurchased=sum(flow.into("repurchased") for flow in each),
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
