"""Closures, report dates, material events and blackout rules."""

from ledger.domain.book import Book
from ledger.domain.declaration import EntryType
from ledger.domain.entries.company import BlackoutRule, Calendar, MaterialEvent, ReportDate
from ledger.domain.events import Event


def set_blackout_rule(book: Book, event: Event, entry: BlackoutRule) -> None:
    if entry.plan is not None:
        book.plan(entry.plan)
    book.blackout_rules.append(entry)


TYPES = (
    EntryType(
        model=Calendar, place=10, group="dates", step=None, timeless=True, moves_untraced=("other",)
    ),
    EntryType(
        model=ReportDate,
        place=10,
        group="dates",
        step=None,
        timeless=True,
        moves_untraced=("other",),
        prevents=("report_date_needed",),
    ),
    EntryType(
        model=MaterialEvent, place=10, group="dates", step=None, timeless=True, moves_awards=False
    ),
    EntryType(
        model=BlackoutRule, place=60, group="dates", step=set_blackout_rule, moves_awards=False
    ),
)
