"""A cost that is spread over a wait: a value for each unit, and each holder's units."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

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


class Move(NamedTuple):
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
    """The whole cost, in yuan, of the units that one person settled in one event."""

    event: Event
    participant: str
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

    def only(self, participants: Container[str]) -> "Charge":
        """Return the part of the charge that falls on these people."""
        return replace(self, moves={p: m for p, m in self.moves.items() if p in participants})

    def expected(self, day: date) -> Expected:
        """Return the units that bear cost, after the estimate in force."""
        held: dict[Standing, Fraction] = defaultdict(Fraction)
        for (when, standing), units in self._changes.items():
            if when <= day:
                cancelled = standing == "cut_short"
                held[standing] += (
                    units * self.outlook.ratio_if_cancelled(when) if cancelled else units
                )
        return Expected(
            held["unchecked"] * self.outlook.ratio(day),
            held["passed"],
            held["cut_short"] + held["accelerated"],
        )

    def units_charged(self, month_end: date) -> Fraction:
        """Return the units expected to vest, each weighted by the share of its wait served."""
        unchecked, passed, charged = self.expected(month_end)
        if unchecked:
            charged += unchecked * self._served(month_end, "unchecked")
        if passed:
            charged += passed * self._served(month_end, "passed")
        return charged

    def cost_charged(self, month_end: date) -> Fraction:
        """Return the cumulative cost in yuan, unrounded."""
        return self.units_charged(month_end) * self.unit_value(month_end)

    def total_cost(self, day: date) -> Fraction:
        """Return what will have been charged in the end, if there is no further news."""
        return self.expected(day).total * self.unit_value(day)

    def settlements(self) -> Iterator[Settlement]:
        """Yield the cost of each exercise, unlock and delivery, at the unit value of its day."""
        for participant, moves in self.moves.items():
            for move in moves:
                if move.settles and move.event:
                    cost = move.units * self.unit_value(move.day)
                    yield Settlement(move.event, participant, cost)

    def last_day(self) -> date:
        """Return the day after which the cost no longer changes."""
        days = [day for day, _ in self._changes]
        days += (entry.date for entry in self.outlook.estimates)
        return max([self.period(date.max, "unchecked").end, *days])

    def _served(self, month_end: date, standing: Standing) -> Fraction:
        return self.period(month_end, standing).served(month_end, self.spread_from)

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
