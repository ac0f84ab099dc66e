"""One mapping of a condition: its subject, its threshold, and the conditions within it."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import ClassVar, TypeVar

from ledger.domain.arithmetic import approximately, percent
from ledger.domain.bands import as_ratio
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.evidence import Evidence, ShownAs, is_percentage
from ledger.domain.conditions.shape import (
    EVERYTHING,
    HIGH_PERCENTAGE,
    NOTHING,
    Measure,
    Shape,
    Subject,
    Threshold,
)
from ledger.domain.conditions.wording import Wording
from ledger.domain.fields import Model, Share, Year
from ledger.problems import Problem, problem

_S = TypeVar("_S", bound=Shape)


class Node(Model):
    """A condition's behaviour. `Condition` adds the fields of every shape."""

    shapes: ClassVar[tuple[type[Shape], ...]] = ()

    weight: Share | None = None
    earns: Share | None = None  # what it gives when met in full, for one tier among several
    year: Year | None = None  # in place of the tranche's
    shown_as: ShownAs | None = None

    def _chosen(self, family: type[_S]) -> list[_S]:
        return [
            shape(*(getattr(self, name) for name in shape.names()))
            for shape in self.shapes
            if issubclass(shape, family) and shape.is_chosen_by(getattr(self, shape.key()))
        ]

    @property
    def subjects(self) -> list[Subject]:
        """A sound condition has exactly one."""
        return self._chosen(Subject)  # type: ignore[type-abstract]

    @property
    def thresholds(self) -> list[Threshold]:
        """A sound condition has at most one."""
        return self._chosen(Threshold)  # type: ignore[type-abstract]

    @property
    def measure(self) -> Measure | None:
        return next((item for item in self.subjects if isinstance(item, Measure)), None)

    @property
    def is_bare(self) -> bool:
        """Whether it gives a number as it is, as a term of a sum may, and not a ratio."""
        return bool(self.measure and self.measure.needs_threshold and not self.thresholds)

    @property
    def needs_year(self) -> bool:
        if self.year:
            return False
        suited = [test for test in self.thresholds if (m := self.measure) and _suits(type(test), m)]
        shapes: list[Shape] = [*self.subjects, *suited]
        children = (child for subject in self.subjects for child in subject.children)
        return any(shape.needs_year for shape in shapes) or any(c.needs_year for c in children)

    def _nested(self, path: str) -> Iterator[tuple[str, "Node"]]:
        subject = self.subjects[0]
        for number, child in enumerate(subject.children, 1):
            yield f"{path}.{subject.key()}[{number}]", child

    def problems(
        self, path: str, year: int | None, *, weighted: bool = False, may_be_bare: bool = False
    ) -> Iterator[Problem]:
        """Yield what is wrong with it and with the conditions within it."""
        if len(self.subjects) != 1:
            choices = [shape.key() for shape in self.shapes if issubclass(shape, Subject)]
            yield problem("exactly_one_of", path, choices=choices)
            return
        subject, measure, thresholds = self.subjects[0], self.measure, self.thresholds
        year = self.year or year
        suited = [s for s in self.shapes if measure and _suits(s, measure)]
        allowed = {name for shape in (type(subject), *suited) for name in shape.names()}
        stated = {n: getattr(self, n) for shape in self.shapes for n in shape.names()}
        for name, value in stated.items():
            if name not in allowed and Shape.is_chosen_by(value):
                yield problem("does_not_apply", f"{path}.{name}", other=subject.key())
        if weighted != (self.weight is not None):
            yield problem("missing_field" if weighted else "weight_outside_sum", f"{path}.weight")
        if self.earns and self.is_bare and may_be_bare:
            yield problem("does_not_apply", f"{path}.earns", other="target")
        if measure and (len(thresholds) > 1 or (self.is_bare and not may_be_bare)):
            yield problem("exactly_one_of", path, choices=[shape.key() for shape in suited])
        yield from (problem("empty_value", f"{path}.{n}") for n, v in stated.items() if v == ())
        for shape in (subject, *thresholds):
            yield from shape.problems(path, year)
        if measure:
            yield from (item for test in thresholds for item in test.misfits(path, measure))
        if measure and measure.is_attainment and (high := min(self._high_points(), default=0)):
            shown = {"written": approximately(high), "read": percent(high)}
            yield problem("attainment_too_high", path, **shown)
        for here, child in self._nested(path):
            yield from subject.child_problems(child, here, year)

    def term_problems(
        self, path: str, year: int | None, *, weighted: bool = False
    ) -> Iterator[Problem]:
        """Yield what is wrong with it as a term of a sum, which needs a target or a threshold."""
        yield from self.problems(path, year, weighted=weighted, may_be_bare=True)
        if self.is_bare and self.measure and not self.measure.is_attainment:
            yield problem("missing_field", f"{path}.target")

    def _high_points(self) -> list[Fraction]:
        return [p for test in self.thresholds for p in test.points if p >= HIGH_PERCENTAGE]

    def high_growth_targets(self) -> Iterator[Fraction]:
        """Yield the growth targets, here or within, that may have lost their percent sign."""
        for _, child in self._nested(""):
            yield from child.high_growth_targets()
        if self.measure and self.measure.is_growth:
            yield from self._high_points()

    def notices(self, path: str) -> Iterator[Problem]:
        """Yield the ways in which a sound condition may not be what the plan means."""
        for shape in (*self.subjects, *self.thresholds):
            yield from shape.notices(path, self)
        for here, child in self._nested(path):
            yield from child.notices(here)

    def evidence(self, evaluation: Evaluation) -> Evidence:
        """Work it out. The ratio means nothing if the evaluation then has problems."""
        found = self._evidence(self._in_its_year(evaluation))
        if self.earns is None:
            return found
        figures = (found.figures or {}) | {"earns": self.earns}
        return found.model_copy(update={"ratio": found.ratio * self.earns, "figures": figures})

    def _in_its_year(self, evaluation: Evaluation) -> Evaluation:
        return replace(evaluation, year=self.year) if self.year else evaluation

    def _evidence(self, evaluation: Evaluation) -> Evidence:
        evaluation.figures = {}
        found = self.subjects[0].evidence(evaluation)
        if (measure := self.measure) is None:
            return found
        value = found.value or NOTHING
        if found.parts:
            evaluation.figures = {}
        update: dict[str, object] = {"ratio": as_ratio(value), "shown_as": self.shown_as}
        for threshold in self.thresholds:
            update |= threshold.compare(value, measure, evaluation)._asdict()
            update["test"] = threshold.key()
        update |= {"measure": measure.formula(evaluation.year)}
        return found.model_copy(update=update | {"figures": evaluation.figures or None})

    def sentences(self, wording: Wording, step: str = "1") -> Iterator[tuple[str, str]]:
        """Yield each test's number, as the evidence has it, with each sentence about it."""
        subject, measure = self.subjects[0], self.measure
        wording = replace(wording, evaluation=self._in_its_year(wording.evaluation))
        yield step, subject.describe(wording)
        if self.earns:
            yield step, wording.say("earns", ratio=percent(self.earns))
        if measure:
            yield from ((step, sentence) for sentence in self._tested(measure, wording))
        # Only the whole is rounded, and it need not be any one part's ratio.
        inner = replace(wording, round_ratio=Fraction)
        for number, child in enumerate(subject.children, 1):
            yield from child.sentences(inner, f"{step}.{number}")

    def _tested(self, measure: Measure, wording: Wording) -> Iterator[str]:
        formula = measure.formula(wording.evaluation.year)
        if formula:
            yield wording.say("formula", formula=formula)
        if self.is_bare and (amount := measure.amount(EVERYTHING, wording)):
            yield wording.say("fully_attained", amount=amount)
        for test in self.thresholds:
            as_percent = is_percentage(formula or "", test.points, self.shown_as)
            shown = replace(wording, as_percent=as_percent)
            yield test.describe(shown)

            def ratio_at(value: Fraction, test: Threshold = test) -> Fraction:
                return test.compare(value, measure, wording.evaluation.apart()).ratio * (
                    self.earns or 1
                )

            for point in sorted(test.points):
                yield shown.around(point, measure.amount(point, shown), ratio_at)


def _suits(shape: type[Shape], measure: Measure) -> bool:
    if not issubclass(shape, Threshold):
        return False
    if measure.is_count:
        return shape.suits_count
    return measure.metric_name is not None or not shape.needs_metric
