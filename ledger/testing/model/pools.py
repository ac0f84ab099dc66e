"""What a part has left to grant."""

from dataclasses import dataclass
from fractions import Fraction
from math import floor

from .exact import round_down_cumulatively


@dataclass
class Pool:
    # The whole part and its reserve, as the terms would state them today.
    quantity: int
    reserve: int
    size: int  # the whole part, with what a shared reserve has moved in or out
    ungranted: int
    reserve_left: int
    factor: Fraction = Fraction(1)  # what one share of the announcement has become
    # Once balances have come in, the ledger infers the quantities until an `opening_pool` states
    # them. The model does not follow it there: the invariant of moving in tests that.
    moved_in: bool = False
    inferred: bool = False

    @classmethod
    def announced(cls, quantity: int, reserve: int) -> "Pool":
        return cls(quantity, reserve, quantity, quantity - reserve, reserve)

    def adjust(self, factor: Fraction) -> None:
        self.factor *= factor
        self.quantity, self.reserve = floor(self.quantity * factor), floor(self.reserve * factor)
        self.size = floor(self.size * factor)
        left = self.ungranted * factor, self.reserve_left * factor
        self.ungranted, self.reserve_left = round_down_cumulatively(left)

    def grow(self, size: int, reserve: int) -> None:
        """Add to the whole and to the reserve within it."""
        self.size += size
        self.quantity += size
        self.reserve += reserve
        self.reserve_left += reserve
        self.ungranted += size - reserve
