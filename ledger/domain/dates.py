"""Month arithmetic, the trading calendar, and the windows counted on it."""

from calendar import monthrange
from collections.abc import Iterable, Mapping
from datetime import date, timedelta, timezone
from functools import lru_cache

# China has one zone and no summer time, so no time-zone database is needed.
BEIJING = timezone(timedelta(hours=8))
DAY = timedelta(days=1)


@lru_cache(4096)
def add_months(start: date, months: int) -> date:
    """Return the anniversary, clamped to the month's end. Count from the start, or it drifts."""
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return date(year, month + 1, min(start.day, monthrange(year, month + 1)[1]))


class TradingCalendar:
    """Weekdays, less the closures that the ledger holds."""

    def __init__(
        self, closures: Mapping[int, Iterable[date]], provisional: Iterable[int] = ()
    ) -> None:
        self.provisional_years = frozenset(provisional)
        self.years = frozenset(closures) - self.provisional_years  # those that are final
        self._closed = frozenset(day for days in closures.values() for day in days)

    def is_open(self, day: date) -> bool:
        return day.weekday() < 5 and day not in self._closed

    def is_provisional(self, day: date) -> bool:
        return day.year not in self.years

    def on_or_after(self, day: date) -> date:
        """Return the first trading day from `day` on."""
        while not self.is_open(day):
            day += DAY
        return day

    def before(self, day: date) -> date:
        """Return the last trading day before `day`."""
        day -= DAY
        while not self.is_open(day):
            day -= DAY
        return day

    def later_by(self, day: date, trading_days: int) -> date:
        """Return the day so many trading days after `day`."""
        for _ in range(trading_days):
            day = self.on_or_after(day + DAY)
        return day
