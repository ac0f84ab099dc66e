"""Finding the conventions under which a valuation gives the announcement's table of expense."""

from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import product
from typing import Any

from pydantic import ValidationError

from ledger.announcements.forecasts import Forecast
from ledger.domain.entries.accounting import FirstMonth, Spread, Valuation
from projections.expense.pricing import unit_value
from projections.expense.service import ServicePeriod

# Inputs are printed rounded, so a table that was worked from the full figures differs a little.
_TOLERANCES = (Fraction(0), Fraction(1, 2000))
_PRICINGS: tuple[dict[str, Any], ...] = (
    {},
    {"unit_decimals": 2},
    {"unit_decimals": 4},
    {"unit_decimals": 3},
    {"compounding": "annual"},
    {"compounding": "annual", "unit_decimals": 2},
)


@dataclass(frozen=True)
class Award:
    price: Fraction
    tranches: list[tuple[int, Fraction]]  # the months of its wait, and its shares


@dataclass(frozen=True)
class Fit:
    settings: dict[str, Any]
    granted: date
    difference: Fraction  # the largest in any year, in yuan


def fit(inputs: dict[str, Any], award: Award, forecast: Forecast) -> Fit | None:
    """Return the plainest convention that fits to the last digit, or else one that nearly does."""
    spreads = [
        (settings, day, _served(settings, day, award)) for settings, day in _spreads(forecast)
    ]
    pricings = _PRICINGS if inputs["method"] == "black_scholes" else _PRICINGS[:1]
    fits = []
    for pricing in pricings:
        if not (costs := _costs(inputs | pricing, award)):
            return None
        for settings, day, served in spreads:
            worked = {
                year: sum(map(Fraction.__mul__, costs, shares)) for year, shares in served.items()
            }
            years = worked.keys() | forecast.years.keys()
            difference = max(
                abs(worked.get(y, 0) - forecast.years.get(y, Fraction(0))) for y in years
            )
            fits.append(Fit(pricing | settings, day, difference))
    total = sum(forecast.years.values())
    for tolerance in _TOLERANCES:
        close = [each for each in fits if each.difference <= forecast.step + total * tolerance]
        if close:
            plain = [
                each
                for each in close
                if not each.settings.keys() & {"unit_decimals", "compounding"}
            ]
            return min(plain or close, key=lambda each: each.difference) if tolerance else close[0]
    return None


def _costs(inputs: dict[str, Any], award: Award) -> list[Fraction]:
    """Return each tranche's cost, or nothing for inputs that the ledger would refuse."""
    known = {"type": "valuation", "date": date(2000, 1, 1), "plan": "P", "part": "P"}
    try:
        entry = Valuation.model_validate(known | inputs)
    except ValidationError:
        return []
    if any(entry.problems()) or not award.price:
        return []
    return [
        unit_value(entry, place, Fraction(months, 12), award.price).net * shares
        for place, (months, shares) in enumerate(award.tranches, 1)
    ]


def _spreads(forecast: Forecast) -> Iterator[tuple[dict[str, Any], date]]:
    """Yield each way of counting the time, with a day of grant that goes with it."""
    year, month, day = forecast.assumed or (min(forecast.years), None, None)
    for each in [month] if month else range(1, 13):
        last = monthrange(year, each)[1]
        stated = day if day and day <= last else None
        for rule, usual in (("whole", 1), ("none", last), ("half", 15)):
            yield {"first_month": rule}, date(year, each, stated or usual)
        spreads = ({"spread": name} for name in ("days", "days_inclusive", "days_365"))
        counts = ({"first_month": "prorated"}, *spreads)
        days = [stated] if stated else [1, 15, last] if month else []
        for settings, on in product(counts, days):
            yield settings, date(year, each, on)


def _served(settings: dict[str, Any], granted: date, award: Award) -> dict[int, list[Fraction]]:
    """Return the share of each tranche's cost that falls in each year."""
    spread: Spread = settings.get("spread", "months")
    first_month: FirstMonth = settings.get("first_month", "whole")
    periods = [ServicePeriod(granted, months, spread, first_month) for months, _ in award.tranches]
    shares, before = {}, [Fraction(0)] * len(periods)
    for year in range(granted.year, periods[-1].end.year + 1):
        now = [period.served(date(year, 12, 31)) for period in periods]
        shares[year], before = list(map(Fraction.__sub__, now, before)), now
    return shares
