"""Rounding, splitting and month arithmetic."""

from calendar import monthrange
from collections.abc import Iterable
from datetime import date, timedelta
from fractions import Fraction
from functools import cache
from math import floor

DAY = timedelta(days=1)


def half_up(value: Fraction, decimals: int = 2) -> Fraction:
    """Halves go away from zero. By default, to the fen."""
    whole, rest = divmod(abs(value.numerator) * 10**decimals, value.denominator)
    whole += 2 * rest >= value.denominator
    return Fraction(whole if value.numerator >= 0 else -whole, 10**decimals)


def round_down_cumulatively(amounts: Iterable[Fraction]) -> list[int]:
    wholes: list[int] = []
    total = Fraction(0)
    for amount in amounts:
        total += amount
        wholes.append(floor(total) - sum(wholes))
    return wholes


@cache
def anniversary(start: date, months: int) -> date:
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return date(year, month + 1, min(start.day, monthrange(year, month + 1)[1]))


def day(text: str) -> date:
    return date.fromisoformat(text)
