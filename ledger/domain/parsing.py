"""Reading numbers, dates and text the way people write them, exactly or not at all."""

import re
import unicodedata
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from ledger.domain.dates import BEIJING, DAY
from ledger.problems import Problem, problem

MAX_DIGITS = 40
MAX_NAME = 200
MAX_TEXT = 4000
FIRST_YEAR, LAST_YEAR = 1990, 2199
FIRST_HIRING_YEAR = 1940

_NUMBER = re.compile(
    r"(?P<digits>[+-]?(?:(?:[1-9]\d{0,2}(?:(?:,\d{3})+|(?: \d{3})+)|\d+)(?:\.\d*)?|\.\d+)"
    r"(?:[eE][+-]?\d{1,2})?)"
    r" ?(?P<unit>[%万亿]?)",
    re.ASCII,
)
_FRACTION = re.compile(r"([+-]?\d+) ?/ ?(0*[1-9]\d*)", re.ASCII)
_UNITS = {"": Fraction(1), "%": Fraction(1, 100), "万": Fraction(10**4), "亿": Fraction(10**8)}
_DATE = re.compile(
    r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[ T]0?0:00(?::00)?)?"
    r"|(\d{4}) ?年 ?(\d{1,2}) ?月 ?(\d{1,2}) ?[日号]"
    r"|(\d{4})(\d\d)(\d\d)",
    re.ASCII,
)
_MONTH = re.compile(r"\d{4}(?:[-/.]\d\d?| ?年(?: ?\d\d? ?月份?)?)", re.ASCII)
_MONTHS = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)
# Control characters could redraw a terminal, and half a surrogate pair cannot be stored.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {
    0x3000: 32,
    0xA0: 32,
    0x202F: 32,
    0x2009: 32,
}
_YES, _NO = ("true", "yes", "y", "1", "是"), ("false", "no", "n", "0", "否")


class BadValue(ValueError):
    """Carries a problem through pydantic, which adds the field."""

    def __init__(self, code: str, value: object, **details: object) -> None:
        super().__init__(code)
        self.problem = problem(code, value=quoted(value), **details)

    def at(self, field: str) -> Problem:
        return Problem(self.problem.code, self.problem.details, field)


def quoted(value: object) -> str:
    """Return a value fit to echo in a message: short, and harmless to a terminal."""
    if isinstance(value, int) and abs(value) >= 10**MAX_DIGITS:
        return "…"
    if isinstance(value, dict | list | tuple):
        return "{…}" if isinstance(value, dict) else "[…]"
    shown = printable("" if value is None else str(value))
    return f'"{shown[:60]}…"' if len(shown) > 60 else f'"{shown}"'


def printable(written: str) -> str:
    return _UNPRINTABLE.sub("?", written).replace("\n", " ")


def narrow(written: str) -> str:
    """Half-width, trimmed, and without the invisible characters that pasting brings."""
    if not written.isascii():
        written = _INVISIBLE.sub("", written).translate(_FULL_WIDTH).replace("−", "-")
    return written.strip()


def number(value: object) -> Fraction:
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        if max(abs(value.numerator), value.denominator) >= 10**MAX_DIGITS:
            raise BadValue("too_many_digits", "…", limit=MAX_DIGITS)
        return Fraction(value)
    if not isinstance(value, str | Decimal | float):
        raise BadValue("not_a_number", value)
    written = narrow(str(value))
    if len(written) > MAX_DIGITS:
        raise BadValue("too_many_digits", value, limit=MAX_DIGITS)
    # A float of up to 15 digits prints as it was typed. A longer one is a sum's rounding error.
    if isinstance(value, float) and len(re.sub(r"e.*|\D", "", written).strip("0")) > 15:
        raise BadValue("inexact_float", value)
    if match := _NUMBER.fullmatch(written):
        return number(
            Fraction(match["digits"].replace(",", "").replace(" ", "")) * _UNITS[match["unit"]]
        )
    if match := _FRACTION.fullmatch(written):
        return Fraction(int(match[1]), int(match[2]))
    raise BadValue("not_a_number", value)


def whole(value: object) -> int:
    if isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < MAX_DIGITS:
        return int(value)
    if isinstance(value, str) and may_be_thousands(value):
        raise BadValue("dot_or_thousands", value)
    exact = number(value)
    if exact.denominator != 1 or (isinstance(value, str) and "%" in narrow(value)):
        raise BadValue("not_whole", value)
    return exact.numerator


def may_be_thousands(written: str) -> bool:
    """Tell whether a whole figure is written as 12.000, which is twelve thousand in Europe."""
    return bool(re.fullmatch(r"-?[1-9][0-9]{0,2}\.000", narrow(written)))


def hiring_day(value: object) -> date:
    """Read a date that may lie before there were any plans."""
    return day(value, FIRST_HIRING_YEAR)


def day(value: object, first_year: int = FIRST_YEAR) -> date:
    if isinstance(value, datetime):
        parsed = (value.astimezone(BEIJING) if value.tzinfo else value).date()
    elif isinstance(value, date):
        parsed = value
    else:
        written = (
            narrow(quoted(value)[1:-1] if isinstance(value, int) else value)
            if isinstance(value, str | int)
            else ""
        )
        match = _DATE.fullmatch(written) or _DATE.fullmatch(_year_first(written))
        if match is None:
            why = problem("day_missing" if _MONTH.fullmatch(written) else "date_unclear")
            raise BadValue("not_a_date", value, why=why)
        try:
            parsed = date(*(int(piece) for piece in match.groups() if piece))
        except ValueError:
            raise BadValue("no_such_date", value) from None
    if not first_year <= parsed.year <= LAST_YEAR:
        raise BadValue("out_of_range", value, low=first_year, high=LAST_YEAR)
    return parsed


def _year_first(written: str) -> str:
    """A month in words leaves no doubt: 1 Mar 2024 or March 1, 2024."""
    match = re.fullmatch(
        r"(\d\d?)[ -]([a-z]{3,9})[ -](\d{4})|([a-z]{3,9})\.? (\d\d?),? (\d{4})", written.lower()
    )
    for month, name in enumerate(_MONTHS, 1):
        if match and name.startswith(match[2] or match[4]):
            return f"{match[3] or match[6]}-{month}-{match[1] or match[5]}"
    return ""


def days(value: object) -> tuple[date, ...]:
    """Read a list of dates, and of ranges such as `2027-02-05..2027-02-12`."""
    if not isinstance(value, list | tuple):
        raise BadValue("not_a_list", value)
    found: set[date] = set()
    for item in value:
        ends = re.split(r"\.\.|~|至", narrow(item), maxsplit=1) if isinstance(item, str) else [item]
        first, last = day(ends[0]), day(ends[-1])
        if not 0 <= (last - first).days <= 31:
            raise BadValue("bad_date_range", item)
        found.update(first + DAY * offset for offset in range((last - first).days + 1))
    return tuple(sorted(found))


def text(value: object, limit: int = MAX_TEXT) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        value = str(whole(value))
    if not isinstance(value, str):
        raise BadValue("not_text", value)
    written = value.replace("\r\n", "\n").strip()
    if not written:
        raise BadValue("empty_value", value)
    if len(written) > limit:
        raise BadValue("text_too_long", value, limit=limit)
    if _UNPRINTABLE.search(written):
        raise BadValue("unprintable_text", value)
    return written


def key(value: object) -> str:
    """Read an id or other short key. `Ｅ００１` and `E001` must not become two people."""
    written = text(narrow(value) if isinstance(value, str) else value, MAX_NAME)
    if "\n" in written or "\t" in written:
        raise BadValue("unprintable_text", value)
    return unicodedata.normalize("NFC", written)


def flag(value: object) -> bool:
    written = narrow(quoted(value)[1:-1]).lower() if isinstance(value, str | int) else None
    if written not in _YES + _NO:
        raise BadValue("not_a_choice", value, choices=["true", "false"])
    return written in _YES
