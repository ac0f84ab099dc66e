"""Setting what was paid against what is due. A payment stands, whatever is later worked out."""

from collections.abc import Callable
from datetime import date
from functools import cache, partial

from ledger.domain.arithmetic import fen
from ledger.domain.book import Book
from ledger.domain.entries.tax import TaxPayment, TaxPolicy
from ledger.domain.memoranda import in_force, kept
from ledger.domain.person import Person
from projections.tax.liability import Liability

CutOff = Callable[[str | None], date | None]


def paid_through(book: Book) -> CutOff:
    """Return a way to ask for the last due date on which a plan's tax is taken as paid."""
    return cache(partial(in_force, kept(book, TaxPolicy), "paid_through", book.today))


def set_against(book: Book, person: Person, liabilities: list[Liability], cut_off: CutOff) -> int:
    """Fill in what is paid of each liability. Return, in fen, what has none to go to."""
    cut_offs = {
        item: through
        for item in liabilities
        if item.due and (through := cut_off(item.plan)) and item.due <= through
    }
    payments = kept(book, TaxPayment, person.id)
    unplaced = _place(payments, liabilities, cut_offs) if payments else 0
    for item in cut_offs:
        item.taken_as_paid = not item.paid
    return unplaced


def _place(
    payments: list[TaxPayment], liabilities: list[Liability], cut_offs: dict[Liability, date]
) -> int:
    payable = sorted(
        (item for item in liabilities if item.due), key=lambda item: item.due or date.max
    )
    unplaced = 0
    # Those that name their event go first, and refunds last.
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
