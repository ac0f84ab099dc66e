"""How much a part holds and has left to grant, with the history that led there.

An opening balance tells of a grant made long ago. The history lets it be drawn on its own day.
"""

from datetime import date
from fractions import Fraction
from math import prod
from operator import add
from typing import NamedTuple

from ledger.domain.arithmetic import round_down_cumulatively, scaled


class Counts(NamedTuple):
    """A part's quantities, or a change in them."""

    size: int = 0
    ungranted: int = 0  # not counting the reserve
    reserve: int = 0
    # The two quantities in the plan's terms, as adjusted. No grant moves these.
    planned: int = 0
    planned_reserve: int = 0

    @classmethod
    def of(cls, quantity: int, reserve: int) -> "Counts":
        return cls(quantity, quantity - reserve, reserve, quantity, reserve)

    def plus(self, other: "Counts") -> "Counts":
        return tuple.__new__(Counts, map(add, self, other))

    def times(self, factor: Fraction) -> "Counts":
        ungranted, reserve = round_down_cumulatively([self.ungranted, self.reserve], factor)
        planned = scaled(self.planned, factor), scaled(self.planned_reserve, factor)
        return Counts(scaled(self.size, factor), ungranted, reserve, *planned)


class Supply:
    """Within one day, factors and other changes come before grants."""

    def __init__(self, announced: Counts) -> None:
        self.now = self._announced = announced
        self._steps: list[tuple[date, Fraction | Counts]] = []
        self._grants: dict[date, Counts] = {}

    def change(self, day: date, step: Fraction | Counts) -> None:
        """Multiply the quantities by a factor, or add to them, on any day up to today."""
        self._steps.append((day, step))
        self._steps.sort(key=lambda item: item[0])
        self.now = self.on(date.max)

    def draw(self, day: date, change: Counts) -> None:
        """Note a grant of any day up to today."""
        self._grants[day] = self._grants[day].plus(change) if day in self._grants else change
        is_latest = not self._steps or self._steps[-1][0] <= day
        self.now = self.now.plus(change) if is_latest else self.on(date.max)

    def on(self, day: date) -> Counts:
        """Return the quantities at the end of a day."""
        counts = self._announced
        for when, step in sorted([*self._steps, *self._grants.items()], key=lambda item: item[0]):
            if when <= day:
                counts = counts.plus(step) if isinstance(step, Counts) else counts.times(step)
        return counts

    def growth(self, since: date = date.min, until: date = date.max) -> Fraction:
        """Return what one share at the end of `since` had become by the end of `until`."""
        steps = (step for day, step in self._steps if since < day <= until)
        return prod((step for step in steps if isinstance(step, Fraction)), start=Fraction(1))
