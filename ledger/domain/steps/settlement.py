"""Applying stored payments. The stored quantity and cash stand; only a shortfall is refused."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from ledger.domain.arithmetic import fen
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import Decision, Exercise, Registration, Release
from ledger.domain.events import Event, Payment
from ledger.domain.person import Settlement
from ledger.domain.steps.payments import exercise_lots, fits_instrument
from ledger.domain.tranche import Tranche
from ledger.problems import refusal


def exercise(book: Book, event: Event, entry: Exercise) -> None:
    """Most of a large ledger is exercises, so they skip the steps for entries that cover many."""
    pool = book.pool(entry.plan, entry.part)
    if pool.instrument.settled_by != entry.type:
        fits_instrument(book, entry)
    for participant, outcome in (event.outcomes or {}).items():
        for payment in outcome.payments:
            award = book.award(participant, pool, payment.round)
            _settle(book, event, award, exercise_lots(award, payment.quantity))
            award.paid_in += fen(payment.amount)


def apply(
    book: Book, event: Event, entry: Decision, award: Award, payments: Sequence[Payment]
) -> None:
    cash = sum([fen(payment.cash) for payment in payments if payment.cash])
    quantity = payments[0].quantity
    if isinstance(entry, Registration):
        _register(book, entry, award, quantity)
    elif isinstance(entry, Release):
        _release(book, event, award, award.tranche(entry.tranche), quantity)
    else:
        _retire(award, payments)
        award.paid_out += cash
        return
    award.paid_in += cash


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


def _release(book: Book, event: Event, award: Award, tranche: Tranche, quantity: int) -> None:
    if award.pool.instrument.issued_up_front and not award.holds_shares:
        raise refusal("not_registered", participant=award.key.participant)
    if quantity > tranche.vested:
        raise award.shortfall("not_enough_vested", quantity, tranche.vested)
    _settle(book, event, award, [(tranche, quantity)])


def _settle(book: Book, event: Event, award: Award, lots: list[tuple[Tranche, int]]) -> None:
    settlements = book.people[award.key.participant].settlements
    for tranche, quantity in lots:
        award.settle(tranche, quantity, event.entry.type)
        settlements.append(Settlement(event, award, tranche, quantity))


def _retire(award: Award, payments: Sequence[Payment]) -> None:
    wanted: Counter[Tranche] = Counter()
    for payment in payments:
        wanted[award.tranche(payment.tranche or 1)] += payment.quantity
    for tranche, quantity in wanted.items():
        if quantity > tranche.lapsed:
            raise award.shortfall("not_enough_lapsed", quantity, tranche.lapsed)
    lots = [(tranche, lot) for tranche in award.tranches for lot in tranche.lapsed_lots]
    held = [(tranche.number, lot.cause, lot.quantity) for tranche, lot in lots]
    for _, place, quantity in draw_lots(payments, held):
        award.retire(*lots[place], quantity)


def draw_lots(
    payments: Sequence[Payment], lots: Sequence[tuple[int | None, str | None, int]]
) -> Iterator[tuple[int, int, int]]:
    """Which payment takes how much from which lot (tranche, cause, quantity), by their places.

    Lots of the stored cause go first. A correction may have changed a cause: any lot will do.
    """
    left, room = [item.quantity for item in payments], [quantity for *_, quantity in lots]
    for by_cause in (True, False):
        for (i, payment), (j, (tranche, cause, _)) in product(enumerate(payments), enumerate(lots)):
            fits = (tranche or 1) == (payment.tranche or 1) and (
                cause == payment.cause or not by_cause
            )
            if fits and (drawn := min(left[i], room[j])):
                left[i] -= drawn
                room[j] -= drawn
                yield i, j, drawn
