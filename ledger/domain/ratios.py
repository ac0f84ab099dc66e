"""How a plan rounds the company ratio, and how it may add the three levels' scores."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from ledger.domain.arithmetic import half_up, percent, scaled
from ledger.domain.bands import Step, as_ratio, band_problems, ratio_by
from ledger.domain.fields import Decimals, Model, Ratio
from ledger.problems import Problem, problem

RoundingMode = Literal["down", "half_up"]


def whole_shares(quantity: int, ratio: Fraction, mode: RoundingMode | None) -> int:
    """Multiply a quantity by a ratio. The fraction is dropped unless `mode` says otherwise."""
    if mode == "half_up":
        return half_up(quantity * ratio.numerator, ratio.denominator)
    return scaled(quantity, ratio)


class RatioRounding(Model):
    decimals: Decimals  # of a percent
    mode: RoundingMode = "half_up"

    @property
    def unit(self) -> Fraction:
        return Fraction(1, 10 ** (self.decimals + 2))

    def apply(self, ratio: Fraction) -> Fraction:
        return whole_shares(self.unit.denominator, ratio, self.mode) * self.unit


class Weights(Model):
    company: Ratio
    unit: Ratio = Fraction(0)
    individual: Ratio = Fraction(0)

    def problems(self, path: str) -> Iterator[Problem]:
        if (total := self.company + self.unit + self.individual) != 1:
            yield problem("weights_not_whole", path, total=percent(total))


class Blend(Model):
    """The levels' ratios are weighted and added (考核总分), where most plans multiply them."""

    weights: Weights
    without_unit: Weights | None = None
    steps: tuple[Step, ...] | None = None

    def problems(self, path: str) -> Iterator[Problem]:
        yield from self.weights.problems(f"{path}.weights")
        if self.without_unit:
            yield from self.without_unit.problems(f"{path}.without_unit")
            if self.without_unit.unit:
                yield problem("does_not_apply", f"{path}.without_unit.unit", other="without_unit")
        elif self.weights.unit:
            yield problem("missing_field", f"{path}.without_unit")
        yield from percentage_step_problems(self.steps, f"{path}.steps")

    def ratio(self, company: Fraction, unit: Fraction | None, individual: Fraction) -> Fraction:
        weights = self.without_unit if unit is None and self.without_unit else self.weights
        total = weights.company * company + weights.unit * (unit or 0)
        total += weights.individual * individual
        return ratio_by(self.steps, total) if self.steps else as_ratio(total)


def percentage_step_problems(steps: tuple[Step, ...] | None, path: str) -> Iterator[Problem]:
    """Check steps on a measure that runs to about 100%, where `80` is a slip for `80%`."""
    if steps == ():
        yield problem("empty_value", path)
    elif (top := max((step.start for step in steps or ()), default=0)) > 2:
        yield problem("attainment_too_high", path, written=top, read=percent(top))
    else:
        yield from band_problems(steps or (), path)
