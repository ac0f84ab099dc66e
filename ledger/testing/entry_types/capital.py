"""Distributions, splits and rights issues."""

from fractions import Fraction
from math import floor

from ledger.testing.declaration import EntryRule
from ledger.testing.invent.dice import decimal
from ledger.testing.invent.scene import Scene
from ledger.testing.model.exact import half_up, round_down_cumulatively
from ledger.testing.model.prices import a_share, adjusted
from ledger.testing.model.state import ZERO, Award, Data, World, require


def capital_event(world: World, entry: Data) -> None:
    require(world.lookup(entry["type"]) != world.today, "a second one on the ex-date")
    world.state((entry["type"],), world.today)
    world.capital_events.append(entry)
    world.shares = floor(world.shares * _growth(entry, "diluted"))
    for plan in world.plans.values():
        for part, price in plan.prices.items():
            plan.prices[part], factor = adjusted(world, plan, part, price, entry, registered=False)
            plan.pools[part].adjust(factor)
    for award in world.awards:
        price, factor = adjusted(
            world, award.plan, award.part, award.price, entry, registered=award.holds_shares
        )
        award.reprice(world.today, price)
        award.growth *= 1 if entry["type"] == "rights_issue" else _growth(entry, "declared")
        _adjust_lots(award, factor, entry)


def _growth(entry: Data, figures: str) -> Fraction:
    """Return the shares that one share becomes, if all rights are taken up."""
    if entry["type"] == "split":
        return Fraction(entry["new"]) / Fraction(entry["old"])
    return 1 + a_share(entry, "bonus" if entry["type"] == "distribution" else "rights", figures)


def _adjust_lots(award: Award, factor: Fraction, entry: Data) -> None:
    dividends = award.terms.get("dividends") if award.holds_shares else None
    cash = a_share(entry, "cash", "declared") if entry["type"] == "distribution" else ZERO
    quantities = round_down_cumulatively(lot.quantity * factor for _, lot in award.lots)
    for (tranche, lot), quantity in zip(award.lots, quantities, strict=True):
        if dividends == "withheld":
            lot.cash += half_up(lot.quantity * cash)
        elif dividends == "deducted":
            lot.received += half_up(lot.quantity * cash)
        award.resize(tranche, lot, quantity)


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


TYPES = [
    EntryRule("distribution", 70, capital_event, {distribution: 10}),
    EntryRule("split", 80, capital_event, {split: 2}),
    EntryRule("rights_issue", 90, capital_event, {rights_issue: 3}),
]
