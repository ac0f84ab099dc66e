"""The share-based payment expense of each part, by year, quarter or month."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Literal

from ledger.domain import parsing
from ledger.domain.arithmetic import yuan
from projections.expense.cohort import Cohort
from projections.expense.months import month_end, months_of
from projections.expense.tracking import cohorts_by_part
from projections.reporting import Report, Request

Status = Literal["booked", "in_progress", "projected", "reconstructed", "unvalued"]
_MONTHS_IN = {"year": 12, "quarter": 3, "month": 1}


@dataclass(frozen=True, slots=True)
class PeriodExpense:
    """`booked` is the part of `expense` that falls in months which have ended.

    `unvalued` is the quantity granted that bears on the period and is left out for want of a value.
    """

    plan: str
    part: str
    year: int
    quarter: int | None
    month: int | None
    expense: Decimal
    booked: Decimal
    cumulative: Decimal
    status: Status
    unvalued: int | None


def _rows(request: Request) -> Iterator[PeriodExpense]:
    length = _MONTHS_IN[request.given.get("by", "year")]

    def period_start(day: date) -> date:
        return date(day.year, day.month - (day.month - 1) % length, 1)

    for (plan, part), cohorts in cohorts_by_part(request).items():
        for start, group in groupby(months_of(cohorts), lambda month: period_start(month.end)):
            months, end = list(group), month_end(start.replace(month=start.month + length - 1))
            unvalued = {cohort for month in months for cohort in month.unvalued}
            yield PeriodExpense(
                plan,
                part,
                start.year,
                (start.month + 2) // 3 if length <= 3 else None,
                start.month if length == 1 else None,
                yuan(sum(month.expense for month in months)),
                yuan(sum(month.expense for month in months if month.end <= request.as_of)),
                yuan(months[-1].cumulative),
                "unvalued" if unvalued else _status(cohorts, start, end, request.as_of),
                sum(cohort.granted for cohort in unvalued) or None,
            )


def _status(cohorts: list[Cohort], start: date, end: date, as_of: date) -> Status:
    if end > as_of:
        return "projected" if start > as_of else "in_progress"
    for cohort in cohorts:
        if (opened := cohort.key.opened_on) and cohort.granted_on <= end and start < opened:
            return "reconstructed"
    return "booked"


def _period(value: object) -> str:
    if (name := parsing.key(value).lower()) not in _MONTHS_IN:
        raise parsing.BadValue("not_a_choice", value, choices=list(_MONTHS_IN))
    return name


REPORT = Report(PeriodExpense, _rows, ("plan", "part"), {"by": _period})
