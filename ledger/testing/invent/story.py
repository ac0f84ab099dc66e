"""What happens next in a history, and when."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from ledger.testing.invent import assessments, awards, company
from ledger.testing.invent.dice import Dice
from ledger.testing.invent.scene import NothingFits, Scene
from ledger.testing.model.exact import DAY, anniversary, day
from ledger.testing.model.replay import Event, Model, happen, moment
from ledger.testing.model.state import Data, Impossible, World
from ledger.testing.model.windows import pass_time, window

_WEIGHTS: dict[Callable[[Scene], list[Data]], int] = {
    company.distribution: 9,
    company.split: 2,
    company.rights_issue: 3,
    company.another_plan: 1,
    company.amendment: 2,
    company.price_decision: 2,
    company.ending: 1,
    company.calendar: 1,
    company.news: 5,
    awards.grants: 6,
    awards.overlooked_grant: 1,
    awards.opening_balances: 2,
    awards.registration: 30,
    awards.waiver: 3,
    awards.exercises: 14,
    awards.release: 10,
    awards.forfeitures: 3,
    awards.status_change: 7,
    awards.tranche_cancellation: 1,
    awards.taking_back: 9,
    awards.paperwork: 4,
    assessments.vesting_check: 20,
}
_EPISODES = [episode for episode, weight in _WEIGHTS.items() for _ in range(weight)]
_COMMUTING = ("results", "peer_results", "unit_result", "rating", "grant", "opening_balance")


def episode(dice: Dice, world: World) -> list[Data]:
    """One day's entries. Most are possible; the model says which."""
    scene = Scene(dice, replace(world, stated=dict(world.stated)))
    idle = not any(award.live for award in scene.world.awards)
    while True:
        with suppress(NothingFits):
            return (awards.grants if idle and dice.one_in(2) else dice.pick(_EPISODES))(scene)


def turning_days(world: World) -> list[date]:
    """The days on either side of which something opens or runs out."""
    days: set[date | None] = set()
    for award in world.awards:
        for tranche in award.tranches:
            days |= set(window(world, award, tranche)[:2] if tranche.live.quantity else ())
        days |= {lapses - DAY for tranche in award.tranches for lapses, _, _ in tranche.graces}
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
    moments = [moment(entry) for entry in entries if entry["type"] not in _COMMUTING]
    return len(set(moments)) < len(moments)


def history(dice: Dice, start: Model, episodes: int) -> list[Data]:
    """Entries that follow on from the model's, and that are possible as one batch."""
    entries: list[Data] = []
    world = start.world(first_day(start))
    given = max(event.moment for event in start.events if event.moment[1])
    for number in range(episodes):
        pass_time(world, today := next_day(dice, world))
        more = sorted(labelled(episode(dice, world), f"h{number}"), key=moment)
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
