"""The one engine: events in, a book out. Validation and every view go through `replay`."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from types import UnionType
from typing import cast

from ledger.domain.book import Book
from ledger.domain.company_calendar import CompanyCalendar
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.entries.base import Entry
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.expiry import Expiries
from ledger.domain.order import sort_key
from ledger.domain.trail import EVERY_LINE, Trail, TrailLine, Wanted
from ledger.problems import Refused
from ledger.progress import tracked


class Watcher:
    """Looks at the book on either side of each event, and changes nothing."""

    # The models, alone or in a union, of the entries for which `before` and `after` are called.
    concerns: type | UnionType = Entry
    reads_lines = False
    pauses_on: date | None = None  # a day before the as-of date, at whose end `paused` is called

    def wants_lines(self, day: date, event: Event | None) -> bool:
        """With `reads_lines`, say whether to make the lines of an event, or those up to a day."""
        return True

    def before(self, book: Book, event: Event) -> None:
        """Look at an event that is about to be applied, and may yet prove impossible."""

    def after(self, book: Book, event: Event) -> None:
        """Look at an event that has taken effect."""

    def paused(self, book: Book) -> None:
        """Look at the book as a replay to `pauses_on` would leave it."""

    def read(self, book: Book, lines: Sequence[TrailLine]) -> None:
        """With `reads_lines`, take the trail's new lines before each event and at the end."""


def replay(
    events: Iterable[Event],
    as_of: date | None = None,
    *,
    complete: bool = True,
    keep_lines: bool | Wanted = False,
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
        entry = event.entry
        declared = ENTRY_TYPES[entry.type]
        if declared.model is OpeningBalance:
            balance = cast(OpeningBalance, entry)
            moved_in.setdefault(balance.plan, []).append(balance)
        if declared.timeless:
            timeless.append(event)
        elif declared.step and (as_of is None or entry.date <= as_of):
            dated.append(event)
    dated.sort(key=sort_key)

    trail = Trail(EVERY_LINE if keep_lines is True else keep_lines or None)
    feed = _Feed(watcher, trail) if watcher and watcher.reads_lines else None
    calendar = CompanyCalendar(timeless)
    book = Book(calendar, trail, Expiries(calendar, trail), complete, moved_in)
    watching = {
        name: watcher if watcher and issubclass(declared.model, watcher.concerns) else None
        for name, declared in ENTRY_TYPES.items()
    }
    pause = watcher and watcher.pauses_on
    for event in tracked(dated, "replaying", len(dated)):
        if (day := event.entry.date) != trail.today or book.expiries.overdue:
            if watcher and pause and pause < day:
                _end_day(book, pause, feed)
                watcher.paused(book)
                pause = None
            book.expiries.advance(day)
        if feed and trail.lines:
            feed.catch_up(book)
        if applied := revise(book, event) if revise else event:
            _apply(book, applied, watching)
    if watcher and pause:
        _end_day(book, pause, feed)
        watcher.paused(book)
    _end_day(book, as_of or book.today, feed)
    for awards in book.awards.values():
        assert all(tranche.is_conserved() for award in awards for tranche in award.tranches)
    return book


def _end_day(book: Book, day: date, feed: "_Feed | None") -> None:
    book.expiries.advance(day)
    if feed:
        feed.catch_up(book)


def _apply(book: Book, event: Event, watching: dict[str, Watcher | None]) -> None:
    entry, trail, failures = event.entry, book.trail, len(book.impossible)
    name = entry.type
    declared, watcher = ENTRY_TYPES[name], watching[name]
    assert declared.step
    try:
        if event.outcomes is None and declared.decide:
            event = book.decided[event.id] = declared.decide(book, event, entry)
        trail.event = event
        if trail.wanted:
            trail.keeps_lines = trail.wanted.when(trail.today, event)
        if watcher:
            watcher.before(book, event)
        declared.step(book, event, entry)
    except Refused as refused:
        book.impossible.extend((event, item) for item in refused.problems)
    if watcher and len(book.impossible) == failures:
        watcher.after(book, event)


class _Feed:
    """Hands a watcher each line once. Lines that no one else asked for are then let go."""

    def __init__(self, watcher: Watcher, trail: Trail) -> None:
        assert trail.wanted in (None, EVERY_LINE), "the watcher would miss lines"
        self._watcher, self._keep_lines, self._read = watcher, trail.wanted is not None, 0
        trail.wanted = trail.wanted or Wanted(watcher.wants_lines)

    def catch_up(self, book: Book) -> None:
        trail = book.trail
        lines = trail.lines
        if self._keep_lines:
            lines, self._read = lines[self._read :], len(lines)
        else:
            trail.lines = []
        self._watcher.read(book, lines)
