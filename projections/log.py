"""What was recorded, by whom, when and why, with corrections and voids linked both ways."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from ledger.domain.events import Event, event_name
from ledger.domain.history import History
from ledger.store.chain import Batch
from projections.view import to_json

Status = Literal["live", "voided", "corrected"]


class BatchIndex:
    def __init__(self, batches: Sequence[Batch]) -> None:
        self._batches = batches

    def of(self, event_id: int) -> Batch:
        return self._batches[bisect_right(self._batches, event_id, key=lambda b: b.header_id) - 1]


@dataclass(frozen=True, slots=True)
class LogEntry:
    """`entry` is as it was parsed. `outcomes` is what was stored for each person who was read."""

    id: str
    batch: int
    recorded: datetime
    actor: str
    approver: str | None
    reason: str | None
    date: date
    type: str
    participant: str | None
    plan: str | None
    ref: str | None
    status: Status
    withdraws: str | None
    withdrawn_by: str | None
    entry: dict[str, Any]
    outcomes: dict[str, Any]
    files: dict[str, str]  # the SHA-256 of each file that the batch was read from


@dataclass(frozen=True)
class LogFilter:
    """Each bound is inclusive."""

    participant: str | None = None
    plan: str | None = None
    type: str | None = None
    since: date | None = None
    until: date | None = None
    recorded_since: datetime | None = None
    batch: int | None = None
    events: frozenset[int] | None = None


def log(history: History, index: BatchIndex, wanted: LogFilter) -> Iterator[LogEntry]:
    """Yield the events that fit a filter, in the order of recording."""
    targets = {by: history.events[target] for target, by in history.withdrawn.items()}
    for event in history.events.values():
        target = targets.get(event.id)
        # A void has nothing of its own to be found by, so it goes with what it withdrew.
        subjects = [event, target] if target and event.entry.type == "void" else [event]
        if wanted.events is not None and event.id not in wanted.events:
            continue
        batch = index.of(event.id)
        in_batch = wanted.batch in (None, batch.number)
        recent = wanted.recorded_since is None or batch.time >= wanted.recorded_since
        if in_batch and recent and any(_matches(subject, wanted) for subject in subjects):
            yield _row(history, event, batch, target)


def _matches(event: Event, wanted: LogFilter) -> bool:
    entry = event.entry
    return (
        (wanted.participant in (None, entry.owner) or wanted.participant in (event.outcomes or ()))
        and wanted.plan in (None, getattr(entry, "plan", None))
        and wanted.type in (None, entry.type)
        and (wanted.since or date.min) <= entry.date <= (wanted.until or date.max)
    )


def _row(history: History, event: Event, batch: Batch, target: Event | None) -> LogEntry:
    entry, provenance = event.entry, batch.provenance
    status: Status = "live"
    if (by := history.withdrawn.get(event.id)) is not None:
        # A correction that names another person lies in a stream that may not have been read.
        status = (
            "voided"
            if by in history.events and history.events[by].entry.type == "void"
            else "corrected"
        )
    return LogEntry(
        event.name,
        batch.number,
        batch.time,
        provenance.actor,
        provenance.approver,
        provenance.reason,
        entry.date,
        entry.type,
        history.owner(event),
        getattr(entry, "plan", None),
        entry.ref,
        status,
        target.name if target else entry.corrects,
        event_name(by) if by else None,
        entry.model_dump(mode="json", exclude_defaults=True),
        {name: to_json(outcome) for name, outcome in (event.outcomes or {}).items()},
        {source.name: source.sha256 for source in provenance.sources},
    )
