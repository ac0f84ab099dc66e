"""How an entry type declares itself. The declarations are in `entry_types`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar, get_args

from ledger.domain.book import Book
from ledger.domain.entries.base import Entry
from ledger.domain.events import Event
from ledger.problems import Problem

E = TypeVar("E", bound=Entry)
FormGroup = Literal[
    "capital", "granting", "assessing", "settling", "leaving", "plans", "dates", "accounts", "tax"
]
Rule = Callable[[Book, Event, E], Iterable[Problem]]

# The refusals that a batch gets for want of an entry that makes awards, or sets their quantities,
# or makes some of them lapse. Each list takes in those of the one after it.
NO_LAPSE = ("nothing_lapsed", "no_such_cause")
NO_QUANTITY = (
    *NO_LAPSE,
    *("nothing_to_register", "not_enough_live", "over_pool", "over_reserve"),
    *("not_enough_vested", "nothing_vested", "not_registered", "window_awaits_registration"),
)
NO_AWARD = (
    *NO_QUANTITY,
    *("unknown_participant", "unknown_grade", "no_award", "not_in_plan", "unknown_round"),
    "nothing_live",
)


@dataclass(frozen=True)
class Replayed:
    """The live events, and the book after the last of them or at the end of the as-of date."""

    events: Sequence[Event]
    book: Book


@dataclass(frozen=True, kw_only=True)
class EntryType(Generic[E]):
    """All that the fold, recording, the forms, the SQL tables and the references know of a type."""

    model: type[E]
    # Its order within a day, after expiry. Stored ledgers depend on it, so it never changes.
    place: int
    # Its heading in the page's menu. None if it has no form of its own.
    group: FormGroup | None
    # What it does to the book. None if it concerns only the record, or is `timeless`.
    step: Callable[[Book, Event, E], None] | None
    # For a `Decision`: returns the event with the outcomes to be stored.
    decide: Callable[[Book, Event, E], Event] | None = None

    # What these rules find is a breach, which needs `override`.
    rules_before: tuple[Rule[E], ...] = ()
    rules_after: tuple[Rule[E], ...] = ()
    # Asked after the step. What they find stops nothing: it is a notice, and then a finding.
    soft_rules: tuple[Rule[E], ...] = ()
    soft_kind: Literal["breach", "disagreement"] = "breach"  # under which `check` lists them
    # Asked once, of a new entry. What they find is a notice in its receipt.
    notices: tuple[Callable[[Replayed, Event, E], Iterable[Problem]], ...] = ()
    # Refusals of other entries that go unreported while one of this type is itself refused, or
    # one typo in a plan would fail every row of its roster.
    prevents: tuple[str, ...] = ()

    # Whether one person's entry must be validated against everyone's streams.
    reads_everyone: bool = False
    # Whether a company's entry can change an award, so that the SQL tables must replay everyone.
    moves_awards: bool = True
    # The figures that it can move with no line in the trail, so that `diff` can name it.
    moves_untraced: tuple[Literal["price", "quantity", "window", "other"], ...] = ()
    # What may be done with one dated in a closed period, with no `override`.
    after_close: Literal["add", "anything"] | None = None
    # Whether it holds on every as-of date. The company's calendar is built from these.
    timeless: bool = False
    # An entry may correct one of another type in the same family.
    family: str | None = None
    # Whether a row of a table can state it.
    fits_a_row: bool = True
    # Whether it is stored with the regulations in force.
    keeps_regulations: bool = False
    # Whether it is stored with the findings that it explains.
    explains_findings: bool = False

    @property
    def is_judged(self) -> bool:
        """Whether `check` holds it against the book as it then stood."""
        return bool(self.decide or self.rules_before or self.rules_after or self.soft_rules)

    @property
    def name(self) -> str:
        return str(get_args(self.model.model_fields["type"].annotation)[0])
