"""Entries that bear only on the share-based payment expense."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Annotated, Literal, TypeVar

from ledger.domain.arithmetic import percent, plain
from ledger.domain.entries.base import PartEntry
from ledger.domain.fields import (
    Decimals,
    Key,
    Months,
    NonNegative,
    Ordinal,
    Positive,
    Price,
    Ratio,
)
from ledger.domain.one_or_each import OneOrEach
from ledger.problems import Problem, problem

Method = Literal["intrinsic", "black_scholes", "given"]
FirstMonth = Literal["whole", "half", "none", "prorated"]
Spread = Literal["months", "days", "days_inclusive"]
Holders = Literal["officers", "others"]

_PER_TRANCHE = ("volatility", "rate", "term_years", "unit_values", "service_months")
_PUT = ("put_years", "put_volatility", "put_rate")
_NEEDED = {
    "intrinsic": ("spot",),
    "black_scholes": ("spot", "volatility", "rate"),
    "given": ("unit_values",),
}
_UNUSED = {
    "intrinsic": ("volatility", "rate", "term_years", "unit_values"),
    "black_scholes": ("unit_values",),
    "given": ("volatility", "rate", "term_years", "grant_price", *_PUT),
}
# Within these, a float holds every decimal that is kept of a model's result.
_VOLATILITIES = (Fraction(1, 10_000), Fraction(3))
_YEARS = (Fraction(1, 100), Fraction(50))
_HIGHEST_SPOT = 100_000
_Value = TypeVar("_Value")


def of_tranche(values: tuple[_Value, ...], tranche: int) -> _Value:
    """Return a tranche's own value, or the one that was given for all."""
    return values[tranche - 1 if len(values) > 1 else 0]


class Valuation(PartEntry):
    """What one unit of a round was worth on its grant date, whenever that is recorded."""

    type: Literal["valuation"]
    method: Method
    schedule: Key | None = None
    applies_to: Holders | None = None
    spot: Price | None = None
    grant_price: Price | None = None  # by default, the round's price on its grant date
    volatility: tuple[Positive, ...] = ()
    rate: tuple[Ratio, ...] = ()
    term_years: tuple[Positive, ...] = ()  # by default, each tranche's wait
    dividend_yield: Annotated[tuple[Ratio, ...], OneOrEach()] = (Fraction(0),)
    # A restriction on sale costs what an at-the-money put for its length would.
    put_years: Positive | None = None
    put_volatility: Positive | None = None
    put_rate: Ratio | None = None
    unit_values: tuple[NonNegative, ...] = ()
    unit_decimals: Decimals | None = None
    first_month: FirstMonth | None = None
    spread: Spread | None = None
    service_months: tuple[Months, ...] | None = None  # by default, each tranche's wait
    compounding: Literal["continuous", "annual"] | None = None

    @property
    def list_lengths(self) -> dict[str, int]:
        """The length of each list that must have one value for each tranche."""
        lengths = {name: len(given) for name in _PER_TRANCHE if (given := getattr(self, name))}
        if len(self.dividend_yield) > 1:
            lengths["dividend_yield"] = len(self.dividend_yield)
        return lengths

    def fits(self, tranches: int) -> bool:
        """Tell whether the lists suit a schedule of so many tranches."""
        return all(length == tranches for length in self.list_lengths.values())

    @property
    def needs_grant_price(self) -> bool:
        return self.method != "given" and self.grant_price is None

    def problems(self) -> Iterator[Problem]:
        stated = {name for name, value in self.__dict__.items() if value not in (None, ())}
        has_put = self.method != "given" and not stated.isdisjoint(_PUT)
        for name in _NEEDED[self.method] + _PUT * has_put:
            if name not in stated:
                yield problem("missing_field", name)
        # An input that is passed over in silence would be taken to have counted.
        for name in _UNUSED[self.method]:
            if name in stated:
                yield problem("does_not_apply", name, other=self.method)
        if has_put or self.method == "black_scholes":
            yield from self._model_problems()
        elif any(self.dividend_yield):
            yield problem("does_not_apply", "dividend_yield", other=self.method)
        elif self.compounding:
            yield problem("does_not_apply", "compounding", other=self.method)
        if self.first_month and self.spread not in (None, "months"):
            yield problem("does_not_apply", "first_month", other=f"spread: {self.spread}")

    def _model_problems(self) -> Iterator[Problem]:
        if self.spot and self.spot > _HIGHEST_SPOT:
            yield problem("out_of_range", "spot", value=self.spot, low=0, high=_HIGHEST_SPOT)
        for code, spell, (low, high), name, of_put in (
            ("implausible_volatility", percent, _VOLATILITIES, "volatility", "put_volatility"),
            ("out_of_range", plain, _YEARS, "term_years", "put_years"),
        ):
            values = {f"{name}[{n}]": value for n, value in enumerate(getattr(self, name), 1)}
            for field, value in (values | {of_put: getattr(self, of_put)}).items():
                if value is not None and not low <= value <= high:
                    yield problem(code, field, value=spell(value), low=spell(low), high=spell(high))


class Estimate(PartEntry):
    """The share of what is unvested that the company expects to vest."""

    type: Literal["estimate"]
    ratio: Ratio
    tranche: Ordinal | None = None
    schedule: Key | None = None
