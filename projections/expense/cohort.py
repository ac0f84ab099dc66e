"""One tranche of awards that are all charged alike, and its cumulative cost on any day."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ledger.domain.arithmetic import total
from ledger.domain.entries.accounting import Holders, Valuation
from ledger.domain.events import Event
from projections.expense.charge import Charge, Move, Settlement, Standing
from projections.expense.outlook import Outlook
from projections.expense.pricing import UnitValue, unit_value
from projections.expense.service import ServicePeriod, usual_first_month


class CohortKey(NamedTuple):
    plan: str
    part: str
    round: str
    schedule: str
    holders: Holders
    opened_on: date | None  # for opening balances


class Payout(NamedTuple):
    """One person's compensation for cancelled units, in yuan. What equity bears is no expense."""

    event: Event
    participant: str
    units: int
    from_equity: Fraction
    expense: Fraction


@dataclass(eq=False)
class Cohort:
    """Quantities are grant-date units. Each method sees only what had happened by its day."""

    key: CohortKey
    tranche: int
    tranches: int
    granted_on: date
    wait_months: int  # as granted
    outlook: Outlook
    price: Decimal | None = None  # on the grant date, which an opening balance does not state
    moves: dict[str, Sequence[Move]] = field(default_factory=dict)  # by participant
    amended_waits: list[tuple[date, int]] = field(default_factory=list)
    valuations: list[Valuation] = field(default_factory=list)  # in the order of the fold
    modifications: list[Charge] = field(default_factory=list)
    payouts: list[Payout] = field(default_factory=list)
    # The model is slow. Each value is held with its entry, so that the entry's id stays its own.
    _values: dict[object, tuple[Valuation, UnitValue]] = field(default_factory=dict)

    def only(self, participants: Collection[str]) -> "Cohort":
        """Return these people's part of the cohort. The parts' costs sum exactly to the whole."""
        charge = self.grant_charge.only(participants)
        part = replace(
            self,
            moves=dict(charge.moves),
            modifications=[charge.only(participants) for charge in self.modifications],
            payouts=[paid for name in participants for paid in self._payouts_to.get(name, ())],
        )
        vars(part)["grant_charge"] = charge
        return part

    @cached_property
    def _payouts_to(self) -> dict[str, list[Payout]]:
        found = defaultdict(list)
        for payout in self.payouts:
            found[payout.participant].append(payout)
        return found

    def is_covered_by(self, entry: Valuation) -> bool:
        """Tell whether a valuation of its round speaks of this class, and can price it."""
        return (
            entry.schedule in (None, self.key.schedule)
            and entry.applies_to in (None, self.key.holders)
            and entry.fits(self.tranches)
            and not (entry.needs_grant_price and self.key.opened_on and self.price is None)
        )

    def valuation(self, day: date) -> Valuation | None:
        """Return the narrowest, then the latest. The first reaches back to the grant."""
        if not self.valuations:
            return None
        day = max(day, self.valuations[0].date)
        return max(
            (entry for entry in reversed(self.valuations) if entry.date <= day),
            key=lambda entry: entry.narrowness,
        )

    def grant_price(self, entry: Valuation | None) -> Decimal | None:
        return (entry and entry.grant_price) or self.price

    def value(self, entry: Valuation) -> UnitValue:
        """Value one unit as on the grant date."""
        price = self.grant_price(entry) or 0
        if (key := (id(entry), price)) not in self._values:
            years = Fraction(self.wait_months, 12)
            self._values[key] = entry, unit_value(entry, self.tranche, years, Fraction(price))
        return self._values[key][1]

    def grant_value(self, day: date, entry: Valuation | None = None) -> Fraction:
        """Return one unit's value without the increases, by `entry` or the valuation in force."""
        if (entry := entry or self.valuation(day)) is None:
            return Fraction(0)
        value = self.value(entry).net
        # Values that revise a modified award are its whole value, the increases included.
        if entry.method == "given" and entry.date > self.valuations[0].date:
            value -= self.increases(entry.date)
        return max(value, Fraction(0))

    def increases(self, day: date) -> Fraction:
        """Return what modifications have added to one unit's value."""
        added = (c for c in self.modifications if c.kind == "value_increase")
        return sum((c.unit_value(day) for c in added if (c.spread_from or day) <= day), Fraction(0))

    def period(self, day: date, standing: Standing = "unchecked") -> ServicePeriod:
        """Return the period over which the cost is spread. No amendment lengthens it."""
        entry, months = self.valuation(day), self.wait_months
        if entry and entry.service_months:
            months = entry.service_months[self.tranche - 1]
        # Service beyond the stated wait, such as the time to registration, outlasts a shorter one.
        beyond = max(months - self.wait_months, 0)
        months = min([months, *(n + beyond for since, n in self.amended_waits if since <= day)])
        if (expected := self.outlook.service_months(day)) is not None:
            # Units that have passed their check no longer wait for a target to be met.
            months = expected if standing == "unchecked" else min(months, expected)
        spread = (entry and entry.spread) or "months"
        first_month = (entry and entry.first_month) or usual_first_month(self.granted_on)
        return ServicePeriod(
            self.granted_on, months, spread, first_month if spread == "months" else "prorated"
        )

    @cached_property
    def granted(self) -> int:
        new = (move.units for moves in self.moves.values() for move in moves if not move.source)
        return int(sum(new))

    @cached_property
    def grant_charge(self) -> Charge:
        """The charge for the grant-date value."""
        return Charge("grant", self.moves, self.outlook, self.grant_value, self.period)

    @property
    def lacks_value(self) -> bool:
        """Whether units were granted that no valuation covers."""
        new = (move.units for moves in self.moves.values() for move in moves if not move.source)
        return not self.valuations and any(new)

    @property
    def charges(self) -> list[Charge]:
        """All that it bears. Until the round is valued, that is nothing."""
        return [self.grant_charge, *self.modifications] if self.valuations else []

    def cost_charged(self, month_end: date) -> Fraction:
        """Return the cumulative expense in yuan, unrounded, with that of any compensation."""
        charged = total(charge.cost_charged(month_end) for charge in self.charges)
        return charged + self.paid_over(month_end) if self.payouts else charged

    def total_cost(self, day: date) -> Fraction:
        """Return what will have been charged in the end, if there is no further news."""
        return sum((charge.total_cost(day) for charge in self.charges), self.paid_over(day))

    def paid_over(self, day: date) -> Fraction:
        """Return the compensation paid above the cancelled units' value. No reserve holds it."""
        return sum((p.expense for p in self.payouts if p.event.entry.date <= day), Fraction(0))

    def settlements(self) -> Iterator[Settlement]:
        """Yield the cost of what was settled, once for each charge that the units bore."""
        for charge in self.charges:
            yield from charge.settlements()

    def last_day(self) -> date:
        """Return the day after which the cost no longer changes."""
        days = [charge.last_day() for charge in (self.grant_charge, *self.modifications)]
        days += (entry.date for entry in self.valuations)
        days += (since for since, _ in self.amended_waits)
        days += (payout.event.entry.date for payout in self.payouts)
        return max(days)
