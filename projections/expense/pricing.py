"""The fair value of one unit. The only floats in the project are here."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from ledger.domain.arithmetic import plain, rounded
from ledger.domain.entries.accounting import Valuation, of_tranche

# Platforms' `exp` and `erfc` differ in their last bit, far below this.
MODEL_DECIMALS = 8


@dataclass(frozen=True, slots=True)
class UnitValue:
    """`net` is `gross` less the `discount` for a restriction on sale, rounded as asked."""

    gross: Fraction
    discount: Fraction
    net: Fraction


def unit_value(entry: Valuation, tranche: int, years: Fraction, price: Fraction) -> UnitValue:
    """Value one unit of a tranche at `price`. `years` is the term, unless the entry states one."""
    index, spot = tranche - 1, Fraction(entry.spot or 0)
    dividend_yield = _continuous(entry, of_tranche(entry.dividend_yield, tranche))
    if entry.method == "given":
        gross = entry.unit_values[index]
    elif entry.method == "intrinsic":
        gross = max(spot - price, Fraction(0))
    else:
        years = entry.term_years[index] if entry.term_years else years
        market = (entry.volatility[index], _continuous(entry, entry.rate[index]), dividend_yield)
        gross = _black_scholes("call", spot, price, years, *market)
    discount = Fraction(0)
    if entry.put_years and entry.put_volatility and entry.put_rate is not None:
        market = (entry.put_volatility, _continuous(entry, entry.put_rate), dividend_yield)
        discount = _black_scholes("put", spot, spot, entry.put_years, *market)
    net = max(gross - discount, Fraction(0))
    if entry.unit_decimals is not None:
        net = Fraction(rounded(net, entry.unit_decimals))
    return UnitValue(gross, discount, net)


def shown(value: Fraction) -> Decimal:
    """Round a unit value or a number of units for a report, to the decimals that a model keeps."""
    return Decimal(plain(rounded(value, MODEL_DECIMALS)))


def _continuous(entry: Valuation, rate: Fraction) -> Fraction:
    """Return the continuous rate that grows as the stated one does."""
    return Fraction(math.log1p(rate)) if entry.compounding == "annual" else rate


def _black_scholes(
    kind: Literal["call", "put"],
    spot: Fraction,
    strike: Fraction,
    years: Fraction,
    volatility: Fraction,
    rate: Fraction,
    dividend_yield: Fraction,
) -> Fraction:
    """Value a European option, with the rate and the yield compounded continuously."""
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
