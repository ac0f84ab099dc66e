"""Deposit interest on a repurchase (银行同期存款利息)."""

from collections.abc import Iterator
from fractions import Fraction

from ledger.domain.fields import Flag, Model, Ordinal, Ratio
from ledger.problems import Problem, problem


class Rate(Model):
    under_years: Ordinal | None = None
    rate: Ratio


class Interest(Model):
    """Stored with the plan, so it never shifts under it."""

    rates: tuple[Rate, ...] = (
        Rate.model_construct(under_years=2, rate=Fraction("0.015")),
        Rate.model_construct(under_years=3, rate=Fraction("0.021")),
        Rate.model_construct(under_years=None, rate=Fraction("0.0275")),
    )
    days_in_year: Ordinal = 365
    round_price: Flag = True

    def problems(self, path: str) -> Iterator[Problem]:
        *bounded, last = [rate.under_years for rate in self.rates] or [0]
        if last is not None or bounded != sorted({years for years in bounded if years}):
            yield problem("bad_rates", f"{path}.rates")
