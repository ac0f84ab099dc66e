"""The annual report's table of the options of directors and officers."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ledger.domain import parsing
from ledger.domain.arithmetic import rounded
from ledger.domain.award import Award
from ledger.domain.entry_types.prices import close_on
from ledger.domain.fields import Price
from projections.flows import LIVE, OUTSTANDING, Flow, held, new_year, settled_prices, weighted_mean
from projections.officers import officers_awards, officers_book
from projections.options import like
from projections.presentation import Presentation
from projections.reporting import Report, Request

_TIES = ("brought_in", "adjusted", "cancelled")


@dataclass(frozen=True, slots=True)
class OfficerOptions:
    """One award. The published columns come first; those after `market_price` make them tie."""

    name: str
    title: str | None
    opening: int
    granted: int
    exercisable: int
    exercised: int
    exercise_price: Decimal | None
    closing: int
    market_price: Decimal | None
    brought_in: int
    adjusted: int
    cancelled: int
    participant: str
    plan: str
    part: str
    round: str

    presentation = Presentation(
        summed=("opening", "granted", "exercisable", "exercised", "closing", *_TIES),
        seldom=_TIES,
        prescribed=("title", "exercise_price", "market_price"),
    )


def _rows(request: Request) -> Iterator[OfficerOptions]:
    since, book = request.since(new_year(request.as_of)), officers_book(request)
    market_price = request.given.get("market_price") or close_on(book, request.as_of)
    if market_price is not None and rounded(market_price, 2) == market_price:
        market_price = rounded(market_price, 2)
    for person, award, flow in officers_awards(request, book):
        if award.pool.instrument.disclosed_in == "officer-options":
            decimals = award.pool.plan.terms.price_decimals
            yield OfficerOptions(
                name=person.name or person.id,
                title=person.title,
                opening=held(flow.opening, OUTSTANDING),
                granted=flow.moved(("granted",), LIVE),
                exercisable=_exercisable(award, flow, since, request.as_of),
                exercised=flow.into("settled"),
                exercise_price=weighted_mean(settled_prices(flow.movements), decimals),
                closing=award.outstanding,
                market_price=market_price,
                brought_in=held(flow.brought_in, OUTSTANDING),
                adjusted=flow.moved(("adjusted",), OUTSTANDING),
                cancelled=flow.into("cancelled"),
                **award.key._asdict(),
            )


def _exercisable(award: Award, flow: Flow, since: date, as_of: date) -> int:
    """Count what was open to exercise in the period: it was, still can be, or was lost."""
    lost = sum(
        movement.quantity
        for movement in flow.movements
        if (movement.source, movement.target) == ("vested", "lapsed")
        and award.tranche(movement.tranche).window.has_opened(movement.date)
        # What time alone takes goes at the start of a day, so the day before was its last.
        and (movement.event or movement.date > since)
    )
    still = sum(tranche.vested for tranche in award.tranches if tranche.window.has_opened(as_of))
    return flow.into("settled") + still + max(lost - flow.settled_late, 0)


REPORT = Report(
    OfficerOptions, _rows, ("plan", "part"), {"since": parsing.day, "market_price": like(Price)}
)
