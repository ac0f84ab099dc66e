"""Rules on what a decision pays."""

from collections.abc import Iterator
from contextlib import suppress

from ledger.domain.arithmetic import fen, yuan
from ledger.domain.book import Book
from ledger.domain.entries.awards import Paid
from ledger.domain.events import Event, Payment
from ledger.domain.steps import payments
from ledger.domain.steps.decisions import by_award
from ledger.problems import Problem, Refused, problem


def paid_as_worked_out(book: Book, event: Event, entry: Paid) -> Iterator[Problem]:
    """Hold a stated price and cash against the ledger's own."""
    if not entry.states_payment:
        return
    pool = book.pool(entry.plan, entry.part)
    quote = payments.quoter(book, entry, late=is_late(event))
    for participant, outcome in (event.outcomes or {}).items():
        with suppress(Refused):  # the fold, or `check`, says why there is no figure to compare
            own = [
                (paid, quote(award)) for award, paid in by_award(book, pool, participant, outcome)
            ]
            yield from _difference(entry, participant, own)


def _difference(
    entry: Paid, participant: str, own: list[tuple[list[Payment], list[Payment]]]
) -> Iterator[Problem]:
    who = {"participant": participant, "type": entry.type}
    paid = sum(fen(item.amount) for stored, _ in own for item in stored)
    due = sum(payments.amount_due(stored, quoted) for stored, quoted in own)
    prices = sorted({item.price for _, quoted in own for item in quoted if item.price})
    if paid != due:
        amounts = {"paid": yuan(paid), "due": yuan(due), "amount": yuan(due - paid)}
        yield problem(
            "payment_differs", "price" if entry.cash is None else "cash", **who, **amounts
        )
    elif entry.price is not None and prices not in ([], [entry.price]):
        yield problem("price_paid_differs", "price", **who, paid=entry.price, derived=prices)


def is_late(event: Event) -> bool:
    """Tell whether the event settled anything that had expired."""
    outcomes = (event.outcomes or {}).values()
    return any(payment.late for outcome in outcomes for payment in outcome.payments)
