"""A vesting check: deciding each person's ratios, and applying the stored ones."""

from datetime import timedelta
from fractions import Fraction
from math import floor

from ledger.testing.declaration import Decision, EntryRule
from ledger.testing.invent import evidence
from ledger.testing.invent.scene import Scene
from ledger.testing.model.conditions import Test, company_ratio
from ledger.testing.model.exact import anniversary, day, half_up
from ledger.testing.model.ratings import individual_ratio, scale_of, unit_of, unit_ratio
from ledger.testing.model.state import ZERO, Award, Data, Tranche, World, require
from ledger.testing.model.steps import held, stepped
from ledger.testing.model.windows import window


def decide(world: World, entry: Data) -> list[Data]:
    world.running_plan(entry["plan"])
    awards, number = world.one_schedule(entry), entry["tranche"]
    covered = [award for award in awards if award.tranche(number).unvested]
    if not covered:  # the board may still record its finding, once and in time
        require(not any(award.tranche(number).checked for award in awards), "already checked")
        closes = window(world, awards[0], awards[0].tranche(number)).closes
        require(closes is None or world.today <= closes, "the window has closed")
    tranche = awards[0].timetable["tranches"][number - 1]
    if "company_ratio" in entry:
        company = score = Fraction(entry["company_ratio"])
    else:
        company = score = company_ratio(world, awards[0].plan, tranche)
        if company and "company_score" in tranche:
            score = Test(world, awards[0].plan, tranche["company_score"], tranche["year"]).ratio
    return [_verdict(world, award, number, company, score) for award in covered]


def _verdict(world: World, award: Award, number: int, company: Fraction, score: Fraction) -> Data:
    year = award.timetable["tranches"][number - 1].get("year")
    person, opens = (
        world.people[award.participant],
        window(world, award, award.tranche(number)).opens,
    )
    short = False
    if "hired" in person and (months := award.terms.get("min_service_months")):
        short = anniversary(day(person["hired"]), months) > max(opens or world.today, world.today)
    verdict: Data = {
        "participant": award.participant,
        "round": award.round,
        "company": company,
        "unit": Fraction(1),
        "individual": Fraction(1),
        "short_service": short,
        "ends_award": not award.rating_waived and _failed_too_often(world, award, year),
        "rounding": award.plan.terms.get("quantity_rounding", "down"),
    }
    if not company:
        return verdict
    if unit := unit_of(world, award):
        verdict["unit"] = unit_ratio(world, award, unit, year)
    if scale_of(award) and not award.rating_waived:
        verdict["individual"] = individual_ratio(world, award, year)
        require(verdict["individual"] is not None, "missing rating")
    if blend := award.setting("blend"):
        weights = blend["weights"] if unit else blend.get("without_unit", blend["weights"])
        levels = verdict | {"company": score}
        total = sum((levels[name] * Fraction(weight) for name, weight in weights.items()), ZERO)
        verdict["blended"] = stepped(blend["steps"], total) if "steps" in blend else held(total)
    return verdict


def _failed_too_often(world: World, award: Award, year: int) -> bool:
    rule = award.plan.terms.get("failed_ratings")
    if not rule or rule.get("board_decides"):
        return False
    return all(individual_ratio(world, award, year - back) == 0 for back in range(rule["years"]))


def apply(world: World, award: Award, entry: Data, stored: list[Data]) -> None:
    (verdict,) = stored

    def whole(exact: Fraction) -> int:
        return int(half_up(exact, 0)) if verdict["rounding"] == "half_up" else floor(exact)

    tranche, today = award.tranche(entry["tranche"]), world.today
    require(not tranche.checked, "already checked")
    quantity, units = tranche.live.quantity, tranche.units
    after_company = whole(quantity * max(verdict["company"], verdict.get("blended", 0)))
    award.lapse(today, tranche, quantity - after_company, "company_target")
    lost = after_company - whole(quantity * ratio(verdict))
    award.lapse(today, tranche, lost, "service" if verdict["short_service"] else "rating")
    tranche.checked, tranche.units = True, whole(units * ratio(verdict))
    if verdict["ends_award"]:
        award.lapse_all(today, "failed_ratings")


def ratio(verdict: Data) -> Fraction:
    """Return the share of the tranche that vests."""
    earned = verdict.get("blended", verdict["company"] * verdict["unit"] * verdict["individual"])
    return Fraction(0 if verdict["short_service"] else earned)


def checks(scene: Scene) -> list[Data]:
    dice, world = scene.dice, scene.world
    early = world.today + timedelta(dice.pick([90, 90, 400]))

    def due(award: Award, tranche: Tranche) -> bool:
        return bool(tranche.unvested) and (window(world, award, tranche).opens or early) <= early

    award, tranche = scene.tranche(due)
    assessed = award.timetable["tranches"][tranche.number - 1]
    check = scene.about(
        "vesting_check", award, "round", "schedule", scene.anyone(), tranche=tranche.number
    )
    check |= dice.sometimes(8, company_ratio=["0", "0.85", "1"])
    needed = list(evidence.needed(scene, world.named(check), award.plan, assessed))
    if needed and dice.one_in(12):
        needed.remove(dice.pick(needed))
    return [*needed, check]


TYPES = [
    EntryRule("vesting_check", 200, Decision(decide, apply), {checks: 26}, moving_in="in_balances")
]
