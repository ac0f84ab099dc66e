"""Tax on the sale of shares whose tax was put off until then (递延纳税)."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from ledger.domain.arithmetic import fen, half_up, percent, scaled, yuan
from ledger.domain.book import Book
from ledger.domain.entries.people import ShareSale
from ledger.domain.events import Event
from ledger.domain.person import Person
from ledger.problems import Problem, problem
from projections.tax.deferral import fifteenth_after
from projections.tax.gains import Gain, basis_missing
from projections.tax.liability import Liability
from projections.tax.rates import table_on


def taxed_sales(book: Book, person: Person, held: list[Gain]) -> Iterator[Liability]:
    """Yield the tax on each sale. Deferred shares are sold first, at their weighted mean cost."""
    if not held:
        return
    steps: list[tuple[date, int, Fraction | Gain | Event]] = [
        *((day, 0, factor) for day, factor in book.share_factors),
        *((gain.date, 1, gain) for gain in held),
        *((sale.entry.date, 2, sale) for sale in sorted(book.sales.get(person.id, ()), key=_size)),
    ]
    shares, cost = 0, 0
    lacking: list[Problem] = []
    for _, _, step in sorted(steps, key=lambda step: step[:2]):
        if isinstance(step, Fraction):
            shares = scaled(shares, step)
        elif isinstance(step, Gain):
            shares, cost = shares + step.quantity, cost + (step.cost or 0)
            lacking += [basis_missing(step.award)] if step.cost is None else []
        elif shares:
            assert isinstance(step.entry, ShareSale)
            sold = min(step.entry.quantity, shares)
            spent = half_up(cost * sold, shares)
            shares, cost = shares - sold, cost - spent
            item = Liability(step, step.entry.date, sold=sold, due=fifteenth_after(step.entry.date))
            item.missing = tuple(lacking)
            _tax(book, item, step.entry, sold, spent)
            yield item


def _size(sale: Event) -> tuple[int, int]:
    assert isinstance(sale.entry, ShareSale)
    return sale.entry.quantity, fen(sale.entry.proceeds or 0)


def _tax(book: Book, item: Liability, sale: ShareSale, sold: int, cost: int) -> None:
    table = table_on(book, sale.date)
    if sale.proceeds is None:
        item.missing += (problem("proceeds_missing", participant=sale.participant),)
    if table is None or table.sale_rate is None:
        item.missing += (problem("rates_missing", year=sale.date.year),)
    elif sale.proceeds is not None and not item.missing:
        proceeds, charges = fen(sale.proceeds), fen(sale.charges or 0)
        income = half_up((proceeds - charges) * sold, sale.quantity) - cost
        item.income, item.rate = max(income, 0), table.sale_rate
        item.tax = fen(Fraction(item.income, 100) * table.sale_rate)
        item.provisional = sale.date > table.through
        item.remarks += ("negative_income",) * (income < 0)
        net = f"({yuan(proceeds)} − {yuan(charges)}) × {sold} ÷ {sale.quantity}"
        item.workings += (
            f"{net} − {yuan(cost)} = {yuan(income)}",
            f"{yuan(item.income)} × {percent(table.sale_rate)} = {yuan(item.tax)}",
        )
