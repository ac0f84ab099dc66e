"""A weighted sum of attainments or of ratios (加权得分、业绩目标达成率)."""

from collections.abc import Iterator
from dataclasses import dataclass

from ledger.domain.arithmetic import percent
from ledger.domain.conditions.bounds import Bounds
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.evidence import Evidence
from ledger.domain.conditions.node import Node
from ledger.domain.conditions.shape import NOTHING, Measure
from ledger.domain.conditions.wording import Wording
from ledger.domain.fields import Decimals, NonNegative, Positive
from ledger.problems import Problem, problem


@dataclass(frozen=True)
class Weighted(Measure):
    order = 5
    weighted: tuple[Node, ...]
    zero_below: NonNegative | None
    cap: Positive | None
    round_percent: Decimals | None

    @property
    def children(self) -> tuple[Node, ...]:
        return self.weighted

    @property
    def is_attainment(self) -> bool:
        return True

    @property
    def needs_threshold(self) -> bool:
        """A sum of ratios is a ratio already."""
        return any(term.is_bare for term in self.weighted)

    @property
    def _bounds(self) -> Bounds:
        return Bounds(self.zero_below, self.cap, self.round_percent)

    def problems(self, path: str, year: int | None) -> Iterator[Problem]:
        weights = [term.weight for term in self.weighted if term.weight]
        if weights and len(weights) == len(self.weighted) and sum(weights) != 1:
            yield problem("weights_not_whole", f"{path}.weighted", total=percent(sum(weights)))
        yield from self._bounds.problems(path)

    def child_problems(self, child: Node, path: str, year: int | None) -> Iterator[Problem]:
        return child.term_problems(path, year, weighted=True)

    def evidence(self, evaluation: Evaluation) -> Evidence:
        parts = tuple(term.evidence(evaluation) for term in self.weighted)
        total = NOTHING
        for term, part in zip(self.weighted, parts, strict=True):
            total += (term.weight or 0) * ((part.value or 0) if term.is_bare else part.ratio)
        value = self._bounds.apply(total)
        return Evidence.model_construct(kind="weighted", ratio=NOTHING, value=value, parts=parts)

    def formula(self, year: int) -> str:
        terms = (f"{percent(t.weight or 0)} × #{n}" for n, t in enumerate(self.weighted, 1))
        return self._bounds.formula(" + ".join(terms))

    def describe(self, wording: Wording) -> str:
        weights = wording.listed(percent(term.weight or 0) for term in self.weighted)
        return wording.say("weighted", weights=weights) + self._bounds.words(wording)
