"""The grant-date fair value of one unit. The only floats in the project are here."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ledger.domain.arithmetic import rounded
from ledger.domain.entries.accounting import Valuation

# Platforms' `exp` and `erfc` differ in their last bit, far below this.
MODEL_DECIMALS = 8


@dataclass(frozen=True, slots=True)
class UnitValue:
    gross: Fraction
    discount: Fraction
    net: Fraction


def unit_value(entry: Valuation, tranche: int, wait_months: int, price: Fraction) -> UnitValue:
    index, spot = tranche - 1, Fraction(entry.spot or 0)
    if entry.method == "given":
        gross = entry.unit_values[index]
    elif entry.method == "intrinsic":
        gross = max(spot - price, Fraction(0))
    else:
        years = entry.term_years[index] if entry.term_years else Fraction(wait_months, 12)
        market = (entry.volatility[index], entry.rate[index], entry.dividend_yield)
        gross = _black_scholes("call", spot, price, years, *market)
    discount = Fraction(0)
    if entry.put_years and entry.put_volatility and entry.put_rate is not None:
        market = (entry.put_volatility, entry.put_rate, entry.dividend_yield)
        discount = _black_scholes("put", spot, spot, entry.put_years, *market)
    net = max(gross - discount, Fraction(0))
    if entry.unit_decimals is not None:
        net = Fraction(rounded(net, entry.unit_decimals))
    return UnitValue(gross, discount, net)


def _black_scholes(
    kind: Literal["call", "put"],
    spot: Fraction,
    strike: Fraction,
    years: Fraction,
    volatility: Fraction,
    rate: Fraction,
    dividend_yield: Fraction,
) -> Fraction:
    """A European option, with the rate and the yield compounded continuously."""
    sign = 1 if kind == "call" else -1
    if not years:
        return max(sign * (spot - strike), Fraction(0))
    share = spot * math.exp(-dividend_yield * years)
    payment = strike * math.exp(-rate * years)
    deviation = volatility * math.sqrt(years)
    d1 = math.log(share / payment) / deviation + deviation / 2
    value = sign * (share * _normal(sign * d1) - payment * _normal(sign * (d1 - deviation)))
    return Fraction(rounded(Fraction(max(value, 0.0)), MODEL_DECIMALS))


def _normal(x: float) -> float:
    # `erfc` keeps its precision in the far tail, where 1 + erf(x) has none.
    return math.erfc(-x / math.sqrt(2)) / 2
