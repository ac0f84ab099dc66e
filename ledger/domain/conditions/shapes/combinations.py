"""Conditions made of others: all of them, any of them, or so many of them."""

from dataclasses import dataclass
from fractions import Fraction

from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.evidence import Evidence
from ledger.domain.conditions.node import Node
from ledger.domain.conditions.shape import EVERYTHING, NOTHING, Measure, Subject
from ledger.domain.conditions.wording import Wording


@dataclass(frozen=True)
class AllOf(Subject):
    order = 1
    all: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.all

    def evidence(self, evaluation: Evaluation) -> Evidence:
        parts = tuple(child.evidence(evaluation) for child in self.all)
        return Evidence.model_construct(kind="all", ratio=min(p.ratio for p in parts), parts=parts)

    def describe(self, wording: Wording) -> str:
        return wording.say("all", count=len(self.all))


@dataclass(frozen=True)
class AnyOf(Subject):
    order = 2
    any: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.any

    def evidence(self, evaluation: Evaluation) -> Evidence:
        trials = [evaluation.apart() for _ in self.any]
        parts = [child.evidence(trial) for child, trial in zip(self.any, trials, strict=True)]
        lacking = [index for index, trial in enumerate(trials) if trial.problems]
        # Nothing beats 100%, so what the other branches lack cannot matter.
        met = any(p.ratio == EVERYTHING for index, p in enumerate(parts) if index not in lacking)
        for index in lacking:
            if met:
                parts[index] = Evidence.model_construct(
                    kind="not_needed", ratio=NOTHING, measure=parts[index].measure
                )
            else:
                evaluation.lack(*trials[index].problems)
        ratio = max(part.ratio for part in parts)
        return Evidence.model_construct(kind="any", ratio=ratio, parts=tuple(parts))

    def describe(self, wording: Wording) -> str:
        return wording.say("any", count=len(self.any))


@dataclass(frozen=True)
class CountOf(Measure):
    order = 3
    is_count = True
    count_of: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.count_of

    def evidence(self, evaluation: Evaluation) -> Evidence:
        parts = tuple(child.evidence(evaluation) for child in self.count_of)
        met = Fraction(sum(part.ratio == EVERYTHING for part in parts))
        return Evidence.model_construct(kind="count", ratio=NOTHING, value=met, parts=parts)

    def describe(self, wording: Wording) -> str:
        return wording.say("count_of", count=len(self.count_of))
