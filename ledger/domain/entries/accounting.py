"""Entries that bear only on the share-based payment expense."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Annotated, Literal, TypeVar

from ledger.domain.arithmetic import percent, plain
from ledger.domain.entries.base import PartEntry
from ledger.domain.fields import (
    Cash,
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
Spread = Literal["months", "days", "days_inclusive", "days_365"]
Holders = Literal["officers", "others"]
UnitValues = Annotated[tuple[NonNegative, ...], OneOrEach()]

_COMPANY_ACTS = frozenset({"termination", "tranche_cancellation", "change_of_control"})
# Even within one of those acts, these causes are a condition failed and not a cancellation.
_FAILURES = frozenset({"at_fault", "company_target"})
# A holder who stays in service fails no vesting condition, whichever side ends the award.
_CANCELLING_REASONS = frozenset({"withdrew", "company_cut"})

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


def is_cancellation(entry_type: str | None, cause: str) -> bool:
    """Tell whether a loss is a cancellation under CAS 11, and not a vesting condition failed."""
    return cause in _CANCELLING_REASONS or (entry_type in _COMPANY_ACTS and cause not in _FAILURES)


def of_tranche(values: tuple[_Value, ...], tranche: int) -> _Value:
    """Return a tranche's own value, or the one that was given for all."""
    return values[tranche - 1 if len(values) > 1 else 0]


class Valuation(PartEntry):
    """What one unit of a round was worth on its grant date, or on the day of a modification."""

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
    unit_values_before: UnitValues | None = None  # just before a modification

    @property
    def list_lengths(self) -> dict[str, int]:
        """The length of each list that must have one value for each tranche."""
        lengths = {name: len(given) for name in _PER_TRANCHE if (given := getattr(self, name))}
        for name in ("dividend_yield", "unit_values_before"):
            if len(given := getattr(self, name) or ()) > 1:
                lengths[name] = len(given)
        return lengths

    @property
    def narrowness(self) -> tuple[bool, bool]:
        """Of two valuations that cover one award, the one for which this is greater wins."""
        return self.applies_to is not None, self.schedule is not None

    def fits(self, tranches: int) -> bool:
        """Tell whether the lists suit a schedule of so many tranches."""
        return all(length == tranches for length in self.list_lengths.values())

    @property
    def needs_grant_price(self) -> bool:
        return self.method != "given" and not (self.grant_price or self.unit_values_before)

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
        if self.unit_values_before:
            for name in sorted(stated & {"first_month", "spread", "service_months", "grant_price"}):
                yield problem("does_not_apply", name, other="unit_values_before")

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
    """The share of what is unvested that the company expects to vest, or how long it will wait."""

    type: Literal["estimate"]
    ratio: Ratio | None = None
    tranche: Ordinal | None = None
    schedule: Key | None = None
    service_months: Annotated[tuple[Months, ...], OneOrEach()] | None = None

    def problems(self) -> Iterator[Problem]:
        if self.ratio is None and self.service_months is None:
            yield problem("missing_field", "ratio")
        if self.tranche and (given := len(self.service_months or ())) > 1:
            yield problem("one_a_tranche", "service_months", given=given, count=[1])


def latest_estimate(estimates: Iterable[Estimate]) -> Estimate | None:
    """Return the latest, and of one day's the narrowest. They come in the order of the fold."""
    return max(
        reversed(list(estimates)),
        key=lambda e: (e.date, bool(e.tranche), bool(e.schedule), bool(e.round)),
        default=None,
    )


def expected_ratio(estimates: Iterable[Estimate]) -> Fraction:
    """Return the ratio of the latest estimate that states one. With none, all is expected."""
    latest = latest_estimate(entry for entry in estimates if entry.ratio is not None)
    return Fraction(1) if latest is None or latest.ratio is None else latest.ratio


class Compensation(PartEntry):
    """Cash paid to holders for awards that were cancelled."""

    type: Literal["compensation"]
    participant: Key | None = None
    schedule: Key | None = None
    cash: Cash
    unit_values_before: UnitValues  # just before the cancellation

    @property
    def cancelled_in(self) -> tuple[str, str]:
        """The plan and part of the cancelled awards."""
        return self.plan, self.part


class Replacement(PartEntry):
    """A round that the company names as the replacement (替代) of one that it cancelled."""

    type: Literal["replacement"]
    old_plan: Key
    old_part: Key
    old_round: Key | None = None
    unit_values_before: UnitValues  # of the old awards, just before their cancellation

    @property
    def cancelled_in(self) -> tuple[str, str]:
        """The plan and part of the cancelled awards."""
        return self.old_plan, self.old_part
