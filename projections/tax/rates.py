"""The table of rates in force on a day."""

from bisect import bisect_left
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ledger.domain.arithmetic import fen, half_up, percent, plain, yuan_text
from ledger.domain.book import Book
from ledger.domain.entries.tax import TaxRates
from ledger.domain.memoranda import in_force, kept

# Every ledger starts from these, so never change them: a later notice is a `tax_rates` entry.
# The table is that of 公告2023年第25号, and the 36 months are from 公告2024年第2号.
_THROUGH = date(2027, 12, 31)
_NOTICES = (
    TaxRates.model_construct(
        type="tax_rates",
        date=date(2019, 1, 1),
        through=_THROUGH,
        ceilings=tuple(map(Decimal, (36_000, 144_000, 300_000, 420_000, 660_000, 960_000))),
        rates=tuple(Fraction(rate, 100) for rate in (3, 10, 20, 25, 30, 35, 45)),
        deferral_months=12,
        sale_rate=Fraction(20, 100),
    ),
    TaxRates.model_construct(
        type="tax_rates", date=date(2023, 1, 1), through=_THROUGH, deferral_months=36
    ),
)


class _Band(NamedTuple):
    """The tax in fen is (income in fen × times − less) ÷ over."""

    rate: Fraction
    deduction: Fraction  # the quick deduction (速算扣除数), in yuan
    times: int
    less: int
    over: int
    written: str


@dataclass(frozen=True)
class Table:
    """Annual bands. `through` is the last day that a notice covers."""

    through: date
    ceilings: tuple[Decimal, ...]
    rates: tuple[Fraction, ...]
    deferral_months: int | None
    sale_rate: Fraction | None

    @cached_property
    def _tops(self) -> list[int]:
        return list(map(fen, self.ceilings))

    @cached_property
    def _bands(self) -> list[_Band]:
        bands, deduction = [], Fraction(0)
        for index, rate in enumerate(self.rates):
            if index:
                deduction += Fraction(self.ceilings[index - 1]) * (rate - self.rates[index - 1])
            over = rate.denominator * deduction.denominator
            written = f"{percent(rate)} − {plain(deduction)}"
            bands.append(
                _Band(rate, deduction, int(rate * over), int(deduction * 100 * over), over, written)
            )
        return bands

    def tax_on(self, income_in_fen: int, *, resident: bool) -> tuple[int, Fraction, str]:
        """Return the tax in fen on a year's income, its rate, and the sum written out."""
        written = yuan_text(income_in_fen)
        if resident:
            rate, _, times, less, over, rest = self._bands[bisect_left(self._tops, income_in_fen)]
            return half_up(income_in_fen * times - less, over), rate, f"{written} × {rest}"
        # A non-resident spreads it over six months, on a twelfth of the annual table.
        income = Fraction(income_in_fen, 100)
        rate, deduction, *_ = self._bands[bisect_left(self.ceilings, income / 6 * 12)]
        working = f"({written} ÷ 6 × {percent(rate)} − {plain(deduction / 12)}) × 6"
        return fen((income / 6 * rate - deduction / 12) * 6), rate, working


def table_on(book: Book, day: date) -> Table | None:
    """Return the table for an event on that day. There is none before 2019, unless recorded."""
    notices = sorted([*_NOTICES, *kept(book, TaxRates)], key=lambda entry: entry.date)
    if in_force(notices, "rates", day) is None:
        return None
    return Table(
        through=in_force(notices, "through", day),
        ceilings=in_force(notices, "ceilings", day) or (),
        rates=in_force(notices, "rates", day),
        deferral_months=in_force(notices, "deferral_months", day),
        sale_rate=in_force(notices, "sale_rate", day),
    )
