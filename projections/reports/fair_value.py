"""The working behind the expense: each tranche's unit value, the units expected, and its cost."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import fen, yuan
from ledger.domain.entries.accounting import FirstMonth, Holders, Method
from projections.expense.cohort import Cohort
from projections.expense.months import last_month_closed
from projections.expense.pricing import shown
from projections.expense.tracking import cohorts_by_part
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class TrancheValue:
    """Quantities are as on the grant date. A tranche with no valuation has no value or cost.

    `unit_value` and the costs take in any modification, which `report modifications` shows apart.
    """

    plan: str
    part: str
    round: str
    schedule: str
    applies_to: Holders | None
    tranche: int
    granted_on: date
    wait_months: int
    first_month: FirstMonth
    grant_price: Decimal | None
    method: Method | None = None
    valued_on: date | None = None
    gross_value: Decimal | None = None
    put_discount: Decimal | None = None
    unit_value: Decimal | None = None
    granted: int = 0
    expected_units: Decimal = Decimal(0)
    total_cost: Decimal | None = None
    booked: Decimal | None = None
    months_served: Decimal | None = None  # of `wait_months`, by the last month that has ended


class _RunningTotal:
    """Rounds a column so that it sums to its exact total rounded, as the expense report does."""

    def __init__(self) -> None:
        self._exact = Fraction(0)

    def add(self, amount: Fraction) -> Decimal:
        before = fen(self._exact)
        self._exact += amount
        return yuan(fen(self._exact) - before)


def _rows(request: Request) -> Iterator[TrancheValue]:
    for cohorts in cohorts_by_part(request).values():
        yield from _part(cohorts, request.as_of)


def _part(cohorts: list[Cohort], as_of: date) -> Iterator[TrancheValue]:
    # Officers and others share a row unless their valuations tell them apart.
    alike: dict[TrancheValue, list[Cohort]] = defaultdict(list)
    for cohort in cohorts:
        alike[_terms(cohort, as_of)].append(cohort)
    costs, bookings, closed = _RunningTotal(), _RunningTotal(), last_month_closed(as_of)
    for row in sorted(alike, key=_order):
        members = alike[row]
        units = sum((c.grant_charge.expected(as_of).total for c in members), Fraction(0))
        granted = sum(cohort.granted for cohort in members)
        row = replace(row, granted=granted, expected_units=shown(units))
        if any(cohort.valuations or cohort.paid_over(as_of) for cohort in members):
            booked = sum((cohort.cost_charged(closed) for cohort in members), Fraction(0))
            cost = sum((cohort.total_cost(as_of) for cohort in members), Fraction(0))
            row = replace(row, total_cost=costs.add(cost), booked=bookings.add(booked))
        yield row


def _terms(cohort: Cohort, as_of: date) -> TrancheValue:
    entry, period = cohort.valuation(as_of), cohort.period(as_of)
    served = max(period.served(last_month_closed(as_of)), Fraction(0))  # none before the grant
    row = TrancheValue(
        *cohort.key[:4],
        entry.applies_to if entry else None,
        cohort.tranche,
        cohort.granted_on,
        period.months,
        period.first_month,
        cohort.grant_price(entry),
        months_served=shown(served * period.months),
    )
    if entry is None:
        return row
    value = cohort.value(entry)
    return replace(
        row,
        method=entry.method,
        valued_on=entry.date,
        gross_value=shown(value.gross),
        put_discount=shown(value.discount) if entry.put_years else None,
        unit_value=shown(cohort.grant_value(as_of) + cohort.increases(as_of)),
    )


def _order(row: TrancheValue) -> tuple[date, str, str, str, int]:
    return row.granted_on, row.round, row.schedule, row.applies_to or "", row.tranche


REPORT = Report(TrancheValue, _rows, ("plan", "part"))
