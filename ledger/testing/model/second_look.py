"""Whether what a decision stored still follows from the rest of the history."""

from typing import Literal

from .replay import DECISIONS, Event, Model, by_award
from .state import Data, Impossible, World
from .vesting import ratio

# `reshuffled` is no longer the same on paper, but changes no one's shares or cash.
Standing = Literal["holds", "differs", "reshuffled"]


def second_look(model: Model) -> dict[Event, Standing]:
    found: dict[Event, Standing] = {}

    def look(world: World, event: Event) -> None:
        if event.stored is not None:
            found[event] = _standing(world, event.entry, by_award(event.stored))

    model.world(model.last_day, look)
    return found


def _afresh(world: World, entry: Data) -> dict[tuple[str, str], list[Data]] | None:
    try:
        return by_award(DECISIONS[entry["type"]][0](world, entry))
    except Impossible:
        return None


def _standing(world: World, entry: Data, stored: dict[tuple[str, str], list[Data]]) -> Standing:
    now = _afresh(world, entry)
    if now == stored:
        return "holds"
    rounds = {name for _, name in stored}
    if any(key not in stored and key[1] in rounds for key in now or ()):
        return "differs"
    for (participant, name), facts in stored.items():
        own = entry | {"participant": participant, "round": name, "schedule": None}
        (award,) = world.named(own)
        if entry["type"] == "vesting_check" and not award.tranche(entry["tranche"]).unvested:
            continue
        again = _afresh(world, own)
        if again is None or _effect(again[participant, name]) != _effect(facts):
            return "differs"
    return "reshuffled"


def _effect(facts: list[Data]) -> tuple[object, ...]:
    if "company" in facts[0]:
        return facts[0]["company"], ratio(facts[0]), facts[0]["ends_award"]
    return sum(fact["quantity"] for fact in facts), sum(fact.get("cash", 0) for fact in facts)
