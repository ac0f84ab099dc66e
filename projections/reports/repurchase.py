"""Type I stock bought back (回购注销), and what the lapsed stock that awaits it would cost."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from ledger.domain import parsing
from ledger.domain.arithmetic import fen, yuan
from ledger.domain.book import Book
from ledger.domain.entries.awards import Repurchase
from ledger.domain.events import Event, Payment
from ledger.domain.fields import Price
from ledger.domain.order import sort_key
from ledger.domain.steps.payments import quote
from ledger.domain.terms import Basis
from projections.options import like, one_of
from projections.positions import awards_in
from projections.presentation import Presentation
from projections.reporting import Report, Request

_CASH = ("principal", "interest", "cash")


@dataclass(frozen=True, slots=True)
class RepurchasedLot:
    """`cash` is `principal` plus `interest`. All three are None while a market price is lacking."""

    participant: str
    name: str | None
    plan: str
    part: str
    round: str
    tranche: int | None
    status: Literal["recorded", "awaiting"]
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

    presentation = Presentation(("quantity", *_CASH), apart="status", unknown_if_blank=_CASH)


def _rows(request: Request) -> Iterator[RepurchasedLot]:
    book, status, since = request.book(), request.given.get("status"), request.since()
    if status != "awaiting":
        yield from _recorded(request, book, since)
    if status != "recorded":
        yield from _awaiting(request, book)


def _recorded(request: Request, book: Book, since: datetime.date) -> Iterator[RepurchasedLot]:
    for event in sorted((e for e in request.history.live() if e.outcomes), key=sort_key):
        entry = event.entry
        in_period = since <= entry.date <= request.as_of
        if isinstance(entry, Repurchase) and in_period and request.wants(entry.plan, entry.part):
            for participant, outcome in sorted((event.outcomes or {}).items()):
                for payment in outcome.payments:
                    yield _lot(book, entry, participant, payment, event)


def _awaiting(request: Request, book: Book) -> Iterator[RepurchasedLot]:
    market_price = request.given.get("market_price")
    for award in awards_in(book, request.plan, request.part):
        if not award.holds_shares:
            continue
        entry = Repurchase.model_construct(
            type="repurchase",
            date=request.given.get("resolved", request.as_of),
            plan=award.key.plan,
            part=award.key.part,
            # Any price lets the other lots be quoted. Those that depend on it are blanked below.
            market_price=market_price or award.price,
        )
        for payment in quote(entry, award):
            lot = _lot(book, entry, award.key.participant, payment, None)
            if lot.basis == "lower_of_market" and market_price is None:
                lot = replace(lot, price=None, principal=None, interest=None, cash=None)
            yield lot


def _lot(
    book: Book, entry: Repurchase, participant: str, payment: Payment, event: Event | None
) -> RepurchasedLot:
    cash = principal = fen(payment.amount)
    if payment.basis == "with_interest" and payment.adjusted_price is not None:
        principal = fen(payment.adjusted_price, payment.quantity)
    person = book.people.get(participant)
    return RepurchasedLot(
        participant=participant,
        name=person.name if person else None,
        plan=entry.plan,
        part=entry.part,
        round=payment.round,
        tranche=payment.tranche,
        status="recorded" if event else "awaiting",
        date=entry.date,
        cause=payment.cause,
        basis=payment.basis,
        quantity=payment.quantity,
        adjusted_price=payment.adjusted_price,
        rate=payment.rate,
        days=payment.days,
        price=payment.price,
        principal=yuan(principal),
        interest=yuan(cash - principal),
        cash=yuan(cash),
        event=event.name if event else None,
    )


REPORT = Report(
    RepurchasedLot,
    _rows,
    ("plan", "part", "participant"),
    {
        "status": one_of("recorded", "awaiting"),
        "since": parsing.day,
        "resolved": parsing.day,
        "market_price": like(Price),
    },
)
