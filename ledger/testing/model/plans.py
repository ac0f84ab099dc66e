"""A plan's terms and prices, and entries that state a fact and move nothing."""

from fractions import Fraction

from .exact import half_up
from .state import ZERO, Data, Plan, World, require


def company(world: World, entry: Data) -> None:
    require(world.lookup("company") != world.today, "stated twice")
    world.state(("company",), world.today)
    world.par = Fraction(entry.get("par", 1))


def plan(world: World, entry: Data) -> None:
    require(entry["plan"] not in world.plans, "the plan exists")
    prices = {name: Fraction(part["price"]) for name, part in entry["parts"].items()}
    world.plans[entry["plan"]] = Plan(entry["plan"], entry, prices)


def plan_approved(world: World, entry: Data) -> None:
    approved = world.running_plan(entry["plan"])
    require(not approved.approved, "already approved")
    approved.approved = True


def grant_conditions_met(world: World, entry: Data) -> None:
    world.running_plan(entry["plan"])


def amendment(world: World, entry: Data) -> None:
    amended = world.running_plan(entry["plan"])
    before, after = amended.terms["parts"], entry["parts"]
    for name, part in before.items():
        require(after.get(name, {}).get("instrument") == part["instrument"], "drops a part")
    for award in world.named({"plan": amended.name}):
        revised = after[award.part]["schedules"].get(award.schedule)
        require(revised and _shares(revised) == _shares(award.timetable), "splits grants anew")
    amended.terms = entry
    for name, part in after.items():
        if name not in before or Fraction(part["price"]) != Fraction(before[name]["price"]):
            price_decision(world, {"plan": amended.name, "part": name, "price": part["price"]})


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
        award.price = price


def participant(world: World, entry: Data) -> None:
    profile: Data = {name: entry[name] for name in ("unit", "hired") if name in entry}
    world.people.setdefault(entry["participant"], {}).update(profile)


def results(world: World, entry: Data) -> None:
    for metric, figure in (entry.get("figures", {}) | entry.get("answers", {})).items():
        world.state(("figure", metric, entry["year"]), Fraction(figure))


def peer_results(world: World, entry: Data) -> None:
    subject = entry["benchmark"], entry["year"]
    if "industry_mean" in entry:
        world.state(("industry", *subject), Fraction(entry["industry_mean"]))
    for peer, figure in entry.get("peers", {}).items():
        world.state(("peer", peer, *subject), Fraction(figure))


def peers_of(plan: Plan, year: int | None) -> set[str]:
    peers = set(plan.terms.get("peers", ()))
    for change in plan.peer_changes:
        if change.get("year") in (None, year):
            peers = peers - set(change.get("remove", ())) | set(change.get("add", ()))
    return peers


def peer_change(world: World, entry: Data) -> None:
    changed = world.plan(entry["plan"])
    added = (peer for change in changed.peer_changes for peer in change.get("add", ()))
    require({*entry.get("remove", ())} <= {*changed.terms.get("peers", ()), *added}, "unknown peer")
    changed.peer_changes.append(entry)


def unit_result(world: World, entry: Data) -> None:
    stated = entry.get("unit_grade"), Fraction(entry["ratio"]) if "ratio" in entry else None
    world.state(("unit", entry["unit"], entry["year"]), stated)


def rating(world: World, entry: Data) -> None:
    require(entry["participant"] in world.people, "unknown participant")
    awards = world.named(entry)
    scales = [award.scale for award in awards]
    if "plan" in entry:
        named = world.plan(entry["plan"])
        for part in named.prices.keys() - {award.part for award in awards}:
            scales += named.scales(part)
    require(not any(scales) or any(entry["grade"] in scale for scale in scales), "unknown grade")
    world.state(("grade", entry["participant"], entry["year"], entry.get("plan")), entry["grade"])


def clawback(world: World, entry: Data) -> None:
    require(world.named(entry), "not in the plan")
    debt = entry["participant"], entry["plan"]
    claimed = Fraction(entry["amount"]) + Fraction(entry.get("penalty", 0))
    world.owed[debt] = world.owed.get(debt, ZERO) + claimed


def clawback_repayment(world: World, entry: Data) -> None:
    debt = entry["participant"], entry["plan"]
    world.owed[debt] = world.owed.get(debt, ZERO) - Fraction(entry["amount"])
    require(world.owed[debt] >= 0, "repays too much")


def valuation(world: World, entry: Data) -> None:
    awards = world.named(entry)
    granted = world.named({"plan": entry["plan"], "part": entry["part"]})
    require(awards or not (granted or "round" in entry), "nothing to value")
    if awards and "unit_values" in entry:
        require(len(entry["unit_values"]) in [len(a.tranches) for a in awards], "one a tranche")


def estimate(world: World, entry: Data) -> None:
    require(world.named(entry), "no such award")


def compensation(world: World, entry: Data) -> None:
    world.one_round(entry)


def replacement(world: World, entry: Data) -> None:
    new = world.one_round(entry)
    named = world.named({name: entry.get(f"old_{name}") for name in ("plan", "part", "round")})
    old = [award for award in named if all(award is not other for other in new)]
    require(len({award.round for award in old}) == 1, "the old round must be named")
    require({a.participant for a in old} & {a.participant for a in new}, "no one holds both")


def mention(world: World, entry: Data) -> None:
    """An entry that bears on no position is possible if any plan that it names exists."""
    if "plan" in entry:
        world.plan(entry["plan"])
