"""The plan register (管理名册): who was granted what, on what terms, and what became of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ledger.domain.instruments import InstrumentName
from ledger.domain.terms import Role
from projections.positions import QUANTITIES, awards_in, position
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class RegisterLine:
    """`ref` is the grant's own reference, such as the number of the agreement."""

    participant: str
    name: str | None
    title: str | None
    roles: tuple[Role, ...] | None
    unit: str | None
    plan: str
    part: str
    round: str
    instrument: InstrumentName
    ref: str | None
    granted_on: date
    registered_on: date | None
    grant_price: Decimal | None
    price: Decimal
    granted: int
    adjusted: int
    unvested: int
    vested: int
    lapsed: int
    settled: int
    cancelled: int
    repurchased: int
    paid_in: Decimal
    paid_out: Decimal
    last_change: str | None
    changed_on: date | None
    heir: str | None


_AS_IN_POSITION = (
    *("name", "instrument", "granted_on", "registered_on", "price", "paid_in", "paid_out"),
    *QUANTITIES,
)


def _rows(request: Request) -> Iterator[RegisterLine]:
    book = request.book()
    for award in awards_in(book, request.plan, request.part):
        person, change = book.people[award.key.participant], award.last_change
        standing = position(book, award)
        yield RegisterLine(
            **award.key._asdict(),
            **{name: getattr(standing, name) for name in _AS_IN_POSITION},
            title=person.title,
            roles=person.roles or None,
            unit=person.unit,
            ref=award.origin.entry.ref,
            grant_price=award.grant_price,
            last_change=change.reason if change else None,
            changed_on=change.date if change else None,
            heir=person.heir,
        )


REPORT = Report(RegisterLine, _rows, ("plan", "part", "participant"))
