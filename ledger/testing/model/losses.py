"""Waivers, forfeitures, leavers and the end of a plan."""

from fractions import Fraction
from math import floor
from typing import Any

from .exact import DAY, round_down_cumulatively
from .state import TYPE1, Award, Data, Tranche, World, require
from .windows import window

# What a plan can leave to the board, and what holds if it says nothing.
_CHOICES = {"keep": None, "repurchase": None, "waive_rating": False}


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
        require(award.instrument == TYPE1, "only Type I is paid for at registration")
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
    ruled = []
    for award in world.named(entry):
        if rule := award.plan.table(award.part, "leavers").get(entry["reason"]):
            ruled.append((award, rule))
        require(rule or not award.live, "unknown reason")
    require(ruled, "no award, or an unknown reason")
    for name in entry.keys() & _CHOICES.keys():
        stated = [rule.get(name, _CHOICES[name]) for _, rule in ruled]
        require("board" in stated or entry[name] in stated, "not the board's choice")
    kept = [_leave(world, award, rule, entry) for award, rule in ruled]
    require("cut" not in entry or "part" in kept, "a cut goes with keeping a part")


def _leave(world: World, award: Award, rule: Data, entry: Data) -> str:
    """Returns what the person keeps."""

    def choice(name: str, *, matters: bool) -> Any:
        if rule.get(name) != "board":
            return rule.get(name)
        require(name in entry or not (matters and award.live), "the board must choose")
        return entry.get(name)

    cause, keep = entry["reason"], choice("keep", matters=True) or "nothing"
    waive = choice("waive_rating", matters=keep in ("everything", "part"))
    basis = choice("repurchase", matters=award.holds_shares and keep != "everything")
    basis = basis if rule.get("repurchase") == "board" else None
    if keep == "part" and award.live:
        require("cut" in entry, "the board must choose the cut")
        for tranche, share in _in_proportion(award, floor(award.live * Fraction(entry["cut"]))):
            award.lapse(tranche, share, cause, basis)
    usual = rule["keep"] in ("everything", "part") and not rule.get("waive_rating")
    stays = rule.get("in_service", usual)
    for tranche in award.tranches:
        opens = window(world, award, tranche).opens
        kept = {
            "nothing": False,
            "releasable": opens is not None and opens <= world.today,
            "releasable_this_year": opens is not None and opens.year <= world.today.year,
            "vested": tranche.checked,
        }
        if not kept.get(keep, True):
            award.lapse(tranche, tranche.live.quantity, cause, basis)
        if stays:
            tranche.graces.clear()
        start = world.today
        if rule.get("grace_from") == "window" and opens and opens > start:
            start = opens
        if "grace_days" in rule:
            tranche.graces.append((start + rule["grace_days"] * DAY, cause, basis))
    if waive or stays:
        award.rating_waived = bool(waive)
    return keep


def tranche_cancellation(world: World, entry: Data) -> None:
    awards = world.one_schedule(entry)
    tranches = [(award, award.tranche(entry["tranche"])) for award in awards]
    ends = [window(world, *pair).closes for pair in tranches]
    require(any(end is None or world.today <= end for end in ends), "the windows have closed")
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
        outcome = entry.get("outcome", plan.terms.get("change_of_control"))
        require(plan.ended or outcome != "board", "the board must choose")
        if not plan.ended and outcome == "ends":
            plan.ended = True
            for award in world.named({"plan": plan.name}):
                award.lapse_all("change_of_control")
