"""Individual income tax on each exercise, unlock and delivery, and what has been paid of it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import yuan
from ledger.domain.fields import Year
from ledger.domain.person import Person
from ledger.language import Language, say
from projections.options import like
from projections.presentation import Presentation
from projections.reporting import Report, Request
from projections.tax.liabilities import tax_accounts
from projections.tax.liability import Liability, TaxStatus


@dataclass(frozen=True, slots=True)
class TaxedEvent:
    """`tax` is what this event adds to the year's. A blank figure lacks what `remark` names."""

    participant: str
    name: str | None
    date: datetime.date
    type: str
    plan: str | None
    part: str | None
    round: str | None
    quantity: int | None
    close: Decimal | None
    income: Decimal | None
    year_income: Decimal | None
    rate: Fraction | None
    tax: Decimal | None
    due: datetime.date | None
    paid: Decimal
    owed: Decimal | None
    status: TaxStatus
    provisional: bool
    event: str
    working: str | None
    remark: str | None

    presentation = Presentation(
        summed=("income", "tax", "paid", "owed"),
        unknown_if_blank=("tax", "owed"),
        seldom=("provisional",),
        prescribed=("income", "tax"),
    )


def _rows(request: Request) -> list[TaxedEvent]:
    return sorted(_unsorted(request), key=lambda row: (row.date, row.participant))


def _unsorted(request: Request) -> Iterator[TaxedEvent]:
    year = request.given.get("year")
    # A person's year runs across plans, so the filters only choose among finished rows.
    for account in tax_accounts(request.book(), request.history.live()):
        for item in account.liabilities:
            if request.wants(item.plan, item.part) and year in (None, item.date.year):
                yield _row(request, account.person, item)


def _row(request: Request, person: Person, item: Liability) -> TaxedEvent:
    gain = item.gain
    return TaxedEvent(
        participant=person.id,
        name=person.name,
        date=item.date,
        type=item.event.entry.type,
        plan=item.plan,
        part=item.part,
        round=gain.award.key.round if gain else None,
        quantity=gain.quantity if gain else item.sold,
        close=gain.close if gain else None,
        income=_money(item.income),
        year_income=_money(item.year_income),
        rate=item.rate,
        tax=_money(item.tax),
        due=item.due,
        paid=yuan(item.paid),
        owed=_money(item.owed),
        status=item.status(request.as_of),
        provisional=item.provisional,
        event=item.event.name,
        working="; ".join(item.workings) or None,
        remark=_remark(item, request.language),
    )


def _money(amount: int | None) -> Decimal | None:
    return None if amount is None else yuan(amount)


def _remark(item: Liability, language: Language) -> str | None:
    remarks = item.remarks + ["leaver"] * item.leaver
    sentences = [found.message(language) for found in item.missing]
    sentences += [say(f"output.tax_{name}", language) for name in remarks]
    return " ".join(sentences) or None


REPORT = Report(TaxedEvent, _rows, ("plan", "part", "participant"), {"year": like(Year)})
