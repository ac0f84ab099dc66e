"""One replay that gathers every kind of finding."""

from collections.abc import Iterable
from datetime import date
from itertools import chain
from typing import Literal, NamedTuple

from ledger.domain.book import Book
from ledger.domain.breaches import Breaches
from ledger.domain.declaration import Replayed
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.history import History
from ledger.domain.rules.closing import closed_period_breaches
from ledger.domain.rules.missed_targets import failed_but_charged
from ledger.problems import Problem
from projections.findings.clawbacks import clawbacks
from projections.findings.disagreements import Disagreements
from projections.findings.overdue import overdue
from projections.findings.tax import OF_EVERYONE, tax_findings
from projections.view import book_of

Kind = Literal["impossible", "breach", "disagreement", "overdue"]


class Found(NamedTuple):
    """A finding before it is put into words."""

    kind: Kind
    event: Event
    problem: Problem

    @property
    def participant(self) -> str | None:
        details = self.problem.details
        # What is overdue for a round or for many people points at one event, but is no one's.
        of_many = self.kind == "overdue" and ("round" in details or "people" in details)
        name = details.get("participant") or (None if of_many else self.event.entry.owner)
        return str(name) if name else None

    @property
    def owner(self) -> str | None:
        """The participant whose own entries, with the company's, are enough to tell it."""
        return None if self.problem.code in OF_EVERYONE else self.participant

    @property
    def day(self) -> date:
        own_date = self.kind == "overdue" or self.problem.code == "period_closed"
        return _dated(self.event, self.problem) if own_date else self.event.entry.date


class Gathered(NamedTuple):
    """All that is found at the end of a day, acknowledged or not, and that day's book."""

    found: list[Found]
    book: Book
    history: History


class Auditor(Breaches):
    """Watches a replay of a history, and then tells what it found.

    With `since`, it is for comparing two histories that agree until that day. Of earlier events it
    then seeks only what a later one can settle, since all else is the same in both.
    """

    def __init__(self, history: History, as_of: date, since: date = date.min) -> None:
        super().__init__()
        self._history, self._as_of, self._since = history, as_of, since
        self._disagreements = Disagreements(history.live(), as_of)

    def before(self, book: Book, event: Event) -> None:
        if event.entry.date >= self._since:
            super().before(book, event)
            self._disagreements.before(book, event)
        else:
            self._disagreements.note_waiting(book, event)

    def after(self, book: Book, event: Event) -> None:
        if event.entry.date >= self._since:
            super().after(book, event)

    def gathered(self, book: Book) -> Gathered:
        """Return what was found, given the book at the end of the as-of date."""
        history, live = self._history, self._history.live()
        closed = [pair for pair in closed_period_breaches(history) if _dated(*pair) <= self._as_of]

        def soft(kind: Kind) -> list[tuple[Event, Problem]]:
            return [pair for pair in self.soft if ENTRY_TYPES[pair[0].entry.type].soft_kind == kind]

        found: dict[Kind, Iterable[tuple[Event, Problem]]] = {
            "impossible": book.impossible,
            "breach": self.found + soft("breach") + closed,
            "disagreement": chain(self._disagreements.standing(), soft("disagreement")),
            "overdue": chain(
                overdue(book),
                clawbacks(book),
                tax_findings(book, live),
                failed_but_charged(Replayed(live, book)),
            ),
        }
        rows = [Found(kind, *pair) for kind, pairs in found.items() for pair in pairs]
        return Gathered(rows, book, history)


def gather(history: History, as_of: date) -> Gathered:
    auditor = Auditor(history, as_of)
    return auditor.gathered(book_of(history, as_of, watcher=auditor))


def _dated(event: Event, found: Problem) -> date:
    day = found.details.get("date")
    return day if isinstance(day, date) else event.entry.date
