"""When a tranche opens and closes, and what lapses with time alone."""

from datetime import date
from typing import NamedTuple

from .exact import DAY, anniversary
from .state import Award, Data, Tranche, World


class Window(NamedTuple):
    opens: date | None
    closes: date | None
    provisional: bool


def _calendar(world: World, day: date) -> Data:
    return world.calendars.get(day.year, {"closed": (), "provisional": True})


def trading_day(world: World, start: date, direction: int) -> date:
    while start.weekday() > 4 or str(start) in _calendar(world, start)["closed"]:
        start += direction * DAY
    return start


def window(world: World, award: Award, tranche: Tranche) -> Window:
    schedule = award.timetable
    first, last = schedule["tranches"][tranche.number - 1]["months"]
    starts = {"grant": award.granted_on, "registration": award.registered_on}
    counts_from = schedule.get("from", "grant")
    start = starts[counts_from.removeprefix("first_")]
    if counts_from.startswith("first_"):
        start = award.counted_from or start
    lock = starts[schedule["lock_from"]] if "lock_from" in schedule else start
    shift = DAY * award.plan.terms.get("windows_a_day_later", False)
    opens = closes = None
    if start:
        closes = trading_day(world, anniversary(start, last) + shift - DAY, -1)
    if start and lock:
        opens = trading_day(world, anniversary(max(start, lock), first) + shift, +1)
    unsure = any(end and _calendar(world, end).get("provisional") for end in (opens, closes))
    return Window(opens, closes, unsure)


def pass_time(world: World, today: date) -> None:
    """Moves to `today`, and lapses whatever has run out by its start."""
    since, world.today = world.today, today
    for award in world.awards:
        for tranche in award.tranches:
            if not tranche.live.quantity:
                continue
            opens, closes, _ = window(world, award, tranche)
            expiry = [(closes + DAY, "expired", None)] if closes else []
            if due := [end for end in (*expiry, *tranche.graces) if end[0] <= today]:
                when, cause, basis = min(due, key=lambda end: end[0])
                tranche.opened = opens is not None and opens <= when
                award.lapse(max(when, since), tranche, tranche.live.quantity, cause, basis)
            tranche.opened = opens is not None and opens <= today
