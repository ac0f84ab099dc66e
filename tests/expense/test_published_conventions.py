"""Published tables that need a convention, by stock code. Figures are in 万元, the total first."""

import pytest

from tests.expense.test_published import (
    LAST_DIGIT,
    QUARTERS,
    USUAL,
    announced,
    black_scholes,
    gaps,
    table,
)

HALVES = {12: "50%", 24: "50%"}


def test_002011_gives_every_year_365_days():
    # No share price is printed. The total implies 7.05 a share.
    day, printed = "2025-10-31", "7316.49 794.79 4266.62 1645.71 609.37"
    terms = (day, "restricted_type1", 10_378_000, "7.05", USUAL, "registration")
    inputs = {"method": "given", "unit_values": ["7.05"] * 3}
    assert table(announced(*terms, **inputs, spread="days_365"), day) == printed
    assert len(gaps(announced(*terms, **inputs, spread="days"), day, printed)) == 4


def test_002371_charges_nothing_for_a_leap_day():
    # The total implies 203.59 an option.
    day, shares = "2025-11-30", {wait + 12: share for wait, share in QUARTERS.items()}
    inputs = {"method": "given", "unit_values": ["203.59"] * 4, "spread": "days_365"}
    ledger = announced(day, "option", 10_465_975, 1, shares, **inputs)
    printed = "213076.79 5806.10 68362.14 66100.02 40219.46 22840.08 9748.99"
    assert gaps(ledger, day, printed) == {"68362.14": -LAST_DIGIT}


@pytest.mark.parametrize(
    ("day", "spread"), [("2025-04-29", "days"), ("2025-04-30", "days_inclusive")]
)
def test_688371_spreads_by_days(day, spread):
    # Two unit values are fitted to the table's four figures, so this tests the spreading only.
    inputs = {"method": "given", "unit_values": ["1.0059", "1.45298"], "spread": spread}
    ledger = announced(day, "option", 4_658_312, 16, HALVES, **inputs)
    assert table(ledger, day) == "572.71 271.95 245.60 55.17"


def test_301391_follows_from_annual_compounding():
    day, printed = "2025-10-09", "2181.78 334.28 1151.19 507.85 188.46"
    rates = {"rate": ["1.39%", "1.48%", "1.51%"], "unit_decimals": 2}
    inputs = black_scholes("71.84", ["29.31%", "25.68%", "22.82%"], "0.16%", **rates)
    terms = (day, "option", 1_800_000, "68.57")
    assert table(announced(*terms, **inputs, compounding="annual"), day) == printed
    assert table(announced(*terms, **inputs), day) != printed


def test_603711_has_half_a_first_month():
    day, shares = "2023-05-15", {12: "30%", 24: "40%", 36: "30%"}
    volatility = ["14.6302%", "13.9547%", "15.1031%"]
    inputs = black_scholes("18.58", volatility, "0.9150%", first_month="half", unit_decimals=2)
    ledger = announced(day, "option", 10_910_000, "14.74", shares, **inputs)
    assert table(ledger, day) == "4716.39 1713.55 1935.71 871.16 195.97"


def test_300745_values_type2_as_an_option_over_odd_months():
    day, shares = "2024-01-02", {16: "30%", 28: "30%", 40: "40%"}
    inputs = black_scholes("29.10", ["18.3414%", "21.7957%", "23.0296%"], "0.18%", unit_decimals=2)
    ledger = announced(day, "restricted_type2", 3_570_000, "22.26", shares, **inputs)
    assert table(ledger, day) == "3102.33 1406.52 1008.64 548.08 139.09"
