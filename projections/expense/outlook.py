"""What the company expects of a tranche: how much of it will vest, and when."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction

from ledger.domain.entries.accounting import Estimate, expected_ratio, latest_estimate, of_tranche


@dataclass(slots=True, eq=False)
class Outlook:
    tranche: int
    estimates: list[Estimate] = field(default_factory=list)  # in the order of the fold
    # On each day of a cancellation, the most that the results recorded by then could vest.
    achievable: dict[date, Fraction] = field(default_factory=dict)

    def ratio(self, day: date) -> Fraction:
        """Return the share of the unchecked units that is expected to vest."""
        return expected_ratio(self._made_by(day))

    def ratio_if_cancelled(self, day: date) -> Fraction:
        """Return the share that a cancellation speeds up. What has already failed is not in it."""
        return min(self.ratio(day), self.achievable.get(day, Fraction(1)))

    def service_months(self, day: date) -> int | None:
        """Return the expected length of the wait, if that has been revised."""
        latest = latest_estimate(e for e in self._made_by(day) if e.service_months)
        if latest is None or latest.service_months is None:
            return None
        return of_tranche(latest.service_months, self.tranche)

    def _made_by(self, day: date) -> Iterable[Estimate]:
        return (entry for entry in self.estimates if entry.date <= day)
