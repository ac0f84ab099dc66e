"""Setting what was paid against what is due. A payment stands, whatever is later worked out."""

from datetime import date

from ledger.domain.arithmetic import fen
from ledger.domain.book import Book
from ledger.domain.entries.tax import TaxPayment, TaxPolicy
from ledger.domain.memoranda import in_force, kept
from ledger.domain.person import Person
from projections.tax.liability import Liability


def set_against(book: Book, person: Person, liabilities: list[Liability]) -> int:
    """Fill in what is paid of each liability. Return, in fen, what has none to go to."""
    payable = sorted(
        (item for item in liabilities if item.due), key=lambda item: item.due or date.max
    )
    policies = kept(book, TaxPolicy)
    cut_offs = {
        item: through
        for item in payable
        if (through := in_force(policies, "paid_through", book.today, item.plan))
        and (item.due or date.max) <= through
    }
    unplaced = 0
    # Those that name their event go first, and refunds last.
    payments = kept(book, TaxPayment, person.id)
    for payment in sorted(
        payments, key=lambda p: (bool(p.refund), not p.taxed_on, p.date, p.amount)
    ):
        named = [item for item in payable if item.date == payment.taxed_on]
        still_open = [item for item in payable if payment.date <= cut_offs.get(item, date.max)]
        # Tax collected ahead of an event goes to it only when nothing earlier is owed.
        items = named or sorted(still_open, key=lambda item: item.date > payment.date)
        if not items:
            unplaced += -fen(payment.amount) if payment.refund else fen(payment.amount)
        elif payment.refund:
            _refund(items, fen(payment.amount))
        else:
            _pay(items, fen(payment.amount), payment.date)
    for item in cut_offs:
        item.taken_as_paid = not item.paid
    return unplaced


def _pay(items: list[Liability], left: int, day: date) -> None:
    for item in items:
        part = min(left, max(item.owed or 0, 0))
        item.paid += part
        left -= part
    unknown = [item for item in items if item.tax is None]
    earlier = [item for item in items if item.date <= day]
    (unknown[:1] or earlier or items)[-1].paid += left


def _refund(items: list[Liability], left: int) -> None:
    for item in items:
        part = min(left, max(-(item.owed or 0), 0))
        item.paid -= part
        left -= part
    max(items, key=lambda item: item.paid).paid -= left
