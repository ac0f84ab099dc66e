"""Entries about the company and its plans."""

from copy import deepcopy
from datetime import date, timedelta
from fractions import Fraction

from ledger.testing.invent import terms
from ledger.testing.invent.dice import BASES, Dice, decimal
from ledger.testing.invent.scene import NothingFits, Scene
from ledger.testing.model.state import Data


def distribution(scene: Scene) -> list[Data]:
    dice, figures = scene.dice, {}
    cash = Fraction(dice.between(1, 160), 20)  # half a fen a share is common, and tests rounding
    amounts = {"cash": cash, "bonus": Fraction(dice.pick(["2", "3", "4.5", "10"]))}
    for name in dice.pick([["cash"], ["cash"], ["bonus"], ["cash", "bonus"]]):
        figures[name] = decimal(amounts[name])
        if dice.one_in(3):
            figures[f"diluted_{name}"] = decimal(amounts[name] * Fraction(39, 40), 5)
    return [scene.entry("distribution", per="10", **figures)]


def split(scene: Scene) -> list[Data]:
    old, new = scene.dice.pick([(1, 2), (2, 3), (3, 1), (2, 1), (10, 1), (1, 4)])
    return [scene.entry("split", old=old, new=new)]


def rights_issue(scene: Scene) -> list[Data]:
    dice = scene.dice
    price, close = sorted([dice.price(), dice.price()], key=Fraction)
    return [
        scene.entry("rights_issue", per=10, rights=dice.between(1, 3), price=price, close=close)
    ]


def another_plan(scene: Scene) -> list[Data]:
    if sum(not plan.ended for plan in scene.world.plans.values()) > 1:
        raise NothingFits
    return terms.plan(scene.dice, f"P{len(scene.world.plans) + 1}", scene.world.today)


def revised(dice: Dice, plan: Data) -> Data:
    """A plan's terms with one part's price or one schedule's windows changed."""
    kept = deepcopy({k: v for k, v in plan.items() if k not in ("type", "date", "ref", "corrects")})
    part = dice.pick(list(kept["parts"].values()))
    if dice.one_in(2):
        part["price"] = dice.price()
    else:
        longer = dice.pick([-5, 1, 6])
        for tranche in dice.pick(list(part["schedules"].values()))["tranches"]:
            opens, closes = tranche["months"]
            tranche["months"] = [opens, max(closes + longer, opens + 1)]
    return kept


def amendment(scene: Scene) -> list[Data]:
    return [scene.entry("amendment", **revised(scene.dice, scene.plan().terms))]


def price_decision(scene: Scene) -> list[Data]:
    award, price = scene.award(), scene.dice.price()
    return [
        scene.about("price_decision", award, price=price)
        | scene.dice.sometimes(2, round=[award.round])
    ]


def ending(scene: Scene) -> list[Data]:
    dice, award = scene.dice, scene.award()
    if dice.one_in(2):
        choices = dice.sometimes(2, plan=[award.plan.name], outcome=["continues", "ends"])
        return [scene.entry("change_of_control", **choices)]
    choices = dice.sometimes(
        2, repurchase=BASES, at_fault=[[award.participant]], reason=["laid_off"]
    )
    return [scene.entry("termination", plan=award.plan.name, **choices)]


def calendar(scene: Scene) -> list[Data]:
    """Adds or replaces a year, and so moves windows that are already in use."""
    year = scene.world.today.year + scene.dice.between(0, 2)
    days = {date(year, 1, 1) + timedelta(scene.dice.between(0, 364)) for _ in range(60)}
    closed = [str(day) for day in sorted(days) if day.weekday() < 5]
    # Taken from the days, so that no further throw of the dice is needed.
    unconfirmed = {"provisional": True} if len(closed) % 4 == 0 else {}
    return [scene.entry("calendar", year=year, closed=closed, **unconfirmed)]


def news(scene: Scene) -> list[Data]:
    """What moves no award."""
    dice, plan, today = scene.dice, scene.plan(), scene.world.today
    choices = [
        terms.company(dice, today),
        scene.entry("new_issue", shares=dice.quantity()),
        scene.entry("share_capital", shares=600_000_000 + dice.quantity()),
        scene.entry("report_date", kind=dice.pick(["annual", "half_year", "quarterly", "flash"])),
        scene.entry("material_event", disclosed=str(today + timedelta(dice.between(0, 9)))),
        scene.entry("blackout_rule", annual=15, quarterly=5),
        scene.entry("grant_conditions_met", plan=plan.name),
        scene.entry("period_close"),
        scene.entry("peer_change", plan=plan.name, add=["600005"])
        | dice.sometimes(2, remove=[["600002"]], year=[today.year]),
    ]
    return [dice.pick(choices)]
