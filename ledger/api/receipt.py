"""What recording gives back."""

from dataclasses import InitVar, dataclass
from datetime import date, datetime

from ledger.api.effect import Effect
from ledger.intake.readings import TableReading
from ledger.problems import Problem
from ledger.recording.batches import Recorded
from ledger.recording.repeats import Repeat
from projections.changes import Change
from projections.findings import Finding


@dataclass(frozen=True)
class Receipt:
    """After a dry run, or when all was skipped, `batch`, `time` and `head` are the ledger's own.

    `findings`, `changes_today` and `outdated` are worked out when first asked for, which must be
    before the ledger is closed.
    """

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
    _effect: InitVar[Effect | None] = None
    tables: tuple[TableReading, ...] = ()  # how each table was read

    def __post_init__(self, effect: Effect | None) -> None:
        object.__setattr__(self, "_effect", effect)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The rows that `check` newly shows, as of today or the batch's last date if later."""
        return effect.findings if (effect := effect_of(self)) else ()

    @property
    def changes_today(self) -> tuple[Change, ...]:
        """Each figure that the batch makes differ at the end of today."""
        return effect.changes_today if (effect := effect_of(self)) else ()

    @property
    def outdated(self) -> tuple[str, ...]:
        """The ids of the stored decisions that rest on what the batch changes. See `rework`."""
        return effect.outdated if (effect := effect_of(self)) else ()


def effect_of(done: Receipt) -> Effect | None:
    """Return what works out a receipt's effect, unless a program made the receipt itself."""
    return vars(done).get("_effect")


def receipt(
    recorded: Recorded, effect: Effect, notices: list[Problem], *, dry_run: bool
) -> Receipt:
    draft, known_at = recorded.draft, recorded.known_at
    assert known_at.time is not None
    assert known_at.head is not None
    as_of = effect.last_day if dry_run else None
    return Receipt(
        known_at.batch,
        known_at.time,
        known_at.head,
        len(draft.new) - draft.inferred,
        len(draft.repeats),
        dry_run,
        tuple(event.name for event in draft.new),
        tuple(draft.repeats),
        tuple(recorded.overridden),
        (*notices, *draft.notices),
        as_of,
        effect.changes_on(as_of) if as_of else (),
        effect,
    )
