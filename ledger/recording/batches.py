"""Recording a submission as one batch, while others may be recording too."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ledger.domain.dates import BEIJING
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.history import KnownAt
from ledger.intake.submission import Submission
from ledger.problems import Problem, refusal
from ledger.recording.drafting import Draft, draft
from ledger.recording.validation import validate
from ledger.store import codec
from ledger.store.chain import Batch, Provenance
from ledger.store.recorder import Row
from ledger.store.store import Store, Streams, first_event_id, next_batch

Clock = Callable[[], datetime]
_MANY_PEOPLE = 2000  # past this, one pass over the log beats looking up each stream


@dataclass(frozen=True)
class Recorded:
    draft: Draft
    known_at: KnownAt
    overridden: list[Problem]


def system_clock() -> datetime:
    return datetime.now(BEIJING)


def in_beijing(moment: datetime) -> datetime:
    return moment.astimezone(BEIJING) if moment.tzinfo else moment.replace(tzinfo=BEIJING)


def record(
    store: Store,
    submission: Submission,
    provenance: Provenance,
    clock: Clock,
    *,
    dry_run: bool = False,
    expect_batch: int | None = None,
) -> Recorded:
    """Validate a submission against the head, and append it unless it is a dry run.

    The first validation takes no lock, so it holds no one up. If another writer has got in by the
    time that the lock is held, it is repeated under the lock, where no one else can.
    """

    def attempt(head: Batch) -> tuple[Recorded, list[Row]]:
        if expect_batch is not None and head.number != expect_batch:
            raise refusal("ledger_moved", expected=expect_batch, batch=head.number)
        streams = store.read_to_write(head, _people_concerned(submission))
        batch, overridden = prepare(streams, submission)
        rows = [] if dry_run or not batch.new else rows_for(streams, batch, provenance, clock)
        return Recorded(batch, head.known_at, overridden), rows

    recorded, rows = attempt(store.head())
    if not rows:
        return recorded
    with store.write_lock():
        if (head := store.head()).known_at != recorded.known_at:
            del recorded, rows  # a large import must not be held in memory twice
            recorded, rows = attempt(head)
        return replace(recorded, known_at=store.append(rows).known_at) if rows else recorded


def prepare(streams: Streams, submission: Submission) -> tuple[Draft, list[Problem]]:
    """Return a submission's events and the breaches that they override, or refuse it."""
    batch = draft(streams.history, submission.entries, first_event_id(streams))
    if not (batch.new or batch.problems or submission.problems):
        return batch, []
    return batch, validate(batch, submission.problems, submission.gaps)


def rows_for(streams: Streams, batch: Draft, provenance: Provenance, clock: Clock) -> list[Row]:
    """Return a validated batch as the rows to append."""
    new = codec.encode(batch.after, batch.new)
    return next_batch(streams, new, _time(streams.batch, clock), provenance)


def _time(head: Batch | None, clock: Clock) -> datetime:
    """Return a time after the last batch's, so a clock stepping back changes no past answer."""
    now = in_beijing(clock())
    return max(now, head.time + timedelta(microseconds=1)) if head else now


def _people_concerned(submission: Submission) -> set[str] | None:
    """Return the people whose streams validation needs, or None for everyone."""
    people = set()
    for item in submission.entries:
        entry = item.entry
        # The event that a correction names could be anyone's.
        if entry.owner is None or entry.corrects or ENTRY_TYPES[entry.type].reads_everyone:
            return None
        people.add(entry.owner)
    return people if len(people) < _MANY_PEOPLE else None
