"""What a registration, exercise, release, repurchase or cancellation comes to today.

Recording stores these quotes. `check` asks for them again, to see whether they still hold.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import fen, rounded, yuan
from ledger.domain.award import Award
from ledger.domain.book import Book, one_round, one_schedule
from ledger.domain.dates import add_months
from ledger.domain.entries.awards import (
    Cancellation,
    Decision,
    Exercise,
    Registration,
    Release,
    Repurchase,
)
from ledger.domain.events import Event, Outcome, Payment
from ledger.domain.interest import Interest
from ledger.domain.tranche import Lot, Tranche
from ledger.problems import refusal

_NOTHING = {"registration": "nothing_to_register", "release": "nothing_vested"}


def decide(book: Book, event: Event, entry: Decision) -> Event:
    """Return the event with each person's payments, as they come out today."""
    fits_instrument(book, entry)
    payments: dict[str, list[Payment]] = {}
    for award in _awards(book, entry):
        if quoted := quote(entry, award):
            payments.setdefault(award.key.participant, []).extend(quoted)
    if not payments:
        code = _NOTHING.get(entry.type, "nothing_lapsed")
        raise refusal(code, plan=entry.plan, part=entry.part, date=entry.date)
    return replace(
        event, outcomes={name: Outcome(tuple(items)) for name, items in payments.items()}
    )


def fits_instrument(book: Book, entry: Decision) -> None:
    instrument = book.pool(entry.plan, entry.part).instrument
    if entry.type not in instrument.payments:
        details = {
            "type": entry.type,
            "instrument": instrument.name,
            "fitting": instrument.payments,
        }
        raise refusal("wrong_instrument", "part", **details)


def _awards(book: Book, entry: Decision) -> list[Award]:
    awards = book.awards_under(entry)
    if isinstance(entry, Registration):
        awards = [award for award in awards if award.registered_on is None and award.live]
    if isinstance(entry, Registration | Exercise):
        one_round(awards)
    if isinstance(entry, Release):
        one_schedule(awards)
    return awards


def quote(entry: Decision, award: Award) -> list[Payment]:
    if isinstance(entry, Exercise):
        lots = tuple([taken for _, taken in exercise_lots(award, entry.quantity)])
        cash = yuan(sum([fen(award.price, taken) for taken in lots]))
        several = lots if len(lots) > 1 else None
        return [
            Payment(
                round=award.key.round,
                quantity=entry.quantity,
                price=award.price,
                cash=cash,
                lots=several,
            )
        ]
    if isinstance(entry, Registration):
        if award.registered_on or not award.live:
            return []
        return [_priced(award, award.live, pays=award.pool.instrument.paid_at == entry.type)]
    if isinstance(entry, Release):
        quantity = entry.quantity or award.tranche(entry.tranche).vested
        pays = award.pool.instrument.paid_at == entry.type
        return [_priced(award, quantity, pays=pays, tranche=entry.tranche)] if quantity else []
    lapsed = [(t, lot) for t in award.tranches for lot in t.lapsed_lots if lot.quantity]
    if isinstance(entry, Repurchase):
        return [_repurchase(entry, award, tranche, lot) for tranche, lot in lapsed]
    assert isinstance(entry, Cancellation)
    return [
        Payment(round=award.key.round, quantity=lot.quantity, tranche=t.number, cause=lot.cause)
        for t, lot in lapsed
    ]


def exercise_lots(award: Award, quantity: int) -> list[tuple[Tranche, int]]:
    """Takes from the earliest tranche first. Reaching one not yet open is a breach, not this."""
    lots: list[tuple[Tranche, int]] = []
    left = quantity
    for tranche in award.tranches:
        if tranche.checked and (vested := tranche.live.quantity):
            if vested >= left:
                return [*lots, (tranche, left)]
            lots.append((tranche, vested))
            left -= vested
    raise award.shortfall("not_enough_vested", quantity, quantity - left)


def _priced(award: Award, quantity: int, *, pays: bool, tranche: int | None = None) -> Payment:
    cash = yuan(fen(award.price, quantity)) if pays else None
    return Payment(
        round=award.key.round,
        quantity=quantity,
        tranche=tranche,
        price=award.price if pays else None,
        cash=cash,
    )


def _repurchase(entry: Repurchase, award: Award, tranche: Tranche, lot: Lot) -> Payment:
    terms = award.pool.plan.terms
    interest = terms.interest_for(award.pool.terms, lot.cause)
    basis = lot.basis or terms.basis_for(award.pool.terms, lot.cause)
    price: Decimal = award.price
    exact, rate, days = Fraction(price), None, None
    if basis == "lower_of_market":
        if entry.market_price is None:
            raise refusal("market_price_needed", "market_price", cause=lot.cause)
        if entry.market_price < price:
            price = entry.market_price
            if (padded := rounded(price, terms.price_decimals)) == price:
                price = padded
        exact = Fraction(price)
    elif basis == "with_interest":
        assert award.registered_on is not None  # unregistered Type I never lies lapsed
        until = entry.resolved or entry.date
        rate = _deposit_rate(interest, award.registered_on, until)
        days = max((until - award.registered_on).days, 0)
        exact *= 1 + rate * days / interest.days_in_year
        # Where the plan does not round, the stored price is for reading and the cash is exact.
        price = rounded(exact, terms.price_decimals if interest.round_price else 8)
        exact = Fraction(price) if interest.round_price else exact
    return Payment(
        round=award.key.round,
        quantity=lot.quantity,
        tranche=tranche.number,
        price=price,
        cash=yuan(fen(exact, lot.quantity)),
        cause=lot.cause,
        basis=basis,
        adjusted_price=award.price,
        rate=rate,
        days=days,
        days_in_year=None if days is None else interest.days_in_year,
        unrounded=(days is not None and not interest.round_price) or None,
    )


def _deposit_rate(interest: Interest, since: date, until: date) -> Fraction:
    return next(
        step.rate
        for step in interest.rates
        if step.under_years is None or until < add_months(since, 12 * step.under_years)
    )
