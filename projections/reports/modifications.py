"""What each modification, replacement and compensation adds to the expense (修改、终止情况)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from ledger.domain.arithmetic import fen, yuan
from ledger.domain.events import Event
from projections.expense.charge import Kind
from projections.expense.cohort import Cohort
from projections.expense.months import last_month_closed
from projections.expense.pricing import shown
from projections.expense.tracking import cohorts_by_part
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class CostChange:
    """`total_cost` is what the row adds to its tranche's cost, and `booked` is that so far.

    For compensation, `cash` is what was paid, and what is not a cost reduces equity.
    """

    date: date
    event: str
    plan: str
    part: str
    round: str
    schedule: str
    tranche: int
    kind: Kind | Literal["compensation"]
    expected_units: Decimal
    unit_value: Decimal | None
    cash: Decimal | None
    total_cost: Decimal
    booked: Decimal


class _Item(NamedTuple):
    event: Event
    kind: Kind | Literal["compensation"]
    unit_value: Fraction | None
    units: Fraction
    cash: Fraction
    total_cost: Fraction
    booked: Fraction


def _rows(request: Request) -> Iterator[CostChange]:
    alike = defaultdict(list)
    for cohorts in cohorts_by_part(request).values():
        for cohort in cohorts:
            for item in _items(cohort, request.as_of):
                alike[item[:3], cohort.key[:4], cohort.tranche].append(item)
    rows = []
    for ((event, kind, value), where, tranche), items in alike.items():
        columns = zip(*(item[3:] for item in items), strict=True)
        units, cash, cost, booked = (sum(column, Fraction(0)) for column in columns)
        paid = yuan(fen(cash)) if kind == "compensation" else None
        figures = (
            None if value is None else shown(value),
            paid,
            yuan(fen(cost)),
            yuan(fen(booked)),
        )
        rows.append(
            CostChange(event.entry.date, event.name, *where, tranche, kind, shown(units), *figures)
        )
    return iter(
        sorted(rows, key=lambda row: (row.date, row.plan, row.part, row.round, row.tranche))
    )


def _items(cohort: Cohort, as_of: date) -> Iterator[_Item]:
    closed, nothing = last_month_closed(as_of), Fraction(0)
    for charge in cohort.charges:
        if charge.event:
            units = charge.expected(as_of).total
            costs = charge.total_cost(as_of), charge.cost_charged(closed)
            yield _Item(charge.event, charge.kind, charge.unit_value(as_of), units, nothing, *costs)
    for event, _, units_paid_for, from_equity, expense in cohort.payouts:
        booked = expense if event.entry.date <= closed else nothing
        cash = from_equity + expense
        yield _Item(event, "compensation", None, Fraction(units_paid_for), cash, expense, booked)


REPORT = Report(CostChange, _rows, ("plan", "part"))
