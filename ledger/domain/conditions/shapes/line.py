"""Nothing under the trigger (触发值), all from the target (目标值), and a line between."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ledger.domain.arithmetic import percent
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.node import Node
from ledger.domain.conditions.shape import HIGH_PERCENTAGE, Comparison, Measure, Threshold
from ledger.domain.conditions.wording import Wording
from ledger.domain.fields import Model, Number, Ratio
from ledger.problems import Problem, problem


class Line(Model):
    trigger: Number
    target: Number
    at_trigger: Ratio | None = None  # without it, the ratio is the value over the target
    attainment_of: Literal["growth", "level"] | None = None


@dataclass(frozen=True)
class OnLine(Threshold):
    order = 13
    line: Line

    @property
    def points(self) -> tuple[Fraction, ...]:
        return (self.line.trigger, self.line.target)

    def problems(self, path: str, year: int | None) -> Iterator[Problem]:
        line = self.line
        lowest = -1 if line.attainment_of == "level" else 0
        if line.trigger >= line.target or (line.at_trigger is None and line.trigger < lowest):
            yield problem("bad_line", f"{path}.line")
        if line.attainment_of and line.at_trigger is not None:
            yield problem("does_not_apply", f"{path}.line.attainment_of", other="at_trigger")

    def misfits(self, path: str, measure: Measure) -> Iterator[Problem]:
        if self.line.attainment_of == "level" and not measure.is_simple_growth:
            yield problem("level_needs_growth", f"{path}.line.attainment_of")

    def notices(self, path: str, node: Node) -> Iterator[Problem]:
        unsaid = self.line.at_trigger is None and self.line.attainment_of is None
        plausible = self.line.target < HIGH_PERCENTAGE  # or else it has a more pressing notice
        if unsaid and plausible and node.measure and node.measure.is_simple_growth:
            yield problem("attainment_assumed", f"{path}.line")

    def compare(self, value: Fraction, measure: Measure, evaluation: Evaluation) -> Comparison:
        evaluation.figures |= {"trigger": self.line.trigger, "target": self.line.target}
        return Comparison(self.line.target, self._ratio(value))

    def _ratio(self, value: Fraction) -> Fraction:
        line = self.line
        if not line.trigger <= value < line.target:
            return Fraction(value >= line.target)
        if line.attainment_of == "level":
            return (1 + value) / (1 + line.target)
        if line.at_trigger is None:
            return value / line.target
        progress = (value - line.trigger) / (line.target - line.trigger)
        return line.at_trigger + (1 - line.at_trigger) * progress

    def describe(self, wording: Wording) -> str:
        line = self.line
        ends = {"trigger": wording.number(line.trigger), "target": wording.number(line.target)}
        if line.at_trigger is not None:
            between = wording.say("line_rising", start=percent(line.at_trigger))
        else:
            key = "line_of_level" if line.attainment_of == "level" else "line_of_measure"
            between = wording.say(key, **ends)
        return wording.say("line", **ends, between=between)
