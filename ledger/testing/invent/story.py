"""What happens next in a history, and when."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from ledger.testing.declaration import EntryRule, Episode
from ledger.testing.entry_types import RULES
from ledger.testing.invent.dice import Dice
from ledger.testing.invent.scene import NothingFits, Scene
from ledger.testing.model.exact import DAY, anniversary, day
from ledger.testing.model.state import Data, Impossible, World
from ledger.testing.model.windows import pass_time, window
from ledger.testing.replay import Event, Model, happen, moment

Weights = dict[Episode, float]


def weights(rules: Iterable[EntryRule]) -> Weights:
    """Return each way to invent these types, with how often it is tried."""
    return {episode: weight for rule in rules for episode, weight in rule.episodes.items()}


EVERYTHING = weights(RULES.values())
# The ways to start a blackout, a deferral or a deadline.
LIMITING = [
    way
    for name in (
        "report_date",
        "material_event",
        "share_sale",
        "blackout_rule",
        "grant_conditions_met",
    )
    for way in RULES[name].episodes
]
# The entries that a date or limit rule can refuse.
RULED = {
    way: 1.0
    for name in ("plan", "grant", "registration", "exercise", "release")
    for way in RULES[name].episodes
}


def episode(dice: Dice, world: World, ways: Weights = EVERYTHING) -> list[Data]:
    """One day's entries. Most are possible; the model says which."""
    scene = Scene(dice, replace(world, stated=dict(world.stated)))
    idle = not any(award.live for award in scene.world.awards)
    while True:
        among = RULES["grant"].episodes if idle and dice.one_in(2) else ways
        (way,) = dice.random.choices(list(among), list(among.values()))
        with suppress(NothingFits):
            return way(scene)


def turning_days(world: World) -> list[date]:
    """The days on either side of which something opens or runs out."""
    days: set[date | None] = set()
    for award in world.awards:
        for tranche in award.tranches:
            days |= set(window(world, award, tranche)[:2] if tranche.live.quantity else ())
        days |= {lapses - DAY for tranche in award.tranches for lapses, _, _ in tranche.graces}
    parts = [part for plan in world.plans.values() for part in plan.terms["parts"].values()]
    for schedule in (one for part in parts for one in part["schedules"].values()):
        cutoffs = (schedule.get(side, "") for side in ("granted_before", "granted_after"))
        days |= {day(cutoff) for cutoff in cutoffs if "-" in cutoff}
    return sorted({one + shift * DAY for one in days if one for shift in (-1, 0, 1)})


def next_day(dice: Dice, world: World) -> date:
    today = world.today
    if dice.one_in(4):
        return today
    if dice.one_in(3):
        month_end = anniversary(today.replace(day=1), 1) - DAY
        ahead = [one for one in turning_days(world) if 0 < (one - today).days < 150]
        return dice.pick([*ahead[:6], month_end])
    return today + timedelta(dice.between(1, 80))


def labelled(entries: list[Data], prefix: str) -> list[Data]:
    """A `ref` keeps an entry from being a repeat, and `override` lets it breach a rule."""
    return [
        entry | {"ref": f"{prefix}-{number}", "override": "simulated"}
        for number, entry in enumerate(entries, 1)
    ]


def order_matters(entries: list[Data]) -> bool:
    """Whether two entries share a day and a rank, so that only their content orders them."""
    moments = [moment(entry) for entry in entries if not RULES[entry["type"]].commutes]
    return len(set(moments)) < len(moments)


def history(dice: Dice, start: Model, episodes: int, ways: Weights = EVERYTHING) -> list[Data]:
    """Entries that follow on from the model's, and that are possible as one batch."""
    entries: list[Data] = []
    world = start.world(first_day(start))
    given = max(event.moment for event in start.events if event.moment[1])
    for number in range(episodes):
        pass_time(world, today := next_day(dice, world))
        more = sorted(labelled(episode(dice, world, ways), f"h{number}"), key=moment)
        if moment(more[0]) <= given or order_matters(entries + more):
            continue
        with suppress(Impossible):
            # Most episodes come after all that there is, and so need no replay from the start.
            if entries and moment(more[0]) > max(*map(moment, entries), (str(today), 0)):
                for entry in more:
                    happen(world, Event(entry, start.batches))
            else:
                world = start.record(entries + more).world(today)
            entries += more
            continue
        world = start.record(entries).world(today)
    return entries


def first_day(model: Model) -> date:
    """That of the last entry, leaving out those that are recorded ahead of their day."""
    return max(day(event.entry["date"]) for event in model.events if event.moment[1])
