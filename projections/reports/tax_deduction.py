"""What the company deducts from its own taxable income as awards are settled (公告2012年第18号)."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ledger.domain import parsing
from ledger.domain.arithmetic import fen, yuan
from ledger.domain.book import Book
from projections.flows import new_year
from projections.journal.centres import centre_of
from projections.presentation import Presentation
from projections.reporting import Report, Request
from projections.tax.company import company_rate
from projections.tax.gains import Gain, basis_missing, close_missing, gains_of
from projections.tax.purchases import Purchases

_SUMS = ("quantity", "paid", "deduction", "tax_saved")


@dataclass(frozen=True, slots=True)
class TaxDeduction:
    """One day's settlements. Unlike the holder's income, Type I takes that day's close alone."""

    date: datetime.date
    plan: str
    part: str
    entity: str
    quantity: int
    close: Decimal | None
    paid: Decimal | None
    deduction: Decimal | None
    company_rate: Fraction
    tax_saved: Decimal | None
    remark: str | None

    presentation = Presentation(summed=_SUMS, unknown_if_blank=_SUMS, prescribed=("deduction",))


def _rows(request: Request) -> Iterator[TaxDeduction]:
    since, book = request.since(new_year(request.as_of)), request.book()
    purchases = Purchases(book, request.history.live())
    days: dict[tuple[datetime.date, str, str, str], list[Gain]] = defaultdict(list)
    for person in book.people.values():
        for gain in gains_of(book, purchases, person, since):
            _, plan, part, _ = gain.award.key
            if request.wants(plan, part):
                days[gain.date, plan, part, centre_of(book, person.id, gain.date).entity].append(
                    gain
                )
    for key in sorted(days):
        yield _row(request, book, key, days[key])


def _row(
    request: Request, book: Book, key: tuple[datetime.date, str, str, str], gains: list[Gain]
) -> TaxDeduction:
    close, rate = gains[0].close, company_rate(book, key[0], key[1])
    missing = [basis_missing(gain.award) for gain in gains if gain.cost is None][:1]
    paid = None if missing else yuan(sum(gain.cost or 0 for gain in gains))
    missing += [close_missing(book, key[0])] if close is None else []
    deduction = sum(max(fen(close or 0, gain.quantity) - (gain.cost or 0), 0) for gain in gains)
    return TaxDeduction(
        *key,
        quantity=sum(gain.quantity for gain in gains),
        close=close,
        paid=paid,
        deduction=None if missing else yuan(deduction),
        company_rate=rate,
        tax_saved=None if missing else yuan(fen(Fraction(deduction, 100) * rate)),
        remark=" ".join(found.message(request.language) for found in missing) or None,
    )


REPORT = Report(TaxDeduction, _rows, ("plan", "part"), {"since": parsing.day})
