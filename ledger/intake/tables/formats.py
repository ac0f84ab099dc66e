"""What a workbook's number means, given its format."""

import math
import re
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ledger.intake.tables.sheet import Cell

# The built-in formats that change a meaning. 27 to 36 and 50 to 58 are East Asian dates and times.
BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, 22, 28, 29, 30, 31, 51, 53, 54, 58), "yyyy-mm-dd"),
    **dict.fromkeys((17, 27, 36, 50, 52, 57), "yyyy-mm"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47, 55, 56), "h:mm"),
}
_LITERAL = re.compile(r'"[^"]*"|[\\!].')
_DECORATION = re.compile(r"\[[^\]]*\]|[_*].")


class _Meaning(NamedTuple):
    date_pattern: str | None = None
    percent: bool = False
    scaled: bool = False
    unit: str = ""
    padding: tuple[str, int, str] | None = None


_AS_IT_IS = _Meaning()


@lru_cache(512)
def _meaning(code: str) -> _Meaning:
    code = _DECORATION.sub("", code[:255]).partition(";")[0]
    bare = re.sub("general|g/通用格式|e[+-]", "", _LITERAL.sub("", code).lower())
    if "d" in bare or "aaa" in bare:
        return _Meaning("%Y-%m-%d")
    if "y" in bare:  # Excel makes the 1st of a typed 2024年3月, and that is not a day anyone gave
        return _Meaning("%Y-%m" if "m" in bare else "%Y")
    if re.search("[hms]", bare):
        return _Meaning("%H:%M")
    if re.search(r"[0#],+(?![0#,])", bare) or re.search(r'[\\!]\.|"\."', code):
        return _Meaning(scaled=True)
    shown = re.sub(r'["\\!]', "", code)
    padded = re.fullmatch(r"([^0#]*)(0+)([^0#]*)", shown) if set(bare) == {"0"} else None
    return _Meaning(
        percent="%" in shown and "%" in bare,
        unit=next((unit for unit in "万亿%" if unit in shown), ""),
        padding=(padded[1], len(padded[2]), padded[3]) if padded else None,
    )


def number_cell(value: float, code: str, epoch: date) -> Cell:
    if not math.isfinite(value):
        return Cell("#NUM!", "error")
    meaning = _meaning(code)
    if meaning == _AS_IT_IS and 0 < value < 1e15 and value.is_integer():
        return Cell(str(int(value)), "number")
    # Excel keeps 15 digits. What lies beyond is the noise of binary arithmetic.
    exact = Decimal(f"{value:.15g}")
    if meaning.date_pattern and 0 <= value < 2_900_000:
        day = epoch + timedelta(seconds=round(value * 86_400))
        return Cell(day.strftime(meaning.date_pattern), "date")
    text = f"{exact.scaleb(2) if meaning.percent else exact:f}"
    shown = None
    if meaning.padding and text.isdigit():
        before, width, after = meaning.padding
        shown = (before + text.zfill(width) + after).strip()
    return Cell(text + meaning.unit, "scaled" if meaning.scaled else "number", shown)
