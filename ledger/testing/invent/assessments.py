"""A vesting check and what it needs, with results aimed at the plan's own thresholds."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from fractions import Fraction

from ledger.testing.invent.dice import decimal
from ledger.testing.invent.scene import Scene
from ledger.testing.invent.terms import UNIT_GRADES
from ledger.testing.model import plans
from ledger.testing.model.conditions import measure, threshold
from ledger.testing.model.state import Award, Data, Impossible, Plan, Tranche
from ledger.testing.model.vesting import grade
from ledger.testing.model.windows import window

_USUAL = Fraction(300_000_000)


def vesting_check(scene: Scene) -> list[Data]:
    dice, world = scene.dice, scene.world
    early = world.today + timedelta(dice.pick([90, 90, 400]))

    def due(award: Award, tranche: Tranche) -> bool:
        return bool(tranche.unvested) and (window(world, award, tranche).opens or early) <= early

    award, tranche = scene.tranche(due)
    terms = award.timetable["tranches"][tranche.number - 1]
    check = scene.about(
        "vesting_check", award, "round", "schedule", scene.anyone(), tranche=tranche.number
    )
    check |= dice.sometimes(8, company_ratio=["0", "0.85", "1"])
    year = terms.get("year", world.today.year)
    needed = list(_ratings(scene, world.named(check), year))
    for test in _tests(terms.get("condition", {})):
        needed += [
            *_benchmarks(scene, award.plan, test, year),
            *_results(scene, award.plan, test, year),
        ]
    if needed and dice.one_in(12):
        needed.remove(dice.pick(needed))
    return [*needed, check]


def _tests(condition: Data) -> Iterator[Data]:
    if "metric" in condition:
        yield condition
    for kind in ("all", "any", "count_of"):
        for child in condition.get(kind, ()):
            yield from _tests(child)


def _ratings(scene: Scene, awards: list[Award], year: int) -> Iterator[Data]:
    dice, world = scene.dice, scene.world
    for award in awards:
        scale = award.scale
        if scale and (grade(world, award, year) not in scale or dice.one_in(4)):
            rating = scene.entry("rating", participant=award.participant, year=year)
            yield (
                rating
                | {"grade": dice.pick(list(scale))}
                | dice.sometimes(4, plan=[award.plan.name])
            )
        unit = world.people[award.participant].get("unit")
        counts = award.plan.terms.get("unit_ratios") or award.unit_grades
        if unit and counts and not world.lookup("unit", unit, year):
            unit_grade, ratio = dice.pick(list(UNIT_GRADES.items()))
            stated = scene.entry("unit_result", unit=unit, year=year, unit_grade=unit_grade)
            if not award.unit_grades or dice.one_in(2):
                stated["ratio"] = ratio
            plans.unit_result(world, stated)
            yield stated


def _benchmarks(scene: Scene, plan: Plan, test: Data, year: int) -> Iterator[Data]:
    if not test.keys() & {"industry_mean", "peer_percentile"}:
        return
    world, name = scene.world, test.get("benchmark", test["metric"])

    def figure() -> str:
        return decimal(Fraction(scene.dice.between(1, 30), 100))

    lacking = [
        p for p in sorted(plans.peers_of(plan, year)) if not world.lookup("peer", p, name, year)
    ]
    stated: Data = {"peers": {peer: figure() for peer in lacking}} if lacking else {}
    if not world.lookup("industry", name, year):
        stated["industry_mean"] = figure()
    if stated:
        entry = scene.entry("peer_results", year=year, benchmark=name, **stated)
        plans.peer_results(world, entry)
        yield entry


def _results(scene: Scene, plan: Plan, test: Data, year: int) -> Iterator[Data]:
    """States each figure that is lacking, and keeps it in the scene for the tests that follow."""
    world, metric = scene.world, test["metric"]
    measured = test.get("sum_of") or test.get("mean_of") or [year]
    years = {
        *measured,
        *test.get("growth_over", ()),
        test.get("compound_growth_over") or measured[0],
    }
    metrics = {metric, *test.get("add_back", ()), test.get("divided_by") or metric}
    lacking = [
        ("figure", name, each)
        for name in sorted(metrics)
        for each in sorted(years)
        if world.lookup("figure", name, each) is None
    ]
    for subject in lacking:
        world.state(subject, _USUAL * scene.dice.between(1, 3))
    if (free := ("figure", metric, max(measured))) in lacking:
        with suppress(Impossible):  # a base that is not positive, or no peers
            _aim(scene, free, test, year, _target(scene, plan, test, year))
    for subject in lacking:
        _, name, each = subject
        yield scene.entry("results", year=each, figures={name: decimal(world.lookup(*subject))})


def _target(scene: Scene, plan: Plan, test: Data, year: int) -> Fraction:
    """On a threshold, a hair under it, or well to one side."""
    marks = [step["at_least"] for step in test.get("steps", ())]
    marks += [test["line"][end] for end in ("trigger", "target") if "line" in test]
    marks += [test["at_most"]] if "at_most" in test else []
    mark = Fraction(scene.dice.pick(marks or [threshold(scene.world, plan, test, year)]))
    return mark * Fraction(scene.dice.pick(["1", "1", "1", "0.9999", "0.9", "1.37", "1.37", "2"]))


def _aim(
    scene: Scene, subject: tuple[object, ...], test: Data, year: int, target: Fraction
) -> None:
    """Without its rounding and its root, a measure is a straight line in any one figure."""
    linear = {name: value for name, value in test.items() if name != "round_percent"}
    if base := linear.pop("compound_growth_over", None):
        linear["growth_over"], target = [base], (1 + target) ** (year - base) - 1

    def given(figure: Fraction) -> Fraction:
        scene.world.stated[subject] = (scene.world.today, figure)
        return measure(scene.world, linear, year)

    low, high = given(_USUAL), given(2 * _USUAL)
    if high != low:
        given(Fraction(decimal(_USUAL * (1 + (target - low) / (high - low)))))
