"""What time alone does: whatever is still live lapses when its window or its grace ends."""

from collections.abc import Iterator
from datetime import date
from heapq import heappop, heappush
from typing import NamedTuple

from ledger.domain.award import Award
from ledger.domain.company_calendar import CompanyCalendar
from ledger.domain.dates import DAY
from ledger.domain.terms import Basis
from ledger.domain.trail import Trail
from ledger.domain.tranche import Tranche


class Expiry(NamedTuple):
    """A tranche that is due to lapse. Any other cause than `expired` ends a leaver's grace."""

    award: Award
    tranche: Tranche
    cause: str = "expired"
    basis: Basis | None = None


class Expiries:
    """The expiries still to come, by the day at whose start they happen."""

    def __init__(self, calendar: CompanyCalendar, trail: Trail) -> None:
        self._calendar, self._trail = calendar, trail
        self._by_day: dict[date, list[Expiry]] = {}
        self._days: list[date] = []
        self.overdue = False  # one was added for today or earlier

    def __iter__(self) -> Iterator[tuple[date, Expiry]]:
        for day in sorted(self._by_day):
            for expiry in self._by_day[day]:
                yield day, expiry

    def set_windows(self, award: Award) -> None:
        """Work out an award's windows: at grant, and again on registration or amendment."""
        schedule = award.schedule
        starts = {"grant": award.granted_on, "registration": award.registered_on}
        start = starts[schedule.own_start]
        if schedule.shared_start and award.counted_from:
            start = award.counted_from
        wait_from = starts[schedule.lock_from] if schedule.lock_from else start
        later = award.pool.plan.terms.windows_a_day_later
        for tranche, terms in zip(award.tranches, schedule.tranches, strict=True):
            window = self._calendar.window(start, wait_from, terms.months, later)
            if window.closes and window.closes != tranche.window.closes:
                self.add(window.closes + DAY, Expiry(award, tranche))
            tranche.window = window

    def add(self, day: date, expiry: Expiry) -> None:
        if day not in self._by_day:
            self._by_day[day] = []
            heappush(self._days, day)
        self._by_day[day].append(expiry)
        self.overdue |= day <= self._trail.today

    def end_graces(self, award: Award) -> None:
        """Drop an award's grace periods, as when a leaver comes back."""
        for due in self._by_day.values():
            due[:] = [item for item in due if item.award is not award or item.cause == "expired"]

    def advance(self, day: date) -> None:
        """Move to the start of `day`, lapsing what runs out on the way."""
        trail, pending = self._trail, self._days
        trail.keeps_lines = trail.wanted is not None and trail.wanted.when(day, None)
        while pending and pending[0] <= day:
            due = heappop(pending)
            trail.today, trail.event = max(due, trail.today), None
            for award, tranche, cause, basis in self._by_day.pop(due):
                closes = tranche.window.closes
                # An amendment may have moved the window since this expiry was added.
                if cause != "expired" or (closes is not None and closes < due):
                    award.lapse(tranche, tranche.live.quantity, cause, basis)
        trail.today, self.overdue = day, False
