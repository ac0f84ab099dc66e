"""Entries that are recorded, but may give a wrong expense."""

import pytest

from tests.expense.support import (
    check,
    estimate,
    given,
    granted,
    halves,
    repriced,
    total,
    valuation,
    valued,
)
from tests.support import entry, findings, grant, in_part

MODEL = {"method": "black_scholes", "volatility": ["20%"] * 2, "rate": ["5%"] * 2}
PUT = {"put_years": 1, "put_volatility": "20%", "put_rate": "5%"}
PROFIT = {"metric": "profit", "at_least": 100}
STEPS = {
    "metric": "profit",
    "steps": [{"at_least": 40, "ratio": "60%"}, {"at_least": 100, "ratio": 1}],
}
SALES = {"metric": "sales", "at_least": 100}
MISSED = entry("results", "2025-03-28", year=2024, figures={"profit": 50})
CHARGED = "failed_tranche_bears_cost"


def notices(ledger, *entries):
    found = ledger.record(list(entries)).notices
    assert all(notice.describe("en") != notice.describe("zh") for notice in found)
    return [notice.code for notice in found]


@pytest.mark.parametrize(
    ("instrument", "inputs", "codes"),
    [
        ("option", {}, ["time_value_left_out"]),
        ("restricted_type2", {}, ["time_value_left_out"]),
        ("restricted_type1", MODEL, ["stock_valued_as_option"]),
        ("restricted_type1", PUT, ["put_for_everyone"]),
        ("restricted_type1", PUT | {"applies_to": "officers"}, []),
        ("restricted_type1", {}, []),
        ("option", MODEL, []),
    ],
)
def test_the_method_should_suit_the_instrument(instrument, inputs, codes):
    assert notices(granted(main=halves(instrument)), valuation(**inputs)) == codes


def test_check_keeps_showing_a_method_that_does_not_suit():
    assert findings(valued(), "2024-06-21") == ["time_value_left_out"]


def with_target(condition, *entries, **settings):
    terms = halves("restricted_type2")
    for tranche in terms["schedules"]["standard"]["tranches"]:
        tranche["condition"] = condition
    return granted(*entries, main=terms, **settings)


@pytest.mark.parametrize(
    ("condition", "fails"),
    [
        (PROFIT, True),
        (STEPS, True),
        ({"all": [PROFIT, SALES]}, True),
        ({"any": [PROFIT, SALES]}, False),  # sales are not known yet
        (PROFIT | {"at_least": 50}, False),
    ],
)
def test_results_that_fail_a_tranche_which_still_bears_cost(condition, fails):
    ledger = with_target(condition, given(10, 10))
    assert notices(ledger, MISSED) == findings(ledger, "2025-03-28") == [CHARGED] * fails
    assert findings(ledger, "2025-03-27") == []
    assert total(ledger, "2025-03-28") == 120_000


@pytest.mark.parametrize(
    ("then", "codes"),
    [
        (estimate("2024-12-31", "60%", tranche=1), []),
        (estimate("2024-12-31", "61%", tranche=1), [CHARGED]),
        (estimate("2024-12-31", 0, tranche=2), [CHARGED]),
        (check("2025-04-25"), []),
    ],
)
def test_a_low_enough_estimate_or_the_check_settles_it(then, codes):
    assert findings(with_target(STEPS, given(10, 10), MISSED, then), "2025-04-30") == codes


def test_the_plans_rounding_of_the_company_ratio_comes_first():
    line = {"metric": "profit", "line": {"trigger": 40, "target": "50.2"}}  # 99.6%
    rounding = {"decimals": 0, "mode": "half_up"}
    assert notices(with_target(line, given(10, 10)), MISSED) == [CHARGED]
    assert notices(with_target(line, given(10, 10), ratio_rounding=rounding), MISSED) == []


def test_it_is_said_once_there_is_a_cost():
    ledger = with_target(PROFIT)
    assert notices(ledger, MISSED) == []
    assert notices(ledger, given(10, 10)) == [CHARGED]


@pytest.mark.parametrize(
    "ending",
    [
        entry("termination", "2025-04-18", plan="P"),
        entry("change_of_control", "2025-04-18", outcome="ends"),
        in_part("tranche_cancellation", "2025-04-18", tranche=1),
    ],
)
@pytest.mark.parametrize(("condition", "cost"), [(PROFIT, 60_000), (STEPS, 96_000)])
def test_a_cancellation_does_not_speed_up_what_had_already_failed(ending, condition, cost):
    ledger = with_target(condition, given(10, 10), MISSED)
    assert notices(ledger, ending) == ["cancelled_after_failing"]
    assert total(ledger, "2025-12-31") == cost


def test_results_that_come_after_a_cancellation_change_nothing():
    ledger = with_target(PROFIT, given(10, 10))
    assert notices(ledger, entry("termination", "2025-03-10", plan="P"), MISSED) == []
    assert total(ledger, "2025-12-31") == 120_000


@pytest.mark.parametrize(
    ("day", "codes"),
    [
        ("2024-12-31", []),
        ("2025-01-02", ["valuation_is_modification"]),
        ("2025-01-03", ["valuation_after_new_price"]),
    ],
)
def test_a_valuation_near_a_new_price_says_how_it_is_read(day, codes):
    assert notices(valued(repriced("2025-01-02", 7)), given(13, 13, date=day)) == codes


def test_the_first_valuation_of_a_reserve_priced_afresh_is_not_a_further_one():
    reserve = [grant("E2", 100, "2024-12-20", reserve=True), repriced("2024-12-23", 7)]
    ledger = valued(reserve, main=halves(reserve=100))
    assert notices(ledger, given(5, 5, date="2024-12-23", round="reserve")) == []


@pytest.mark.parametrize(
    ("reason", "day", "said"),
    [
        ("董事会调减", "2025-03-10", True),
        ("董事会调减", "2025-07-10", False),  # it had vested
        ("company_cut", "2025-03-10", False),
        ("demoted", "2025-03-10", False),  # one of the plan's own
    ],
)
def test_a_forfeiture_for_a_reason_of_ones_own_says_that_it_is_reversed(reason, day, said):
    lost = in_part("forfeiture", day, participant="E1", tranche=1, quantity=100, reason=reason)
    ledger = valued(check("2025-04-25"))
    assert notices(ledger, lost) == ["forfeiture_reverses_cost"] * said
