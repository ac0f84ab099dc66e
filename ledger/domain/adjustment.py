"""What a capital event does to a quantity and a price (调整方法).

Every event has one shape: quantity × factor, and (price − dividend + subscription) ÷ factor.
"""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import rounded
from ledger.domain.entries.company import Distribution, RightsIssue, Split
from ledger.domain.terms import Part

CapitalEvent = Distribution | Split | RightsIssue
_ZERO = Fraction(0)


@dataclass(frozen=True, slots=True)
class Adjustment:
    """All amounts are for one share."""

    factor: Fraction
    dividend: Fraction = _ZERO
    subscription: Fraction = _ZERO
    withheld: Fraction = _ZERO
    received: Fraction = _ZERO  # paid now, and deducted at a repurchase


@dataclass(frozen=True, slots=True)
class Repricing:
    price: Decimal
    floor: Fraction | None = None  # the floor that the formula ran into, if any
    # What took the place of the price less the dividend, and of the result.
    dividend_stop: Fraction | None = None
    stop: Fraction | None = None


def adjustment_for(entry: CapitalEvent, part: Part, *, holds_shares: bool) -> Adjustment:
    """Return what the event does to one share of the part.

    `holds_shares` is true of registered Type I, whose holders take part as shareholders.
    """
    if isinstance(entry, Split):
        return Adjustment(entry.new / entry.old)
    if isinstance(entry, RightsIssue):
        if part.rights_issue == "none":
            return Adjustment(Fraction(1))
        rights, price, close = (
            entry.rights / entry.per,
            Fraction(entry.price),
            Fraction(entry.close),
        )
        if holds_shares and part.rights_issue == "subscribed":
            return Adjustment(1 + rights, subscription=price * rights)
        return Adjustment(close * (1 + rights) / (close + price * rights))
    figures = part.distribution_figures or ("declared" if holds_shares else "diluted")
    cash, bonus = per_share(entry, diluted=figures == "diluted")
    if holds_shares and part.dividends == "withheld":
        return Adjustment(1 + bonus, withheld=entry.cash / entry.per)
    if holds_shares and part.dividends == "deducted":
        return Adjustment(1 + bonus, received=entry.cash / entry.per)
    return Adjustment(1 + bonus, dividend=_ZERO if part.dividends == "ignored" else cash)


def per_share(entry: Distribution, *, diluted: bool) -> tuple[Fraction, Fraction]:
    """Return the cash and the bonus for one share, as declared or spread over treasury shares."""
    cash = entry.diluted_cash if diluted and entry.diluted_cash is not None else entry.cash
    bonus = entry.diluted_bonus if diluted and entry.diluted_bonus is not None else entry.bonus
    return cash / entry.per, bonus / entry.per


def reprice(
    price: Decimal, adjustment: Adjustment, part: Part, par: Decimal, decimals: int
) -> Repricing:
    """Return the price after the event, rounded once. A floor stops a fall, and never lifts."""
    before, unit = Fraction(price), Fraction(1, 10**decimals)
    exact, met, dividend_stop, stop = before - adjustment.dividend, None, None, None
    floor = Fraction(par if part.price_floor == "par" else part.price_floor)
    # The floor is on the dividend alone: bonus shares may take a price under it.
    if adjustment.dividend and rounded(exact, decimals) <= floor:
        exact = dividend_stop = min(before, max(floor, unit))
        met = floor
    exact = (exact + adjustment.subscription) / adjustment.factor
    if part.min_price is not None:
        lowest = Fraction(par if part.min_price == "par" else part.min_price)
        if exact < before and rounded(exact, decimals) < lowest:
            exact = stop = min(before, lowest)
            met = lowest
    if exact < unit:
        exact = stop = unit
    return Repricing(rounded(exact, decimals), met, dividend_stop, stop)
