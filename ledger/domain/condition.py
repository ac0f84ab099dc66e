"""How a plan writes a company-level target (公司层面业绩考核)."""

from collections.abc import Iterator

from ledger.domain.fields import Decimals, Flag, Key, Model, Number, Ratio, Year
from ledger.problems import Problem, problem


class Step(Model):
    at_least: Number
    ratio: Ratio


class Line(Model):
    """Nothing under the trigger (触发值), all from the target (目标值), and a line between."""

    trigger: Number
    target: Number
    at_trigger: Ratio | None = None  # without it, the ratio is the value over the target


class Condition(Model):
    """A combination of conditions, or a measure with one threshold."""

    all: tuple["Condition", ...] | None = None
    any: tuple["Condition", ...] | None = None

    # The measure: how many conditions are met in full, or a figure from the results.
    count_of: tuple["Condition", ...] | None = None
    metric: Key | None = None
    add_back: tuple[Key, ...] | None = None
    divided_by: Key | None = None
    sum_of: tuple[Year, ...] | None = None
    mean_of: tuple[Year, ...] | None = None
    growth_over: tuple[Year, ...] | None = None
    compound_growth_over: Year | None = None
    round_percent: Decimals | None = None

    # The threshold.
    at_least: Number | None = None
    at_most: Number | None = None
    steps: tuple[Step, ...] | None = None
    line: Line | None = None
    industry_mean: Flag | None = None
    peer_percentile: Ratio | None = None
    benchmark: Key | None = None  # the name under which `peer_results` gives the comparison

    @property
    def children(self) -> tuple["Condition", ...]:
        return self.all or self.any or self.count_of or ()

    @property
    def needs_year(self) -> bool:
        if self.metric is None:
            return any(child.needs_year for child in self.children)
        compared = self.industry_mean or self.peer_percentile is not None
        return bool(compared or self.compound_growth_over or not (self.sum_of or self.mean_of))

    def faults(self, path: str, year: int | None) -> Iterator[Problem]:
        kinds = self._given("all", "any", "count_of", "metric")
        if len(kinds) != 1:
            yield problem("exactly_one_of", path, choices=["all", "any", "count_of", "metric"])
            return
        kind = kinds[0]
        allowed = {"metric": _REFINEMENTS + _THRESHOLDS, "count_of": ("at_least", "steps")}
        for name in self._given(*_REFINEMENTS, *_THRESHOLDS):
            if name not in allowed.get(kind, ()):
                yield problem("does_not_apply", f"{path}.{name}", other=kind)
        if kind in allowed and len(self._given(*_THRESHOLDS)) != 1:
            choices = [name for name in _THRESHOLDS if name in allowed[kind]]
            yield problem("exactly_one_of", path, choices=choices)
        for name in self._given(*type(self).model_fields):
            if getattr(self, name) == ():
                yield problem("empty_value", f"{path}.{name}")
        yield from self._measure_faults(path, year)
        yield from self._threshold_faults(path)
        for index, child in enumerate(self.children, 1):
            yield from child.faults(f"{path}.{kind}[{index}]", year)

    def _measure_faults(self, path: str, year: int | None) -> Iterator[Problem]:
        for pair in (("sum_of", "mean_of"), ("growth_over", "compound_growth_over")):
            if len(self._given(*pair)) == 2:
                yield problem("does_not_apply", f"{path}.{pair[1]}", other=pair[0])
        for name in ("sum_of", "mean_of", "growth_over", "add_back"):
            listed = getattr(self, name) or ()
            if len(set(listed)) < len(listed):
                yield problem("listed_twice", f"{path}.{name}")
        base = self.compound_growth_over or max(self.growth_over or [0])
        if year is not None and base >= year:
            yield problem("base_year_not_earlier", path, base=base, year=year)

    def _threshold_faults(self, path: str) -> Iterator[Problem]:
        steps = sorted((step.at_least, step.ratio) for step in self.steps or ())
        if len(dict(steps)) < len(steps) or steps != sorted(steps, key=lambda step: step[1]):
            yield problem("steps_out_of_order", f"{path}.steps")
        line = self.line
        if line and (line.trigger >= line.target or (line.at_trigger is None and line.trigger < 0)):
            yield problem("bad_line", f"{path}.line")

    def _given(self, *names: str) -> list[str]:
        values = ((name, getattr(self, name)) for name in names)
        return [name for name, value in values if value is not None and value is not False]


_THRESHOLDS = ("at_least", "at_most", "steps", "line", "industry_mean", "peer_percentile")
_REFINEMENTS = (
    "add_back",
    "divided_by",
    "sum_of",
    "mean_of",
    "growth_over",
    "compound_growth_over",
    "round_percent",
    "benchmark",
)
