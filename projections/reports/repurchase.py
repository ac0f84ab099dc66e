"""Type I stock bought back (回购注销), and what the lapsed stock that awaits it would cost."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Literal, get_args

from ledger.domain import parsing
from ledger.domain.arithmetic import fen, yuan
from ledger.domain.book import Book
from ledger.domain.entries.awards import Repurchase
from ledger.domain.events import Event, Payment
from ledger.domain.fields import Price
from ledger.domain.order import sort_key
from ledger.domain.steps.lapsed import lots_of
from ledger.domain.steps.repurchase_price import priced
from ledger.domain.terms import Basis
from ledger.domain.trail import AwardKey
from projections.options import like, one_of
from projections.positions import awards_in
from projections.presentation import Presentation
from projections.reporting import Report, Request
from projections.view import rare

Status = Literal["recorded", "resolved", "awaiting"]
_CASH = ("principal", "interest", "cash")


@dataclass(frozen=True, slots=True)
class RepurchasedLot:
    """`cash` is `principal` plus `interest`, less any dividends `deducted`.

    The sums are None while a market price is lacking. A lot that is not yet `recorded` as bought
    back is priced as if that were done on the as-of date.
    """

    participant: str
    name: str | None
    plan: str
    part: str
    round: str
    tranche: int | None
    status: Status
    date: datetime.date
    cause: str | None
    basis: Basis | None
    quantity: int
    adjusted_price: Decimal | None
    rate: Fraction | None
    days: int | None
    price: Decimal | None
    principal: Decimal | None
    interest: Decimal | None
    cash: Decimal | None
    event: str | None
    deducted: Decimal | None = rare()
    resolved: datetime.date | None = rare()  # the day of its `resolution`

    presentation = Presentation(
        ("quantity", *_CASH, "deducted"), apart="status", unknown_if_blank=_CASH
    )


def _rows(request: Request) -> Iterator[RepurchasedLot]:
    book, status, since = request.book(), request.given.get("status"), request.since()
    if status in (None, "recorded"):
        yield from _recorded(request, book, since)
    if status != "recorded":  # what is resolved still awaits its repurchase
        pending = sorted(_pending(request, book), key=lambda lot: lot.resolved is None)
        yield from (lot for lot in pending if lot.resolved or status != "resolved")


def _recorded(request: Request, book: Book, since: datetime.date) -> Iterator[RepurchasedLot]:
    for event in sorted((e for e in request.history.live() if e.outcomes), key=sort_key):
        entry = event.entry
        in_period = since <= entry.date <= request.as_of
        if isinstance(entry, Repurchase) and in_period and request.wants(entry.plan, entry.part):
            for participant, outcome in sorted((event.outcomes or {}).items()):
                for payment in outcome.payments:
                    key = AwardKey(participant, entry.plan, entry.part, payment.round)
                    yield _lot(book, key, entry.date, payment, event)


def _pending(request: Request, book: Book) -> Iterator[RepurchasedLot]:
    day = request.given.get("resolved", request.as_of)
    for award in awards_in(book, request.plan, request.part):
        for held in lots_of(award) if award.holds_shares else ():
            resolution = held.lot.resolution
            # As when it is recorded: a board cannot resolve on what has yet to lapse.
            if not resolution and held.lot.lapsed_on > day:
                continue
            market = (resolution and resolution.market_price) or request.given.get("market_price")
            # Any price lets a lot be quoted. What depends on it is then left blank.
            payment = priced(book, held, day, market or award.price)
            lot = _lot(book, award.key, held.resolved or day, payment, None)
            if lot.basis == "lower_of_market" and market is None:
                lot = replace(lot, price=None, principal=None, interest=None, cash=None)
            yield lot


def _lot(
    book: Book, key: AwardKey, day: datetime.date, payment: Payment, event: Event | None
) -> RepurchasedLot:
    principal = fen(payment.amount) + fen(payment.deducted or 0) - payment.interest
    person = book.people.get(key.participant)
    return RepurchasedLot(
        **key._asdict(),
        name=person.name if person else None,
        tranche=payment.tranche,
        status="recorded" if event else "resolved" if payment.resolved else "awaiting",
        date=day,
        cause=payment.cause,
        basis=payment.basis,
        quantity=payment.quantity,
        adjusted_price=payment.adjusted_price,
        rate=payment.rate,
        days=payment.days,
        price=payment.price,
        principal=yuan(principal),
        interest=yuan(payment.interest),
        cash=yuan(fen(payment.amount)),
        event=event.name if event else None,
        deducted=payment.deducted,
        resolved=payment.resolved,
    )


REPORT = Report(
    RepurchasedLot,
    _rows,
    ("plan", "part", "participant"),
    {
        "status": one_of(*get_args(Status)),
        "since": parsing.day,
        "resolved": parsing.day,
        "market_price": like(Price),
    },
)
