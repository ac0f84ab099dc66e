"""The dates that hold whatever the as-of date: closures, report dates and material events."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache

from ledger.domain.dates import DAY, TradingCalendar, add_months
from ledger.domain.entries.company import Calendar, MaterialEvent, ReportDate
from ledger.domain.events import Event
from ledger.domain.terms import Blackout

# The month and day on which each period ends, and the last on which its report may come out.
_REPORTING = {"Q1": ((3, 31), (4, 30)), "H1": ((6, 30), (8, 31)), "Q3": ((9, 30), (10, 31))}


@dataclass(frozen=True, slots=True)
class Window:
    """The days on which a tranche can be settled. An end is None until the award is registered."""

    opens: date | None = None
    closes: date | None = None
    provisional: bool = False

    def has_opened(self, day: date) -> bool:
        return self.opens is not None and self.opens <= day


@dataclass(frozen=True, slots=True)
class BlackoutPeriod:
    """A blackout (敏感期), both days included."""

    first: date
    last: date
    kind: str
    event: Event


class CompanyCalendar:
    def __init__(self, events: Iterable[Event]) -> None:
        years: dict[int, Calendar] = {}
        self._published: dict[str, date] = {}
        self._sensitive: list[Event] = []
        for event in sorted(events, key=lambda event: event.id):
            entry = event.entry
            if isinstance(entry, Calendar):
                years[entry.year] = entry
            elif isinstance(entry, ReportDate | MaterialEvent):
                self._sensitive.append(event)
            if isinstance(entry, ReportDate) and entry.covers:
                self._published[entry.covers] = entry.date
        self.trading = TradingCalendar(
            {year: entry.closed for year, entry in years.items()},
            (year for year, entry in years.items() if entry.provisional),
        )
        # A round's many awards all share a few windows.
        self.window = cache(self._window)
        self.blackouts: Callable[[Blackout], tuple[BlackoutPeriod, ...]] = cache(
            lambda rule: tuple(self._blackouts(rule))
        )

    def _window(
        self, start: date | None, wait_from: date | None, months: tuple[int, int], later: bool
    ) -> Window:
        if start is None:
            return Window()
        shift = DAY * later
        closes = self.trading.before(add_months(start, months[1]) + shift)
        if wait_from is None:
            return Window(None, closes, self.trading.is_provisional(closes))
        opens = self.trading.on_or_after(add_months(max(start, wait_from), months[0]) + shift)
        return Window(opens, closes, any(map(self.trading.is_provisional, (opens, closes))))

    def is_published(self, period: str, day: date) -> bool | None:
        """Tell whether a period's report was out by `day`. None if only its date could tell."""
        if period in self._published:
            return self._published[period] <= day
        year = int(period[:4])
        if quarter := period[4:]:
            ends, due = (date(year, *when) for when in _REPORTING[quarter])
        else:
            ends, due = date(year, 12, 31), date(year + 1, 4, 30)
        return None if ends < day < due else day >= due

    def _blackouts(self, rule: Blackout) -> Iterator[BlackoutPeriod]:
        for event in self._sensitive:
            entry = event.entry
            if isinstance(entry, ReportDate) and (days := getattr(rule, entry.kind)):
                counted_from = entry.date
                if entry.scheduled and entry.kind in ("annual", "half_year"):
                    counted_from = min(entry.scheduled, entry.date)
                last = entry.date if entry.kind in rule.through_publication else entry.date - DAY
                yield BlackoutPeriod(counted_from - DAY * days, last, entry.kind, event)
            elif isinstance(entry, MaterialEvent):
                last = date.max
                if entry.disclosed:
                    last = self.trading.later_by(
                        entry.disclosed, rule.trading_days_after_disclosure
                    )
                yield BlackoutPeriod(entry.date, last, entry.type, event)
