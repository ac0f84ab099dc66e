"""A plan, its approval, and later changes to its terms and prices."""

from fractions import Fraction
from math import floor

from ledger.testing.declaration import EntryRule
from ledger.testing.invent import terms
from ledger.testing.invent.scene import NothingFits, Scene
from ledger.testing.model.breaches import Breaches, of_conditions_met, of_plan
from ledger.testing.model.exact import half_up
from ledger.testing.model.pools import Pool
from ledger.testing.model.state import Data, Plan, World, require

_ROUNDING = 100  # shares by which a restated quantity may be out


def _pool(part: Data) -> Pool:
    return Pool.announced(part["quantity"], part.get("reserve", 0))


def plan(world: World, entry: Data) -> None:
    require(entry["plan"] not in world.plans, "the plan exists")
    prices = {name: Fraction(part["price"]) for name, part in entry["parts"].items()}
    pools = {name: _pool(part) for name, part in entry["parts"].items()}
    world.plans[entry["plan"]] = Plan(entry["plan"], entry, prices, pools)


def plan_approved(world: World, entry: Data) -> None:
    approved = world.running_plan(entry["plan"])
    require(not approved.approved_on, "already approved")
    approved.approved_on = world.today


def grant_conditions_met(world: World, entry: Data) -> None:
    world.running_plan(entry["plan"])


def amendment(world: World, entry: Data) -> None:
    amended = world.running_plan(entry["plan"])
    before, after = amended.terms["parts"], entry["parts"]
    for name, part in before.items():
        require(after.get(name, {}).get("instrument") == part["instrument"], "drops a part")
        _resize(amended, name, entry)
    for award in world.named({"plan": amended.name}):
        revised = after[award.part]["schedules"].get(award.schedule)
        require(revised and _shares(revised) == _shares(award.timetable), "splits grants anew")
    amended.terms = entry
    for name, part in after.items():
        amended.pools.setdefault(name, _pool(part))
        if name not in before or Fraction(part["price"]) != Fraction(before[name]["price"]):
            price_decision(world, {"plan": amended.name, "part": name, "price": part["price"]})


def _resize(amended: Plan, name: str, entry: Data) -> None:
    pool, old, new = amended.pools[name], amended.part(name), entry["parts"][name]
    # For the whole and for the reserve: as stated before, as stated now, and as adjusted.
    figures = [
        (old.get(field, 0), new.get(field, 0), adjusted)
        for field, adjusted in (("quantity", pool.quantity), ("reserve", pool.reserve))
    ]
    restates = Fraction(old["price"]) != Fraction(new["price"]) == amended.prices[name] or any(
        was != now and abs(now - adjusted) < _ROUNDING for was, now, adjusted in figures
    )
    reading = entry.get("quantities", "adjusted" if restates and pool.factor != 1 else None)

    def growth(was: int, now: int, adjusted: int) -> int:
        way = reading or ("adjusted" if abs(now - adjusted) < abs(now - was) else None)
        if way is None or (now == was and "quantities" not in entry):
            return now - was
        wanted = now if way == "adjusted" else floor(now * pool.factor)
        return wanted - adjusted if abs(wanted - adjusted) >= _ROUNDING else 0

    pool.grow(*(growth(*one) for one in figures))


def _shares(schedule: Data) -> list[Fraction]:
    return [Fraction(tranche["share"]) for tranche in schedule["tranches"]]


def price_decision(world: World, entry: Data) -> None:
    price, awards = Fraction(entry["price"]), world.named(entry)
    require(price == half_up(price, world.plan(entry["plan"]).decimals), "too many decimals")
    if "round" in entry:
        require(awards, "unknown round")
    else:
        world.plan(entry["plan"]).prices[entry["part"]] = price
    for award in awards:
        if "round" in entry or not award.own_price:
            award.reprice(world.today, price)


def _under_par(world: World, entry: Data) -> Breaches:
    awards = world.named(entry)
    only_repurchases = awards and all(award.holds_shares for award in awards)
    return {"price_under_par": not only_repurchases and Fraction(entry["price"]) < world.par}


def another_plan(scene: Scene) -> list[Data]:
    if sum(not plan.ended for plan in scene.world.plans.values()) > 1:
        raise NothingFits
    entries = terms.plan(scene.dice, f"P{len(scene.world.plans) + 1}", scene.world.today)
    return entries[:1] if scene.dice.one_in(4) else entries  # or it is never approved


def amendments(scene: Scene) -> list[Data]:
    dice, amended = scene.dice, scene.plan()
    entry = scene.entry("amendment", **terms.revised(dice, amended.terms))
    name = dice.pick(list(amended.pools))
    part, pool = entry["parts"][name], amended.pools[name]
    reading = dice.pick([None, "restated", "adjusted", "as_announced"])
    if reading and not pool.inferred:
        scale = pool.factor if reading == "as_announced" else 1
        more = 0 if reading == "restated" else dice.pick([50_000, 123_456])
        part["quantity"] = floor(Fraction(pool.quantity + more) / scale)
        if "reserve" in part:
            part["reserve"] = max(floor(Fraction(pool.reserve) / scale), 0)
        entry |= {"quantities": reading} if more else {}
    return [entry]


def price_decisions(scene: Scene) -> list[Data]:
    award, price = scene.award(), scene.dice.price()
    entry = scene.about("price_decision", award, price=price)
    return [entry | scene.dice.sometimes(2, round=[award.round])]


TYPES = [
    EntryRule("plan", 30, plan, {another_plan: 1}, breaches=of_plan),
    EntryRule("amendment", 40, amendment, {amendments: 3}, breaches=None, moves_deadlines=True),
    EntryRule("plan_approved", 50, plan_approved, {another_plan: 1}),
    EntryRule(
        "grant_conditions_met",
        60,
        grant_conditions_met,
        {lambda s: [s.entry("grant_conditions_met", plan=s.plan().name)]: 1},
        breaches=of_conditions_met,
    ),
    EntryRule(
        "price_decision",
        150,
        price_decision,
        {price_decisions: 2},
        breaches=_under_par,
        moving_in="in_balances",
    ),
]
