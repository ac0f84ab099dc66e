"""Valuations and estimates move nothing, but they must fit the awards that they speak of."""

from ledger.domain.book import Book
from ledger.domain.entries.accounting import Estimate, Valuation
from ledger.domain.events import Event
from ledger.problems import refusal


def value(book: Book, event: Event, entry: Valuation) -> None:
    schedules = book.pool(entry.plan, entry.part).terms.schedules
    named = {award.schedule_name for award in book.awards_under(entry)} if book.complete else set()
    named = {entry.schedule} if entry.schedule else named or set(schedules)
    counts = sorted({len(schedules[name].tranches) for name in named})
    for field in ("volatility", "rate", "unit_values"):
        if (given := len(getattr(entry, field))) and given not in counts:
            raise refusal("one_a_tranche", field, given=given, count=counts)


def estimate(book: Book, event: Event, entry: Estimate) -> None:
    book.awards_under(entry)
