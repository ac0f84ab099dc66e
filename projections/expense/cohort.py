"""One tranche of awards that are all charged alike, and its cumulative cost on any day."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from ledger.domain.entries.accounting import Estimate, Holders, Valuation
from projections.expense.pricing import UnitValue, unit_value
from projections.expense.service import ServicePeriod, usual_first_month

# `unchecked` and `passed` units are charged over the wait; the other two at once. An estimate
# applies to `unchecked`, and to `cut_short` as it stood on the day of the cancellation.
Standing = Literal["unchecked", "passed", "cut_short", "accelerated"]


class CohortKey(NamedTuple):
    plan: str
    part: str
    round: str
    schedule: str
    holders: Holders
    opened_on: date | None  # for opening balances


@dataclass(slots=True, eq=False)
class Cohort:
    """Quantities are grant-date units. Each method sees only what had happened by its day."""

    key: CohortKey
    tranche: int
    tranches: int
    granted_on: date
    wait_months: int  # as granted
    price: Decimal | None = None  # on the grant date, which an opening balance does not state
    granted: int = 0
    changes: dict[date, Counter[Standing]] = field(default_factory=lambda: defaultdict(Counter))
    amended_waits: list[tuple[date, int]] = field(default_factory=list)
    # Both in the order of the fold.
    valuations: list[Valuation] = field(default_factory=list)
    estimates: list[Estimate] = field(default_factory=list)

    def offer(self, entry: Valuation) -> None:
        """Takes a valuation of its round, if that speaks of this class and can price it."""
        if (
            entry.schedule in (None, self.key.schedule)
            and entry.applies_to in (None, self.key.holders)
            and entry.fits(self.tranches)
            and not (entry.needs_grant_price and self.key.opened_on)
        ):
            self.valuations.append(entry)

    def valuation(self, day: date) -> Valuation | None:
        """The narrowest, then the latest. The first reaches back to the grant that it values."""
        if not self.valuations:
            return None
        day = max(day, self.valuations[0].date)
        return max(
            (entry for entry in reversed(self.valuations) if entry.date <= day),
            key=lambda entry: (entry.applies_to is not None, entry.schedule is not None),
        )

    def grant_price(self, entry: Valuation | None) -> Decimal | None:
        return (entry and entry.grant_price) or self.price

    def value(self, entry: Valuation) -> UnitValue:
        price = Fraction(self.grant_price(entry) or 0)
        return unit_value(entry, self.tranche, Fraction(self.wait_months, 12), price)

    def expected_ratio(self, day: date) -> Fraction:
        """The latest estimate, and of one day's the narrowest."""
        latest = max(
            (entry for entry in reversed(self.estimates) if entry.date <= day),
            key=lambda e: (e.date, bool(e.tranche), bool(e.schedule), bool(e.round)),
            default=None,
        )
        return Fraction(1) if latest is None else latest.ratio

    def period(self, day: date) -> ServicePeriod:
        """Return the period over which the cost is spread. No amendment lengthens it."""
        entry, months = self.valuation(day), self.wait_months
        if entry and entry.service_months:
            months = entry.service_months[self.tranche - 1]
        # Service beyond the stated wait, such as the time to registration, outlasts a shorter one.
        beyond = max(months - self.wait_months, 0)
        months = min([months, *(n + beyond for since, n in self.amended_waits if since <= day)])
        spread = (entry and entry.spread) or "months"
        first_month = (entry and entry.first_month) or usual_first_month(self.granted_on)
        return ServicePeriod(
            self.granted_on, months, spread, first_month if spread == "months" else "prorated"
        )

    def expected(self, day: date) -> tuple[Fraction, Fraction]:
        """The units that bear cost: those charged over the wait, and those charged at once."""
        held: Counter[Standing] = Counter()
        at_once = Fraction(0)
        for when, change in self.changes.items():
            if when <= day:
                held.update(change)
                if "cut_short" in change:
                    at_once += change["cut_short"] * self.expected_ratio(when)
        over_wait = held["unchecked"] * self.expected_ratio(day) + held["passed"]
        return over_wait, at_once + held["accelerated"]

    def units_charged(self, month_end: date) -> Fraction:
        if month_end < self.granted_on:
            return Fraction(0)
        over_wait, at_once = self.expected(month_end)
        return over_wait * self.period(month_end).served(month_end) + at_once

    def cost_charged(self, month_end: date) -> Fraction:
        entry = self.valuation(month_end)
        return self.units_charged(month_end) * self.value(entry).net if entry else Fraction(0)

    @property
    def last_day(self) -> date:
        """The day after which the cost no longer changes."""
        entries = [*self.valuations, *self.estimates]
        news = max([self.granted_on, *self.changes, *(entry.date for entry in entries)])
        amended = (since for since, _ in self.amended_waits)
        return max(news, self.period(news).end, *amended)
