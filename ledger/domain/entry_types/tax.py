"""Tax entries move nothing. They must name a known plan and person, and the reports read them."""

from ledger.domain.book import Book
from ledger.domain.declaration import EntryType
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


TYPES = (
    EntryType(model=TaxBasis, place=305, group="tax", step=_state_basis, moves_awards=False),
    *(
        EntryType(model=model, place=305, group="tax", step=keep, moves_awards=False)
        for model in (TaxRates, TaxPolicy, TaxDeferral, TaxResidence, OutsideIncome, TaxPayment)
    ),
)
