"""The days on which something happened that a company announces."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ledger.domain.book import Book
from ledger.domain.entries.awards import Decision, Grant, Resolution
from ledger.domain.events import Event, event_id
from ledger.domain.history import History
from projections.filings.document import Kind
from projections.reporting import Request
from projections.reports import report_named
from projections.reports.adjustment import Adjusted

_KINDS: dict[str, Kind] = {
    "vesting_check": "vesting",
    "release": "release",
    "exercise": "exercises",
    "repurchase": "repurchase",
    "cancellation": "cancellation",
}


@dataclass(frozen=True, order=True)
class Occasion:
    """`type` is the entry's, which tells a resolution from its completion."""

    date: date
    kind: Kind
    plan: str
    part: str
    round: str = ""
    tranche: int = 0
    type: str = ""


def occasions(history: History, book: Book, only: set[int] | None = None) -> list[Occasion]:
    """List all but adjustments to the book's day. `only` keeps to the events with those ids."""
    events = (e for e in history.live() if only is None or e.id in only)
    failed = {event.id for event, _ in book.impossible}
    due = (event for event in events if event.entry.date <= book.today and event.id not in failed)
    return sorted({found for event in due for found in _of(book, event)})


def adjustments(history: History, day: date, only: set[int] | None = None) -> list[Occasion]:
    """List the adjustments to a day, from the report that knows which events made one."""
    rows = report_named("adjustment").rows(Request(history, day, "en"))
    return [occasion_of(row) for row in rows if only is None or event_id(row.event) in only]


def occasion_of(row: Adjusted) -> Occasion:
    return Occasion(row.date, "adjustment", row.plan, row.part, type=row.type)


def _of(book: Book, event: Event) -> Iterator[Occasion]:
    entry = event.entry
    if isinstance(entry, Grant):
        yield Occasion(entry.date, "grant", entry.plan, entry.part, entry.round_name, 0, entry.type)
    elif isinstance(entry, Decision):
        retired_by = book.pool(entry.plan, entry.part).instrument.retired_by
        if kind := _KINDS.get(retired_by if isinstance(entry, Resolution) else entry.type):
            for round_name, tranche in _covered(event):
                where = (entry.plan, entry.part, round_name, tranche)
                yield Occasion(entry.date, kind, *where, entry.type)


def _covered(event: Event) -> Iterator[tuple[str, int]]:
    tranche = event.entry.__dict__.get("tranche") or 0
    for outcome in (event.outcomes or {}).values():
        if outcome.verdict:
            yield outcome.verdict.round, tranche
        yield from ((paid.round, paid.tranche or tranche) for paid in outcome.payments)


def quarter_start(day: date) -> date:
    return date(day.year, day.month - (day.month - 1) % 3, 1)
