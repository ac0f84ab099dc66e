"""What a vesting check needs, with results aimed at the plan's own thresholds."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from ledger.testing.invent.dice import decimal
from ledger.testing.invent.scales import UNIT_GRADES
from ledger.testing.invent.scene import Scene
from ledger.testing.model import ratings
from ledger.testing.model.conditions import Test, benchmark
from ledger.testing.model.measures import base_years, measure, measured_years
from ledger.testing.model.state import Award, Data, Impossible, Plan
from ledger.testing.model.steps import threshold_of

_USUAL = Fraction(300_000_000)
_BENCHMARKS = {"industry_mean", "peer_mean", "peer_percentile"}


def needed(scene: Scene, awards: list[Award], plan: Plan, tranche: Data) -> Iterator[Data]:
    """Yield what is lacking, and keep it in the scene for the tests that follow."""
    world, year, units = scene.world, tranche.get("year", scene.world.today.year), set()
    for award in awards:
        unrated = ratings.individual_ratio(world, award, year) is None
        if ratings.scale_of(award) and (unrated or scene.dice.one_in(4)):
            yield rating(scene, award, year)
        if (unit := ratings.unit_of(world, award)) and unit not in units:
            units.add(unit)
            yield unit_result(scene, award, unit, year)
    for name in ("condition", "company_score"):
        for test in _tests(Test(world, plan, tranche.get(name, {}), year)):
            yield from _benchmarks(scene, test)
            yield from _results(scene, test)


def rating(scene: Scene, award: Award, year: int) -> Data:
    dice, tables = scene.dice, ratings.scale_of(award)
    entry = scene.entry("rating", participant=award.participant, year=year)
    grades = tables.get("ratings", {"A": "1"})
    if "scores" not in tables or ("ratings" in tables and dice.one_in(2)):
        entry["grade"] = dice.pick(list(grades))
    if "grade" not in entry or grades[entry["grade"]] == "score" or dice.one_in(6):
        marks = [threshold_of(band) for band in tables.get("scores", ())] or [Fraction(87)]
        entry["score"] = decimal(dice.pick(marks) + Fraction(dice.pick([0, 0, -1, 6, 14, 50]), 2))
    low, high = ratings.allowed(tables, entry) or (Fraction(1), Fraction(1))
    if low < high or dice.one_in(12):
        entry["ratio"] = decimal(
            dice.pick([low, high, (low + high) / 2, (low + high) / 2, low * 9 / 10]), 4
        )
    return entry | dice.sometimes(4, plan=[award.plan.name])


def unit_result(scene: Scene, award: Award, unit: str, year: int) -> Data:
    dice, entry = scene.dice, scene.entry("unit_result", unit=unit, year=year)
    entry |= dice.sometimes(3, plan=[award.plan.name])
    if "unit_grades" not in ratings.unit_tables(award):
        return entry | {"ratio": dice.pick(["1", "0.85", "0.7", "0.69"])}
    grade, ratio = dice.pick(list(UNIT_GRADES.items()))
    return entry | {"unit_grade": grade} | dice.sometimes(2, ratio=[ratio])


def _tests(test: Test) -> Iterator[Test]:
    if "metric" in test.condition:
        yield test
    for kind in ("all", "any", "count_of", "weighted"):
        for child in test.within(kind) if kind in test.condition else ():
            yield from _tests(child)


def _benchmarks(scene: Scene, test: Test) -> Iterator[Data]:
    if not test.condition.keys() & _BENCHMARKS:
        return
    world, name = scene.world, test.condition.get("benchmark", test.condition["metric"])

    def figure(*subject: object) -> str | None:
        if world.lookup(*subject, name, test.year) is not None:
            return None
        world.state((*subject, name, test.year), value := Fraction(scene.dice.between(1, 30), 100))
        return decimal(value)

    peers = sorted(test.plan.peers(test.tranche_year))
    stated = {
        "peers": {peer: value for peer in peers if (value := figure("peer", peer))},
        "industry_mean": figure("industry"),
    }
    if stated := {field: value for field, value in stated.items() if value}:
        yield scene.entry("peer_results", year=test.year, benchmark=name, **stated)


def _results(scene: Scene, test: Test) -> Iterator[Data]:
    world, condition, metric = scene.world, test.condition, test.condition["metric"]
    measured = measured_years(condition, test.year)
    metrics = {metric, *condition.get("add_back", ()), condition.get("divided_by") or metric}
    lacking = [
        ("figure", name, each)
        for name in sorted(metrics)
        for each in sorted({*measured, *base_years(condition)})
        if world.lookup("figure", name, each) is None
    ]
    if "answer" in condition:
        for subject in lacking:
            world.state(subject, yes := condition["answer"] != scene.dice.one_in(4))
            yield scene.entry("results", year=subject[2], figures={}, answers={metric: yes})
        return
    loss = "loss_narrowed_from" in condition or "negative_base" in condition
    for subject in lacking:
        world.state(subject, _USUAL * scene.dice.between(1, 3) * (-1 if loss else 1))
    if (free := ("figure", metric, max(measured))) in lacking:
        with suppress(Impossible):  # a base of the wrong sign, or no peers
            _aim(scene, free, test, _target(scene, test))
    for subject in lacking:
        _, name, each = subject
        yield scene.entry("results", year=each, figures={name: decimal(world.lookup(*subject))})


def _target(scene: Scene, test: Test) -> Fraction:
    """On a threshold, a hair under it, or well to one side."""
    condition = test.condition
    marks = [threshold_of(step) for step in condition.get("steps", ())]
    marks += [condition["line"][end] for end in ("trigger", "target") if "line" in condition]
    limits = ("at_least", "at_most", "above", "below", "cap", "zero_below")
    marks += [condition[name] for name in limits if name in condition]
    marks += [benchmark(test)] if condition.keys() & _BENCHMARKS else []
    mark = Fraction(scene.dice.pick(marks or [Fraction(1)]))
    return mark * Fraction(scene.dice.pick(["1", "1", "1", "0.9999", "0.9", "1.1", "1.37", "2"]))


def _aim(scene: Scene, subject: tuple[object, ...], test: Test, target: Fraction) -> None:
    """Without its root, a measure is a straight line in any one figure."""
    linear = dict(test.condition)
    if "compound_growth_over" in linear and linear.get("attainment_of") != "level":
        base, rate = linear.pop("compound_growth_over"), target * Fraction(linear.pop("target", 1))
        linear["growth_over"], target = [base], (1 + rate) ** (test.year - base) - 1

    def given(figure: Fraction) -> Fraction:
        scene.world.stated[subject] = (scene.world.today, figure)
        return measure(scene.world, linear, test.year)

    low, high = given(_USUAL), given(2 * _USUAL)
    if high != low:
        given(Fraction(decimal(_USUAL * (1 + (target - low) / (high - low)))))
