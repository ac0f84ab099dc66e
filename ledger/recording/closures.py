"""The exchanges' closures that this version knows, as `calendar` entries.

They are copied into a ledger, so no answer depends on the version that is installed.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from ledger.domain.dates import TradingCalendar
from ledger.domain.entries.company import Calendar
from ledger.domain.events import Event
from ledger.problems import Problem, problem, refusal

Entries = list[dict[str, object]]

_FIRST_YEAR = 2007  # before this, the exchanges' closures differ from the public holidays
# Later years are provisional, as the exchanges can also close on a working day.
_CONFIRMED_THROUGH = 2026
_EXCHANGES_ONLY = ("2024-02-09",)
# Public holidays on weekdays that the holiday library lacks: 国办发明电〔2026〕10号.
_ANNOUNCED = (
    "2027-01-01",
    *("2027-02-05", "2027-02-08", "2027-02-09", "2027-02-10", "2027-02-11", "2027-02-12"),
    "2027-04-05",
    *("2027-05-03", "2027-05-04", "2027-05-05"),
    "2027-06-09",
    "2027-09-15",
    *("2027-10-01", "2027-10-04", "2027-10-05", "2027-10-06", "2027-10-07"),
)


def installed_closures() -> dict[int, dict[str, object]]:
    """Return a `calendar` entry for each year that this version knows."""
    from chinese_calendar.constants import holidays

    closures = defaultdict(list)
    for day in sorted({*holidays, *map(date.fromisoformat, _EXCHANGES_ONLY + _ANNOUNCED)}):
        if day.year >= _FIRST_YEAR and day.weekday() < 5:
            closures[day.year].append(day)
    return {
        year: {
            "type": "calendar",
            # A year still to come is dated in the last one, so no new ledger holds a future entry.
            "date": date(min(year, _CONFIRMED_THROUGH), 1, 1),
            "year": year,
            "closed": days,
            "provisional": year > _CONFIRMED_THROUGH or None,
        }
        for year, days in closures.items()
    }


def closures_to_take(live: Iterable[Event], year: int | None = None) -> Entries:
    """Return the installed years that a ledger lacks, or has as provisional and are now final.

    Naming a `year` also replaces different days, but never final ones with provisional ones.
    """
    installed = installed_closures()
    if year is not None and year not in installed:
        known = {"first": min(installed), "last": max(installed)}
        raise refusal("closures_not_installed", "year", year=year, **known)
    events = sorted(live, key=lambda event: event.id)
    held = {e.entry.year: e.entry for e in events if isinstance(e.entry, Calendar)}

    def is_wanted(number: int, entry: dict[str, object]) -> bool:
        if (old := held.get(number)) is None:
            return True
        if bool(old.provisional) != bool(entry["provisional"]):
            return bool(old.provisional)
        return number == year and list(old.closed) != entry["closed"]

    return [e for n, e in installed.items() if year in (None, n) and is_wanted(n, e)]


def closure_notices(new: Iterable[Event], days: TradingCalendar) -> Iterator[tuple[Event, Problem]]:
    """Yield a notice at the first entry of each year whose closures are unknown or provisional."""
    told = set(days.years)
    for event in new:
        year = event.entry.date.year
        if year not in told and event.entry.type not in ("calendar", "void"):
            told.add(year)
            code = "closures_provisional" if year in days.provisional_years else "closures_unknown"
            yield event, problem(code, "date", date=event.entry.date, year=year)
