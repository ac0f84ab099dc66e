"""Recording a submission as one batch, in the face of other writers."""

import random
import time
from collections.abc import Callable
from dataclasses import dataclass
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
from ledger.store.store import Overtaken, Reading, Store, first_event_id, sealed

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
    waited = 0.0
    while True:
        head = store.head()
        if expect_batch is not None and head.number != expect_batch:
            raise refusal("ledger_moved", expected=expect_batch, batch=head.number)
        started = time.monotonic()
        reading = store.read(head, _people_concerned(submission))
        batch, overridden = prepare(reading, submission)
        if dry_run or not batch.new:
            return Recorded(batch, head.known_at, overridden)
        try:
            written = store.append(rows_for(reading, batch, provenance, clock))
        except Overtaken:
            # A random pause keeps the same writer from losing every time.
            time.sleep(random.uniform(0, 0.05))
            # One long validation is work and not waiting, so it must not use up the patience.
            waited += min(time.monotonic() - started, store.database.wait / 5)
            if waited > store.database.wait:
                raise store.database.error(
                    "ledger_busy", seconds=f"{store.database.wait:g}"
                ) from None
        else:
            return Recorded(batch, written.known_at, overridden)


def prepare(reading: Reading, submission: Submission) -> tuple[Draft, list[Problem]]:
    batch = draft(reading.history, submission.entries, first_event_id(reading))
    if not (batch.new or batch.problems or submission.problems):
        return batch, []
    return batch, validate(batch, submission.problems, submission.gaps)


def rows_for(reading: Reading, batch: Draft, provenance: Provenance, clock: Clock) -> list[Row]:
    return sealed(
        reading, codec.encode(batch.after, batch.new), _time(reading.batch, clock), provenance
    )


def _time(head: Batch | None, clock: Clock) -> datetime:
    """Always after the last batch's, or a clock stepping back would change a known-at answer."""
    now = in_beijing(clock())
    return max(now, head.time + timedelta(microseconds=1)) if head else now


def _people_concerned(submission: Submission) -> set[str] | None:
    """Whose streams validation needs; None for everyone's."""
    people = set()
    for item in submission.entries:
        entry = item.entry
        # The event that a correction names could be anyone's.
        if entry.owner is None or entry.corrects or ENTRY_TYPES[entry.type].reads_everyone:
            return None
        people.add(entry.owner)
    return people if len(people) < _MANY_PEOPLE else None
