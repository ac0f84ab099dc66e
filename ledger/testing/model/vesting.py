"""A vesting check: deciding each person's ratios, and applying the stored ones."""

from fractions import Fraction
from math import floor

from .conditions import company_ratio
from .exact import anniversary, day
from .state import Award, Data, World, require
from .windows import window


def decide(world: World, entry: Data) -> list[Data]:
    awards = world.one_round(entry)
    require(len({award.schedule for award in awards}) == 1, "the schedule must be named")
    covered = [award for award in awards if award.tranche(entry["tranche"]).unvested]
    require(covered, "nothing is unvested")
    return [_verdict(world, award, entry) for award in covered]


def _verdict(world: World, award: Award, entry: Data) -> Data:
    terms = award.timetable["tranches"][entry["tranche"] - 1]
    year, person = terms.get("year"), world.people[award.participant]
    company = unit = individual = Fraction(1)
    if "company_ratio" in entry:
        company = Fraction(entry["company_ratio"])
    elif "condition" in terms:
        company = company_ratio(world, award.plan, terms["condition"], year)

    opens = window(world, award, award.tranche(entry["tranche"])).opens
    months = award.terms.get("min_service_months")
    judged_on = max(opens or world.today, world.today)
    short = (
        bool(months and "hired" in person) and anniversary(day(person["hired"]), months) > judged_on
    )

    if company and not short:
        if award.plan.terms.get("unit_ratios") and "unit" in person:
            unit = world.lookup("unit", person["unit"], year)
            require(unit is not None, "missing unit result")
        if (scale := award.plan.scale(award.part)) and not award.rating_waived:
            require(grade(world, award, year) in scale, "missing rating")
            individual = Fraction(scale[grade(world, award, year)])
    return {
        "participant": award.participant,
        "round": award.round,
        "company": company,
        "unit": unit,
        "individual": individual,
        "short_of_service": short,
        "ends_award": not individual and _failed_too_often(world, award, year),
    }


def grade(world: World, award: Award, year: int) -> str:
    subject = "grade", award.participant, year
    return world.lookup(*subject, award.plan.name) or world.lookup(*subject, None) or ""


def _failed_too_often(world: World, award: Award, year: int) -> bool:
    rule, scale = award.plan.terms.get("failed_ratings"), award.plan.scale(award.part)
    if not rule or rule.get("board_decides"):
        return False
    grades = [grade(world, award, year - back) for back in range(rule["years"])]
    return all(Fraction(scale.get(one, 1)) == 0 for one in grades)


def apply(world: World, award: Award, entry: Data, verdict: Data) -> None:
    tranche = award.tranche(entry["tranche"])
    require(not tranche.checked, "already checked")
    closes = window(world, award, tranche).closes
    require(closes is None or world.today <= closes, "the window has closed")
    quantity = tranche.live.quantity
    after_company = floor(quantity * verdict["company"])
    vests = floor(quantity * verdict["company"] * verdict["unit"] * verdict["individual"])
    tranche.checked = True
    if verdict["short_of_service"]:
        award.lapse(tranche, quantity, "service")
        return
    award.lapse(tranche, quantity - after_company, "company_target")
    award.lapse(tranche, after_company - vests, "rating")
    if verdict["ends_award"]:
        award.lapse_all("rating")
