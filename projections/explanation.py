"""How each of a participant's figures arose, step by step, with the sums written out."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal

from ledger.domain.arithmetic import plain, rounded, yuan
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import Decision, Exercise, OpeningBalance
from ledger.domain.entries.people import StatusChange
from ledger.domain.events import Event, Payment
from ledger.domain.history import History
from ledger.domain.order import sort_key
from ledger.domain.trail import DividendMovement, Movement, PriceChange
from ledger.domain.workings import rate
from projections.log import BatchIndex
from projections.positions import awards_in

Kind = Literal["price", "quantity", "payment", "dividend"]
Rounding = Literal["price_half_up", "round_down", "fen_half_up"]


@dataclass(frozen=True, slots=True)
class Step:
    """A quantity passes from `source` to `target`. A step with no `event` came of time alone."""

    date: date
    plan: str
    part: str
    round: str
    kind: Kind
    cause: str
    tranche: int | None = None
    source: str | None = None
    target: str | None = None
    quantity: int | None = None
    price: Decimal | None = None
    cash: Decimal | None = None
    formula: str | None = None
    rounding: Rounding | None = None
    event: str | None = None
    type: str | None = None
    batch: int | None = None
    recorded: datetime | None = None
    actor: str | None = None
    approver: str | None = None
    reason: str | None = None


Caused = tuple[Step, Event | None]


def explain(
    history: History, book: Book, index: BatchIndex, plan: str | None, part: str | None
) -> Iterator[Step]:
    """Yield one person's steps. `book` must hold only them, and have kept its lines."""
    events = sorted((e for e in history.live() if e.entry.date <= book.today), key=sort_key)
    for award in awards_in(book, plan, part):
        steps = [
            *_before_grant(book, award),
            *_lines(book, award, events),
            *_payments(award, events),
        ]
        # Expiry opens its day. The sort is stable, so one event's steps keep the fold's order.
        steps.sort(key=_order)
        for step, event in steps:
            yield _signed(step, event, index) if event else step


def _order(caused: Caused) -> tuple[date, int, int]:
    step, event = caused
    return sort_key(event) if event and event.entry.date == step.date else (step.date, -1, 0)


def _signed(step: Step, event: Event, index: BatchIndex) -> Step:
    batch = index.of(event.id)
    who = batch.provenance
    step = replace(
        step, event=event.name, type=event.entry.type, batch=batch.number, recorded=batch.time
    )
    return replace(step, actor=who.actor, approver=who.approver, reason=who.reason)


def _step(award: Award, day: date, kind: Kind, cause: str) -> Step:
    return Step(day, award.key.plan, award.key.part, award.key.round, kind, cause)


def _price(award: Award, line: PriceChange) -> Caused:
    assert line.event is not None
    step = _step(award, line.date, "price", line.event.entry.type)
    rounding: Rounding | None = "price_half_up" if line.formula else None
    return replace(step, price=line.after, formula=line.formula, rounding=rounding), line.event


def _before_grant(book: Book, award: Award) -> Iterator[Caused]:
    """How the announced price became the grant's, where the two differ."""
    lines = [
        line
        for line in book.trail.pool_prices
        if line.award[1:3] == award.key[1:3]
        and line.event
        and sort_key(line.event) < sort_key(award.origin)
    ]
    if len(lines) > 1 and not isinstance(award.origin.entry, OpeningBalance):
        yield from (_price(award, line) for line in lines)


def _lines(book: Book, award: Award, events: list[Event]) -> Iterator[Caused]:
    for line in book.trail.lines:
        if line.award == award.key:
            yield (
                _price(award, line)
                if isinstance(line, PriceChange)
                else _movement(award, line, events)
            )
    for dividend in book.trail.dividends:
        if dividend.award == award.key:
            yield _dividend(award, dividend), dividend.event


def _movement(award: Award, line: Movement, events: list[Event]) -> Caused:
    step = _step(award, line.date, "quantity", line.cause)
    step = replace(
        step, tranche=line.tranche, source=line.source, target=line.target, quantity=line.quantity
    )
    step = replace(step, formula=line.formula, rounding="round_down" if line.working else None)
    if line.event is not None:
        return step, line.event
    # The end of a grace period goes back to the change of status that began it.
    changes = [
        e
        for e in events
        if isinstance(e.entry, StatusChange) and e.entry.reason == line.cause
        if e.entry.plan in (None, award.key.plan) and e.entry.part in (None, award.key.part)
    ]
    return step, next((e for e in reversed(changes) if e.entry.date <= line.date), None)


def _dividend(award: Award, line: DividendMovement) -> Step:
    step = _step(award, line.date, "dividend", f"dividends_{line.state}")
    step = replace(step, tranche=line.tranche, cash=yuan(line.amount))
    if line.working is None:
        return step
    return replace(step, formula=f"{line.working} = {step.cash}", rounding="fen_half_up")


def _payments(award: Award, events: list[Event]) -> Iterator[Caused]:
    for event in events:
        entry = event.entry
        if (
            isinstance(entry, OpeningBalance)
            and (entry.plan, entry.part, entry.round_name) == award.key[1:]
        ):
            for name in ("paid_in", "paid_out"):
                if cash := getattr(entry, name):
                    step = _step(award, entry.date, "payment", entry.type)
                    yield (
                        replace(step, tranche=entry.tranche, target=name, cash=rounded(cash, 2)),
                        event,
                    )
        outcome = (event.outcomes or {}).get(award.key.participant)
        if outcome and isinstance(entry, Decision) and (entry.plan, entry.part) == award.key[1:3]:
            for payment in outcome.payments:
                if payment.round == award.key.round and payment.cash is not None:
                    yield from ((step, event) for step in _paid(award, entry, payment))


def _paid(award: Award, entry: Decision, payment: Payment) -> Iterator[Step]:
    step = _step(award, entry.date, "payment", payment.basis or entry.type)
    step = replace(step, tranche=payment.tranche, price=payment.price)
    base, unit = payment.adjusted_price, f"{payment.price}"
    if payment.stated:  # no sum of the ledger's gives it
        step = replace(step, cause="as_stated")
    elif payment.basis == "lower_of_market":
        market = payment.market_price or getattr(entry, "market_price", base)
        yield replace(step, formula=f"min({base}, {plain(market or 0)}) = {payment.price}")
    elif payment.rate is not None:
        accrued = f"{base} × (1 + {rate(payment.rate)} × {payment.days} ÷ {payment.days_in_year})"
        if payment.unrounded:
            unit = accrued
        else:
            yield replace(step, formula=f"{accrued} = {payment.price}", rounding="price_half_up")
    lots = payment.lots if isinstance(entry, Exercise) and payment.lots else (payment.quantity,)
    product = (
        " + ".join(f"round({count} × {unit})" for count in lots)
        if len(lots) > 1
        else f"{payment.quantity} × {unit}"
    )
    target = "paid_out" if payment.basis else "paid_in"
    step = replace(step, target=target, quantity=payment.quantity, cash=payment.cash)
    product += f" − {payment.deducted}" if payment.deducted else ""
    formula: dict[str, Any] = {"formula": f"{product} = {payment.cash}", "rounding": "fen_half_up"}
    yield step if payment.stated == "cash" else replace(step, **formula)
