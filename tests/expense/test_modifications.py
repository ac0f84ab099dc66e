"""New prices, revised waits, cuts and compensation. The usual round is that of `support`."""

from decimal import Decimal

import pytest

from tests.expense.support import (
    AS_PLANNED,
    changes,
    check,
    estimate,
    given,
    granted,
    halves,
    leaves,
    one_tranche,
    repriced,
    rows,
    total,
    unit_values,
    valuation,
    valued,
    values,
    yearly,
)
from tests.support import entry, grant, in_part, ledger_with, plan, problems

CHANGED = "2025-01-02"
# 3 yuan more a unit: 18,000 over the first half's last 6 months, and over the second's last 18.
THREE_MORE = {2024: 45_000, 2025: 60_000 + 18_000 + 12_000, 2026: 15_000 + 6_000}


@pytest.mark.parametrize(
    "further",
    [
        given(13, 13, date=CHANGED),
        given(4, 5, date=CHANGED, unit_values_before=[1, 2]),
        valuation(CHANGED, spot=12),  # worth 2 before and 5 after
        valuation(CHANGED, spot=12, grant_price=7),
        valuation(CHANGED, spot=12, unit_values_before=2),
        valuation(CHANGED, spot=23, grant_price=10),  # inputs of the grant date
    ],
)
def test_an_increase_on_the_day_of_a_new_price_is_spread_over_the_rest_of_the_wait(further):
    ledger = valued(repriced(CHANGED, 7), further)
    assert yearly(ledger, CHANGED) == THREE_MORE
    assert unit_values(ledger, CHANGED) == [13, 13]
    assert changes(ledger, CHANGED) == [("value_increase", 18_000)] * 2


def test_the_model_values_both_prices_with_that_days_inputs():
    # At 100, with a year, 20% and 5%, the textbook calls at 110 and 100 are 6.0401 and 10.4506.
    inputs = {"volatility": ["20%"] * 2, "rate": ["5%"] * 2, "term_years": [1, 1]}
    further = valuation(CHANGED, 100, method="black_scholes", unit_decimals=4, **inputs)
    ledger = granted(given(20, 20), repriced(CHANGED, 100), further, main=halves(price=110))
    assert unit_values(ledger, CHANGED) == [Decimal("24.4105")] * 2


def test_by_default_the_models_term_is_what_is_left_of_the_wait():
    day = "2025-06-21"  # a year before the second half's ends
    further = valuation(day, 100, method="black_scholes", volatility=["20%"] * 2, rate=["5%"] * 2)
    ledger = granted(given(20, 20), repriced(day, 100), further, main=halves(price=110))
    assert round(unit_values(ledger, day)[1], 4) == Decimal("24.4105")


def test_a_decrease_is_ignored():
    ledger = valued(repriced(CHANGED, 12), given(8, 8, date=CHANGED))
    assert yearly(ledger, CHANGED) == AS_PLANNED
    assert changes(ledger, CHANGED) == [("value_decrease", 0)] * 2


def test_a_change_of_other_terms_is_a_modification_if_the_value_before_is_stated():
    assert yearly(valued(given(4, 4, date=CHANGED, unit_values_before=1)), CHANGED) == THREE_MORE


@pytest.mark.parametrize(
    "further", [{"unit_values": ["8.5"]}, {"unit_values": ["7.5"], "unit_values_before": 5}]
)
def test_a_lower_price_with_a_shorter_wait_gives_the_published_115(further):
    day = "2020-07-01"
    eased = entry("amendment", day, plan="P", parts={"main": one_tranche(24, 9)}, override="agreed")
    ledger = ledger_with(
        plan(one_tranche(36), announced="2020-01-02", approved="2020-01-02"),
        grant(quantity=300_000, date="2020-01-02"),
        given(6, date="2020-01-02"),
        eased,
        in_part("valuation", day, method="given", **further),
    )
    assert yearly(ledger, day) == {2020: 1_150_000, 2021: 1_400_000}


def test_vested_options_bear_the_increase_at_once_and_exercised_ones_bear_none():
    day = "2025-10-09"
    ledger = valued(
        in_part("registration", "2024-07-25"),
        check("2025-06-23"),
        in_part("exercise", "2025-09-10", participant="E1", quantity=4_000),
        repriced(day, 7),
        given(13, 13, date=day),
    )
    # 2,000 × 3 in October, and the second half's 18,000 over nine months.
    october = next(r for r in rows(ledger, day, by="month") if (r.year, r.month) == (2025, 10))
    assert october.expense == 2_500 + 6_000 + 2_000
    assert [row.total_cost for row in values(ledger, day)] == [66_000, 78_000]


def test_a_leaver_takes_the_increase_with_them():
    ledger = valued(repriced(CHANGED, 7), given(13, 13, date=CHANGED), leaves("2025-03-10"))
    assert yearly(ledger, "2025-03-10") == {2024: 45_000, 2025: -45_000}


def test_that_days_values_are_for_shares_as_held_after_a_bonus_issue():
    bonus = entry("distribution", "2024-09-10", per=10, bonus=10)  # the price becomes 5
    ledger = valued(bonus, repriced(CHANGED, "3.50"), valuation(CHANGED, spot=6))
    assert yearly(ledger, CHANGED) == THREE_MORE


def test_a_second_modification_adds_only_what_the_first_did_not():
    first = [repriced(CHANGED, 7), given(13, 13, date=CHANGED)]
    ledger = valued(first, repriced("2026-01-05", 6), given(14, 14, date="2026-01-05"))
    assert yearly(ledger, "2026-01-05") == THREE_MORE | {2026: 21_000 + 12_000}


def test_a_later_revision_states_the_whole_value():
    ledger = valued(
        repriced(CHANGED, 7), given(13, 13, date=CHANGED), given(14, 14, date="2025-03-10")
    )
    assert total(ledger, "2025-03-10") == 12_000 * 14


def test_officers_discount_is_not_taken_for_an_increase():
    officers = [grant("E2", 1_000, roles=["officer"]), given(8, 8, applies_to="officers")]
    ledger = valued(officers, repriced(CHANGED, 7), given(13, 13, date=CHANGED))
    assert unit_values(ledger, CHANGED) == [13, 13, 11, 11]


def test_a_first_valuation_on_the_day_of_a_new_price_values_the_grant():
    assert yearly(granted(repriced(CHANGED, 7), valuation(CHANGED)), CHANGED) == AS_PLANNED


def test_a_dividend_is_not_a_new_price():
    ledger = valued(entry("distribution", CHANGED, per=10, cash=5), given(12, 12, date=CHANGED))
    assert yearly(ledger, CHANGED) == {2024: 45_000, 2025: 126_000 - 45_000, 2026: 18_000}


def test_an_increase_is_spread_by_days_where_the_grant_is():
    # 170 days are left of the first half, and 535 of the second: 363 of those in 2025.
    further = given(170, 535, date=CHANGED, unit_values_before=0)
    ledger = granted(given(0, 0, spread="days"), further)
    assert yearly(ledger, CHANGED) == {2025: 6_000 * (170 + 363), 2026: 6_000 * 172}


def test_a_longer_expected_wait_slows_the_charge_from_its_date():
    start = "2021-01-04"
    ledger = ledger_with(
        plan(one_tranche(24, closes=48), announced=start, approved=start),
        grant(date=start),
        given(24, date=start),
        estimate("2021-12-31", "84%"),
        estimate("2022-12-31", "70%", service_months=36),
        estimate("2023-12-31", "74%"),
        check("2024-01-04", company_ratio="74%"),
    )
    # 8,400 × 24 × 1/2, then 7,000 × 24 × 2/3, then 7,400 × 24.
    assert yearly(ledger, "2024-06-30") == {2021: 100_800, 2022: 11_200, 2023: 65_600}


def test_an_estimate_of_the_wait_leaves_the_ratio_in_force():
    later = in_part("estimate", "2025-01-31", tranche=2, service_months=36)
    ledger = valued(estimate("2024-12-31", "50%"), later)
    assert yearly(ledger, "2025-01-31") == {2024: 22_500, 2025: 22_500, 2026: 10_000, 2027: 5_000}


def test_a_check_passed_sooner_than_expected_ends_the_longer_wait():
    ledger = valued(estimate("2024-12-31", 1, service_months=[30, 24]), check("2025-06-23"))
    assert yearly(ledger, "2025-06-23") == {2024: 27_000, 2025: 78_000, 2026: 15_000}


def cut(day, quantity, reason="company_cut", participant="E1"):
    return in_part("forfeiture", day, participant=participant, quantity=quantity, reason=reason)


def test_a_cut_by_the_company_is_a_cancellation():
    # A third is charged in full by 2025, and two thirds stand at 105,000 × 2/3.
    assert yearly(valued(cut("2025-03-10", 4_000)), "2025-03-10") == {
        2024: 45_000,
        2025: 40_000 + 70_000 - 45_000,
        2026: 10_000,
    }


def compensation(day, cash, before, **fields):
    return in_part("compensation", day, cash=cash, unit_values_before=before, **fields)


@pytest.mark.parametrize(("cash", "over"), [(4_600_000, 100_000), (4_000_000, 0)])
def test_compensation_above_the_value_cancelled_is_an_expense(cash, over):
    start, end = "2022-01-04", "2024-04-20"
    ledger = ledger_with(
        plan(
            one_tranche(36),
            announced=start,
            approved=start,
            leavers={"resigned": {"keep": "nothing"}},
        ),
        [grant("E1", 900_000, start), grant("E2", 100_000, start), given(5, date=start)],
        leaves("2023-06-30", participant="E2"),
        entry("termination", end, plan="P"),
        compensation(end, cash, 5),
    )
    found = rows(ledger, end)
    assert (found[1].cumulative, found[2].expense) == (3_000_000, 1_500_000 + over)
    (row,) = ledger.report("modifications", as_of=end).rows
    assert (row.expected_units, row.cash, row.total_cost, row.booked) == (900_000, cash, over, 0)
    assert values(ledger, end)[0].total_cost == 4_500_000 + over


def test_compensation_reaches_one_persons_cancelled_shares_once():
    ledger = valued(
        grant("E2", 1_000),
        entry("distribution", "2024-09-10", per=10, bonus=10),
        [cut("2025-03-10", 8_000), cut("2025-03-10", 2_000, participant="E2")],
    )
    ledger.record([compensation("2025-03-20", 25_000, [2, 3], participant="E1")])
    ledger.record([compensation("2025-04-21", 6_000, [2, 3])])
    # E1's 4,000 + 4,000 shares were worth 20,000, and E2's 1,000 + 1,000 were worth 5,000.
    assert [cost for _, cost in changes(ledger, "2025-04-21")] == [2_000, 3_000, 400, 600]


def test_a_payment_for_what_was_forfeited_is_all_expense():
    ledger = valued(leaves("2025-03-10"))
    receipt = ledger.record([compensation("2025-03-10", 1_000, 5)])
    assert [notice.code for notice in receipt.notices] == ["nothing_cancelled"]
    assert total(ledger, "2025-03-10") == 1_000


@pytest.mark.parametrize(
    ("wrong", "code", "field"),
    [
        (in_part("estimate", CHANGED), "missing_field", "ratio"),
        (estimate(CHANGED, 1, service_months=36), "one_a_tranche", "service_months"),
        (estimate(CHANGED, 1, tranche=1, service_months=[1, 2]), "one_a_tranche", "service_months"),
        (compensation(CHANGED, 1, [1, 2, 3]), "one_a_tranche", "unit_values_before"),
        (compensation("2024-06-20", 1, 1), "nothing_live", "part"),
        (given(1, 1, date="2024-06-20", unit_values_before=1), "nothing_live", "part"),
        (given(1, 1, unit_values_before=[1] * 3), "one_a_tranche", "unit_values_before"),
        (given(1, 1, unit_values_before=1, spread="days"), "does_not_apply", "spread"),
    ],
)
def test_what_cannot_be_meant_is_refused(wrong, code, field):
    assert [(p.code, p.field) for p in problems(valued(), wrong)] == [(code, field)]
