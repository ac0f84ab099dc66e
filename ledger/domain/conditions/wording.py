"""Putting a condition into words, so that a user can hold it against the plan's own."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from ledger.domain.arithmetic import grouped, percent, rounded
from ledger.domain.conditions.evaluation import Evaluation
from ledger.language import Language, say

_HAIR = Fraction(1, 10**30)


@dataclass(frozen=True)
class Wording:
    language: Language
    evaluation: Evaluation  # for the year, and for the base years' figures where they are known
    round_ratio: Callable[[Fraction], Fraction] = Fraction
    as_percent: bool = False
    unit: str = ""  # follows a value that is no percentage

    def say(self, key: str, /, **details: object) -> str:
        return say(f"output.condition_{key}", self.language, **details)

    def listed(self, items: Iterable[object]) -> str:
        return self.say("comma").join(map(str, items))

    def number(self, value: Fraction) -> str:
        """Write a value of the measure in hand."""
        return percent(value) if self.as_percent else grouped(value) + self.unit

    def around(self, point: Fraction, amount: str, ratio_at: Callable[[Fraction], Fraction]) -> str:
        """Say what is earned just below a threshold, at it and, if that differs, just above."""
        under, further, at, over = (
            self.round_ratio(ratio_at(point + _HAIR * hairs)) for hairs in (-1, -2, 0, 1)
        )
        below = percent(rounded(under, 12))
        if under != further:  # on a slope
            below = self.say("nearly", ratio=below)
        details = {"point": self.number(point), "amount": amount, "below": below, "at": percent(at)}
        if rounded(over, 12) == rounded(at, 12):
            return self.say("around", **details)
        return self.say("around_and_above", **details, above=percent(rounded(over, 12)))
