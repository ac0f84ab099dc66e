"""Everyone's figures and findings before a batch and after it, from one replay of each.

The replay that validates the batch serves for the ledger after it. What comes before the batch's
first day is the same on both sides, so it is replayed and not audited.
"""

from collections.abc import Sequence
from datetime import date
from functools import reduce
from operator import or_
from typing import NamedTuple

from ledger.domain.assessments import Assessment
from ledger.domain.book import Book
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.history import History
from ledger.language import Language
from ledger.problems import Refused
from ledger.recording.drafting import Draft
from ledger.recording.validation import Onlooker
from projections.changes import Change, Figures, changes, figures_of
from projections.findings import Owned, standing
from projections.findings.disagreements import MAY_LEAVE_WAITING
from projections.findings.gathering import Auditor
from projections.view import book_of

_KNOWN_THROUGHOUT = Assessment | OpeningBalance


class Compared(NamedTuple):
    changes: dict[date, tuple[Change, ...]]  # today, and on the batch's last day
    # The open findings before and after, less some that both have. None if they must be sought.
    findings: tuple[list[Owned], list[Owned]] | None


class _Side(Onlooker):
    """Takes one history's figures at the end of one or two days, and its findings at the last."""

    def __init__(self, history: History, days: Sequence[date], since: date) -> None:
        self._history, self._days = history, days
        self._auditor: Auditor | None = Auditor(history, days[-1], since)
        self.figures: dict[date, Figures] = {}

    def before(self, book: Book, event: Event) -> None:
        try:
            if self._auditor:
                self._auditor.before(book, event)
        except Refused:  # `check` would pass over this event, and a position would not
            self._auditor = None

    def after(self, book: Book, event: Event) -> None:
        if self._auditor:
            self._auditor.after(book, event)

    def paused(self, book: Book) -> None:
        self.figures[book.today] = figures_of(book)

    def finish(self, language: Language) -> list[Owned] | None:
        """Replay the history unless validation has, and return its findings."""
        book, self.book = self.book, None
        if book is None:
            self.pauses_on = self._days[0] if len(self._days) > 1 else None
            book = book_of(self._history, self._days[-1], watcher=self)
        for day in self._days:
            if day not in self.figures:
                book.expiries.advance(day)
                self.paused(book)
        return standing(self._auditor.gathered(book), language) if self._auditor else None


class Comparison:
    """For one dry run. It has a result only if everyone's streams are read."""

    def __init__(self, today: date, language: Language) -> None:
        self._today, self._language = today, language
        self._days: list[date] = []
        self._sides: tuple[_Side, _Side] | None = None

    def begin(self, draft: Draft) -> Onlooker | None:
        """Return what is to watch the batch's validation, unless that runs past the last day."""
        if not (draft.new and draft.after.complete):
            return None
        since = min(map(_first_day_felt, [*draft.new, *draft.newly_withdrawn]))
        self._days = sorted({self._today, draft.last_day or self._today})
        days = [day for day in self._days[:-1] if day >= since] + self._days[-1:]
        old, new = self._sides = _Side(draft.before, days, since), _Side(draft.after, days, since)
        later = [event for event in draft.after.events.values() if event.entry.date >= since]
        models = {type(event.entry) for event in later}
        old.concerns = new.concerns = reduce(or_, models, MAY_LEAVE_WAITING)
        applied = (e.entry for e in later if e.id not in draft.after.withdrawn)
        last = max((e.date for e in applied if ENTRY_TYPES[e.type].step), default=since)
        if last > days[-1]:
            return None
        # Validation goes on to read the book as the last event leaves it.
        new.pauses_on = days[0] if days[0] < last else None
        return new

    def result(self) -> Compared | None:
        if self._sides is None:
            return None
        old, new = self._sides
        now, was = new.finish(self._language), old.finish(self._language)
        found = {
            day: changes(old.figures[day], new.figures[day]) if day in new.figures else ()
            for day in self._days
        }
        return Compared(found, None if was is None or now is None else (was, now))


def _first_day_felt(event: Event) -> date:
    """Some entries bear on the replay or the audit of what is dated before them."""
    declared = ENTRY_TYPES[event.entry.type]
    reaches_back = declared.timeless or declared.explains_findings
    if reaches_back or isinstance(event.entry, _KNOWN_THROUGHOUT):
        return date.min
    return event.entry.date
