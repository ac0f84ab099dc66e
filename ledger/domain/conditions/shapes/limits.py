"""Pass-or-fail tests against a number that the plan states."""

from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.shape import Comparison, Measure, Threshold
from ledger.domain.conditions.wording import Wording
from ledger.domain.fields import Number


class _Limit(Threshold):
    @property
    def points(self) -> tuple[Fraction, ...]:
        return (getattr(self, self.key()),)

    @abstractmethod
    def passes(self, value: Fraction) -> bool: ...

    def compare(self, value: Fraction, measure: Measure, evaluation: Evaluation) -> Comparison:
        return Comparison(self.points[0], Fraction(self.passes(value)))

    def describe(self, wording: Wording) -> str:
        return wording.say(self.key(), limit=wording.number(self.points[0]))


@dataclass(frozen=True)
class AtLeast(_Limit):
    order = 10
    suits_count = True
    at_least: Number

    def passes(self, value: Fraction) -> bool:
        return value >= self.at_least


@dataclass(frozen=True)
class AtMost(_Limit):
    order = 11
    at_most: Number

    def passes(self, value: Fraction) -> bool:
        return value <= self.at_most


@dataclass(frozen=True)
class Above(_Limit):
    above: Number

    def passes(self, value: Fraction) -> bool:
        return value > self.above


@dataclass(frozen=True)
class Below(_Limit):
    below: Number

    def passes(self, value: Fraction) -> bool:
        return value < self.below
