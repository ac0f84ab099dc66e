"""A cost that is spread over a wait: a value for each unit, and each holder's units."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cache, cached_property
from typing import Literal, NamedTuple

from ledger.domain.arithmetic import total
from ledger.domain.events import Event
from projections.expense.outlook import Outlook
from projections.expense.service import ServicePeriod

# `unchecked` and `passed` units are charged over the wait; the other two at once. An estimate
# applies to `unchecked`, and to `cut_short` as it stood on the day of the cancellation.
Standing = Literal["unchecked", "passed", "cut_short", "accelerated"]
# `cost_carried` is the cost of cancelled awards that goes on under their replacement.
# `value_replaced` takes those awards' value off the replacement's own.
Kind = Literal["grant", "value_increase", "value_decrease", "cost_carried", "value_replaced"]
Units = int | Fraction
_HELD_AS: tuple[Standing, ...] = ("unchecked", "passed", "accelerated")


@dataclass(slots=True)
class Move:
    """Units that change their standing. With no source they are new; with no target, forfeited."""

    day: date
    units: Units
    source: Standing | None
    target: Standing | None
    event: Event | None = None
    settles: bool = False  # they were exercised, unlocked or delivered


class Expected(NamedTuple):
    """The units that bear cost."""

    unchecked: Fraction
    passed: Fraction
    at_once: Fraction

    @property
    def total(self) -> Fraction:
        return self.unchecked + self.passed + self.at_once


class Settlement(NamedTuple):
    """The whole cost, in yuan, of the units that were settled by one day's events."""

    day: date
    moved_in: bool  # they are opening balances
    cost: Fraction


@dataclass(frozen=True, eq=False)
class Charge:
    """Quantities are grant-date units. Each method sees only what had happened by its day."""

    kind: Kind
    moves: Mapping[str, Sequence[Move]]  # by participant
    outlook: Outlook
    unit_value: Callable[[date], Fraction]
    period: Callable[[date, Standing], ServicePeriod]
    spread_from: date | None = None  # by default, the start of the period
    event: Event | None = None  # the modification or replacement behind it

    def only(self, participants: Iterable[str]) -> "Charge":
        """Return the part of the charge that falls on these people."""
        part = replace(self, moves={p: self.moves[p] for p in participants if p in self.moves})
        vars(part)["_rate"] = self._rate  # a unit costs the same, whoever holds it
        return part

    def expected(self, day: date) -> Expected:
        """Return the units that bear cost, after the estimate in force."""
        unchecked, passed, at_once = self._held(day)
        return Expected(unchecked * self.outlook.ratio(day), Fraction(passed), Fraction(at_once))

    def units_charged(self, month_end: date) -> Fraction:
        """Return the units expected to vest, each weighted by the share of its wait served."""
        return self._charged(month_end, valued=False)

    def cost_charged(self, month_end: date) -> Fraction:
        """Return the cumulative cost in yuan, unrounded."""
        return self._charged(month_end, valued=True)

    def total_cost(self, day: date) -> Fraction:
        """Return what will have been charged in the end, if there is no further news."""
        return self.expected(day).total * self.unit_value(day)

    def settlements(self) -> Iterator[Settlement]:
        """Yield the cost of exercises, unlocks and deliveries, at the unit value of their day."""
        settled: dict[tuple[date, bool, date], Units] = defaultdict(int)
        for moves in self.moves.values():
            for move in moves:
                if move.settles and move.event:
                    entry = move.event.entry
                    settled[entry.date, entry.type == "opening_balance", move.day] += move.units
        for (day, moved_in, valued_on), units in settled.items():
            yield Settlement(day, moved_in, units * self.unit_value(valued_on))

    def last_day(self) -> date:
        """Return the day after which the cost no longer changes."""
        days = [day for day, _ in self._changes]
        days += (entry.date for entry in self.outlook.estimates)
        return max([self.period(date.max, "unchecked").end, *days])

    def _held(self, day: date) -> tuple[Units, Units, Units]:
        """Return the units that are unchecked, that have passed, and that are charged at once."""
        held: dict[Standing, Units] = defaultdict(int)
        for (when, standing), units in self._changes.items():
            if units and when <= day:
                cancelled = standing == "cut_short"
                held[standing] += (
                    units * self.outlook.ratio_if_cancelled(when) if cancelled else units
                )
        return held["unchecked"], held["passed"], held["cut_short"] + held["accelerated"]

    def _charged(self, month_end: date, *, valued: bool) -> Fraction:
        held = zip(self._held(month_end), _HELD_AS, strict=True)
        return total(self._rate(month_end, each, valued) * units for units, each in held if units)

    @cached_property
    def _rate(self) -> Callable[[date, Standing, bool], Fraction]:
        """How much of one unit has been charged by a month's end, or else its cost in yuan."""

        @cache
        def rate(month_end: date, standing: Standing, valued: bool) -> Fraction:
            share = self.outlook.ratio(month_end) if standing == "unchecked" else Fraction(1)
            if share and standing != "accelerated":
                share *= self.period(month_end, standing).served(month_end, self.spread_from)
            return share * self.unit_value(month_end) if valued else share

        return rate

    @cached_property
    def _changes(self) -> dict[tuple[date, Standing], Units]:
        changes: dict[tuple[date, Standing], Units] = defaultdict(int)
        for moves in self.moves.values():
            for move in moves:
                if move.source:
                    changes[move.day, move.source] -= move.units
                if move.target:
                    changes[move.day, move.target] += move.units
        return changes
