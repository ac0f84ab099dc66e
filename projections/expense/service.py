"""A tranche's waiting period (等待期), and how much of it has been served."""

from calendar import isleap, monthrange
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from ledger.domain.dates import add_months
from ledger.domain.entries.accounting import FirstMonth, Spread


@dataclass(frozen=True, slots=True)
class ServicePeriod:
    """So many months from the grant, measured in calendar months or in days."""

    start: date
    months: int
    spread: Spread
    first_month: FirstMonth

    @property
    def end(self) -> date:
        return add_months(self.start, self.months)

    def ending_by(self, day: date) -> "ServicePeriod":
        """Return this period, cut short if need be to end in the month of `day`."""
        return replace(self, months=min(self.months, _months_between(self.start, day)))

    def served(self, month_end: date, since: date | None = None) -> Fraction:
        """Return the share that has run, of the whole period or of what was left on `since`."""
        length, elapsed = self._length, self._elapsed(month_end)
        # Twelfths of 365 days can outlast short months, and no charge follows the last month.
        if elapsed >= length or (self.spread == "days_365" and month_end >= self.end):
            return Fraction(1)
        before = self._elapsed_before(since) if since else 0
        return (elapsed - before) / (length - before)

    @property
    def _length(self) -> Fraction:
        if self.spread == "days_365":
            return Fraction(365 * self.months, 12)
        return Fraction(self.months if self.spread == "months" else (self.end - self.start).days)

    def _days_to(self, day: date) -> int:
        days = (day - self.start).days
        if self.spread != "days_365":
            return days
        years = filter(isleap, range(self.start.year, day.year + 1))
        return days - sum(self.start < date(year, 2, 29) <= day for year in years)

    def _elapsed(self, day: date) -> Fraction:
        """Count the days up to `day`, or the months up to the end of its month."""
        start = self.start
        if self.spread != "months":
            return Fraction(self._days_to(day) + (self.spread == "days_inclusive"))
        return _weight_of_month(start, self.first_month) + _months_between(start, day)

    def _elapsed_before(self, change: date) -> Fraction:
        if self.spread != "months":
            return Fraction(self._days_to(change))
        # `whole`, `half` and `none` describe where the grant fell in its month, not the change.
        rule = self.first_month if self.first_month == "prorated" else usual_first_month(change)
        return max(self._elapsed(change) - _weight_of_month(change, rule), Fraction(0))


def usual_first_month(day: date) -> FirstMonth:
    """Count from the nearer end of the month."""
    return "whole" if day.day <= 15 else "none"


def _weight_of_month(day: date, rule: FirstMonth) -> Fraction:
    if rule == "prorated":
        days = monthrange(day.year, day.month)[1]
        return Fraction(days - day.day, days)
    return {"whole": Fraction(1), "half": Fraction(1, 2), "none": Fraction(0)}[rule]


def _months_between(earlier: date, later: date) -> int:
    return (later.year - earlier.year) * 12 + later.month - earlier.month
