"""A table of thresholds, each with the ratio that it earns (阶梯)."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ledger.domain.bands import Step, band_of, band_problems, bands_in_words, in_order, ratio_by
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.shape import Comparison, Measure, Threshold
from ledger.domain.conditions.wording import Wording
from ledger.problems import Problem


@dataclass(frozen=True)
class Steps(Threshold):
    order = 12
    suits_count = True
    steps: tuple[Step, ...]

    @property
    def points(self) -> tuple[Fraction, ...]:
        return tuple({step.start for step in self.steps})

    def problems(self, path: str, year: int | None) -> Iterator[Problem]:
        return band_problems(self.steps, f"{path}.steps")

    def compare(self, value: Fraction, measure: Measure, evaluation: Evaluation) -> Comparison:
        deciding = band_of(self.steps, value) or in_order(self.steps)[0]
        return Comparison(deciding.start, ratio_by(self.steps, value))

    def describe(self, wording: Wording) -> str:
        bands = bands_in_words(self.steps, wording.number, wording.language)
        return wording.say("steps", bands=bands)
