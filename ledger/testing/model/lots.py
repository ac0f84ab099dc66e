"""Shares of one tranche that are treated alike."""

from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from .exact import half_up


@dataclass(frozen=True)
class Resolution:
    """A board's resolution. Its prices are for a share as held at the end of `priced_on`."""

    day: date
    priced_on: date
    market_price: Fraction | None = None
    price: Fraction | None = None  # only an opening lot states it


@dataclass(eq=False)
class Lot:
    quantity: int = 0
    cash: Fraction = Fraction(0)  # dividends withheld
    received: Fraction = Fraction(0)  # dividends paid, which a repurchase deducts
    cause: str | None = None
    basis: str | None = None  # the board's choice
    lapsed_on: date = date.min
    resolution: Resolution | None = None

    def take(self, quantity: int) -> "Lot":
        """Remove so many shares with their part of the dividends, and return them."""
        share = Fraction(quantity, self.quantity or 1)
        cash, received = half_up(self.cash * share), half_up(self.received * share)
        self.quantity -= quantity
        self.cash -= cash
        self.received -= received
        return replace(self, quantity=quantity, cash=cash, received=received)
