"""The annual report's table of the restricted stock of directors and officers."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ledger.domain import parsing
from projections.flows import LIVE, OUTSTANDING, held
from projections.officers import officers_awards, officers_book
from projections.presentation import Presentation
from projections.reporting import Report, Request

_TIES = ("brought_in", "adjusted", "cancelled", "repurchased")


@dataclass(frozen=True, slots=True)
class OfficerStock:
    """One award. The published columns come first; those after `closing` make them tie."""

    name: str
    title: str | None
    opening: int
    released: int
    granted: int
    grant_price: Decimal | None
    closing: int
    brought_in: int
    adjusted: int
    cancelled: int
    repurchased: int
    price: Decimal
    participant: str
    plan: str
    part: str
    round: str

    presentation = Presentation(
        summed=("opening", "released", "granted", "closing", *_TIES),
        seldom=_TIES,
        prescribed=("title", "grant_price"),
    )


def _rows(request: Request) -> Iterator[OfficerStock]:
    book = officers_book(request)
    for person, award, flow in officers_awards(request, book):
        if award.pool.instrument.disclosed_in == "officer-stock":
            yield OfficerStock(
                name=person.name or person.id,
                title=person.title,
                opening=held(flow.opening, OUTSTANDING),
                released=flow.into("settled"),
                granted=flow.moved(("granted",), LIVE),
                grant_price=award.grant_price,
                closing=award.outstanding,
                brought_in=held(flow.brought_in, OUTSTANDING),
                adjusted=flow.moved(("adjusted",), OUTSTANDING),
                cancelled=flow.into("cancelled"),
                repurchased=flow.into("repurchased"),
                price=award.price,
                **award.key._asdict(),
            )


REPORT = Report(OfficerStock, _rows, ("plan", "part"), {"since": parsing.day})
