"""The figures that a `period_close` holds still: positions, pools, and each month's expense."""

from collections.abc import Iterator
from datetime import date

from ledger.domain.entries.accounting import Valuation
from ledger.domain.history import History
from ledger.recording.closed_figures import FigureKey
from projections.changes import AWARD_FIGURES, pool_figures
from projections.expense.months import month_end
from projections.positions import QUANTITIES, positions
from projections.reporting import Request
from projections.reports import report_named
from projections.view import book_of

Figures = Iterator[tuple[FigureKey, object]]


def closed_figures(history: History, through: date, last_day: date) -> dict[FigureKey, object]:
    """Return every figure up to `through` that is not nil, as the ledger has it on `last_day`."""
    found = (*_holdings(history, through), *_expense(history, through, last_day))
    return {key: value for key, value in found if value}


def _holdings(history: History, day: date) -> Figures:
    book = book_of(history, day)
    for (plan, part, name), value in pool_figures(book).items():
        yield FigureKey(day, f"{plan} {part}", name), value
    for row in positions(book):
        award = " ".join(row.key)
        for name in AWARD_FIGURES:
            yield FigureKey(day, award, name), getattr(row, name)
        for tranche in row.tranches:
            subject = f"{award} #{tranche.tranche}"
            for name in QUANTITIES:
                yield FigureKey(day, subject, name), getattr(tranche, name)
            # A window's later dates are a forecast, which each year's calendar is bound to move.
            for name in ("opens", "closes"):
                if (end := getattr(tranche, name)) and end <= day:
                    yield FigureKey(day, subject, name), end


def _expense(history: History, through: date, last_day: date) -> Figures:
    if not any(isinstance(event.entry, Valuation) for event in history.events.values()):
        return
    request = Request(history, last_day, "en", given={"by": "month"})
    for row in report_named("expense").rows(request):
        if (end := month_end(date(row.year, row.month, 1))) <= through:
            yield FigureKey(end, f"{row.plan} {row.part}", "expense"), row.expense
