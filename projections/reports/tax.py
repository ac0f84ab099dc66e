"""Individual income tax on each exercise, unlock and delivery, and what has been paid of it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from operator import attrgetter

from ledger.domain.arithmetic import yuan
from ledger.domain.fields import Year
from ledger.language import Language, say
from ledger.problems import Problem
from projections.options import like
from projections.presentation import Presentation
from projections.reporting import Report, Request
from projections.tax.liabilities import tax_accounts
from projections.tax.liability import Liability, TaxStatus
from projections.view import maker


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
    return sorted(_unsorted(request), key=attrgetter("date", "participant"))


def _unsorted(request: Request) -> Iterator[TaxedEvent]:
    year, new_row = request.given.get("year"), maker(TaxedEvent)
    wants, remark = cache(request.wants), _Remarks(request.language).on
    due_from = datetime.date(year, 1, 16) if year else datetime.date.min
    # A person's year runs across plans, so the filters only choose among finished rows.
    for account in tax_accounts(request.book(), request.history.live(), due_from=due_from):
        person = account.person
        for item in account.liabilities:
            gain, owed = item.gain, item.owed
            _, plan, part, round_name = gain.award.key if gain else (None,) * 4
            if not wants(plan, part) or year not in (None, item.date.year):
                continue
            income = None if item.income is None else yuan(item.income)
            tax = None if item.tax is None else yuan(item.tax)
            yield new_row(
                participant=person.id,
                name=person.name,
                date=item.date,
                type=item.event.entry.type,
                plan=plan,
                part=part,
                round=round_name,
                quantity=gain.quantity if gain else item.sold,
                close=gain.close if gain else None,
                income=income,
                year_income=income if item.year_income == item.income else _money(item.year_income),
                rate=item.rate,
                tax=tax,
                due=item.due,
                paid=yuan(item.paid),
                owed=tax if owed == item.tax else _money(owed),
                status=item.status(request.as_of),
                provisional=item.provisional,
                event=item.event.name,
                working="; ".join(item.workings) or None,
                remark=remark(item) if item.missing or item.remarks or item.leaver else None,
            )


def _money(amount: int | None) -> Decimal | None:
    return None if amount is None else yuan(amount)


class _Remarks:
    """Words each sentence once, since one close that is missing is missing for many people."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._said = cache(lambda name: say(f"output.tax_{name}", language))
        self._messages: dict[tuple[object, ...], str] = {}

    def on(self, item: Liability) -> str:
        remarks = item.remarks + ("leaver",) * item.leaver
        return " ".join([*map(self._message, item.missing), *map(self._said, remarks)])

    def _message(self, found: Problem) -> str:
        if (key := (found.code, *found.details.values())) not in self._messages:
            self._messages[key] = found.message(self._language)
        return self._messages[key]


REPORT = Report(TaxedEvent, _rows, ("plan", "part", "participant"), {"year": like(Year)})
