"""Each part's expense by employing entity and cost category."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ledger.domain.arithmetic import yuan
from ledger.language import say
from projections.expense.tracking import Tracker
from projections.journal.centres import split_months
from projections.journal.vouchers import Centre
from projections.options import one_of
from projections.reporting import Report, Request

_Period = tuple[int, int | None, int | None]


@dataclass(frozen=True, slots=True)
class CentreExpense:
    """A period's rows add up to its row in the expense report."""

    plan: str
    part: str
    year: int
    quarter: int | None
    month: int | None
    entity: str
    category: str
    expense: Decimal
    booked: Decimal
    remark: str | None


def _rows(request: Request) -> Iterator[CentreExpense]:
    by, tracker = request.given.get("by", "year"), Tracker()
    book = request.book(watcher=tracker)
    for (plan, part), cohorts in tracker.finish(request, book).items():
        expense: Counter[tuple[_Period, Centre]] = Counter()
        booked = expense.copy()
        for end, charged in split_months(book, cohorts):
            quarter = None if by == "year" else (end.month + 2) // 3
            period = (end.year, quarter, end.month if by == "month" else None)
            for centre, amount in charged.items():
                expense[period, centre] += amount
                booked[period, centre] += amount * (end <= request.as_of)
        unvalued = any(cohort.lacks_value for cohort in cohorts)
        remark = say("output.expense_left_out", request.language) if unvalued else None
        for key, amount in sorted(expense.items()):
            (year, quarter, month), (entity, category) = key
            amounts = yuan(amount), yuan(booked[key])
            yield CentreExpense(
                plan, part, year, quarter, month, entity, category, *amounts, remark
            )


REPORT = Report(CentreExpense, _rows, ("plan", "part"), {"by": one_of("year", "quarter", "month")})
