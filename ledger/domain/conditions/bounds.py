"""The last steps of working out a measure: a floor, a cap and rounding."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ledger.domain.arithmetic import percent, rounded
from ledger.domain.conditions.shape import HIGH_PERCENTAGE
from ledger.domain.conditions.wording import Wording
from ledger.problems import Problem, problem


class Bounds(NamedTuple):
    zero_below: Fraction | None
    cap: Fraction | None
    decimals: int | None  # of a percent

    def apply(self, value: Fraction) -> Fraction:
        if self.zero_below is not None and value < self.zero_below:
            value = Fraction(0)
        if self.cap is not None:
            value = min(value, self.cap)
        return value if self.decimals is None else Fraction(rounded(value, self.decimals + 2))

    @property
    def _unit(self) -> Fraction:
        return Fraction(1, 10 ** ((self.decimals or 0) + 2))

    def least_reaching(self, point: Fraction) -> Fraction:
        """Return the value from which rounding gives `point` or more."""
        if self.decimals is None:
            return point
        return (ceil(point / self._unit) - Fraction(1, 2)) * self._unit

    def problems(self, path: str) -> Iterator[Problem]:
        for name, value in (("zero_below", self.zero_below), ("cap", self.cap)):
            if value is not None and value >= HIGH_PERCENTAGE:
                shown = {"written": value, "read": percent(value)}
                yield problem("attainment_too_high", f"{path}.{name}", **shown)
        if self.cap is not None and (self.zero_below or 0) > self.cap:
            shown = {"floor": percent(self.zero_below or 0), "cap": percent(self.cap)}
            yield problem("floor_over_cap", f"{path}.zero_below", **shown)

    def formula(self, inner: str) -> str:
        if self.zero_below is not None:
            inner = f"zero_below({inner}, {percent(self.zero_below)})"
        if self.cap is not None:
            inner = f"min({inner}, {percent(self.cap)})"
        return inner if self.decimals is None else f"round({inner}, {percent(self._unit)})"

    def words(self, wording: Wording) -> str:
        unit = None if self.decimals is None else self._unit
        stated = {"zero_below": self.zero_below, "cap": self.cap, "round_percent": unit}
        return "".join(wording.say(k, value=percent(v)) for k, v in stated.items() if v is not None)
