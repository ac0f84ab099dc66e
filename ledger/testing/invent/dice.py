"""Choices that favour the values on which rounding and limits turn."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import TypeVar

from ledger.testing.model.state import Data

T = TypeVar("T")
PEOPLE = ("E1", "E2", "E3", "E4")
BASES = ("grant_price", "with_interest", "lower_of_market")


def decimal(value: Fraction, places: int = 2) -> str:
    """Cut to so many places."""
    whole, part = divmod(abs(int(value * 10**places)), 10**places)
    return f"{'-' * (value < 0)}{whole}.{part:0{places}}"


class Dice:
    def __init__(self, random: Random) -> None:
        self.random = random

    def between(self, low: int, high: int) -> int:
        return self.random.randint(low, high)

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.between(0, len(choices) - 1)]

    def one_in(self, count: int) -> bool:
        return self.between(1, count) == count

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return self.random.sample(items, len(items))

    def sometimes(self, count: int, /, **choices: Sequence[object]) -> Data:
        """Each field one time in `count`, with one of its choices."""
        return {name: self.pick(values) for name, values in choices.items() if self.one_in(count)}

    def price(self, places: int = 2) -> str:
        """Often close to par, where the floors are."""
        top = self.pick([60, 60, 20, 2])
        return decimal(Fraction(self.between(10**places, top * 10**places), 10**places), places)

    def quantity(self) -> int:
        return self.between(1, self.pick([30_000, 30_000, 999, 20]))

    def up_to(self, held: int) -> int:
        """Now and then one too many, which the ledger must refuse."""
        some = self.between(1, max(held, 1))
        return max(self.pick([some, some, some, some, held, held, 1, held + 1]), 1)
