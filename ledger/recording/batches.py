"""Recording a submission as one batch, while others may be recording too."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from ledger.domain.entries.base import Entry
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.history import KnownAt
from ledger.intake.submission import Submission, Submitted
from ledger.problems import Problem, Refused, refusal
from ledger.recording.clock import Clock, in_beijing
from ledger.recording.closed_figures import FiguresOf, restatements
from ledger.recording.drafting import Draft, draft
from ledger.recording.opening_pools import inferred_pools
from ledger.recording.restating import Restating
from ledger.recording.reworking import rework_of
from ledger.recording.validation import Onlooker, validate
from ledger.store import codec
from ledger.store.chain import Batch, Provenance
from ledger.store.recorder import Row
from ledger.store.store import Store, Streams, first_event_id, next_batch

_MANY_PEOPLE = 2000  # past this, one pass over the log beats looking up each stream


@dataclass(frozen=True)
class Handling:
    """How a submission is to be taken."""

    today: date
    typed: bool = False  # it comes from a form or from flags, and so is no old file sent again
    rework: bool = False  # later decisions that rest on what it changes are worked out again
    # Adds entries that are drawn from the ledger itself, and so must follow its head.
    restate: Callable[[Restating], None] | None = None
    override: str | None = None  # for those entries
    closed_figures: FiguresOf | None = None
    # Notes in each new acknowledgement the findings that it explains, or refuses it.
    acknowledge: Callable[[Draft], None] | None = None
    onlooker: Callable[[Draft], Onlooker | None] | None = None  # for a dry run


@dataclass(frozen=True)
class Recorded:
    draft: Draft
    known_at: KnownAt
    overridden: list[Problem]


def record(
    store: Store,
    submission: Submission,
    provenance: Provenance,
    clock: Clock,
    handling: Handling,
    *,
    dry_run: bool = False,
    expect_batch: int | None = None,
) -> Recorded:
    """Validate a submission against the head, and append it unless it is a dry run.

    The first validation takes no lock, so it holds no one up. If another writer has got in by the
    time that the lock is held, it is repeated under the lock, where no one else can.
    """

    def attempt(head: Batch) -> tuple[Recorded, Collection[Row]]:
        if expect_batch is not None and head.number != expect_batch:
            raise refusal("ledger_moved", expected=expect_batch, batch=head.number)
        everyone = handling.rework or handling.restate
        streams = store.read_to_write(head, None if everyone else _people_concerned(submission))
        batch, overridden = prepare(streams, submission, handling)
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


def prepare(
    streams: Streams, submission: Submission, handling: Handling | None = None
) -> tuple[Draft, list[Problem]]:
    """Return a submission's events and the breaches that they override, or refuse it."""
    handling = handling or Handling(date.min)
    batch = _drafted(streams, submission, handling)
    if not (batch.new or batch.problems or submission.problems):
        return batch, []
    is_sound = not (batch.problems or submission.problems)
    onlooker = handling.onlooker(batch) if handling.onlooker and is_sound else None
    overridden = validate(batch, submission.problems, submission.gaps, onlooker)
    # One person's entry is news of its own day, and this check needs everyone's streams.
    if handling.closed_figures and any(_concerns_everyone(event.entry) for event in batch.new):
        moved = list(restatements(batch, handling.closed_figures))
        if refused := [batch.refusal_at(*pair) for pair in moved if not pair[0].entry.override]:
            raise Refused(refused)
        overridden += [batch.places[event.id].locate(found) for event, found in moved]
    if handling.acknowledge:
        handling.acknowledge(batch)
    return batch, overridden


def _drafted(streams: Streams, submission: Submission, handling: Handling) -> Draft:
    history = streams.history
    given = (entry.override for entry in submission.entries.bare)
    override = handling.override or next(filter(None, given), None)
    own = Restating(history, handling.today, override, keeps_outcomes=not handling.rework)
    inferred: list[Submitted] = []

    def drafted() -> Draft:
        entries = submission.entries.followed_by(own.entries + inferred)
        return draft(history, entries, first_event_id(streams), typed=handling.typed)

    if handling.restate:
        handling.restate(own)
    batch = drafted()
    if not (batch.problems or submission.problems):
        inferred, notices = inferred_pools(batch)
        own.notices += notices
        batch = drafted() if inferred else batch
    if handling.rework and not (batch.problems or submission.problems):
        rework = rework_of(history, batch.after)
        for event, decided in rework.redone.items():
            own.restate(event, event, decided)
        for event in rework.emptied:
            own.void(event)
        own.notices += rework.notices()
        batch = drafted()
    batch.notices += own.notices
    batch.inferred = len(inferred)
    return batch


def rows_for(
    streams: Streams, batch: Draft, provenance: Provenance, clock: Clock
) -> Collection[Row]:
    """Return a validated batch as the rows to append."""
    new = codec.encode(batch.after, batch.new)
    return next_batch(streams, new, _time(streams.batch, clock), provenance)


def _time(head: Batch | None, clock: Clock) -> datetime:
    """Return a time after the last batch's, so a clock stepping back changes no past answer."""
    now = in_beijing(clock())
    return max(now, head.time + timedelta(microseconds=1)) if head else now


def _people_concerned(submission: Submission) -> set[str] | None:
    """Return the people whose streams validation needs, or None for everyone."""
    if any(map(_concerns_everyone, submission.entries.bare)):
        return None
    people = {owner for entry in submission.entries.bare if (owner := entry.owner)}
    return people if len(people) < _MANY_PEOPLE else None


def _concerns_everyone(entry: Entry) -> bool:
    # The event that a correction names could be anyone's.
    return entry.owner is None or bool(entry.corrects) or ENTRY_TYPES[entry.type].reads_everyone
