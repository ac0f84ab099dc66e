"""What a part is charged month by month.

Only the cumulative cost is rounded, once for each month's end. Every longer period is a sum of
months, so all of them add up to the fen.
"""

from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from ledger.domain.arithmetic import fen
from ledger.domain.dates import DAY
from projections.expense.cohort import Cohort


@dataclass(frozen=True, slots=True)
class Month:
    """One month's expense, and the running total at its end, in fen."""

    end: date
    expense: int
    cumulative: int
    unvalued: frozenset[Cohort]  # those that would bear on the month if they had a value


def month_end(day: date) -> date:
    return day.replace(day=monthrange(day.year, day.month)[1])


def last_month_closed(as_of: date) -> date:
    """Return the latest month's end on or before `as_of`."""
    return (as_of + DAY).replace(day=1) - DAY


def months_of(cohorts: list[Cohort]) -> list[Month]:
    """Return the months from the first charge to the last, or the grant's if there is none."""
    months = list(_every_month(cohorts))
    charged = [index for index, month in enumerate(months) if month.expense or month.unvalued]
    return months[charged[0] : charged[-1] + 1] if charged else months[:1]


def _every_month(cohorts: list[Cohort]) -> Iterator[Month]:
    settles = {cohort: month_end(cohort.last_day()) for cohort in cohorts}
    costs = dict.fromkeys(cohorts, Fraction(0))
    units = dict(costs)
    end, before = month_end(min(cohort.granted_on for cohort in cohorts)), 0
    while running := [cohort for cohort in cohorts if end <= settles[cohort]]:
        unvalued = set()
        for cohort in running:
            costs[cohort] = cohort.cost_charged(end)
            if cohort.valuations:
                continue
            if (charged := cohort.grant_charge.units_charged(end)) != units[cohort]:
                units[cohort] = charged
                unvalued.add(cohort)
        cumulative = fen(sum(costs.values()))
        yield Month(end, cumulative - before, cumulative, frozenset(unvalued))
        end, before = month_end(end + DAY), cumulative
