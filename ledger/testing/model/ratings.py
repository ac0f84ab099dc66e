"""The person's and the unit's ratios."""

from fractions import Fraction

from .state import ZERO, Award, Data, Plan, World, require
from .steps import held, highest_reached, stepped, threshold_of

Range = tuple[Fraction, Fraction]


def _first_with(names: tuple[str, str], *sources: Data) -> Data:
    """Return the two tables of the first source that has either, less any that is empty."""
    source = next((source for source in sources if source.keys() & set(names)), {})
    return {name: source[name] for name in names if source.get(name)}


def scale(plan: Plan, part: str, schedule: str) -> Data:
    """Return a schedule's `ratings` and `scores`. With neither, it rates no one."""
    terms = plan.part(part)
    return _first_with(("ratings", "scores"), terms["schedules"][schedule], terms, plan.terms)


def scale_of(award: Award) -> Data:
    return scale(award.plan, award.part, award.schedule)


def _range(allowed: str | list[str]) -> Range:
    low, high = allowed if isinstance(allowed, list) else (allowed, allowed)
    return Fraction(low), Fraction(high)


def _by_score(bands: list[Data], score: Fraction) -> Range | None:
    top = max(map(threshold_of, bands))
    in_points = top >= 10 or any(band["ratio"] == "score" for band in bands)
    if (0 < score <= 1 and in_points) or (score >= 10 and 0 < top < 2):
        return None
    band = highest_reached(bands, score)
    if band and isinstance(band["ratio"], list):
        return _range(band["ratio"])
    return stepped(bands, score), stepped(bands, score)


def allowed(tables: Data, rating: Data) -> Range | None:
    """Return the lowest and highest ratio that a rating's grade and score both allow."""
    ranges: list[Range | None] = []
    score = Fraction(rating["score"]) if "score" in rating else None
    if "scores" in tables and score is not None:
        ranges.append(_by_score(tables["scores"], score))
    if "ratings" in tables and "grade" in rating:
        earns = tables["ratings"].get(rating["grade"])
        if earns != "score":
            ranges.append(None if earns is None else _range(earns))
        elif not ranges and score is not None and not 0 < score <= 1:
            ranges.append((held(score / 100), held(score / 100)))
    found = [one for one in ranges if one]
    if not found or len(found) < len(ranges):
        return None
    low, high = max(low for low, _ in found), min(high for _, high in found)
    return (low, high) if low <= high else None


def settled(tables: Data, rating: Data | None) -> Fraction | None:
    """Return the one ratio that a rating comes to, if there is one."""
    if not rating or not (ends := allowed(tables, rating)):
        return None
    low, high = ends
    if "ratio" in rating:
        return Fraction(rating["ratio"]) if low <= Fraction(rating["ratio"]) <= high else None
    return low if low == high else None


def individual_ratio(world: World, award: Award, year: int) -> Fraction | None:
    subject = "rating", award.participant, year
    rating = world.lookup(*subject, award.plan.name) or world.lookup(*subject, None)
    return settled(scale_of(award), rating)


def unit_tables(award: Award) -> Data:
    return _first_with(("unit_grades", "unit_steps"), award.terms, award.plan.terms)


def unit_of(world: World, award: Award) -> str | None:
    """Return the holder's unit, if it counts for this award."""
    if blend := award.setting("blend"):
        counts = Fraction(blend["weights"].get("unit", 0)) != ZERO
    else:
        implied = award.plan.terms.get("unit_ratios") or unit_tables(award)
        counts = bool(award.terms.get("unit_ratios", implied))
    return world.people[award.participant].get("unit") if counts else None


def unit_ratio(world: World, award: Award, unit: str, year: int) -> Fraction:
    subject, tables = ("unit", unit, year), unit_tables(award)
    grade, ratio = (
        world.lookup(*subject, award.plan.name) or world.lookup(*subject, None) or (None, None)
    )
    if "unit_grades" in tables:
        require(grade in tables["unit_grades"], "missing unit grade")
        earned = Fraction(tables["unit_grades"][grade])
        require(ratio in (None, earned), "the unit's grade and ratio disagree")
        return earned
    require(ratio is not None, "missing unit result")
    return stepped(tables["unit_steps"], ratio or ZERO) if tables else Fraction(ratio or 0)
