"""Entries that bear only on the share-based payment expense."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from ledger.domain.entries.base import PartEntry
from ledger.domain.fields import Decimals, Key, NonNegative, Ordinal, Positive, Price, Ratio
from ledger.problems import Problem, problem


class Valuation(PartEntry):
    type: Literal["valuation"]
    method: Literal["intrinsic", "black_scholes", "given"]
    schedule: Key | None = None
    spot: Price | None = None
    volatility: tuple[Positive, ...] = ()
    rate: tuple[Ratio, ...] = ()
    dividend_yield: Ratio = Fraction(0)
    unit_values: tuple[NonNegative, ...] = ()
    unit_decimals: Decimals | None = None
    first_month: Literal["whole", "none", "prorated"] | None = None

    def faults(self) -> Iterator[Problem]:
        needed = {
            "intrinsic": ["spot"],
            "black_scholes": ["spot", "volatility", "rate"],
            "given": ["unit_values"],
        }
        for name in needed[self.method]:
            if not getattr(self, name):
                yield problem("missing_field", name)


class Estimate(PartEntry):
    """The share of what is unvested that the company expects to vest."""

    type: Literal["estimate"]
    ratio: Ratio
    tranche: Ordinal | None = None
    schedule: Key | None = None
