"""Tax entries move nothing. They must name a known plan and person, and the reports read them."""

from collections.abc import Callable
from typing import Any

from ledger.domain.book import Book
from ledger.domain.declaration import EntryType
from ledger.domain.entries.base import Entry
from ledger.domain.entries.tax import (
    OutsideIncome,
    TaxBasis,
    TaxDeferral,
    TaxPayment,
    TaxPolicy,
    TaxRates,
    TaxResidence,
)
from ledger.domain.events import Event
from ledger.domain.memoranda import keep
from ledger.problems import refusal


def _state_basis(book: Book, event: Event, entry: TaxBasis) -> None:
    book.awards_under(entry)
    instrument = book.pool(entry.plan, entry.part).instrument
    if not instrument.issued_up_front:
        raise refusal("does_not_apply", "part", other=instrument.name)
    keep(book, event, entry)


_STEPS: dict[type[Entry], Callable[[Book, Event, Any], None]] = {
    TaxBasis: _state_basis,
    **dict.fromkeys((TaxRates, TaxPolicy, TaxDeferral), keep),
    **dict.fromkeys((TaxResidence, OutsideIncome, TaxPayment), keep),
}
# No voucher rests on them, so one can be added to a period that is closed.
TYPES = tuple(
    EntryType(model=model, place=305, group="tax", step=step, moves_awards=False, after_close="add")
    for model, step in _STEPS.items()
)
