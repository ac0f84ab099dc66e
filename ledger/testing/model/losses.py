"""Waivers, forfeitures, leavers and the end of a plan."""

from fractions import Fraction
from math import floor
from typing import Any

from .exact import DAY, round_down_cumulatively
from .state import Award, Data, Tranche, World, require
from .windows import window


def _in_proportion(award: Award, quantity: int) -> list[tuple[Tranche, int]]:
    require(quantity <= award.live, "not enough is live")
    exact = (Fraction(quantity * t.live.quantity, award.live or 1) for t in award.tranches)
    return list(zip(award.tranches, round_down_cumulatively(exact), strict=True))


def waiver(world: World, entry: Data) -> None:
    (award,) = world.one_round(entry)
    require(not award.registered_on, "already registered")
    require(not any(tranche.checked for tranche in award.tranches), "already checked")
    quantity = entry.get("quantity", award.live)
    if "paid" in entry:
        quantity = award.live - floor(Fraction(entry["paid"]) / award.price)
    require(quantity > 0, "nothing to waive")
    for tranche, share in _in_proportion(award, quantity):
        tranche.cancelled += tranche.live.take(share).quantity


def forfeiture(world: World, entry: Data) -> None:
    (award,) = world.one_round(entry)
    if "tranche" in entry:
        shares = [(award.tranche(entry["tranche"]), entry["quantity"])]
    else:
        shares = _in_proportion(award, entry["quantity"])
    for tranche, share in shares:
        require(share <= tranche.live.quantity, "not enough is live")
        award.lapse(tranche, share, entry["reason"])


def status_change(world: World, entry: Data) -> None:
    require(entry["participant"] in world.people, "unknown participant")
    awards = world.named(entry)
    require(awards or "plan" not in entry, "not in the plan")
    for award in awards:
        rule = award.plan.table(award.part, "leavers").get(entry["reason"])
        require(rule, "unknown reason")
        assert rule is not None
        _leave(world, award, rule, entry)


def _choice(rule: Data, entry: Data, name: str) -> Any:
    if rule.get(name) == "board":
        require(name in entry, "the board must choose")
        return entry[name]
    require(name not in entry, "not the board's choice")
    return rule.get(name)


def _leave(world: World, award: Award, rule: Data, entry: Data) -> None:
    keep, waive = _choice(rule, entry, "keep"), _choice(rule, entry, "waive_rating")
    cause, basis = entry["reason"], _choice(rule, entry, "repurchase")
    require(("cut" in entry) == (keep == "part"), "a cut goes with keeping a part")
    if keep == "part":
        for tranche, share in _in_proportion(award, floor(award.live * Fraction(entry["cut"]))):
            award.lapse(tranche, share, cause, basis)
    for tranche in award.tranches:
        opens = window(world, award, tranche).opens
        kept = {
            "nothing": False,
            "releasable": tranche.checked and opens is not None and opens <= world.today,
            "vested": tranche.checked,
        }
        if not kept.get(keep, True):
            award.lapse(tranche, tranche.live.quantity, cause, basis)
    if "grace_days" in rule:
        award.grace = (world.today + rule["grace_days"] * DAY, cause, basis)
    if waive:
        award.rating_waived = True
    elif rule.get("in_service", keep in ("everything", "part")):
        award.rating_waived = False


def tranche_cancellation(world: World, entry: Data) -> None:
    awards = world.one_round(entry)
    require(len({award.schedule for award in awards}) == 1, "the schedule must be named")
    tranches = [(award, award.tranche(entry["tranche"])) for award in awards]
    require(any(tranche.live.quantity for _, tranche in tranches), "nothing is live")
    for award, tranche in tranches:
        award.lapse(tranche, tranche.live.quantity, "tranche_cancelled")


def termination(world: World, entry: Data) -> None:
    world.running_plan(entry["plan"]).ended = True
    awards, at_fault = world.named(entry), entry.get("at_fault", ())
    require(set(at_fault) <= {award.participant for award in awards}, "not in the plan")
    for award in awards:
        if award.participant in at_fault:
            award.lapse_all("at_fault")
        else:
            award.lapse_all(entry.get("reason", "terminated"), entry.get("repurchase"))


def change_of_control(world: World, entry: Data) -> None:
    plans = [world.running_plan(entry["plan"])] if "plan" in entry else world.plans.values()
    for plan in plans:
        rule = {"outcome": plan.terms.get("change_of_control", "continues")}
        if not plan.ended and _choice(rule, entry, "outcome") == "ends":
            plan.ended = True
            for award in world.named({"plan": plan.name}):
                award.lapse_all("change_of_control")
