"""The one engine: events in, a book out. Validation and every view go through `replay`."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from typing import cast

from ledger.domain.book import Book
from ledger.domain.company_calendar import CompanyCalendar
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.expiry import Expiries
from ledger.domain.order import sort_key
from ledger.domain.trail import Trail, TrailLine
from ledger.problems import Refused
from ledger.progress import tracked


class Watcher:
    """Looks at the book on either side of each event, and changes nothing."""

    reads_lines = False

    def before(self, book: Book, event: Event) -> None:
        """Look at an event that is about to be applied, and may yet prove impossible."""

    def after(self, book: Book, event: Event) -> None:
        """Look at an event that has taken effect."""

    def read(self, book: Book, lines: Sequence[TrailLine]) -> None:
        """With `reads_lines`, take the trail's new lines before each event and at the end."""


def replay(
    events: Iterable[Event],
    as_of: date | None = None,
    *,
    complete: bool = True,
    keep_lines: bool = False,
    watcher: Watcher | None = None,
    revise: Callable[[Book, Event], Event | None] | None = None,
) -> Book:
    """Fold live events, given in any order, to the end of `as_of` or through the last of them.

    It never refuses: what cannot take effect is passed over and listed in `Book.impossible`.
    A decision that has no outcomes yet is worked out in its turn, and returned in `Book.decided`.
    `revise` is asked at each event for the one to apply in its place, or None to pass it over.
    """
    timeless: list[Event] = []
    dated: list[Event] = []
    moved_in: dict[str, list[OpeningBalance]] = {}
    for event in events:
        declared = ENTRY_TYPES[event.entry.type]
        if declared.model is OpeningBalance:
            balance = cast(OpeningBalance, event.entry)
            moved_in.setdefault(balance.plan, []).append(balance)
        if declared.timeless:
            timeless.append(event)
        elif declared.step and (as_of is None or event.entry.date <= as_of):
            dated.append(event)
    dated.sort(key=sort_key)

    feed = _Feed(watcher, keep_lines) if watcher and watcher.reads_lines else None
    calendar, trail = CompanyCalendar(timeless), Trail(keep_lines or feed is not None)
    book = Book(calendar, trail, Expiries(calendar, trail), complete, moved_in)
    for event in tracked(dated, "replaying", len(dated)):
        if event.entry.date != trail.today or book.expiries.overdue:
            book.expiries.advance(event.entry.date)
        if feed:
            feed.catch_up(book)
        if applied := revise(book, event) if revise else event:
            _apply(book, applied, watcher)
    book.expiries.advance(as_of or book.today)
    if feed:
        feed.catch_up(book)
    for awards in book.awards.values():
        assert all(tranche.is_conserved() for award in awards for tranche in award.tranches)
    return book


def _apply(book: Book, event: Event, watcher: Watcher | None) -> None:
    entry, failures = event.entry, len(book.impossible)
    declared = ENTRY_TYPES[entry.type]
    assert declared.step
    try:
        if event.outcomes is None and declared.decide:
            event = book.decided[event.id] = declared.decide(book, event, entry)
        book.trail.event = event
        if watcher:
            watcher.before(book, event)
        declared.step(book, event, entry)
    except Refused as refused:
        book.impossible.extend((event, item) for item in refused.problems)
    if watcher and len(book.impossible) == failures:
        watcher.after(book, event)


class _Feed:
    """Hands a watcher each line once. Lines that no one else asked for are then let go."""

    def __init__(self, watcher: Watcher, keep_lines: bool) -> None:
        self._watcher, self._keep_lines, self._read = watcher, keep_lines, 0

    def catch_up(self, book: Book) -> None:
        lines = book.trail.lines
        self._watcher.read(book, lines[self._read :])
        if not self._keep_lines:
            lines.clear()
        self._read = len(lines)
