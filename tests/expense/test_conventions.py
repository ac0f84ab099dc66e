"""The ways in which companies value and spread. Published tables are in 万元."""

from decimal import Decimal

import pytest

from ledger import Ledger
from tests.expense.support import (
    amended,
    given,
    granted,
    halves,
    rows,
    unit_values,
    valuation,
    values,
    yearly,
)
from tests.expense.test_published import announced, black_scholes, table
from tests.support import GRANTED, problems

MODEL = {"method": "black_scholes", "spot": 100, "volatility": ["20%"] * 2, "rate": ["5%"] * 2}


def test_half_a_first_month_leaves_half_a_month_at_the_end():
    ledger = granted(valuation(first_month="half"))
    # 6.5 months at 7,500; then 5.5 at 5,000 and 12 at 2,500; then 5.5 at 2,500.
    assert yearly(ledger, GRANTED) == {2024: 48_750, 2025: 57_500, 2026: 13_750}


@pytest.mark.parametrize(("spread", "days"), [("days", 193), ("days_inclusive", 194)])
def test_actual_days_run_to_each_anniversary(spread, days):
    # The halves cost 6,000 a day over 365 days, and 6,000 a day over 730.
    ledger = granted(given(365, 730, spread=spread))
    expected = {2024: 2 * days, 2025: 365 - days + 365, 2026: 365 - days}
    assert yearly(ledger, GRANTED) == {year: 6_000 * n for year, n in expected.items()}
    assert rows(ledger, GRANTED, by="month")[8].expense == 12_000 * 28  # February


def test_a_leap_day_is_one_of_the_days():
    inputs = {"method": "given", "unit_values": [366], "spread": "days"}
    ledger = announced("2023-12-01", "option", 1, 10, {12: 1}, **inputs)
    assert yearly(ledger, "2023-12-01") == {2023: 30, 2024: 336}


@pytest.mark.parametrize(
    ("day", "months", "expected"),
    [
        ("2023-12-01", 12, {2023: 30, 2024: 335}),  # 29 February bears nothing
        ("2023-10-19", 15, {2023: Decimal("58.40"), 2024: 292, 2025: Decimal("14.60")}),  # ÷ 456.25
        # 334 × 12 ÷ 13. The wait ends on 28 February, before thirteen twelfths of 365 days do.
        ("2025-01-31", 13, {2025: Decimal("308.31"), 2026: Decimal("56.69")}),
    ],
)
def test_years_of_365_days(day, months, expected):
    inputs = {"method": "given", "unit_values": [365], "spread": "days_365"}
    assert yearly(announced(day, "option", 1, 10, {months: 1}, **inputs), day) == expected


def test_topsec_has_a_yield_for_each_tranche_and_half_a_first_month():
    day, shares = "2023-10-16", {12: "33%", 24: "33%", 36: "34%"}
    volatility, yields = ["35.8559%", "33.6123%", "31.7797%"], ["0.1976%", "0.2063%", "0.2577%"]
    inputs = black_scholes("8.86", volatility, yields, first_month="half", unit_decimals=3)
    ledger = announced(day, "option", 724_410, "9.26", shares, **inputs)
    assert table(ledger, day) == "115.99 13.21 57.70 32.00 13.08"


def test_streamaxs_total_follows_from_a_yield_for_each_tranche():
    day = "2024-05-15"
    volatility, yields = ["20.0673%", "19.7904%", "19.5799%"], ["0.7412%", "0.5560%", "0.9887%"]
    inputs = black_scholes("27.00", volatility, yields)
    ledger = announced(day, "option", 3_420_000, "21.12", **inputs)
    assert table(ledger, day).startswith("2345.39 ")


def test_annual_rates_discount_by_whole_years():
    # Certain to be exercised: 110 ÷ 1.1ⁿ − 50 ÷ 1.25ⁿ.
    certain = {"spot": 110, "volatility": ["0.01%"] * 2, "rate": ["25%"] * 2}
    inputs = valuation(**MODEL | certain, dividend_yield="10%", compounding="annual")
    assert unit_values(granted(inputs, main=halves(price=50))) == [60, Decimal("58.90909091")]


def test_the_put_compounds_as_the_call_does():
    # 5.12711% a year is 5% continuously, for which the textbook put is 5.5735.
    put = {"put_years": 1, "put_volatility": "20%", "put_rate": "5.12711%"}
    ledger = granted(valuation(spot=100, **put, compounding="annual"))
    assert round(values(ledger)[0].put_discount, 4) == Decimal("5.5735")


def test_a_service_period_changes_the_spreading_and_not_the_options_term():
    ledger = granted(valuation(service_months=[15, 30]))
    assert yearly(ledger, GRANTED) == {2024: 36_000, 2025: 60_000, 2026: 24_000}
    assert [row.wait_months for row in values(ledger)] == [15, 30]
    ledger = granted(valuation(**MODEL, service_months=[15, 30]), main=halves(price=100))
    assert round(unit_values(ledger)[0], 4) == Decimal("10.4506")


def test_an_amendment_shortens_a_service_period_by_what_it_takes_off_the_wait():
    ledger = granted(valuation(service_months=[15, 30]), amended("2025-03-10", 12, 18))
    assert [row.wait_months for row in values(ledger, "2025-03-10")] == [15, 24]


@pytest.mark.parametrize(
    ("inputs", "code", "field"),
    [
        (MODEL | {"dividend_yield": ["1%"] * 3}, "one_a_tranche", "dividend_yield"),
        (MODEL | {"dividend_yield": ["1%", "2.6"]}, "not_a_ratio", "dividend_yield[2]"),
        (MODEL | {"dividend_yield": "2.6"}, "not_a_ratio", "dividend_yield"),
        (MODEL | {"dividend_yield": []}, "not_a_number", "dividend_yield"),
        ({"dividend_yield": [0, "1%"]}, "does_not_apply", "dividend_yield"),
        ({"compounding": "annual"}, "does_not_apply", "compounding"),
        ({"spread": "days", "first_month": "half"}, "does_not_apply", "first_month"),
        ({"service_months": [12]}, "one_a_tranche", "service_months"),
    ],
)
def test_conventions_that_cannot_be_meant_are_refused(inputs, code, field):
    assert [(p.code, p.field) for p in problems(granted(), valuation(**inputs))] == [(code, field)]


@pytest.mark.parametrize(("written", "stored"), [("1%", "0.01"), (["1%", "2%"], ["0.01", "0.02"])])
def test_one_yield_is_stored_bare_and_several_as_a_list(written, stored, tmp_path):
    ledger = granted(valuation(**MODEL, dividend_yield=written))
    assert ledger.log().to_json()["rows"][-1]["entry"]["dividend_yield"] == stored
    ledger.export(tmp_path / "all.jsonl")
    with Ledger.restore(tmp_path / "all.jsonl", tmp_path / "copy.db") as copy:
        assert unit_values(copy) == unit_values(ledger)
