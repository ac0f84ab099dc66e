"""The company ratio that a tranche's condition gives."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor

from .exact import half_up
from .measures import bounded, known, measure
from .state import ZERO, Data, Impossible, Plan, World, require
from .steps import stepped


@dataclass
class Test:
    """One condition in its setting."""

    world: World
    plan: Plan
    condition: Data
    tranche_year: int
    outer_year: int | None = None

    @property
    def year(self) -> int:
        return self.condition.get("year") or self.outer_year or self.tranche_year

    def within(self, key: str) -> list["Test"]:
        return [replace(self, condition=one, outer_year=self.year) for one in self.condition[key]]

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
        return bounded(rule(self), self.condition)

    @property
    def ratio(self) -> Fraction:
        """What it earns. With no threshold, that is its measure."""
        rule = self._rule("ratio")
        return (rule(self) if rule else self.value) * Fraction(self.condition.get("earns", 1))


def company_ratio(world: World, plan: Plan, tranche: Data) -> Fraction:
    if "condition" not in tranche:
        return Fraction(1)
    ratio = Test(world, plan, tranche["condition"], tranche["year"]).ratio
    if not (rounding := plan.terms.get("ratio_rounding")):
        return ratio
    places = rounding["decimals"] + 2
    if rounding.get("mode") == "down":
        return Fraction(floor(ratio * 10**places), 10**places)
    return half_up(ratio, places)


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
    return stepped(test.condition["steps"], test.value)


def ratio_line(test: Test) -> Fraction:
    value, line = test.value, test.condition["line"]
    trigger, target = Fraction(line["trigger"]), Fraction(line["target"])
    if not trigger <= value < target:
        return Fraction(value >= target)
    if "at_trigger" not in line:
        whole = int(line.get("attainment_of") == "level")
        return (whole + value) / (whole + target)
    start = Fraction(line["at_trigger"])
    return start + (1 - start) * (value - trigger) / (target - trigger)


def ratio_industry_mean(test: Test) -> Fraction:
    return Fraction(test.value >= benchmark(test))


ratio_peer_mean = ratio_peer_percentile = ratio_industry_mean


def benchmark(test: Test) -> Fraction:
    """Return the industry's or the peers' figure that the measure must reach."""
    condition, peers = test.condition, test.plan.peers(test.tranche_year)
    subject = condition.get("benchmark", condition["metric"]), test.year
    if condition.get("industry_mean"):
        return known(test.world, "industry", *subject)
    figures = sorted(known(test.world, "peer", peer, *subject) for peer in peers)
    require(figures, "no peers")
    if condition.get("peer_mean"):
        return sum(figures, ZERO) / len(figures)
    rank = Fraction(condition["peer_percentile"]) * (len(figures) - 1)
    below, above = figures[floor(rank)], figures[min(floor(rank) + 1, len(figures) - 1)]
    return below + (above - below) * (rank - floor(rank))
