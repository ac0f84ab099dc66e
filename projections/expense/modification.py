"""A change of terms in the holders' favour: the increase in value, over the rest of the wait."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.entries.accounting import Valuation, of_tranche
from ledger.domain.events import Event
from projections.expense.charge import Charge
from projections.expense.cohort import Cohort
from projections.expense.holding import Snapshot
from projections.expense.pricing import unit_value


@dataclass(frozen=True, slots=True)
class Modification:
    """A valuation of one cohort on the day that its terms changed."""

    cohort: Cohort
    event: Event
    entry: Valuation
    old_price: Decimal
    new_price: Decimal
    live: list[Snapshot]

    def charge(self) -> Charge:
        """Return the charge on the units that were live. A decrease in value charges nothing."""
        cohort, increase = self.cohort, self._increase()
        return Charge(
            "value_increase" if increase >= 0 else "value_decrease",
            {held.holding.participant: held.moves() for held in self.live},
            cohort.outlook,
            lambda _: max(increase, Fraction(0)),
            cohort.period,
            self.entry.date,
            self.event,
        )

    def _increase(self) -> Fraction:
        """Return the change in the value of one grant-date unit."""
        entry, cohort = self.entry, self.cohort
        if entry.unit_values_before:
            before = of_tranche(entry.unit_values_before, cohort.tranche)
        elif entry.method != "given" and entry.grant_price in (None, self.new_price):
            before = self._value_at(self.old_price)
        else:
            return cohort.value(entry).net - self._value_in_force(entry.date)
        # Those values are for a share as held that day, after any bonus issue.
        shares, units = sum(h.shares for h in self.live), sum(h.units for h in self.live)
        return (self._value_at(self.new_price) - before) * shares / units

    def _value_at(self, price: Decimal) -> Fraction:
        days_left = max((self.cohort.period(self.entry.date).end - self.entry.date).days, 0)
        years = Fraction(days_left, 365)
        return unit_value(self.entry, self.cohort.tranche, years, Fraction(price)).net

    def _value_in_force(self, day: date) -> Fraction:
        # A value for everyone is compared with the earlier one for everyone, or a class's own
        # discount would be taken for an increase.
        alike = [
            earlier
            for earlier in reversed(self.cohort.valuations)
            if earlier.date <= day and earlier.narrowness <= self.entry.narrowness
        ]
        entry = max(alike, key=lambda earlier: earlier.narrowness, default=None)
        return self.cohort.grant_value(day, entry) + self.cohort.increases(day)
