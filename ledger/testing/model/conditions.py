"""The company ratio that a tranche's condition gives."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from fractions import Fraction
from math import floor

from .exact import half_up
from .plans import peers_of
from .state import Data, Impossible, Plan, World, require


@dataclass
class Test:
    """One condition in its setting."""

    world: World
    plan: Plan
    condition: Data
    year: int

    def within(self, key: str) -> list["Test"]:
        return [replace(self, condition=child) for child in self.condition[key]]

    def _rule(self, prefix: str) -> Callable[["Test"], Fraction] | None:
        """Each shape's rule is the function here named `value_<key>` or `ratio_<key>`."""
        keys = (
            key for key, value in self.condition.items() if value is not False or key == "answer"
        )
        return next(filter(None, (globals().get(f"{prefix}_{key}") for key in keys)), None)

    @property
    def value(self) -> Fraction:
        rule = self._rule("value")
        assert rule
        return rule(self)

    @property
    def ratio(self) -> Fraction:
        rule = self._rule("ratio")
        return rule(self) if rule else self.value


def company_ratio(world: World, plan: Plan, condition: Data, year: int) -> Fraction:
    return Test(world, plan, condition, year).ratio


def ratio_all(test: Test) -> Fraction:
    return min(child.ratio for child in test.within("all"))


def ratio_any(test: Test) -> Fraction:
    for child in test.within("any"):
        with suppress(Impossible):
            if child.ratio == 1:
                return Fraction(1)
    return max(child.ratio for child in test.within("any"))


def value_count_of(test: Test) -> Fraction:
    return Fraction(sum(child.ratio == 1 for child in test.within("count_of")))


def value_metric(test: Test) -> Fraction:
    return measure(test.world, test.condition, test.year)


def value_weighted(test: Test) -> Fraction:
    terms = test.within("weighted")
    return Fraction(sum(Fraction(term.condition["weight"]) * term.ratio for term in terms))


def ratio_at_least(test: Test) -> Fraction:
    return Fraction(test.value >= Fraction(test.condition["at_least"]))


def ratio_at_most(test: Test) -> Fraction:
    return Fraction(test.value <= Fraction(test.condition["at_most"]))


def ratio_above(test: Test) -> Fraction:
    return Fraction(test.value > Fraction(test.condition["above"]))


def ratio_below(test: Test) -> Fraction:
    return Fraction(test.value < Fraction(test.condition["below"]))


def ratio_answer(test: Test) -> Fraction:
    require(test.value in (0, 1), "neither a yes nor a no")
    return Fraction(test.value == test.condition["answer"])


def ratio_steps(test: Test) -> Fraction:
    value = test.value
    reached = [step for step in test.condition["steps"] if value >= Fraction(step["at_least"])]
    return max((Fraction(step["ratio"]) for step in reached), default=Fraction(0))


def ratio_line(test: Test) -> Fraction:
    return _on_line(test.value, test.condition["line"])


def ratio_industry_mean(test: Test) -> Fraction:
    return Fraction(test.value >= threshold(test.world, test.plan, test.condition, test.year))


ratio_peer_mean = ratio_peer_percentile = ratio_industry_mean


def threshold(world: World, plan: Plan, condition: Data, year: int) -> Fraction:
    if "at_least" in condition:
        return Fraction(condition["at_least"])
    benchmark = condition.get("benchmark", condition["metric"])
    if condition.get("industry_mean"):
        return _known(world, "industry", benchmark, year)
    figures = sorted(_known(world, "peer", peer, benchmark, year) for peer in peers_of(plan, year))
    require(figures, "no peers")
    if condition.get("peer_mean"):
        return sum(figures, Fraction(0)) / len(figures)
    rank = Fraction(condition["peer_percentile"]) * (len(figures) - 1)
    below, above = figures[floor(rank)], figures[min(floor(rank) + 1, len(figures) - 1)]
    return below + (above - below) * (rank - floor(rank))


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
