"""Putting the price and cash that were really paid in place of those worked out."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import repeat

from ledger.domain.arithmetic import fen, round_down_cumulatively, rounded, yuan
from ledger.domain.book import Book
from ledger.domain.entries.awards import Paid, Repurchase
from ledger.domain.events import Payment
from ledger.domain.steps import lapsed
from ledger.domain.steps.repurchase_price import less_dividends, received_on
from ledger.problems import refusal


def as_stated(
    book: Book, entry: Paid, payments: dict[str, list[Payment]]
) -> dict[str, list[Payment]]:
    """Return each person's payments at the entry's `price`, adding up to its `cash`."""
    if entry.cash is not None and len(payments) > 1:
        raise refusal("cash_needs_participant", "cash", count=len(payments))
    if entry.price is not None:
        price = rounded(entry.price, 2) if rounded(entry.price, 2) == entry.price else entry.price
        received = _received(book, entry)
        payments = {
            name: [
                _at(price, *pair) for pair in zip(own, received.get(name, repeat(0)), strict=False)
            ]
            for name, own in payments.items()
        }
    if entry.cash is not None:
        payments = {name: _adding_up_to(entry.cash, own) for name, own in payments.items()}
    return payments


def _received(book: Book, entry: Paid) -> dict[str, list[int]]:
    """Return the dividends to deduct from each of a person's lots, in their payments' order."""
    found: dict[str, list[int]] = {}
    if isinstance(entry, Repurchase):
        for held in lapsed.up_to(lapsed.covered_lots(book, entry), entry.quantity):
            found.setdefault(held.award.key.participant, []).append(received_on(held))
    return found


def _at(price: Decimal, payment: Payment, received: int) -> Payment:
    gross = sum(fen(price, quantity) for quantity in payment.lots or (payment.quantity,))
    price = payment.price if payment.price and price == payment.price else price  # its decimals
    return less_dividends(
        replace(payment, price=price, unrounded=None, stated="price"), gross, received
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
