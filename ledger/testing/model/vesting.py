"""A vesting check: deciding each person's ratios, and applying the stored ones."""

from fractions import Fraction
from math import floor

from .conditions import company_ratio
from .exact import anniversary, day
from .state import Award, Data, World, require
from .windows import window


def decide(world: World, entry: Data) -> list[Data]:
    world.running_plan(entry["plan"])
    awards, number = world.one_schedule(entry), entry["tranche"]
    covered = [award for award in awards if award.tranche(number).unvested]
    if not covered:  # the board may still record its finding, once and in time
        require(not any(award.tranche(number).checked for award in awards), "already checked")
        closes = window(world, awards[0], awards[0].tranche(number)).closes
        require(closes is None or world.today <= closes, "the window has closed")
    terms = awards[0].timetable["tranches"][number - 1]
    company = Fraction(entry.get("company_ratio", 1))
    if "condition" in terms and "company_ratio" not in entry:
        company = company_ratio(world, awards[0].plan, terms["condition"], terms.get("year"))
    return [_verdict(world, award, entry, company) for award in covered]


def _verdict(world: World, award: Award, entry: Data, company: Fraction) -> Data:
    year = award.timetable["tranches"][entry["tranche"] - 1].get("year")
    person, unit, individual = world.people[award.participant], Fraction(1), Fraction(1)
    opens = window(world, award, award.tranche(entry["tranche"])).opens
    short = False
    if "hired" in person and (months := award.terms.get("min_service_months")):
        short = anniversary(day(person["hired"]), months) > max(opens or world.today, world.today)

    if company:
        if (award.plan.terms.get("unit_ratios") or award.unit_grades) and "unit" in person:
            unit = _unit_ratio(award, world.lookup("unit", person["unit"], year))
        if (scale := award.scale) and not award.rating_waived:
            require(grade(world, award, year) in scale, "missing rating")
            individual = Fraction(scale[grade(world, award, year)])
    return {
        "participant": award.participant,
        "round": award.round,
        "company": company,
        "unit": unit,
        "individual": individual,
        "short_service": short,
        "ends_award": not award.rating_waived and _failed_too_often(world, award, year),
    }


def _unit_ratio(award: Award, stated: tuple[str | None, Fraction | None] | None) -> Fraction:
    unit_grade, given = stated or (None, None)
    if not award.unit_grades:
        require(given is not None, "missing unit result")
        return Fraction(given or 0)
    require(unit_grade in award.unit_grades, "missing unit grade")
    earned = Fraction(award.unit_grades[unit_grade or ""])
    require(given in (None, earned), "the unit's grade and ratio disagree")
    return earned


def grade(world: World, award: Award, year: int) -> str:
    subject = "grade", award.participant, year
    return world.lookup(*subject, award.plan.name) or world.lookup(*subject, None) or ""


def _failed_too_often(world: World, award: Award, year: int) -> bool:
    rule, scale = award.plan.terms.get("failed_ratings"), award.scale
    if not rule or rule.get("board_decides"):
        return False
    grades = [grade(world, award, year - back) for back in range(rule["years"])]
    return all(Fraction(scale.get(one, 1)) == 0 for one in grades)


def apply(world: World, award: Award, entry: Data, stored: list[Data]) -> None:
    (verdict,) = stored
    tranche = award.tranche(entry["tranche"])
    require(not tranche.checked, "already checked")
    quantity = tranche.live.quantity
    after_company, vests = floor(quantity * verdict["company"]), floor(quantity * ratio(verdict))
    tranche.checked = True
    award.lapse(tranche, quantity - after_company, "company_target")
    award.lapse(tranche, after_company - vests, "service" if verdict["short_service"] else "rating")
    if verdict["ends_award"]:
        award.lapse_all("failed_ratings")


def ratio(verdict: Data) -> Fraction:
    earned = verdict["company"] * verdict["unit"] * verdict["individual"]
    return Fraction(0 if verdict["short_service"] else earned)
