"""What the guided pages ask of a ledger: people's names, its batches, and a tranche's needs."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime

from ledger.api.internal.assessment import TrancheAssessment, TrancheKey
from ledger.api.internal.backend import Backend
from ledger.domain.history import History, KnownAt
from projections.log import BatchIndex, LogEntry, LogFilter, log
from projections.view import book_of

_MOST_ROWS = 10_000  # past this, a page reads only the streams of the people on it


@dataclass(frozen=True)
class BatchLine:
    number: int
    time: datetime
    actor: str
    approver: str | None
    reason: str | None
    types: list[str]


class Lookups:
    def __init__(self, backend: Backend) -> None:
        self._reader = backend._reader
        self._store, self._cache = self._reader.store, self._reader.cache

    def names(self, head: KnownAt, participants: Collection[str]) -> dict[str, str]:
        """Return the latest name of each of these people who has one."""
        batch = self._store.batch(head.batch)
        if batch.last_id > _MOST_ROWS:
            return _names(self._store.read(batch, participants).history)
        everyone = self.everyone(head)
        return {key: everyone[key] for key in participants if key in everyone}

    def everyone(self, head: KnownAt) -> dict[str, str]:
        """Return every recorded name, by id."""
        scope = self._reader.scope(None, head.batch)
        return self._cache.summaries.get(
            ("people", head), lambda: _names(self._reader.history(scope))
        )

    def is_participant(self, participant: str) -> bool:
        return self._store.has_participant(participant)

    def company_log(self, batch: int) -> list[LogEntry]:
        """List the events that belong to no one person, without reading anyone's stream."""

        def work() -> list[LogEntry]:
            history = self._reader.company_history(self._store.batch(batch))
            index = BatchIndex(self._store.batches_of(history))
            return list(log(history, index, LogFilter()))

        return self._cache.summaries.get(("company log", batch), work) if batch else []

    def batches(self, head: KnownAt, numbers: Iterable[int]) -> list[BatchLine]:
        """Describe these batches. A large ledger's name only the company's entries in them."""

        def work() -> dict[int, list[str]]:
            last = self._store.batch(head.batch)
            history = self._store.read(last, [] if last.last_id > _MOST_ROWS else None).history
            index = BatchIndex(self._store.batches_of(history))
            types: dict[int, dict[str, None]] = defaultdict(dict)
            for event in history.events.values():
                types[index.of(event.id).number][event.entry.type] = None
            return {number: list(names) for number, names in types.items()}

        types = self._cache.summaries.get(("batch types", head), work)
        return [
            BatchLine(
                b.number, b.time, who.actor, who.approver, who.reason, types.get(b.number, [])
            )
            for b in map(self._store.batch, numbers)
            for who in [b.provenance]
        ]

    def assessment(self, as_of: date, batch: int, key: TrancheKey) -> TrancheAssessment:
        """Return what a tranche's check needs. The tranche must be one that the overview lists."""
        scope = self._reader.scope(as_of, batch)
        return self._cache.views.get(
            ("assessment", scope, key),
            lambda: TrancheAssessment(book_of(self._reader.history(scope), as_of), key),
        )


def _names(history: History) -> dict[str, str]:
    entries = sorted((event.entry for event in history.live()), key=lambda entry: entry.date)
    return {
        entry.owner: name
        for entry in entries
        if entry.owner and (name := entry.__dict__.get("name"))
    }
