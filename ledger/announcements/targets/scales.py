"""Putting a tranche's figures and the table of ratios together, as steps or a line."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from ledger.announcements.figures import as_percent, ratio
from ledger.announcements.targets.formulas import worked_out
from ledger.announcements.targets.goals import (
    Condition,
    Figure,
    Goal,
    Tree,
    Unclear,
    goals_of,
    spelled,
    spelled_together,
)
from ledger.announcements.targets.payouts import Band, Payout


@dataclass(frozen=True)
class Column:
    """One cell of a tranche's row, with what its heading says of it."""

    tree: Tree
    letter: str  # of its measure, such as A
    level: str  # such as Am, or nothing
    is_trigger: bool
    earns: Fraction | None  # where the heading itself gives the ratio


def condition_of(columns: list[Column], payout: Payout, joint: str | None) -> Condition:
    if all(column.earns is not None for column in columns) and len(columns) > 1:
        earned = [column.earns or Fraction(0) for column in columns]
        trees = [column.tree for column in columns]
        goals = [tree for tree in trees if isinstance(tree, Goal)]
        if len({str(goal.measure) for goal in goals}) == len(trees):  # each tier has its own
            return {"any": [_tier(goal, earns) for goal, earns in zip(goals, earned, strict=True)]}
        return spelled_together(trees, partial(_tiers, earned))
    measures: dict[str, list[Column]] = {}
    for column in columns:
        measures.setdefault(column.letter, []).append(column)
    if payout.weights:
        return _weighted(measures, payout)
    if len(columns) == 1 and payout.joint == "any" and (bands := _shared_bands(payout)):
        return _scaled(columns, bands, payout)
    # A measure may have no target in some years, but then the table names it by its letter.
    if len(payout.bands) > len(measures) and not all(column.level for column in columns):
        raise Unclear
    conditions = [
        _scaled(own, _bands(letter, measures, payout), payout) for letter, own in measures.items()
    ]
    if len(conditions) == 1:
        return conditions[0]
    if not (joint := payout.joint or joint):
        raise Unclear
    return {joint: [member for each in conditions for member in each.get(joint, [each])]}


def _bands(letter: str, measures: dict[str, list[Column]], payout: Payout) -> list[Band]:
    if letter in payout.bands or not payout.bands:
        return payout.bands.get(letter, [])
    (other, bands), *more = payout.bands.items()
    if more or (other in measures and not re.search("孰高|较高", payout.words)):
        raise Unclear
    return bands  # one table serves every measure


def _shared_bands(payout: Payout) -> list[Band]:
    """Return the bands of attainment, if several measures have the same ones."""
    lettered = [
        {(band.bound, band.is_strict, band.earns.replace(letter, "?")) for band in bands}
        for letter, bands in payout.bands.items()
    ]
    is_same = len(lettered) > 1 and all(each == lettered[0] for each in lettered)
    first = next(iter(payout.bands.values())) if is_same else []
    return first if all(ratio(band.bound) for band in first) else []


def _tier(goal: Goal, earns: Fraction) -> Condition:
    step = {"at_least": _figure(goal).spelled(), "ratio": as_percent(earns)}
    return goal.spelled() if earns == 1 else goal.measure | {"steps": [step]}


def _tiers(earned: list[Fraction], goals: list[Goal]) -> Condition:
    if all(goal == goals[0] for goal in goals):
        return goals[0].spelled()
    if goals[0].test != "at_least":
        raise Unclear
    steps = [
        {"at_least": _figure(goal).spelled(), "ratio": as_percent(earns)}
        for goal, earns in zip(goals, earned, strict=True)
    ]
    return goals[0].measure | {"steps": steps}


def _figure(goal: Goal) -> Figure:
    if goal.figure is None or goal.test != "at_least":
        raise Unclear
    return goal.figure


def _scaled(columns: list[Column], bands: list[Band], payout: Payout) -> Condition:
    columns = sorted(columns, key=lambda column: column.is_trigger)
    kinds = [column.is_trigger for column in columns]
    has_middle = kinds == [False, False, True] and len({c.level for c in columns} - {""}) == 3
    if kinds not in ([False], [False, True]) and not has_middle:
        raise Unclear
    if all(ratio(band.earns) == 1 for band in bands) and len(columns) == 1:
        if any(not re.fullmatch(r"[A-Z]\d?[mn]\d?|100%", band.bound) for band in bands):
            raise Unclear
        return spelled(columns[0].tree)
    if not bands:
        raise Unclear
    condition = spelled_together(
        [column.tree for column in columns], partial(_scale, columns, bands, payout.words)
    )
    is_stepped = all(ratio(band.earns) is not None for band in bands)
    if len(list(goals_of(columns[0].tree))) > 1 and not is_stepped and "any" not in condition:
        raise Unclear  # which of the measures does the formula take?
    return condition


def _scale(columns: list[Column], bands: list[Band], words: str, goals: list[Goal]) -> Condition:
    if len(goals) > 1 and all(goal == goals[0] for goal in goals):
        return goals[0].spelled()
    measure, target = goals[0].measure, _figure(goals[0])
    if all(band.bound.endswith("%") and "m" not in band.bound for band in bands):
        if len(goals) > 1:
            raise Unclear
        return _attainment(measure, target, bands[0].variable, words) | _on_attainment(bands)
    letter = bands[0].variable.partition("/")[0]
    bands = [
        replace(band, variable=letter, bound=f"{band.bound}×{letter}m")
        if "/" in band.variable
        else band
        for band in bands
    ]
    values = {}
    for column, goal in zip(columns, goals, strict=True):
        usual = "n" if column.is_trigger else "m"
        values[column.level if column.letter == letter and column.level else letter + usual] = (
            _figure(goal).value
        )
    steps = _steps(bands, values, target)
    if len(goals) > 1 and steps[-1].start != _figure(goals[-1]).value:
        raise Unclear
    return measure | _spelled(steps, target)


def _attainment(measure: Condition, target: Figure, variable: str, words: str) -> Condition:
    """Say what is divided by what. For growth, plans differ, so the plan must say."""
    condition = measure | {"target": target.spelled()}
    if "growth_over" not in measure or "/" in variable:
        return condition
    quotient = re.search(r"(?:完成|达成)[^。|=]{0,12}[=为指]([^。|/÷]{0,60}[/÷])", words)
    if not quotient:
        raise Unclear
    return condition | {
        "attainment_of": "growth" if "增长率" in re.split("[/÷]", quotient[1])[0] else "level"
    }


def _on_attainment(bands: list[Band]) -> Condition:
    whole = Figure(Fraction(1), is_percent=True)
    letter = bands[0].variable.partition("/")[0]
    bands = [
        replace(band, variable=letter, earns=re.sub(r"^([A-Z])%$", r"\1", band.earns))
        for band in bands
    ]
    steps = _steps(bands, {f"{letter}m": whole.value}, whole)
    return {"steps": [_step(step, whole, is_attainment=True) for step in steps]}


def _weighted(measures: dict[str, list[Column]], payout: Payout) -> Condition:
    if len(payout.weights) != len(measures) or re.search("上限|封顶|最高|不超过", payout.words):
        raise Unclear
    terms = []
    for (name, weight), (letter, own) in zip(payout.weights.items(), measures.items(), strict=True):
        goal = own[0].tree
        if "/" not in name:  # the sum is of each measure's own ratio
            terms.append({"weight": weight} | _scaled(own, payout.bands.get(letter, []), payout))
        elif len(own) == 1 and isinstance(goal, Goal) and name.startswith(letter):
            terms.append({"weight": weight} | goal.measure | {"target": _figure(goal).spelled()})
        else:
            raise Unclear
    overall = [bands for letter, bands in payout.bands.items() if letter not in measures]
    if overall:
        return {"weighted": terms} | _on_attainment(overall[0])
    if any("target" in term for term in terms):
        raise Unclear
    return {"weighted": terms, "steps": [{"at_least": "0%", "ratio": "measure"}]}


@dataclass(frozen=True)
class _Step:
    start: Fraction
    is_strict: bool
    low: Fraction  # the ratio at its start
    high: Fraction  # and at the start of the next


def _steps(bands: list[Band], values: dict[str, Fraction], target: Figure) -> list[_Step]:
    """Work each band's formula out at its ends, from the highest band down."""
    starts = sorted(
        ((worked_out(band.bound, values), band) for band in bands), key=lambda pair: -pair[0]
    )
    steps: list[_Step] = []
    for start, band in starts:
        end = steps[-1].start if steps else start + abs(target.value)
        low, middle, high = (
            worked_out(band.earns, values | {band.variable: at})
            for at in (start, (start + end) / 2, end)
        )
        ceiling = steps[-1].low if steps else Fraction(1)
        if start == end or 2 * middle != low + high or not 0 <= low <= high <= ceiling:
            raise Unclear
        steps.append(_Step(start, band.is_strict, low, high))
    if steps[0].low != 1:
        raise Unclear
    return steps


def _spelled(steps: list[_Step], target: Figure) -> Condition:
    top, last = steps[0], steps[-1]
    if len(steps) == 2 and last.low < last.high == 1 and not last.is_strict:
        line = {
            "trigger": replace(target, value=last.start).spelled(),
            "target": replace(target, value=top.start).spelled(),
        }
        is_quotient = last.low * top.start == last.start
        return {"line": line if is_quotient else line | {"at_trigger": as_percent(last.low)}}
    return {"steps": [_step(step, target, is_attainment=False) for step in steps]}


def _step(step: _Step, like: Figure, *, is_attainment: bool) -> Condition:
    bound = {"above" if step.is_strict else "at_least": replace(like, value=step.start).spelled()}
    if step.low == step.high:
        return bound | {"ratio": as_percent(step.low)}
    if is_attainment and step.low == step.start and step.high == 1:
        return bound | {"ratio": "measure"}
    return bound | {"ratio": as_percent(step.low), "rising_to": as_percent(step.high)}
