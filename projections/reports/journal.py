"""Balanced vouchers for everything that the plans did, a row for each line."""

import datetime
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ledger.domain import parsing
from ledger.domain.arithmetic import yuan
from ledger.language import Language, catalogue, say, term
from projections.journal.accounts import Chart
from projections.journal.bookkeeper import journal_of
from projections.journal.books import chosen_books, vouchers_in
from projections.journal.vouchers import Kind, Voucher
from projections.presentation import Presentation
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class JournalLine:
    """One of `debit` and `credit` is zero. Vouchers are numbered within each month."""

    date: datetime.date
    voucher: str
    summary: str
    account_code: str
    account_name: str
    debit: Decimal
    credit: Decimal
    entity: str | None
    category: str | None
    plan: str | None
    part: str | None
    kind: Kind
    account: str
    remark: str | None

    presentation = Presentation(summed=("debit", "credit"))


def _rows(request: Request) -> Iterator[JournalLine]:
    since, language, journal = request.since(), request.language, journal_of(request)
    books = chosen_books(request, journal.book)
    chart = Chart(request, journal.book, books)
    counts: Counter[str] = Counter()
    for voucher in vouchers_in(journal, books):
        counts[month := f"{voucher.date:%Y%m}"] += 1
        plan, part = voucher.part or (None, None)
        if voucher.date < since or not request.wants(plan, part):
            continue
        unvalued = voucher.part in journal.unvalued
        for posting, amount in voucher.lines():
            yield JournalLine(
                date=voucher.date,
                voucher=f"{month}-{counts[month]:03}",
                summary=_summary(voucher, language),
                debit=yuan(max(amount, 0)),
                credit=yuan(max(-amount, 0)),
                plan=plan,
                part=part,
                kind=voucher.kind,
                remark=say("output.expense_left_out", language) if unvalued else None,
                **chart.heading(posting)._asdict(),
            )


def _summary(voucher: Voucher, language: Language) -> str:
    words = [term(voucher.kind, language)]
    if voucher.part:
        plan, part = voucher.part
        usual = catalogue("terms").get(f"part_named_{part}") if language == "zh" else None
        words.insert(0, f"{plan}/{usual['zh'] if usual else part}")
    if voucher.quantity:
        words.append(say("output.so_many_shares", language, count=voucher.quantity))
    return " ".join(words)


REPORT = Report(JournalLine, _rows, ("plan", "part"), {"since": parsing.day, "books": parsing.key})
