"""The note's table of the period's expense (本期股份支付费用), by category."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import get_args

from ledger.domain import parsing
from ledger.domain.arithmetic import yuan
from ledger.domain.entry_types.bookkeeping import Category
from ledger.language import say
from projections.expense.tracking import Tracker
from projections.flows import new_year
from projections.journal.centres import split_months
from projections.presentation import Presentation
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class NoteExpense:
    """The ledger holds no cash-settled awards, so that column is for the company to fill in."""

    category: str
    equity_settled: Decimal
    cash_settled: Decimal | None
    remark: str | None

    presentation = Presentation(summed=("equity_settled",), prescribed=("cash_settled",))


def _rows(request: Request) -> Iterator[NoteExpense]:
    since, tracker = request.since(new_year(request.as_of)), Tracker()
    book = request.book(watcher=tracker)
    expense: Counter[str] = Counter()
    remark = None
    for cohorts in tracker.finish(request, book).values():
        if any(cohort.lacks_value for cohort in cohorts):
            remark = say("output.expense_left_out", request.language)
        for end, charged in split_months(book, cohorts):
            for centre, amount in charged.items() if since <= end <= request.as_of else ():
                expense[centre.category] += amount
    for category in get_args(Category):
        if category in expense:
            yield NoteExpense(category, yuan(expense[category]), None, remark)


REPORT = Report(NoteExpense, _rows, ("plan", "part"), {"since": parsing.day})
