"""What a registration, exercise, release, resolution or completion comes to today.

Recording stores these quotes. `check` asks for them again, to see whether they still hold.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from ledger.domain.arithmetic import cash_in_fen, fen, half_up, yuan
from ledger.domain.award import Award
from ledger.domain.book import Book, one_round, one_schedule
from ledger.domain.entries.awards import (
    Decision,
    Exercise,
    OfLapsed,
    Paid,
    Registration,
    Release,
    Repurchase,
    Resolution,
)
from ledger.domain.events import Event, Outcome, Payment
from ledger.domain.steps import lapsed, vested
from ledger.domain.steps.repurchase_price import basis_of, priced
from ledger.domain.steps.stated import as_stated
from ledger.problems import refusal

Quote = Callable[[Award], list[Payment]]


def decide(book: Book, event: Event, entry: Decision) -> Event:
    """Return the event with each person's payments, as worked out today or as it states them."""
    fits_instrument(book, entry)
    if isinstance(entry, OfLapsed):
        lapsed.check_resolution_stands(book, event, entry)
        lapsed.check_choice(book, entry)
    quote = quoter(book, entry, late=entry.override is not None)
    payments: dict[str, list[Payment]] = {}
    for award in _awards(book, entry):
        if quoted := quote(award):
            payments.setdefault(award.key.participant, []).extend(quoted)
    if not payments:
        code = "nothing_to_register" if isinstance(entry, Registration) else "nothing_vested"
        raise refusal(code, plan=entry.plan, part=entry.part, date=entry.date)
    if isinstance(entry, Paid) and entry.states_payment:
        payments = as_stated(book, entry, payments)
    return replace(event, outcomes={name: Outcome(tuple(own)) for name, own in payments.items()})


def decide_exercise(book: Book, event: Event, entry: Exercise) -> Event:
    """Do as `decide`. Most of a large import is someone exercising their only award."""
    pool, person = book.pool(entry.plan, entry.part), book.people.get(entry.participant)
    own = [award for award in person.awards if award.pool is pool] if person else []
    if (
        len(own) != 1
        or entry.round not in (None, own[0].key.round)
        or pool.instrument.settled_by != "exercise"
        or entry.states_payment
    ):
        return decide(book, event, entry)
    outcome = _exercise(entry, own[0], entry.override is not None)
    return Event(event.id, entry, {entry.participant: outcome})


def fits_instrument(book: Book, entry: Decision) -> None:
    """Refuse an entry of a type that the part's instrument does not have."""
    instrument = book.pool(entry.plan, entry.part).instrument
    if isinstance(entry, Resolution):
        if entry.market_price and not instrument.issued_up_front:
            raise refusal("does_not_apply", "market_price", other=instrument.name)
    elif entry.type not in instrument.payments:
        details = {
            "type": entry.type,
            "instrument": instrument.name,
            "fitting": instrument.payments,
        }
        raise refusal("wrong_instrument", "part", **details)
    if isinstance(entry, Registration | Release) and instrument.paid_at != entry.type:
        for field in ("price", "cash"):
            if getattr(entry, field) is not None:
                raise refusal("does_not_apply", field, other=instrument.name)


def _awards(book: Book, entry: Decision) -> list[Award]:
    awards = book.awards_under(entry)
    if isinstance(entry, Registration):
        awards = [award for award in awards if award.registered_on is None and award.live]
    if isinstance(entry, Registration | Exercise):
        one_round(awards)
    if isinstance(entry, Release):
        one_schedule(awards)
    return awards


def quoter(book: Book, entry: Decision, *, late: bool) -> Quote:
    """Return a function that gives the ledger's own figures for one award under the entry.

    With `late`, an exercise or release may reach what has expired.
    """
    if isinstance(entry, Exercise):
        return lambda award: [*_exercise(entry, award, late).payments]
    if isinstance(entry, Registration):
        return lambda award: [] if award.registered_on else _paid_for(entry, award, award.live)
    if isinstance(entry, Release):
        return lambda award: _release(book, entry, award, late)
    assert isinstance(entry, OfLapsed)
    lots: dict[Award, list[lapsed.Held]] = defaultdict(list)
    for held in lapsed.up_to(lapsed.covered_lots(book, entry), entry.quantity):
        lots[held.award].append(held)
    return lambda award: [_retirement(book, entry, held) for held in lots[award]]


def _exercise(entry: Exercise, award: Award, late: bool) -> Outcome:
    lots, reaches_expired = [], False
    for tranche, lot, quantity in vested.take(award, entry.quantity, entry.tranche, late=late):
        lots.append(quantity)
        reaches_expired |= lot is not tranche.live
    # As text, since 8.1 and 8.10 are equal, and are stored differently.
    return _exercised(award.key.round, entry.tranche, str(award.price), reaches_expired, *lots)


@lru_cache(4096)  # many people exercise the same quantity at the same price
def _exercised(round_: str, tranche: int | None, written: str, late: bool, *lots: int) -> Outcome:
    price = Decimal(written)
    payment = Payment(
        round=round_,
        quantity=sum(lots),
        tranche=tranche,
        price=price,
        cash=yuan(sum([fen(price, quantity) for quantity in lots])),
        late=late or None,
        lots=lots if len(lots) > 1 else None,
    )
    return Outcome((payment,))


def exercise_stands(book: Book, event: Event, entry: Exercise) -> bool:
    """Tell quickly that an exercise would cost today what it did. False means only "ask"."""
    outcome = (event.outcomes or {}).get(entry.participant)
    if outcome is None or len(outcome.payments) != 1 or (paid := outcome.payments[0]).late:
        return False
    award = book.award(entry.participant, book.pool(entry.plan, entry.part), paid.round)
    due = 0
    for _, _, quantity in vested.take(award, entry.quantity, entry.tranche, late=False):
        due += fen(award.price, quantity)
    return paid.quantity == entry.quantity and due == cash_in_fen(paid.cash)


def _release(book: Book, entry: Release, award: Award, late: bool) -> list[Payment]:
    tranche = award.tranche(entry.tranche)
    # Someone who has left since the window closed is released late only by name.
    reached = late and (entry.participant or not book.people[award.key.participant].left)
    expired = sum(lot.quantity for lot in tranche.expired_lots) if reached else 0
    quantity = entry.quantity or tranche.vested or expired
    payments = _paid_for(entry, award, quantity, entry.tranche)
    return [replace(payments[0], late=True)] if expired and not tranche.vested else payments


def _paid_for(
    entry: Decision, award: Award, quantity: int, tranche: int | None = None
) -> list[Payment]:
    payment = Payment(round=award.key.round, quantity=quantity, tranche=tranche)
    if award.pool.instrument.paid_at == entry.type:
        payment.price, payment.cash = award.price, yuan(fen(award.price, quantity))
    return [payment] if quantity else []


def _retirement(book: Book, entry: OfLapsed, held: lapsed.Held) -> Payment:
    if isinstance(entry, Repurchase):
        return priced(book, held, entry.resolved or entry.date, entry.market_price)
    if isinstance(entry, Resolution) and held.award.holds_shares:
        if entry.market_price is None and basis_of(held) == "lower_of_market":
            return replace(lapsed.unpriced(held), basis="lower_of_market")
        # The price is for the announcement. No cash moves until the completion.
        return replace(priced(book, held, entry.date, entry.market_price), cash=None, deducted=None)
    return lapsed.unpriced(held)


def amount_due(stored: list[Payment], quoted: list[Payment]) -> int:
    """Return what the stored quantities cost today, in fen. A lot may since have split in two."""
    left, taken = [item.quantity for item in stored], [0] * len(quoted)
    for i, j, drawn in lapsed.draw_lots(stored, quoted):
        left[i] -= drawn
        taken[j] += drawn
    return sum(map(_cost, [*quoted, *stored], [*taken, *left]))


def _cost(payment: Payment, quantity: int) -> int:
    if quantity == payment.quantity or payment.cash is None:
        return fen(payment.amount)
    deducted = half_up(fen(payment.deducted or 0) * quantity, payment.quantity)
    return fen(payment.price or 0, quantity) - deducted
