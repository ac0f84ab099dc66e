"""Each person's taxable events in order, with the tax that each adds to its year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import cache, partial
from itertools import groupby
from operator import attrgetter

from ledger.domain.arithmetic import fen, percent, yuan, yuan_text
from ledger.domain.book import Book
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.entries.tax import OutsideIncome, TaxPayment, TaxResidence
from ledger.domain.events import Event
from ledger.domain.memoranda import kept, kept_events, named_in
from ledger.domain.person import Person
from ledger.problems import Problem, problem
from projections.tax.deferral import Filings, deferred_until, fifteenth_after
from projections.tax.gains import Gain, gains_of
from projections.tax.liability import Liability
from projections.tax.payments import paid_through, set_against
from projections.tax.purchases import Purchases
from projections.tax.rates import table_on
from projections.tax.sales import taxed_sales


@dataclass(slots=True)
class TaxAccount:
    """One person's liabilities. `unplaced` is what was paid, in fen, when they have none."""

    person: Person
    liabilities: list[Liability] = field(default_factory=list)
    unplaced: int = 0


def tax_accounts(
    book: Book, events: Sequence[Event], *, due_from: date = date.min
) -> Iterator[TaxAccount]:
    """Yield each person's account, as of the book's day. `events` are those that it replayed.

    A year whose tax all fell due before `due_from` is left out, if nothing later rests on it.
    """
    assessor, cut_off = _Assessor(book, events, due_from), paid_through(book)
    for person in book.people.values():
        liabilities = assessor.assess(person)
        yield TaxAccount(person, liabilities, set_against(book, person, liabilities, cut_off))


class _Assessor:
    def __init__(self, book: Book, events: Sequence[Event], due_from: date) -> None:
        self._book = book
        self._purchases, self._filings = Purchases(book, events), Filings(book, events)
        self._table_on = cache(partial(table_on, book))
        self._stated_residence = named_in(book, TaxResidence)
        self._taken_whole = named_in(book, TaxPayment, OutsideIncome)
        self._due_from = due_from

    def assess(self, person: Person) -> list[Liability]:
        book, may_defer = self._book, self._filings.may_cover(person.id)
        since = date.min if may_defer or person.id in self._taken_whole else self._since(person)
        # By content and not by id, so that the order of recording changes no row.
        gains = sorted(
            gains_of(book, self._purchases, person, since),
            key=lambda gain: (gain.date, gain.award.key, gain.quantity, gain.cost or 0),
        )
        held = [g for g in gains if self._filings.deferral(g) == "until_sale"] if may_defer else []
        wages = [self._taxed(person, gain, may_defer) for gain in gains if gain not in held]
        if outside := kept_events(book, OutsideIncome, person.id):
            wages[:0] = sorted(map(_outside, outside), key=attrgetter("date", "income"))
            wages.sort(key=attrgetter("date"))
        moved_in = _years_moved_in(person) if book.moved_in else ()
        for year, items in groupby(wages, key=attrgetter("date.year")):
            self._add_up(person, year, list(items), moved_in=year in moved_in)
        if not held:
            return wages
        put_off = [Liability(g.event, g.date, g, tax=0, remarks=("until_sale",)) for g in held]
        return sorted([*wages, *put_off, *taxed_sales(book, person, held)], key=attrgetter("date"))

    def _since(self, person: Person) -> date:
        """Return the start of the first year in which some of the person's tax is wanted."""
        for item in person.settlements:
            if fifteenth_after(day := item.event.entry.date) >= self._due_from:
                return date(day.year, 1, 1)
        return date.max

    def _china_ratio(self, person: Person, day: date) -> Fraction | None:
        return (
            _china_ratio(self._book, person, day) if person.id in self._stated_residence else None
        )

    def _taxed(self, person: Person, gain: Gain, may_defer: bool) -> Liability:
        item = Liability(gain.event, gain.date, gain)
        item.due, item.missing, item.remarks = (
            fifteenth_after(gain.date),
            gain.missing,
            gain.choices,
        )
        table = self._table_on(gain.date) if may_defer else None
        months = table.deferral_months if table and self._filings.deferral(gain) else None
        if months and (deferred := deferred_until(person, gain.date, months)):
            item.deferred, (item.due, item.leaver) = True, deferred
        if gain.income is not None:
            item.income, item.workings = (
                gain.income,
                (f"{gain.working} = {yuan_text(gain.income)}",),
            )
            if gain.income < 0:
                item.income, item.remarks = 0, (*item.remarks, "negative_income")
            ratio = self._china_ratio(person, gain.date)
            if ratio is not None and ratio != 1:
                whole, item.income = item.income, fen(Fraction(item.income, 100) * ratio)
                item.workings += (f"{yuan(whole)} × {percent(ratio)} = {yuan(item.income)}",)
        return item

    def _add_up(self, person: Person, year: int, items: list[Liability], *, moved_in: bool) -> None:
        """Tax each event as the tax on the year so far, less that on the events before it."""
        resident = self._china_ratio(person, date(year, 12, 31)) is None
        remarks: tuple[str, ...] = () if resident else ("non_resident",)
        if moved_in and all(item.gain for item in items):
            remarks += ("moved_in",)
        income, taxed = 0, 0
        lacking: tuple[Problem, ...] = ()
        for item in items:
            item.remarks += remarks
            if (table := self._table_on(item.date)) is None:
                item.missing += (problem("rates_missing", year=year),)
            if item.missing:
                lacking += tuple([found for found in item.missing if found not in lacking])
            if lacking or table is None or item.income is None:
                item.missing = lacking
                continue
            item.year_income = income = income + item.income
            so_far, item.rate, working = table.tax_on(income, resident=resident)
            item.tax, item.provisional = so_far - taxed, item.date > table.through
            earlier = f" − {yuan_text(taxed)}" if taxed else ""
            item.workings += (f"{working}{earlier} = {yuan_text(item.tax)}",)
            taxed = so_far


def _outside(event: Event) -> Liability:
    assert isinstance(event.entry, OutsideIncome)
    return Liability(event, event.entry.date, income=fen(event.entry.amount))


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


def _years_moved_in(person: Person) -> set[int]:
    """Return the years to which shares settled before an opening balance may belong."""
    entries = (item.event.entry for item in person.settlements)
    return {entry.date.year for entry in entries if isinstance(entry, OpeningBalance)}
