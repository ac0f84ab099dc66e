"""The part of `Ledger` that reconstructs and proves the past."""

import os
import re
from collections.abc import Iterable
from datetime import date, datetime

from ledger.api.arguments import KnownAtArgument, When, moment, optional, read
from ledger.api.views import Views, language
from ledger.domain import parsing
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import event_id, event_name
from ledger.domain.history import History, KnownAt
from ledger.language import Language
from ledger.problems import refusal
from ledger.store import transfer
from ledger.store.database import Database, Location
from projections.differences import Comparison, Difference, differences
from projections.explanation import Step, explain
from projections.log import BatchIndex, LogEntry, LogFilter, log
from projections.verification import Fault, verify
from projections.view import View, book_of


class Audit(Views):
    def explain(
        self,
        participant: str,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        plan: str | None = None,
        part: str | None = None,
    ) -> View[Step]:
        """Every movement, price change and payment from grant on, award by award."""
        name = read("participant", parsing.key, participant)
        day, history = self._day(as_of), self._history(known_at, name)
        book = book_of(history, day, keep_lines=True)
        steps = explain(history, book, self._index(history), *self._filter(plan, part))
        return View(day, history.known_at, tuple(steps), Step)

    def log(
        self,
        participant: str | None = None,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        plan: str | None = None,
        type: str | None = None,
        since: When = None,
        recorded_since: datetime | date | str | None = None,
        batch: int | str | None = None,
        events: Iterable[str] | str | None = None,
    ) -> View[LogEntry]:
        """Events in the order recorded, withdrawn ones too. With no `as_of`, future ones too."""
        if type is not None and type not in ENTRY_TYPES:
            raise refusal(
                "not_a_choice", "type", value=parsing.quoted(type), choices=list(ENTRY_TYPES)
            )
        wanted = LogFilter(
            optional("participant", parsing.key, participant),
            self._filter(plan, None)[0],
            type,
            optional("since", parsing.day, since),
            optional("as_of", parsing.day, as_of),
            None
            if recorded_since is None
            else moment("recorded_since", recorded_since, end_of_day=False),
            optional("batch", parsing.whole, batch),
            None if events is None else _event_numbers(events),
        )
        history = self._history(known_at, participant)
        # A mistyped filter must not pass for an empty answer.
        if wanted.batch is not None and wanted.batch > (last := self.head.batch):
            raise refusal("unknown_batch", "batch", batch=wanted.batch, last=last)
        if unknown := sorted((wanted.events or set()) - history.events.keys()):
            raise refusal("unknown_event", "events", event=parsing.quoted(event_name(unknown[0])))
        rows = tuple(log(history, self._index(history), wanted))
        day = wanted.until or max([self._today(), *(row.date for row in rows)])
        return View(day, history.known_at, rows, LogEntry)

    def diff(
        self,
        participant: str | None = None,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        from_as_of: When = None,
        from_known_at: KnownAtArgument = None,
        plan: str | None = None,
        part: str | None = None,
    ) -> Comparison:
        """What differs from an earlier view, whose two times default to this one's."""
        if from_as_of is None and from_known_at is None:
            raise refusal("at_least_one_of", choices=["from_as_of", "from_known_at"])
        day, after = self._day(as_of), self._history(known_at, participant)
        since = optional("from_as_of", parsing.day, from_as_of) or day
        before = after if from_known_at is None else self._history(from_known_at, participant)
        plan, part = self._filter(plan, part)
        found = differences(before, since, after, day)
        rows = tuple(row for row in found if plan in (None, row.plan) and part in (None, row.part))
        return Comparison(day, after.known_at, rows, Difference, since, before.known_at)

    def verify(self, expect: str | None = None, *, lang: Language = "en") -> View[Fault]:
        """No rows if the ledger is sound. `expect` is an earlier head, or 16 digits of it."""
        if expect is not None and not re.fullmatch(
            "[0-9a-f]{16,64}", expect := expect.strip().lower()
        ):
            raise refusal("not_a_hash", "expect", value=parsing.quoted(expect))
        known_at, faults = verify(self._store, expect, language(lang))
        return View(self._today(), known_at, faults, Fault)

    def backup(self, location: Location) -> KnownAt:
        """Makes a consistent copy, even during writes. It never overwrites."""
        return transfer.backup(self._store, Database(location, self._store.database.wait)).known_at

    def export(self, path: str | os.PathLike[str]) -> KnownAt:
        """Writes every stored row as JSON Lines, for `restore`. It never overwrites."""
        return transfer.export(self._store, path).known_at

    def _index(self, history: History) -> BatchIndex:
        return BatchIndex(self._store.batches(history.known_at.batch))


def _event_numbers(names: Iterable[str] | str) -> frozenset[int]:
    return frozenset(map(_event_number, [names] if isinstance(names, str) else names))


def _event_number(name: str) -> int:
    if (number := event_id(name)) is None:
        raise refusal("unknown_event", "events", event=parsing.quoted(name))
    return number
