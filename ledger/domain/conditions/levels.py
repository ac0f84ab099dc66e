"""A figure of the results over some years: its sum, its mean, or its ratio to another."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ledger.domain.arithmetic import approximately
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.wording import Wording
from ledger.problems import problem

_ROOT_SCALE = 10**40


@dataclass(frozen=True)
class Level:
    metrics: Sequence[str]  # added together
    divisor: str | None
    years: Sequence[int]
    summed: bool  # or else averaged
    by_year: bool  # each year's ratio is taken before the mean

    def value(self, evaluation: Evaluation) -> Fraction | None:
        if self.divisor is None:
            total = evaluation.total(self.metrics, self.years)
            return total if total is None or self.summed else total / len(self.years)
        spans = [[year] for year in self.years] if self.by_year else [self.years]
        ratios = [self._ratio(evaluation, self.divisor, span) for span in spans]
        known = [ratio for ratio in ratios if ratio is not None]
        return sum(known, Fraction(0)) / len(spans) if len(known) == len(spans) else None

    def _ratio(self, evaluation: Evaluation, name: str, years: Sequence[int]) -> Fraction | None:
        total, divisor = evaluation.total(self.metrics, years), evaluation.total([name], years)
        if divisor is not None and divisor <= 0:
            shown = approximately(divisor)
            evaluation.lack(problem("base_not_positive", metric=name, years=years, base=shown))
            return None
        return None if total is None or divisor is None else total / divisor

    @property
    def _name(self) -> str:
        return f"({' + '.join(self.metrics)})" if len(self.metrics) > 1 else self.metrics[0]

    def formula(self) -> str:
        over = "" if len(self.years) == 1 else "sum " if self.summed else "mean "
        span = f"[{over}{', '.join(map(str, self.years))}]"
        if self.divisor is None:
            return self._name + span
        if self.by_year:
            return f"({self._name} ÷ {self.divisor}){span}"
        return f"({self._name}{span} ÷ {self.divisor}{span})"

    def words(self, wording: Wording) -> str:
        if len(self.years) == 1:
            key = "ratio" if self.divisor else "level"
        elif self.divisor:
            key = "mean_of_ratios" if self.by_year else "pooled"
        else:
            key = "sum" if self.summed else "mean"
        years = wording.listed(self.years)
        return wording.say(key, metric=self._name, divisor=self.divisor, years=years)


def root(value: Fraction, degree: int) -> Fraction:
    """Take a root: exact if it is rational, else rounded down far past any threshold's digits."""
    if value <= 0:
        return Fraction(0)  # a loss has no rate of growth: it counts as −100%
    scale = value.denominator * _ROOT_SCALE
    power = value.numerator * scale**degree // value.denominator
    low, high = 0, 1 << (power.bit_length() // degree + 1)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if middle**degree <= power else (low, middle)
    return Fraction(low, scale)
