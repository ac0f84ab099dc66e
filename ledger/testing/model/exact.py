"""Rounding, splitting and month arithmetic."""

from calendar import monthrange
from collections.abc import Iterable
from datetime import date, timedelta
from fractions import Fraction
from math import floor

DAY = timedelta(days=1)


def half_up(value: Fraction, decimals: int = 2) -> Fraction:
    """Halves go away from zero. By default, to the fen."""
    size = Fraction(floor(abs(value) * 10**decimals + Fraction(1, 2)), 10**decimals)
    return size if value >= 0 else -size


def round_down_cumulatively(amounts: Iterable[Fraction]) -> list[int]:
    wholes: list[int] = []
    total = Fraction(0)
    for amount in amounts:
        total += amount
        wholes.append(floor(total) - sum(wholes))
    return wholes


def anniversary(start: date, months: int) -> date:
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return date(year, month + 1, min(start.day, monthrange(year, month + 1)[1]))


def day(text: str) -> date:
    return date.fromisoformat(text)
