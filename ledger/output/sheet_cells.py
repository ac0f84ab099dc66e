"""A value as Excel should hold it and show it."""

from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ledger.domain.arithmetic import plain, rounded
from ledger.domain.parsing import printable
from ledger.language import Language, say
from ledger.output.cells import is_ordinal, is_percentage, text_of

TEXT = "@"
_DIGITS = 15  # all that Excel keeps of a number
_LONGEST = 32_767  # UTF-16 units in a cell


class Cell(NamedTuple):
    value: str | float | date
    number_format: str
    shown: str  # roughly as Excel will show it, for the column's width


def cell_of(column: str, value: object, language: Language) -> Cell:
    shown = text_of(column, value, language, grouped=True)
    if isinstance(value, datetime):
        return Cell(value.replace(tzinfo=None, microsecond=0), "yyyy-mm-dd hh:mm:ss", shown)
    if isinstance(value, date):
        return Cell(value, "yyyy-mm-dd", shown)
    if isinstance(value, Fraction):
        return _fraction(column, value)
    if isinstance(value, int) and not isinstance(value, bool) and abs(value) < 10**_DIGITS:
        return Cell(value, "0" if is_ordinal(column) else "#,##0", shown)
    if isinstance(value, Decimal):
        _, digits, exponent = value.as_tuple()
        if len(digits) <= _DIGITS:
            return Cell(float(value), _grouped(-int(exponent)), shown)
    # A figure too long for Excel's numbers lands here too, so that no digit of it is lost.
    shown = _fitted("\n".join(map(printable, shown.split("\n"))), language)
    return Cell(shown, TEXT, shown)


def _grouped(decimals: int) -> str:
    return "#,##0" + ("." + "0" * decimals if decimals > 0 else "")


def _fraction(column: str, value: Fraction) -> Cell:
    figure, sign = (value * 100, "%") if is_percentage(column, value) else (value, "")
    written = plain(figure)
    decimals = len(written.partition(".")[2])
    if "/" in written or decimals > 8:
        # Excel rounds what it shows. Stop where it rounds down, so a near miss never looks a hit.
        decimals = next((n for n in range(4, 12) if abs(figure) * 10**n % 1 < Fraction(1, 2)), 12)
    return Cell(float(value), _grouped(decimals) + sign, f"{rounded(figure, decimals):,f}{sign}")


def _fitted(text: str, language: Language) -> str:
    if len(text) <= _LONGEST // 2 or len(units := text.encode("utf-16-le")) <= 2 * _LONGEST:
        return text
    mark = say("output.cell_cut_short", language)
    return units[: 2 * (_LONGEST - len(mark))].decode("utf-16-le", "ignore") + mark
