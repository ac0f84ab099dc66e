"""A whole history: what is live, in what order, and what each decision stored."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date

from ledger.testing.declaration import Decision
from ledger.testing.entry_types import rule_of
from ledger.testing.model.exact import day
from ledger.testing.model.state import Data, Impossible, World, require
from ledger.testing.model.windows import pass_time


def moment(entry: Data) -> tuple[str, int]:
    return entry["date"], rule_of(entry["type"]).place


@dataclass(eq=False)
class Event:
    entry: Data
    batch: int
    stored: list[Data] | None = None  # a decision's facts, fixed by its first replay
    filled: Data | None = None  # likewise, the fields that recording adds to the entry

    @property
    def moment(self) -> tuple[str, int]:
        return moment(self.entry)


@dataclass(frozen=True)
class Model:
    """The live events in the order in which they take effect. Recording gives a new model."""

    events: tuple[Event, ...] = ()
    batches: int = 0

    def record(self, entries: Iterable[Data]) -> "Model":
        """Raises `Impossible`. Entries that only their content could order stay as given."""
        events = list(self.events)
        for entry in entries:
            if ref := entry.get("event" if entry["type"] == "void" else "corrects"):
                withdrawn = [event for event in events if event.entry.get("ref") == ref]
                require(withdrawn, "no such live event")
                events.remove(*withdrawn)
            if entry["type"] != "void":
                events.append(Event(entry, self.batches))
        events.sort(key=lambda e: (e.moment, e.batch, "participant" not in e.entry))
        after = replace(self, events=tuple(events), batches=self.batches + 1)
        after.world(after.last_day)
        return after

    @property
    def last_day(self) -> date:
        return day(self.events[-1].entry["date"])

    def world(self, as_of: date, before: Callable[[World, Event], None] | None = None) -> World:
        entries = [event.entry for event in sorted(self.events, key=lambda event: event.batch)]
        world = World(
            {e["year"]: e for e in entries if e["type"] == "calendar"},
            [entry for entry in entries if entry["type"] == "report_date"],
            [entry for entry in entries if entry["type"] == "material_event"],
            entries,
        )
        for event in self.events:
            if (today := day(event.entry["date"])) > as_of:
                break
            if today != world.today:
                pass_time(world, today)
            if before:
                before(world, event)
            happen(world, event)
        pass_time(world, as_of)
        return world


def by_award(facts: list[Data]) -> dict[tuple[str, str], list[Data]]:
    """A decision's facts under each participant and round."""
    grouped: dict[tuple[str, str], list[Data]] = {}
    for fact in facts:
        grouped.setdefault((fact["participant"], fact["round"]), []).append(fact)
    return grouped


def happen(world: World, event: Event) -> None:
    entry, declared = event.entry, rule_of(event.entry["type"])
    try:
        if declared.fill_in and event.filled is None:
            event.filled = declared.fill_in(world, entry)
        if isinstance(declared.rule, Decision):
            _decision(world, event, declared.rule)
        else:
            declared.rule(world, entry | event.filled if event.filled else entry)
    except Impossible as why:
        raise Impossible(f"the {entry['type']} of {entry['date']}: {why}") from None
    world.happened.append(entry)
    if declared.moves_deadlines:
        pass_time(world, world.today)


def _decision(world: World, event: Event, decision: Decision) -> None:
    entry, (decide, apply) = event.entry, decision
    world.plan(entry["plan"]).part(entry["part"])
    if event.stored is None:
        event.stored = decide(world, entry)
    for (participant, name), facts in by_award(event.stored).items():
        (award,) = world.one_round(
            entry | {"participant": participant, "round": name, "schedule": None}
        )
        apply(world, award, entry, facts)
