"""Putting the price and cash that were really paid in place of those worked out."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import fen, round_down_cumulatively, rounded, yuan
from ledger.domain.entries.awards import Paid
from ledger.domain.events import Payment
from ledger.problems import refusal


def as_stated(entry: Paid, payments: dict[str, list[Payment]]) -> dict[str, list[Payment]]:
    """Return each person's payments at the entry's `price`, adding up to its `cash`."""
    if entry.cash is not None and len(payments) > 1:
        raise refusal("cash_needs_participant", "cash", count=len(payments))
    if entry.price is not None:
        price = rounded(entry.price, 2) if rounded(entry.price, 2) == entry.price else entry.price
        payments = {name: [_at(price, item) for item in own] for name, own in payments.items()}
    if entry.cash is not None:
        payments = {name: _adding_up_to(entry.cash, own) for name, own in payments.items()}
    return payments


def _at(price: Decimal, payment: Payment) -> Payment:
    gross = sum(fen(price, quantity) for quantity in payment.lots or (payment.quantity,))
    deducted = min(fen(payment.deducted or 0), gross)
    return replace(
        payment,
        price=payment.price if price == payment.price else price,
        cash=yuan(gross - deducted),
        deducted=yuan(deducted) or None,
        unrounded=None,
        stated="price",
    )


def _adding_up_to(cash: Decimal, payments: list[Payment]) -> list[Payment]:
    """Spread one person's cash over their lots, in proportion to what each comes to."""
    weights = [fen(payment.amount) for payment in payments]
    weights = weights if any(weights) else [payment.quantity for payment in payments]
    shares = round_down_cumulatively(weights, Fraction(fen(cash), sum(weights)))
    return [
        replace(payment, cash=yuan(share), stated="cash")
        for payment, share in zip(payments, shares, strict=True)
    ]
