"""The period that earnings per share are asked for, and the choices that go with it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from ledger.domain import parsing
from ledger.domain.dates import DAY, add_months
from ledger.domain.fields import Number, Positive, Price, Year
from ledger.problems import refusal
from projections.expense.months import month_end
from projections.options import like, one_of
from projections.reporting import Request

REQUIRED = ("year", "profit", "shares")
OPTIONS: dict[str, Callable[[object], object]] = {
    "year": like(Year),
    "profit": like(Number),
    "shares": like(Positive),
    "average_price": like(Price),
    "sampling": one_of("month_ends", "week_ends"),
    "weighting": one_of("by_days", "by_months"),
    "unearned_cost": one_of("type1_only", "all_awards"),
    "approved_on": parsing.day,
}


@dataclass(frozen=True, slots=True)
class Period:
    """The year, or its part up to the as-of date. Shares are counted as held on `basis_day`."""

    start: date
    end: date
    basis_day: date
    profit: Fraction
    shares: Fraction
    average_price: Fraction | None
    sampling: str
    weighting: str
    unearned_cost: str

    def weight(self, first: date, gone: date | None = None) -> Fraction:
        """Return the share of the period from `first` to the eve of `gone`, or to the end."""
        whole = self._place(self.end + DAY) - self._place(self.start)
        part = self._place(gone or self.end + DAY) - self._place(max(first, self.start))
        return Fraction(max(part, 0), whole) if whole else Fraction(gone is None)

    def price_days(self, first: date) -> Iterator[date]:
        """Yield the days whose closes make the average, from `first` if that is in the period."""
        day = max(first, self.start)
        while day <= self.end:
            last = (
                month_end(day) if self.sampling == "month_ends" else day + DAY * (6 - day.weekday())
            )
            yield min(last, self.end)
            day = last + DAY

    def _place(self, day: date) -> int:
        if self.weighting == "by_days":
            return day.toordinal()
        nearest = add_months(day.replace(day=1), day.day > 15)
        return nearest.year * 12 + nearest.month


def period_of(request: Request) -> Period:
    given = request.given
    for name in REQUIRED:
        if name not in given:
            raise refusal("missing_field", name)
    start = date(given["year"], 1, 1)
    end = min(start.replace(month=12, day=31), request.as_of)
    basis_day = given.get("approved_on", end)
    if end < start:
        raise refusal("dates_out_of_order", "year", earlier="year", later="as_of")
    if not end <= basis_day <= request.as_of:
        raise refusal("approval_out_of_period", "approved_on", end=end, as_of=request.as_of)
    return Period(
        start,
        end,
        basis_day,
        given["profit"],
        given["shares"],
        Fraction(given["average_price"]) if "average_price" in given else None,
        given.get("sampling", "month_ends"),
        given.get("weighting", "by_days"),
        given.get("unearned_cost", "type1_only"),
    )
