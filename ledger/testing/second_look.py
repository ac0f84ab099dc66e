"""Whether what a decision stored still follows from the rest of the history."""

from contextlib import suppress
from typing import Literal

from ledger.testing.declaration import Decision
from ledger.testing.entry_types import rule_of
from ledger.testing.entry_types.vesting import ratio
from ledger.testing.model.breaches import Breaches
from ledger.testing.model.state import Data, Impossible, World
from ledger.testing.replay import Event, Model, by_award

# `reshuffled` is no longer the same on paper, but changes no one's shares or cash.
# `stated` holds, but its stated price or cash is not the rules' own.
Standing = Literal["holds", "stated", "differs", "reshuffled"]

_OF_LAPSED = ("resolution", "repurchase", "cancellation")


def second_look(model: Model) -> dict[Event, Standing]:
    found: dict[Event, Standing] = {}

    def look(world: World, event: Event) -> None:
        if event.stored is not None:
            found[event] = _standing(world, event.entry, by_award(event.stored))
        elif fill_in := rule_of(event.entry["type"]).fill_in:
            found[event] = "reshuffled"
            with suppress(Impossible):
                if fill_in(world, event.entry) == event.filled:
                    del found[event]

    model.world(model.last_day, look)
    return found


def breaches(model: Model) -> dict[Event, Breaches]:
    """Return the rules that each event breaks, leaving out a decision that no longer holds."""
    found: dict[Event, Breaches] = {}

    def look(world: World, event: Event) -> None:
        test = rule_of(event.entry["type"]).breaches
        if test and (event.stored is None or _afresh(world, event.entry) == by_award(event.stored)):
            with suppress(Impossible):  # as when the rules' own price is no longer known
                found[event] = test(world, event.entry | (event.filled or {}))

    model.world(model.last_day, look)
    return found


def _afresh(world: World, entry: Data) -> dict[tuple[str, str], list[Data]] | None:
    rule = rule_of(entry["type"]).rule
    assert isinstance(rule, Decision)
    try:
        return by_award(rule.decide(world, entry))
    except Impossible:
        return None


def _standing(world: World, entry: Data, stored: dict[tuple[str, str], list[Data]]) -> Standing:
    now = _afresh(world, entry)
    if not entry.get("override") and now != _afresh(world, entry | {"override": "late"}):
        return "reshuffled"  # recorded again, it could also take what has expired
    if entry.keys() & {"price", "cash"}:
        own = _afresh(world, {k: v for k, v in entry.items() if k not in ("price", "cash")})
        if now != stored or own is None:
            return "reshuffled"
        return (
            "holds" if all(_effect(own[key]) == _effect(stored[key]) for key in own) else "stated"
        )
    if now == stored:
        return "holds"
    rounds = {name for _, name in stored}
    if any(key not in stored and key[1] in rounds for key in now or ()):
        return "differs"
    for (participant, name), facts in stored.items():
        alone = entry | {"participant": participant, "round": name, "schedule": None}
        (award,) = world.named(alone)
        if entry["type"] == "vesting_check" and not award.tranche(entry["tranche"]).unvested:
            continue
        again = _afresh(world, alone)
        if again is None and entry["type"] in _OF_LAPSED and "quantity" in entry:
            continue  # a late lapse may leave open which lots it means, but it has chosen them
        if entry["type"] == "resolution" and (
            again is None or _effect(again[participant, name]) < _effect(facts)
        ):
            continue  # the lots have another cause now, but no share has moved
        if again is None or _effect(again[participant, name]) != _effect(facts):
            return "differs"
    return "reshuffled"


def _effect(facts: list[Data]) -> tuple[object, ...]:
    if "company" in facts[0]:
        return facts[0]["company"], ratio(facts[0]), facts[0]["ends_award"]
    return sum(fact["quantity"] for fact in facts), sum(fact.get("cash", 0) for fact in facts)
