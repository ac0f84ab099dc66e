"""Numbers as announcements print them, and as entries spell them."""

import re
from fractions import Fraction

from ledger.domain.arithmetic import plain

NUMBER = r"(?<![\d.,])(?:\d{1,3}(?:,\d{3}){1,4}|\d{1,13})(?:\.\d{1,8})?(?![\d,])"
COUNT = r"(?:(?<![\d.])\d{1,3}|[一二两三四五六七八九十]{1,3})"
YEAR = r"(?<![\d.,])20\d\d(?![\d.%万亿元])"
UNITS = {"": 1, "千": 10**3, "万": 10**4, "百万": 10**6, "千万": 10**7, "亿": 10**8}
_DIGITS = {digit: value for value, digit in enumerate("零一二三四五六七八九")} | {"两": 2}


def number(written: str, unit: str | None = "") -> Fraction:
    return Fraction(written.replace(",", "")) * UNITS[unit or ""]


def count(written: str) -> int:
    """Read 12, 十二, or the 二零二四 of a year."""
    if written.isdecimal():
        return int(written)
    if "十" not in written:
        return int("".join(str(_DIGITS.get(digit, 0)) for digit in written))
    tens, _, units = written.partition("十")
    return _DIGITS.get(tens, 1) * 10 + _DIGITS.get(units, 0)


def ratio(written: str) -> Fraction | None:
    """Read 40%, 0.4 or 1/3, if that is all the text and it lies from 0 to 1."""
    if found := re.fullmatch(r"(\d{1,2})/([1-9]\d?)", written):
        value = Fraction(int(found[1]), int(found[2]))
    elif found := re.fullmatch(rf"({NUMBER})(%?)", written):
        value = number(found[1]) / (100 if found[2] else 1)
    else:
        return None
    return value if value <= 1 else None


def as_percent(value: Fraction) -> str:
    written = plain(value * 100)
    return plain(value) if "/" in written else f"{written}%"


def as_price(value: Fraction) -> str:
    whole, _, decimals = plain(value).partition(".")
    return f"{whole}.{decimals:0<2}"


def as_amount(value: Fraction) -> str:
    """Spell a large sum in 亿 or 万, which is easier to check against the announcement."""
    unit = next((unit for unit in "亿万" if abs(value) >= UNITS[unit]), "")
    return plain(value / UNITS[unit]) + unit


def last_place(written: str) -> Fraction:
    """Return what one in the last printed digit is worth."""
    return Fraction(1, 10 ** len(written.partition(".")[2]))
