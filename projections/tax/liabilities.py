"""Each person's taxable events in order, with the tax that each adds to its year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import cache, partial
from itertools import groupby

from ledger.domain.arithmetic import fen, percent, yuan
from ledger.domain.book import Book
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.entries.tax import OutsideIncome, TaxResidence
from ledger.domain.events import Event
from ledger.domain.memoranda import kept, kept_events
from ledger.domain.person import Person
from ledger.problems import Problem, problem
from projections.tax.deferral import Filings, deferred_until, fifteenth_after
from projections.tax.gains import Gain, gains_of
from projections.tax.liability import Liability
from projections.tax.payments import set_against
from projections.tax.purchases import Purchases
from projections.tax.rates import table_on
from projections.tax.sales import taxed_sales


@dataclass(slots=True)
class TaxAccount:
    """One person's liabilities. `unplaced` is what was paid, in fen, when they have none."""

    person: Person
    liabilities: list[Liability] = field(default_factory=list)
    unplaced: int = 0


def tax_accounts(book: Book, events: Sequence[Event]) -> Iterator[TaxAccount]:
    """Yield each person's account, as of the book's day. `events` are those that it replayed."""
    assessor = _Assessor(book, events)
    for person in book.people.values():
        liabilities = assessor.assess(person)
        yield TaxAccount(person, liabilities, set_against(book, person, liabilities))


class _Assessor:
    def __init__(self, book: Book, events: Sequence[Event]) -> None:
        self._book = book
        self._purchases, self._filings = Purchases(book, events), Filings(book, events)
        self._table_on = cache(partial(table_on, book))

    def assess(self, person: Person) -> list[Liability]:
        book = self._book
        # By content and not by id, so that the order of recording changes no row.
        gains = sorted(
            gains_of(book, self._purchases, person),
            key=lambda gain: (gain.date, gain.award.key, gain.quantity, gain.cost or 0),
        )
        held = [gain for gain in gains if self._filings.deferral(gain) == "until_sale"]
        outside = kept_events(book, OutsideIncome, person.id)
        wages = sorted(map(_outside, outside), key=lambda item: (item.date, item.income))
        wages += [self._taxed(person, gain) for gain in gains if gain not in held]
        wages.sort(key=lambda item: item.date)
        for year, items in groupby(wages, key=lambda item: item.date.year):
            self._add_up(person, year, list(items))
        put_off = [Liability(gain.event, gain, tax=0, remarks=["until_sale"]) for gain in held]
        sales = list(taxed_sales(book, person, held))
        return sorted(wages + put_off + sales, key=lambda item: item.date)

    def _taxed(self, person: Person, gain: Gain) -> Liability:
        item = Liability(gain.event, gain, due=fifteenth_after(gain.date))
        item.missing, item.remarks = list(gain.missing), list(gain.choices)
        table = self._table_on(gain.date)
        months = table.deferral_months if table and self._filings.deferral(gain) else None
        if months and (deferred := deferred_until(person, gain.date, months)):
            item.deferred, (item.due, item.leaver) = True, deferred
        if gain.income is not None:
            item.income = max(gain.income, 0)
            item.workings.append(f"{gain.working} = {yuan(gain.income)}")
            item.remarks += ["negative_income"] * (gain.income < 0)
            ratio = _china_ratio(self._book, person, gain.date)
            if ratio is not None and ratio != 1:
                whole, item.income = item.income, fen(Fraction(item.income, 100) * ratio)
                item.workings.append(f"{yuan(whole)} × {percent(ratio)} = {yuan(item.income)}")
        return item

    def _add_up(self, person: Person, year: int, items: list[Liability]) -> None:
        """Tax each event as the tax on the year so far, less that on the events before it."""
        resident = _china_ratio(self._book, person, date(year, 12, 31)) is None
        remarks = ["non_resident"] * (not resident)
        if all(item.gain for item in items) and _moved_in_during(person, year):
            remarks.append("moved_in")
        income, taxed = 0, 0
        lacking: list[Problem] = []
        for item in items:
            item.remarks += remarks
            if (table := self._table_on(item.date)) is None:
                item.missing.append(problem("rates_missing", year=year))
            lacking += [found for found in item.missing if found not in lacking]
            if lacking or table is None or item.income is None:
                item.missing = list(lacking)
                continue
            item.year_income = income = income + item.income
            so_far, item.rate, working = table.tax_on(income, resident=resident)
            item.tax, item.provisional = so_far - taxed, item.date > table.through
            earlier = f" − {yuan(taxed)}" if taxed else ""
            item.workings.append(f"{working}{earlier} = {yuan(item.tax)}")
            taxed = so_far


def _outside(event: Event) -> Liability:
    assert isinstance(event.entry, OutsideIncome)
    return Liability(event, income=fen(event.entry.amount))


def _china_ratio(book: Book, person: Person, day: date) -> Fraction | None:
    """Return the share of a non-resident's income that arose in China, or None for a resident.

    Residence is settled for a whole year, by its last entry. The share may differ by event.
    """
    entries = [e for e in kept(book, TaxResidence, person.id) if e.date.year <= day.year]
    if not entries or entries[-1].resident:
        return None
    abroad = [entry for entry in entries if not entry.resident]
    this_year = [entry for entry in abroad if entry.date.year == day.year] or abroad[-1:]
    return next((e for e in reversed(this_year) if e.date <= day), this_year[0]).china_ratio


def _moved_in_during(person: Person, year: int) -> bool:
    """Tell whether shares settled before an opening balance may belong to that year."""
    entries = (item.event.entry for item in person.settlements)
    return any(isinstance(entry, OpeningBalance) and entry.date.year == year for entry in entries)
