"""Waivers, forfeitures and leavers."""

from datetime import date
from fractions import Fraction
from math import floor
from typing import Any

from ledger.testing.declaration import EntryRule
from ledger.testing.invent.dice import BASES, decimal
from ledger.testing.invent.scene import Scene
from ledger.testing.model.exact import DAY, anniversary, round_down_cumulatively
from ledger.testing.model.state import TYPE1, ZERO, Award, Data, Tranche, World, require
from ledger.testing.model.windows import window

_GOES_ON = ("everything", "part", "current_year", "months_served")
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
        tranche.cancelled += tranche.take(share, earned=False).quantity


def forfeiture(world: World, entry: Data) -> None:
    (award,) = world.one_round(entry)
    if "tranche" in entry:
        shares = [(award.tranche(entry["tranche"]), entry["quantity"])]
    else:
        shares = _in_proportion(award, entry["quantity"])
    for tranche, share in shares:
        require(share <= tranche.live.quantity, "not enough is live")
        award.lapse(world.today, tranche, share, entry["reason"])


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
    """Apply a leaver's rule, and return what the person keeps."""

    def choice(name: str, *, matters: bool) -> Any:
        if rule.get(name) != "board":
            return rule.get(name)
        require(name in entry or not (matters and award.live), "the board must choose")
        return entry.get(name)

    cause, keep, today = entry["reason"], choice("keep", matters=True) or "nothing", world.today
    waive = choice("waive_rating", matters=keep in _GOES_ON)
    basis = choice("repurchase", matters=award.holds_shares and keep != "everything")
    basis = basis if rule.get("repurchase") == "board" else None
    if keep == "part" and award.live:
        require("cut" in entry, "the board must choose the cut")
        for tranche, share in _in_proportion(award, floor(award.live * Fraction(entry["cut"]))):
            award.lapse(today, tranche, share, cause, basis)
    usual = rule["keep"] in ("everything", "part") and not rule.get("waive_rating")
    stays = rule.get("in_service", usual)
    for tranche in award.tranches:
        opens, live = window(world, award, tranche).opens, tranche.live.quantity
        kept: dict[str, Fraction | int] = {
            "nothing": 0,
            "releasable": opens is not None and opens <= today,
            "releasable_this_year": opens is not None and opens.year <= today.year,
            "vested": tranche.checked,
            "current_year": _served(award, tranche, today, 12),
            "months_served": _served(award, tranche, today, _months(rule, today)),
        }
        award.lapse(today, tranche, live - floor(live * kept.get(keep, 1)), cause, basis)
        if stays:
            tranche.graces.clear()
        start = max(today, opens or today) if rule.get("grace_from") == "window" else today
        if "grace_days" in rule:
            tranche.graces.append((start + rule["grace_days"] * DAY, cause, basis))
        if "grace_months" in rule:
            tranche.graces.append((anniversary(start, rule["grace_months"]), cause, basis))
    if waive or stays:
        award.rating_waived = bool(waive)
    world.people[award.participant]["left"] = None if stays else str(today)
    return str(keep)


def _months(rule: Data, today: date) -> int:
    unfinished = (today + DAY).month == today.month
    return today.month - (unfinished and rule.get("part_month") == "dropped")


def _served(award: Award, tranche: Tranche, today: date, months: int) -> Fraction:
    """Return the share of a tranche that is kept by so many months of this year."""
    year = award.timetable["tranches"][tranche.number - 1].get("year", today.year)
    if tranche.checked or year < today.year:
        return Fraction(1)
    return Fraction(months, 12) if year == today.year else ZERO


def waivers(scene: Scene) -> list[Data]:
    award = scene.award(lambda award: award.live and not award.registered_on)
    some = scene.dice.up_to(award.live)
    ways: list[Data] = [{}, {"quantity": some}, {"quantity": some}]
    # After moving in, the price may come from an entry that the ledger is yet to add.
    if not award.plan.pools[award.part].moved_in:
        ways.append({"paid": decimal(some * award.price)})
    return [scene.about("waiver", award, "participant", "round", **scene.dice.pick(ways))]


def forfeitures(scene: Scene) -> list[Data]:
    """Two on one day give different lots in each order."""
    dice, (award, tranche) = scene.dice, scene.tranche(lambda _, tranche: tranche.live.quantity)
    ways: list[Data] = [
        {"quantity": dice.up_to(award.live // 3), "reason": "misconduct"},
        {
            "quantity": dice.up_to(tranche.live.quantity),
            "reason": "laid_off",
            "tranche": tranche.number,
        },
    ]
    return [
        scene.about("forfeiture", award, "participant", "round", **way)
        for way in dice.shuffled(ways)[: dice.between(1, 2)]
    ]


def status_changes(scene: Scene) -> list[Data]:
    dice, award = scene.dice, scene.award(lambda award: award.live)
    leavers = award.plan.table(award.part, "leavers") or {"resigned": {}}
    reason, rule = dice.pick(list(leavers.items()))
    choices: dict[str, list[object]] = {
        "keep": ["nothing", "releasable", "vested", "part", "everything", "months_served"],
        "repurchase": list(BASES),
        "waive_rating": [True, False],
    }
    entry = scene.entry("status_change", participant=award.participant, reason=reason)
    for name, values in choices.items():
        if (rule.get(name) == "board") != dice.one_in(20):
            entry[name] = dice.pick(values)
    if entry.get("keep", rule.get("keep")) == "part":
        entry["cut"] = dice.pick(["0.25", "1/3", "0.5"])
    plan = {"plan": award.plan.name}
    return [entry | dice.pick([{}, {}, plan, plan | {"part": award.part}])]


TYPES = [
    EntryRule("waiver", 170, waiver, {waivers: 3}, moving_in="in_balances"),
    EntryRule("forfeiture", 230, forfeiture, {forfeitures: 3}, moving_in="in_balances"),
    EntryRule(
        "status_change",
        240,
        status_change,
        {status_changes: 9},
        moves_deadlines=True,
        moving_in="in_balances",
    ),
]
