"""What the harness needs to know of an entry type."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ledger.testing.invent.scene import Scene
from ledger.testing.model.breaches import Breaches, no_rules
from ledger.testing.model.state import Award, Data, World

Episode = Callable[[Scene], list[Data]]


class Decision(NamedTuple):
    """A rule whose facts are worked out once and stored, and then applied to each award."""

    decide: Callable[[World, Data], list[Data]]
    apply: Callable[[World, Award, Data, list[Data]], None]


@dataclass(frozen=True)
class EntryRule:
    """One entry type. A module of `entry_types` lists its own in `TYPES`."""

    name: str
    place: int  # in the day's order; 0 for what holds whatever its date
    rule: Callable[[World, Data], None] | Decision
    # Each way to invent one day's entries that hold this type, with how often it is tried.
    episodes: Mapping[Episode, float]
    # Gives fields that are worked out once, when the entry is recorded, and then stand.
    fill_in: Callable[[World, Data], Data] | None = None
    # Which rules the entry would break. With None they are not modelled, and it keeps `override`.
    breaches: Callable[[World, Data], Breaches] | None = no_rules
    moves_deadlines: bool = False  # whether something may run out at once because of it
    commutes: bool = False  # whether several on one day come to the same in any order
    # What a ledger that moves in later does with it: records it as it was, has it in the
    # balances, or records it again on that day. The last is for a statement about one person.
    moving_in: Literal["kept", "in_balances", "restated", "left_out"] = "kept"


def mention(world: World, entry: Data) -> None:
    """Require the plan and part that an entry names. This is the rule of one that moves nothing."""
    world.named(entry)
