"""What later news does to the cost. The round is that of `support`: 45,000 is booked in 2024."""

import pytest

from tests.expense.support import (
    AS_PLANNED,
    amended,
    check,
    estimate,
    halves,
    leaves,
    rows,
    total,
    valued,
    yearly,
)
from tests.support import entry, grant, in_part

ALL_REVERSED = {2024: 45_000, 2025: -45_000}
ALL_AT_ONCE = {2024: 45_000, 2025: 75_000}
# The first half keeps its 60,000. The second loses the 15,000 that it was charged in 2024.
FIRST_HALF_ONLY = {2024: 45_000, 2025: 15_000}


def test_a_leaver_is_reversed_in_the_month_of_leaving_and_in_no_earlier_one():
    ledger = valued(leaves("2025-03-10"))
    assert yearly(ledger, "2025-03-09") == AS_PLANNED
    assert yearly(ledger, "2025-03-10") == ALL_REVERSED
    monthly = [row.expense for row in rows(ledger, "2025-12-31", by="month")]
    assert monthly == [7_500] * 8 + [-60_000]


def test_a_leaver_recorded_late_restates_only_what_is_known_after():
    ledger = valued()
    before = ledger.head.batch
    ledger.record([leaves("2025-03-10")])
    assert [row.expense for row in rows(ledger, "2025-04-30", known_at=before)][1] == 60_000
    assert yearly(ledger, "2025-04-30") == ALL_REVERSED


def test_a_failed_target_is_reversed_though_the_wait_had_ended():
    ledger = valued(check("2026-01-15", company_ratio=0))
    assert yearly(ledger, "2026-01-31") == {2024: 45_000, 2025: 60_000, 2026: 15_000 - 60_000}


def test_a_rating_reverses_the_share_that_it_loses():
    rating = entry("rating", "2025-04-18", participant="E1", year=2024, grade="C")
    ledger = valued(rating, check("2025-06-23"), ratings={"C": "60%"})
    assert yearly(ledger, "2025-06-30") == {2024: 45_000, 2025: 60_000 - 24_000, 2026: 15_000}


@pytest.mark.parametrize(("rounding", "passed"), [("down", 857), ("half_up", 858)])
def test_units_pass_a_check_by_the_plans_own_rounding(rounding, passed):
    ledger = valued(check("2025-06-23", company_ratio="14.295%"), quantity_rounding=rounding)
    assert total(ledger, "2025-06-30") == (passed + 6_000) * 10  # 6,000 × 14.295% = 857.7


def test_ratings_that_end_an_award_reverse_its_later_tranches():
    rating = entry("rating", "2025-04-18", participant="E1", year=2024, grade="D")
    ledger = valued(rating, check("2025-06-23"), ratings={"D": 0}, failed_ratings={"years": 1})
    assert yearly(ledger, "2025-06-30") == ALL_REVERSED


def test_vested_options_that_expire_are_not_reversed():
    ledger = valued(check("2025-06-23"), check("2026-06-22", 2))
    assert ledger.position(as_of="2027-12-31").rows[0].lapsed == 12_000
    assert yearly(ledger, "2027-12-31") == AS_PLANNED


def test_a_tranche_that_expires_unchecked_never_vested_and_is_reversed():
    assert yearly(valued(), "2026-06-30") == {2024: 45_000, 2025: 60_000, 2026: 15_000 - 60_000}


@pytest.mark.parametrize(
    ("day", "expected"), [("2025-06-20", ALL_REVERSED), ("2025-06-23", FIRST_HALF_ONLY)]
)
def test_a_tranche_checked_early_is_safe_from_leaving_only_once_its_window_opens(day, expected):
    assert yearly(valued(check("2025-04-25"), leaves(day)), "2025-12-31") == expected


def test_a_window_counted_from_registration_decides_when_stock_is_safe():
    ledger = valued(
        in_part("registration", "2024-07-25"),
        check("2025-07-18"),
        leaves("2025-07-21"),
        main=halves("restricted_type1", start="registration"),
    )
    assert yearly(ledger, "2025-07-18") == AS_PLANNED
    assert yearly(ledger, "2025-07-21") == ALL_REVERSED


def test_what_is_kept_for_a_grace_is_charged_until_the_grace_ends():
    ledger = valued(leaves("2024-12-02", "retired"))
    assert yearly(ledger, "2025-06-02") == AS_PLANNED
    assert yearly(ledger, "2025-06-03") == ALL_REVERSED


@pytest.mark.parametrize(
    "loss",
    [
        leaves("2025-03-10", "demoted", cut="1/3"),
        in_part("forfeiture", "2025-03-10", participant="E1", quantity=4_000, reason="misconduct"),
    ],
)
def test_losing_a_third_catches_up_to_two_thirds(loss):
    # Two thirds of 105,000 by the end of 2025, less the 45,000 booked.
    assert yearly(valued(loss), "2025-03-31") == {2024: 45_000, 2025: 25_000, 2026: 10_000}


def test_a_waiver_before_registration_costs_nothing():
    ledger = valued(in_part("waiver", "2024-07-10", participant="E1", quantity=4_000))
    assert yearly(ledger, "2024-07-31") == {2024: 30_000, 2025: 40_000, 2026: 10_000}


@pytest.mark.parametrize(
    "cancellation",
    [
        entry("termination", "2025-03-10", plan="P"),
        entry("termination", "2025-03-10", plan="P", reason="market conditions"),
        entry("change_of_control", "2025-03-10", outcome="ends"),
        leaves("2025-03-10", "withdrew"),
        in_part("forfeiture", "2025-03-10", participant="E1", quantity=12_000, reason="withdrew"),
    ],
)
def test_a_cancellation_charges_the_rest_at_once(cancellation):
    ledger = valued(cancellation)
    assert yearly(ledger, "2025-03-10") == ALL_AT_ONCE
    assert rows(ledger, "2025-03-31", by="month")[-1].expense == 120_000 - 8 * 7_500


def test_cancelling_one_tranche_speeds_up_that_one_alone():
    ledger = valued(in_part("tranche_cancellation", "2024-10-08", tranche=2))
    assert yearly(ledger, "2024-12-31") == {2024: 30_000 + 60_000, 2025: 30_000}


@pytest.mark.parametrize("why", [{"at_fault": ["E1"]}, {"reason": "company_target"}])
def test_a_termination_for_a_failed_condition_is_reversed(why):
    ledger = valued(entry("termination", "2025-03-10", plan="P", **why))
    assert yearly(ledger, "2025-03-10") == ALL_REVERSED


def test_a_cancellation_speeds_up_only_what_was_then_expected_to_vest():
    ledger = valued(
        estimate("2025-03-10", 0, tranche=2),
        entry("termination", "2025-03-10", plan="P"),
        estimate("2025-12-31", 1),
    )
    assert yearly(ledger, "2025-12-31") == FIRST_HALF_ONLY


def test_an_exercise_before_the_window_charges_its_rest_at_once():
    early = in_part("exercise", "2024-12-02", participant="E1", quantity=6_000, override="early")
    ledger = valued(in_part("registration", "2024-07-25"), check("2024-12-02"), early)
    assert yearly(ledger, "2024-12-31") == {2024: 60_000 + 15_000, 2025: 30_000, 2026: 15_000}


def test_an_estimate_catches_up_in_its_own_period():
    ledger = valued(estimate("2025-01-01", "80%"))
    assert yearly(ledger, "2025-01-01") == {2024: 45_000, 2025: 84_000 - 45_000, 2026: 12_000}


def test_an_estimate_gives_way_to_the_check():
    ledger = valued(estimate("2024-12-31", "80%"), check("2025-06-23"))
    # By the end of 2025: all 60,000 of the first half, and 80% of 45,000 of the second.
    assert yearly(ledger, "2025-06-30") == {2024: 36_000, 2025: 96_000 - 36_000, 2026: 12_000}


def test_of_one_days_estimates_the_narrowest_wins_and_a_later_one_replaces_them():
    ledger = valued(estimate("2024-12-31", 0, tranche=1))
    ledger.record([estimate("2024-12-31", "50%"), estimate("2025-03-31", "90%")])
    assert total(ledger, "2024-12-31") == 30_000
    assert total(ledger, "2025-03-31") == 108_000


def test_an_estimate_leaves_out_a_round_granted_after_it():
    day = "2024-12-20"
    late = grant("E2", 1_000, day, reserve=True)
    value = in_part("valuation", day, method="intrinsic", spot=11)
    ledger = valued(estimate("2024-09-30", "50%"), late, value, main=halves(reserve=1_000))
    assert total(ledger, day) == 60_000 + 1_000


def test_a_shorter_wait_catches_up_from_the_amendment():
    assert yearly(valued(amended("2025-03-10", 12, 18)), "2025-03-10") == ALL_AT_ONCE


def test_a_longer_wait_does_not_slow_the_charge():
    assert yearly(valued(amended("2025-03-10", 18, 36)), "2025-03-10") == AS_PLANNED


def test_an_amendment_does_not_take_back_what_had_vested_before_it():
    ledger = valued(check("2025-06-23"), leaves("2025-07-01"), amended("2025-08-01", 18, 36))
    assert yearly(ledger, "2025-12-31") == FIRST_HALF_ONLY


def test_a_forfeiture_after_a_bonus_issue_is_counted_in_grant_date_units():
    ledger = valued(
        entry("distribution", "2024-09-10", per=10, bonus=5, cash=2),
        in_part("forfeiture", "2025-03-10", participant="E1", quantity=6_000, reason="misconduct"),
    )
    assert total(ledger, "2025-03-10") == 80_000  # 6,000 of 18,000 is a third


def test_a_holding_consolidated_to_nothing_keeps_its_cost():
    ledger = valued(entry("split", "2024-09-10", old=20_000, new=1))
    assert yearly(ledger, "2024-12-31") == AS_PLANNED
