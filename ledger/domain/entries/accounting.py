"""Entries that bear only on the share-based payment expense."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from ledger.domain.arithmetic import percent, plain
from ledger.domain.entries.base import PartEntry
from ledger.domain.fields import Decimals, Key, NonNegative, Ordinal, Positive, Price, Ratio
from ledger.problems import Problem, problem

Method = Literal["intrinsic", "black_scholes", "given"]
FirstMonth = Literal["whole", "none", "prorated"]
Holders = Literal["officers", "others"]

PER_TRANCHE = ("volatility", "rate", "term_years", "unit_values")
_PUT = ("put_years", "put_volatility", "put_rate")
_NEEDED = {
    "intrinsic": ("spot",),
    "black_scholes": ("spot", "volatility", "rate"),
    "given": ("unit_values",),
}
_UNUSED = {
    "intrinsic": PER_TRANCHE,
    "black_scholes": ("unit_values",),
    "given": ("volatility", "rate", "term_years", "grant_price", *_PUT),
}
# Within these, a float holds every decimal that is kept of a model's result.
_VOLATILITIES = (Fraction(1, 10_000), Fraction(3))
_YEARS = (Fraction(1, 100), Fraction(50))
_HIGHEST_SPOT = 100_000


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
    dividend_yield: Ratio = Fraction(0)
    # A restriction on sale costs what an at-the-money put for its length would.
    put_years: Positive | None = None
    put_volatility: Positive | None = None
    put_rate: Ratio | None = None
    unit_values: tuple[NonNegative, ...] = ()
    unit_decimals: Decimals | None = None
    first_month: FirstMonth | None = None

    def fits(self, tranches: int) -> bool:
        return all(len(getattr(self, name)) in (0, tranches) for name in PER_TRANCHE)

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
        elif self.dividend_yield:
            yield problem("does_not_apply", "dividend_yield", other=self.method)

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
