"""Exact rounding.

Sums are done on integers and fractions. `Decimal` only carries a rounded result, since its
arithmetic depends on a context that the calling program may have changed.
"""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

Exact = int | Decimal | Fraction
_ZERO = Fraction(0)
_NO_YUAN = Decimal("0.00")


def half_up(numerator: int, denominator: int) -> int:
    """Return the nearest integer to a quotient, with halves away from zero (四舍五入)."""
    magnitude = (2 * abs(numerator) + denominator) // (2 * denominator)
    return magnitude if numerator >= 0 else -magnitude


def rounded(value: Exact, decimals: int) -> Decimal:
    """Round half up to so many decimals."""
    numerator, denominator = value.as_integer_ratio()
    return Decimal(f"{half_up(numerator * 10**decimals, denominator)}e-{decimals}")


def fen(amount: Exact, times: int = 1) -> int:
    """Return `amount` yuan, so many times over, in whole fen."""
    numerator, denominator = amount.as_integer_ratio()
    return half_up(numerator * times * 100, denominator)


@lru_cache(16_384)
def cash_in_fen(cash: Decimal | None) -> int:
    """Return a payment's cash in fen. Many people pay the same few amounts."""
    return fen(cash or 0)


def yuan(amount_in_fen: int) -> Decimal:
    return Decimal(f"{amount_in_fen}e-2") if amount_in_fen else _NO_YUAN


def yuan_text(amount_in_fen: int) -> str:
    """Write what `yuan` gives, without the cost of making it."""
    digits = str(abs(amount_in_fen)).zfill(3)
    return f"{'-' if amount_in_fen < 0 else ''}{digits[:-2]}.{digits[-2:]}"


def total(amounts: Iterable[Fraction]) -> Fraction:
    """Sum fractions. There is often only one, and even adding zero to it is slow."""
    each = iter(amounts)
    first = next(each, _ZERO)
    return sum(each, first)


def scaled(quantity: int, factor: Fraction) -> int:
    """Multiply a number of shares, and drop the fraction."""
    numerator, denominator = factor.as_integer_ratio()
    return quantity * numerator // denominator


def round_down_cumulatively(weights: Iterable[int], factor: Fraction) -> list[int]:
    """Multiply each weight, so that every running total is the exact one rounded down."""
    numerator, denominator = factor.as_integer_ratio()
    running, given, parts = 0, 0, []
    for weight in weights:
        running += weight
        due = running * numerator // denominator
        parts.append(due - given)
        given = due
    return parts


def plain(value: Exact) -> str:
    """Return the shortest exact spelling: `0.4`, or `1/3` where no decimal ends."""
    numerator, denominator = value.as_integer_ratio()
    for decimals in range(denominator.bit_length()):
        if 10**decimals % denominator == 0:
            return f"{rounded(value, decimals):f}"
    return f"{numerator}/{denominator}"


def price_text(value: Exact) -> str:
    """Write 25.4 as 25.40, and keep any decimals past the fen."""
    return str(in_fen) if (in_fen := rounded(value, 2)) == value else approximately(value)


def approximately(value: Exact, decimals: int = 6) -> str:
    """For reading only. An ellipsis marks digits cut off, so a near miss never looks like a hit."""
    shifted = Fraction(value) * 10**decimals
    if shifted.denominator == 1:
        return plain(value)
    return f"{Decimal(f'{int(shifted)}e-{decimals}'):f}…"


def percent(ratio: Exact) -> str:
    """Write a ratio as a percentage, for reading."""
    return approximately(Fraction(ratio) * 100, 4) + "%"


def grouped(value: Exact) -> str:
    """Write a number for reading, with thousands separators."""
    return re.sub(r"\d+", lambda whole: f"{int(whole[0]):,}", approximately(value), count=1)


class Percentage(Fraction):
    """A number that tables show as a percentage, in a column that also holds amounts."""

    __slots__ = ()

    def __repr__(self) -> str:
        return repr(Fraction(self))  # the mark is for tables, and no concern of a program's
