"""The company and its calendar: entries that move no award."""

from datetime import date, timedelta
from fractions import Fraction

from ledger.testing.declaration import EntryRule, mention
from ledger.testing.invent import limits, terms
from ledger.testing.invent.scene import Scene
from ledger.testing.model.state import Data, World, require


def company(world: World, entry: Data) -> None:
    require(world.lookup("company") != world.today, "stated twice")
    world.state(("company",), world.today)
    world.par, world.shares = Fraction(entry.get("par", 1)), entry["shares"]


def new_issue(world: World, entry: Data) -> None:
    world.shares += entry["shares"] if world.shares else 0


def share_capital(world: World, entry: Data) -> None:
    world.shares = entry["shares"]


def calendar(scene: Scene) -> list[Data]:
    """Adds or replaces a year, and so moves windows that are already in use."""
    year = scene.world.today.year + scene.dice.between(0, 2)
    days = {date(year, 1, 1) + timedelta(scene.dice.between(0, 364)) for _ in range(60)}
    closed = [str(day) for day in sorted(days) if day.weekday() < 5]
    # Taken from the days, so that no further throw of the dice is needed.
    unconfirmed = {"provisional": True} if len(closed) % 4 == 0 else {}
    return [scene.entry("calendar", year=year, closed=closed, **unconfirmed)]


def report_date(scene: Scene) -> list[Data]:
    kind = scene.dice.pick(["annual", "half_year", "quarterly", "flash", "forecast"])
    out = scene.world.today + timedelta(scene.dice.pick([0, 12, 35]))
    postponed = scene.dice.sometimes(4, scheduled=[str(out - timedelta(7))])
    return [scene.entry("report_date", kind=kind, **postponed) | {"date": str(out)}]


def material_event(scene: Scene) -> list[Data]:
    disclosed = scene.world.today + timedelta(scene.dice.between(0, 9))
    return [scene.entry("material_event", disclosed=str(disclosed))]


def blackout_rule(scene: Scene) -> list[Data]:
    whose = scene.dice.sometimes(3, plan=[scene.plan().name])
    return [scene.entry("blackout_rule", **limits.blackout(scene.dice), **whose)]


TYPES = [
    EntryRule("calendar", 0, mention, {calendar: 1}),
    EntryRule("report_date", 0, mention, {report_date: 2}),
    EntryRule("material_event", 0, mention, {material_event: 1}),
    # The replay itself withdraws the event, and only the machine has one to withdraw.
    EntryRule("void", 0, mention, {}, breaches=None),
    EntryRule("company", 20, company, {lambda s: [terms.company(s.dice, s.world.today)]: 0.5}),
    EntryRule("blackout_rule", 60, mention, {blackout_rule: 0.7}),
    EntryRule(
        "new_issue",
        100,
        new_issue,
        {lambda s: [s.entry("new_issue", shares=s.dice.quantity())]: 0.5},
    ),
    EntryRule(
        "share_capital",
        110,
        share_capital,
        {lambda s: [s.entry("share_capital", shares=600_000_000 + s.dice.quantity())]: 0.5},
    ),
    EntryRule(
        "period_close",
        400,
        mention,
        {lambda s: [s.entry("period_close")]: 0.5},
        moving_in="left_out",
    ),
]
