"""One tranche of awards that are all charged alike, and its cumulative cost on any day."""

from calendar import monthrange
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from ledger.domain.entries.accounting import Estimate, FirstMonth, Holders, Valuation
from projections.expense.pricing import UnitValue, unit_value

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
        return unit_value(entry, self.tranche, self.wait_months, price)

    def expected_ratio(self, day: date) -> Fraction:
        """The latest estimate, and of one day's the narrowest."""
        latest = max(
            (entry for entry in reversed(self.estimates) if entry.date <= day),
            key=lambda e: (e.date, bool(e.tranche), bool(e.schedule), bool(e.round)),
            default=None,
        )
        return Fraction(1) if latest is None else latest.ratio

    def wait(self, day: date) -> int:
        """An amendment counts only if it favours the holder, so a wait never grows."""
        return min([self.wait_months, *(n for since, n in self.amended_waits if since <= day)])

    def first_month(self, day: date) -> FirstMonth:
        entry = self.valuation(day)
        if entry and entry.first_month:
            return entry.first_month
        return "whole" if self.granted_on.day <= 15 else "none"

    def served(self, month_end: date) -> Fraction:
        """The share of the wait that has run."""
        start, wait = self.granted_on, self.wait(month_end)
        days = monthrange(start.year, start.month)[1]
        first = {"whole": days, "none": 0, "prorated": days - start.day}
        months = Fraction(first[self.first_month(month_end)], days)
        months += (month_end.year - start.year) * 12 + month_end.month - start.month
        return Fraction(1) if months >= wait else months / wait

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
        return over_wait * self.served(month_end) + at_once

    def cost_charged(self, month_end: date) -> Fraction:
        entry = self.valuation(month_end)
        return self.units_charged(month_end) * self.value(entry).net if entry else Fraction(0)

    @property
    def last_news(self) -> date:
        entries = [*self.valuations, *self.estimates]
        return max([self.granted_on, *self.changes, *(entry.date for entry in entries)])
