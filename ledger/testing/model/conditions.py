"""The company ratio that a tranche's condition gives."""

from decimal import Decimal, localcontext
from fractions import Fraction
from math import floor

from .exact import half_up
from .plans import peers_of
from .state import Data, Plan, World, require


def company_ratio(world: World, plan: Plan, condition: Data, year: int) -> Fraction:
    def ratios(name: str) -> list[Fraction]:
        return [company_ratio(world, plan, child, year) for child in condition[name]]

    if "all" in condition:
        return min(ratios("all"))
    if "any" in condition:
        return max(ratios("any"))
    if "count_of" in condition:
        value = Fraction(ratios("count_of").count(Fraction(1)))
    else:
        value = measure(world, condition, year)

    if "steps" in condition:
        reached = [step for step in condition["steps"] if value >= Fraction(step["at_least"])]
        return max((Fraction(step["ratio"]) for step in reached), default=Fraction(0))
    if "line" in condition:
        return _on_line(value, condition["line"])
    if "at_most" in condition:
        return Fraction(value <= Fraction(condition["at_most"]))
    return Fraction(value >= threshold(world, plan, condition, year))


def _on_line(value: Fraction, line: Data) -> Fraction:
    trigger, target = Fraction(line["trigger"]), Fraction(line["target"])
    if not trigger <= value < target:
        return Fraction(value >= target)
    if "at_trigger" not in line:
        return value / target
    start = Fraction(line["at_trigger"])
    return start + (1 - start) * (value - trigger) / (target - trigger)


def _known(world: World, *subject: object) -> Fraction:
    require(world.lookup(*subject) is not None, f"missing {subject}")
    return Fraction(world.lookup(*subject))


def threshold(world: World, plan: Plan, condition: Data, year: int) -> Fraction:
    if "at_least" in condition:
        return Fraction(condition["at_least"])
    benchmark = condition.get("benchmark", condition["metric"])
    if condition.get("industry_mean"):
        return _known(world, "industry", benchmark, year)
    figures = sorted(_known(world, "peer", peer, benchmark, year) for peer in peers_of(plan, year))
    require(figures, "no peers")
    rank = Fraction(condition["peer_percentile"]) * (len(figures) - 1)
    below, above = figures[floor(rank)], figures[min(floor(rank) + 1, len(figures) - 1)]
    return below + (above - below) * (rank - floor(rank))


def measure(world: World, condition: Data, year: int) -> Fraction:
    def level(years: list[int], *, summed: bool = False) -> Fraction:
        def total(*metrics: str) -> Fraction:
            return Fraction(sum(_known(world, "figure", m, y) for m in metrics for y in years))

        amount = total(condition["metric"], *condition.get("add_back", ()))
        if "divided_by" in condition:
            return amount / _positive(total(condition["divided_by"]))
        return amount if summed else amount / len(years)

    years = condition.get("sum_of") or condition.get("mean_of") or [year]
    value = level(years, summed="sum_of" in condition)
    if "growth_over" in condition:
        value = value / _positive(level(condition["growth_over"])) - 1
    if base_year := condition.get("compound_growth_over"):
        value = _root(value / _positive(level([base_year])), year - base_year) - 1
    if "round_percent" in condition:
        value = half_up(value * 100, condition["round_percent"]) / 100
    return value


def _positive(base: Fraction) -> Fraction:
    require(base > 0, "the base is not positive")
    return base


def _root(multiple: Fraction, years: int) -> Fraction:
    """To 40 places, so that an exact root comes out exact. A loss gives zero."""
    if multiple <= 0:
        return Fraction(0)
    with localcontext(prec=60):
        root = (Decimal(multiple.numerator) / multiple.denominator) ** (Decimal(1) / years)
    return half_up(Fraction(root), 40)
