"""Unit values, and which awards a valuation speaks of."""

from decimal import Decimal

import pytest

from tests.expense.support import (
    AS_PLANNED,
    estimate,
    given,
    granted,
    halves,
    leaves,
    rows,
    total,
    unit_values,
    valuation,
    valued,
    values,
    yearly,
)
from tests.support import GRANTED, entry, grant, ledger_with, plan, problems, refused, tranches

MODEL = {"method": "black_scholes", "volatility": ["20%"] * 2, "rate": ["5%"] * 2}
# The textbook case: at the money at 100, a year, 20% and 5%. The call is 10.4506, the put 5.5735.
PUT = {"put_years": 1, "put_volatility": "20%", "put_rate": "5%"}
RESERVED = "2024-12-20"


def test_black_scholes_gives_the_textbook_call_and_put():
    ledger = granted(valuation(spot=100, **MODEL, **PUT), main=halves(price=100))
    row = values(ledger)[0]
    found = [round(value, 4) for value in (row.gross_value, row.put_discount, row.unit_value)]
    assert found == [Decimal("10.4506"), Decimal("5.5735"), Decimal("4.8771")]
    assert row.gross_value.as_tuple().exponent == -8


def test_stated_terms_take_the_place_of_the_waits():
    inputs = valuation(spot=100, **MODEL, term_years=[1, 1], unit_decimals=2)
    assert unit_values(granted(inputs, main=halves(price=100))) == [Decimal("10.45")] * 2


def test_a_tranche_with_no_wait_is_worth_its_intrinsic_value_and_charged_at_once():
    terms = halves()
    terms["schedules"]["standard"]["tranches"] = [{"months": [0, 12], "share": 1}]
    inputs = valuation(method="black_scholes", volatility=["20%"], rate=["5%"])
    ledger = granted(inputs, main=terms, limits={"min_wait_months": 0})
    assert [(r.month, r.expense) for r in rows(ledger, GRANTED, by="month")] == [(6, 120_000)]


@pytest.mark.parametrize("inputs", [{"spot": 9}, {"spot": "10.01", **PUT}])
def test_a_unit_is_never_worth_less_than_nothing(inputs):
    assert yearly(granted(valuation(**inputs)), GRANTED) == {2024: 0}


@pytest.mark.parametrize(
    ("price", "inputs", "value"),
    [
        # With the strike discounted to nothing, or certain to be paid, the answer needs no model.
        (10, {"spot": 100_000, "volatility": [3, 3], "rate": [1, 1], "term_years": [50, 50]}, 1e5),
        (10, {"spot": 20, "volatility": ["0.01%"] * 2, "rate": [0, 0]}, 10),
        (10**15, {"spot": "0.00000001", "dividend_yield": 1, "term_years": [50, "0.01"]}, 0),
    ],
)
def test_the_model_holds_at_the_limits_of_its_inputs(price, inputs, value):
    ledger = granted(valuation(**MODEL | inputs), main=halves(price=price))
    assert unit_values(ledger) == [value, value]


@pytest.mark.parametrize(
    ("inputs", "code", "field"),
    [
        (MODEL | {"volatility": ["20%", "13.52"]}, "implausible_volatility", "volatility[2]"),
        (MODEL | {"volatility": ["1e-30", "20%"]}, "implausible_volatility", "volatility[1]"),
        (MODEL | {"term_years": [1, 10**15]}, "out_of_range", "term_years[2]"),
        (MODEL | {"spot": 10**15}, "out_of_range", "spot"),
        (MODEL | {"rate": ["1.5", "2%"]}, "not_a_ratio", "rate[1]"),
        (MODEL | {"rate": ["1%"]}, "one_a_tranche", "rate"),
        (MODEL | {"rate": []}, "missing_field", "rate"),
        (PUT | {"put_years": "1e-30"}, "out_of_range", "put_years"),
        (PUT | {"put_volatility": 20}, "implausible_volatility", "put_volatility"),
        (PUT | {"put_rate": None}, "missing_field", "put_rate"),
        ({"volatility": ["20%"] * 2}, "does_not_apply", "volatility"),
        ({"dividend_yield": "1%"}, "does_not_apply", "dividend_yield"),
        ({"method": "given"}, "missing_field", "unit_values"),
        ({"method": "given", "unit_values": [1, 1], "put_rate": 0}, "does_not_apply", "put_rate"),
        ({"round": "second"}, "unknown_round", "round"),
        ({"schedule": "other"}, "unknown_schedule", "schedule"),
    ],
)
def test_inputs_that_cannot_be_meant_are_refused(inputs, code, field):
    assert [(p.code, p.field) for p in problems(granted(), valuation(**inputs))] == [(code, field)]


def test_officers_can_have_a_valuation_of_their_own_which_outranks_a_later_general_one():
    ledger = granted(
        grant("E2", 1_000, roles=["officer"]),
        valuation(spot=100, applies_to="officers", unit_decimals=2, **PUT),
        valuation("2024-07-01", spot=100),
        entry("participant", "2024-06-24", participant="E1", roles=["director"]),  # too late
    )
    assert total(ledger, "2024-07-01") == 12_000 * 90 + 1_000 * (90 - Decimal("5.57"))
    assert [row.applies_to for row in values(ledger, "2024-07-01")] == [None] * 2 + ["officers"] * 2


def test_officers_and_others_share_a_row_under_one_valuation():
    ledger = valued(grant("E2", 1_000, roles=["officer"]))
    assert [(row.granted, row.total_cost) for row in values(ledger)] == [(6_500, 65_000)] * 2


def with_reserve(*entries):
    reserve = grant("E2", 1_200, RESERVED, reserve=True)
    dividend = entry("distribution", "2024-09-10", per=10, cash=10)
    return valued(dividend, reserve, *entries, main=halves(reserve=1_200))


def test_a_valuation_on_a_grant_day_values_that_days_round_at_its_own_price():
    ledger = with_reserve(valuation(RESERVED, spot=29))
    assert unit_values(ledger, RESERVED) == [10, 10, 20, 20]
    # The reserve's 24,000 runs from January: 12,000 + 6,000, then 6,000.
    assert yearly(ledger, RESERVED) == {2024: 45_000, 2025: 78_000, 2026: 21_000}


def test_on_another_day_a_valuation_must_say_which_of_several_rounds():
    ledger = with_reserve()
    assert refused(ledger, valuation("2024-12-23")) == ["round_needed"]
    ledger.record([valuation("2024-12-23", spot=29, round="reserve")])
    assert unit_values(ledger, "2024-12-23") == [10, 10, 20, 20]


def test_a_round_with_no_valuation_is_counted_in_each_period_that_it_bears_on():
    ledger = with_reserve()
    found = [(row.expense, row.status, row.unvalued) for row in rows(ledger, "2024-12-31")]
    assert found == [
        (45_000, "booked", None),
        (60_000, "unvalued", 1_200),
        (15_000, "unvalued", 600),
    ]
    assert unit_values(ledger, RESERVED) == [10, 10, None, None]


def test_a_part_with_no_valuation_at_all_still_has_rows():
    found = [(row.year, row.status, row.unvalued) for row in rows(granted(), GRANTED)]
    assert found == [
        (2024, "unvalued", 12_000),
        (2025, "unvalued", 12_000),
        (2026, "unvalued", 6_000),
    ]


def test_a_valuation_before_any_grant_values_the_first_round_only():
    reserve = grant("E2", 1_200, RESERVED, reserve=True)
    ledger = granted(valuation("2024-06-07"), reserve, main=halves(reserve=1_200))
    assert unit_values(ledger, RESERVED) == [10, 10, None, None]


def test_a_first_valuation_that_comes_late_reaches_back_to_the_grant_and_its_price():
    ledger = granted(entry("split", "2024-09-10", old=1, new=2), valuation("2025-02-10"))
    assert yearly(ledger, "2025-02-10") == AS_PLANNED


def test_a_price_decided_on_the_grant_day_is_the_grant_price():
    def decided(day):
        return valued(entry("price_decision", day, plan="P", part="main", price=9))

    assert unit_values(decided(GRANTED), "2024-12-31") == [11, 11]
    assert unit_values(decided("2024-06-24"), "2024-12-31") == [10, 10]


def test_a_second_valuation_catches_up_from_its_date():
    ledger = valued(valuation("2025-02-10", spot=22))
    assert yearly(ledger, "2025-02-10") == {2024: 45_000, 2025: 126_000 - 45_000, 2026: 18_000}


def test_a_corrected_valuation_restates_from_the_grant():
    ledger = granted(valuation(ref="draft"))
    ledger.record([valuation(spot=22, corrects="draft")], reason="the valuer's report")
    assert yearly(ledger, "2025-02-10") == {2024: 54_000, 2025: 72_000, 2026: 18_000}


def two_schedules(*entries):
    terms = halves()
    terms["schedules"]["long"] = {"tranches": tranches("40%", "30%", "30%")}
    grants = [grant("E1", schedule="standard"), *entries]
    return ledger_with(plan(terms, leavers={"resigned": {"keep": "nothing"}}), grants)


def test_lists_value_only_the_schedules_with_as_many_tranches():
    ledger = two_schedules(grant("E2", schedule="long"), given(4, 5))
    assert unit_values(ledger) == [None, None, None, 4, 5]
    assert refused(ledger, valuation(**MODEL | {"rate": [0] * 3})) == ["one_a_tranche"]
    ledger.record([given(1, 2, 3, schedule="long")])
    assert unit_values(ledger) == [1, 2, 3, 4, 5]


def test_a_valuation_of_a_schedule_that_no_one_holds_is_refused():
    assert refused(two_schedules(), valuation(schedule="long")) == ["nothing_to_value"]


def test_one_persons_entry_is_not_barred_by_a_valuation_or_estimate_of_others():
    ledger = two_schedules(grant("E2", schedule="long"), given(1, 2, 3))
    ledger.record([estimate("2024-12-31", "50%", tranche=3, schedule="long")])
    ledger.record([leaves("2025-01-06")])
    assert total(ledger, "2025-01-06") == 4_000 * 1 + 3_000 * 2 + 1_500 * 3


def test_an_estimate_must_name_a_tranche_that_means_one_thing():
    assert refused(granted(), estimate("2024-12-31", 0, tranche=3)) == ["unknown_tranche"]
    assert refused(with_reserve(), estimate("2024-12-31", 0, tranche=1)) == ["round_needed"]
    assert refused(granted(), estimate("2024-06-20", 0)) == ["nothing_live"]
