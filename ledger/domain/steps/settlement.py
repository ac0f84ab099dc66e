"""Applying stored payments. The stored quantity and cash stand; only a shortfall is refused."""

from collections.abc import Sequence

from ledger.domain.arithmetic import cash_in_fen, fen
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import Decision, Exercise, Registration, Release, Resolution
from ledger.domain.events import Event, Payment
from ledger.domain.person import Settlement
from ledger.domain.steps import lapsed, vested
from ledger.domain.steps.payments import fits_instrument
from ledger.domain.tranche import Resolved
from ledger.problems import refusal


def exercise(book: Book, event: Event, entry: Exercise) -> None:
    """Apply an exercise. Most of a large ledger is these, so they take a short way."""
    pool = book.pool(entry.plan, entry.part)
    if pool.instrument.settled_by != "exercise":
        fits_instrument(book, entry)
    for participant, outcome in (event.outcomes or {}).items():
        for payment in outcome.payments:
            award = book.award(participant, pool, payment.round)
            _settle(book, event, award, payment, "exercise")
            award.paid_in += cash_in_fen(payment.cash)


def apply(
    book: Book, event: Event, entry: Decision, award: Award, payments: Sequence[Payment]
) -> None:
    """Apply one award's stored payments under a decision."""
    cash = sum([fen(payment.cash) for payment in payments if payment.cash])
    if isinstance(entry, Registration):
        _register(book, entry, award, payments[0].quantity)
        award.paid_in += cash
    elif isinstance(entry, Release):
        if award.pool.instrument.issued_up_front and not award.holds_shares:
            raise refusal("not_registered", participant=award.key.participant)
        _settle(book, event, award, payments[0], entry.type)
        award.paid_in += cash
    elif isinstance(entry, Resolution):
        _resolve(entry, award, payments)
    else:
        _retire(award, payments)
        award.paid_out += cash


def _register(book: Book, entry: Registration, award: Award, quantity: int) -> None:
    if award.registered_on:
        raise refusal(
            "already_registered", participant=award.key.participant, date=award.registered_on
        )
    if quantity > award.live:
        raise award.shortfall("not_enough_live", quantity, award.live)
    award.registered_on = entry.date
    round_ = award.pool.rounds[award.key.round]
    round_.registered_on = round_.registered_on or entry.date
    book.expiries.set_windows(award)


def _settle(book: Book, event: Event, award: Award, payment: Payment, cause: str) -> None:
    settlements = book.people[award.key.participant].settlements
    lots = vested.take(award, payment.quantity, payment.tranche, late=bool(payment.late))
    for tranche, lot, quantity in lots:
        if lot is tranche.live:
            award.settle(tranche, quantity, cause)
        else:
            award.settle_late(tranche, lot, quantity, cause)
        settlements.append(Settlement(event, award, tranche, quantity))


def _resolve(entry: Resolution, award: Award, payments: Sequence[Payment]) -> None:
    resolution = Resolved(entry.date, entry.date, award.price, entry.market_price)
    unresolved = [held for held in lapsed.lots_of(award) if held.resolved is None]
    for _, tranche, lot, quantity in lapsed.taken_by(award, unresolved, payments):
        award.set_apart(tranche, lot, quantity).resolution = resolution


def _retire(award: Award, payments: Sequence[Payment]) -> None:
    for _, tranche, lot, quantity in lapsed.taken_by(award, lapsed.lots_of(award), payments):
        award.retire(tranche, lot, quantity)
    for payment in payments:
        if payment.deducted:
            award.pass_dividends(award.tranche(payment.tranche or 1), "kept", fen(payment.deducted))
