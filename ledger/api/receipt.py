"""What recording gives back."""

from dataclasses import dataclass
from datetime import date, datetime

from ledger.domain.history import History
from ledger.problems import Problem
from ledger.recording.batches import Recorded
from ledger.recording.drafting import Draft, Repeat
from projections.changes import Change, changes
from projections.view import book_of


@dataclass(frozen=True)
class Receipt:
    """After a dry run, or when all was skipped, `batch`, `time` and `head` are the ledger's own."""

    batch: int
    time: datetime
    head: str
    recorded: int
    skipped: int
    dry_run: bool
    events: tuple[str, ...]  # the new events' ids, in the order in which they take effect
    repeats: tuple[Repeat, ...]
    overridden: tuple[Problem, ...]
    notices: tuple[Problem, ...]
    # A dry run only: each figure that would differ at the end of `as_of`, the batch's last date.
    as_of: date | None
    changes: tuple[Change, ...]


def receipt(recorded: Recorded, notices: list[Problem], *, dry_run: bool) -> Receipt:
    draft, known_at = recorded.draft, recorded.known_at
    assert known_at.time is not None
    assert known_at.head is not None
    as_of = _last_date(draft) if dry_run else None
    return Receipt(
        known_at.batch,
        known_at.time,
        known_at.head,
        len(draft.new),
        len(draft.repeats),
        dry_run,
        tuple(event.name for event in draft.new),
        tuple(draft.repeats),
        tuple(recorded.overridden),
        (*notices, *draft.notices),
        as_of,
        _effect(draft.before, draft.after, as_of) if as_of else (),
    )


def _last_date(draft: Draft) -> date | None:
    entries = [event.entry for event in draft.new + draft.newly_withdrawn]
    return max((entry.date for entry in entries if entry.type != "void"), default=None)


def _effect(before: History, after: History, as_of: date) -> tuple[Change, ...]:
    return changes(book_of(before, as_of), book_of(after, as_of))
