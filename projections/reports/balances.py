"""What the plans' vouchers have left in each account, the repurchase obligation among them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ledger.domain import parsing
from ledger.domain.arithmetic import yuan
from ledger.language import say
from projections.journal.accounts import Chart
from projections.journal.bookkeeper import journal_of
from projections.journal.books import chosen_books, vouchers_in
from projections.journal.vouchers import PartKey, Posting
from projections.presentation import Presentation
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class AccountBalance:
    """The balance stands on one side. An expense is the total since the grant."""

    plan: str | None
    part: str | None
    account_code: str
    account_name: str
    entity: str | None
    category: str | None
    debit: Decimal
    credit: Decimal
    account: str
    remark: str | None

    presentation = Presentation(summed=("debit", "credit"))


def _rows(request: Request) -> list[AccountBalance]:
    return sorted(
        _unsorted(request),
        key=lambda row: (row.plan or "", row.part or "", row.account_code, row.account),
    )


def _unsorted(request: Request) -> Iterator[AccountBalance]:
    journal = journal_of(request)
    books = chosen_books(request, journal.book)
    chart = Chart(request, journal.book, books)
    balances: Counter[tuple[PartKey | None, Posting]] = Counter()
    for voucher in vouchers_in(journal, books):
        for posting, amount in voucher.lines():
            balances[voucher.part, posting] += amount
    for (key, posting), amount in balances.items():
        plan, part = key or (None, None)
        if request.wants(plan, part):
            unvalued = key in journal.unvalued
            yield AccountBalance(
                plan=plan,
                part=part,
                debit=yuan(max(amount, 0)),
                credit=yuan(max(-amount, 0)),
                remark=say("output.expense_left_out", request.language) if unvalued else None,
                **chart.heading(posting)._asdict(),
            )


REPORT = Report(AccountBalance, _rows, ("plan", "part"), {"books": parsing.key})
