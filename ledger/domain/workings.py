"""The fold's sums written out with their numbers, for someone to redo on a calculator.

Only the left-hand sides are made here. Every result is the one that the fold reached.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate

from ledger.domain.adjustment import Adjustment, CapitalEvent, Repricing
from ledger.domain.arithmetic import plain
from ledger.domain.entries.company import RightsIssue, Split
from ledger.domain.events import Verdict


def operand(value: Fraction | Decimal) -> str:
    """Write a number for use in a sum, with brackets if it is a fraction."""
    written = plain(value)
    return f"({written})" if "/" in written else written


def rate(ratio: Fraction) -> str:
    written = plain(ratio * 100)
    return operand(ratio) if "/" in written else f"{written}%"


def _factor(entry: CapitalEvent, adjustment: Adjustment) -> tuple[str, str | None]:
    """Return the quantity's multiplier and divisor, as a plan writes them."""
    if isinstance(entry, Split):
        return operand(entry.new), operand(entry.old)
    if isinstance(entry, RightsIssue) and not adjustment.subscription and adjustment.factor != 1:
        rights = entry.rights / entry.per
        held, close = operand(1 + rights), plain(entry.close)
        return f"({close} × {held})", f"({close} + {plain(entry.price)} × {operand(rights)})"
    return operand(adjustment.factor), None


def quantity_factor(entry: CapitalEvent, adjustment: Adjustment) -> str:
    times, over = _factor(entry, adjustment)
    return f"{times} ÷ {over}" if over else times


def price_formula(
    entry: CapitalEvent, adjustment: Adjustment, before: Decimal, repricing: Repricing
) -> str:
    """Write out the sum that took a price through a capital event."""
    formula, bracketed = f"{before}", "{}"
    if adjustment.dividend:
        formula, bracketed = f"{before} − {operand(adjustment.dividend)}", "({})"
    if repricing.dividend_stop is not None:
        # A price just above the floor that rounds to it is brought down to the floor.
        above = Fraction(before) - adjustment.dividend > repricing.dividend_stop
        choice = "min" if above else "max"
        formula, bracketed = f"{choice}({formula}, {plain(repricing.dividend_stop)})", "{}"
    if adjustment.subscription and isinstance(entry, RightsIssue):
        formula += f" + {plain(entry.price)} × {operand(entry.rights / entry.per)}"
        bracketed = "({})"
    over, times = _factor(entry, adjustment)
    if adjustment.factor != 1:
        formula = bracketed.format(formula) + (f" × {times}" if times else "") + f" ÷ {over}"
    if repricing.stop is not None:
        formula = f"max({formula}, {plain(repricing.stop)})"
    return f"{formula} = {repricing.price}"


def _less(product: str, *earlier: int) -> str:
    return " − ".join([f"floor({product})", *(str(count) for count in earlier if count)])


def adjusted_lot(running: int, factor: str, earlier: int, old: int) -> str:
    """Write a lot's change: the running total adjusted, less earlier lots, less the old lot."""
    return _less(f"{running} × {factor}", earlier, old)


def split_grant(quantity: int, weights: Sequence[int], split: Sequence[int]) -> Iterator[str]:
    """Write each tranche's share of a grant."""
    for running, earlier in zip(accumulate(weights), accumulate(split, initial=0), strict=False):
        yield _less(f"{quantity} × {rate(Fraction(running, sum(weights)))}", earlier)


def spread(quantity: int, held: Sequence[int], shares: Sequence[int]) -> Iterator[str]:
    """Write each lot's share of a quantity taken in proportion."""
    for running, earlier in zip(accumulate(held), accumulate(shares, initial=0), strict=False):
        yield _less(f"{quantity} × {running} ÷ {sum(held)}", earlier)


def checked(quantity: int, verdict: Verdict) -> tuple[str, str, str]:
    """Write what is lost to the company's target, what is lost after that, and what vests."""
    ratios = [verdict.unit, verdict.individual, Fraction(0) if verdict.short_service else None]
    half = " + 0.5" * (verdict.rounding == "half_up")
    first, factors = verdict.company, [verdict.company, *ratios]
    if verdict.blended is not None:
        first, factors = max(first, verdict.blended), [verdict.blended, ratios[-1]]
    company = f"{quantity} × {rate(first)}{half}"
    product = " × ".join(rate(item) for item in factors if item is not None)
    vested = _less(f"{quantity} × {product}{half}")
    return f"{quantity} − {_less(company)}", f"{_less(company)} − {vested}", vested
