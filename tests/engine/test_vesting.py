"""Ratings, unit ratios and service at a vesting check."""

import pytest

from tests.engine.cases import (
    CLOSES,
    OPENS,
    TYPE1,
    accepted,
    assert_appears,
    check,
    forfeiture,
    held,
    leaves,
    rating,
    repurchase,
    shown,
    states,
)
from tests.support import award, entry, findings, part, refused

GRADES = {"A": 1, "C": "60%", "D": 0}


def test_the_ratios_multiply_before_one_rounding_and_each_loss_keeps_its_cause():
    unit = entry("unit_result", "2025-04-18", unit="east", year=2024, ratio="90%")
    ledger = held(
        rating("C"),
        main=part(TYPE1),
        person={"unit": "east"},
        ratings=GRADES,
        unit_ratios=True,
        repurchase={"company_target": "lower_of_market"},
    )
    assert refused(ledger, check()) == ["missing_unit_result"]
    ledger.record([unit, check(company_ratio="2/3"), repurchase(market_price=1)])
    # 4000 × 2/3 × 0.9 × 0.6 = 1440. 4000 − 2666 = 1334 go at 1.00, and 1226 at 10.00.
    assert shown(ledger, CLOSES, "vested", "paid_out") == "1440 13594.00"


def test_a_check_may_come_before_its_window_but_not_after():
    assert states(held(check("2025-04-21")), "2025-04-21")["vested"] == 4000
    assert accepted(held(), check(CLOSES))
    assert refused(held(), check("2026-06-19")) == ["window_closed"]


def test_a_rating_counts_from_its_own_date_and_the_latest_wins():
    ledger = held(rating("A"), rating("C", date=OPENS), ratings=GRADES)
    assert refused(ledger, check("2025-04-17")) == ["missing_rating"]
    ledger.record(check())
    assert award(ledger, OPENS).vested == 2400


@pytest.mark.parametrize(
    ("entries", "vested"),
    [
        ([check(company_ratio=0)], 0),
        ([forfeiture(4000, tranche=1), check()], 0),
        ([leaves(), check()], 4000),
    ],
)
def test_no_rating_is_needed_where_it_could_change_nothing(entries, vested):
    ledger = held(
        entries, ratings=GRADES, leavers={"left": {"keep": "everything", "waive_rating": True}}
    )
    assert award(ledger, OPENS).vested == vested


def test_a_parts_scale_outranks_the_plans():
    ledger = held(rating("C"), check(), main=part(ratings={"C": "10%"}), ratings=GRADES)
    assert award(ledger, OPENS).vested == 400


@pytest.mark.parametrize(("hired", "vested"), [("2023-06-23", 4000), ("2023-06-24", 0)])
def test_service_counts_up_to_the_opening(hired, vested):
    ledger = held(check("2025-04-21"), main=part(min_service_months=24), person={"hired": hired})
    assert award(ledger, OPENS).vested == vested


def two_years(first, **rule):
    second = [rating("D", 2025, date="2026-04-20"), check("2026-04-20", 2)]
    return held(rating(first), check(), second, ratings=GRADES, failed_ratings={"years": 2, **rule})


@pytest.mark.parametrize(("first", "unvested"), [("C", 3000), ("D", 0)])
def test_failed_ratings_running_end_the_award(first, unvested):
    assert award(two_years(first), CLOSES).unvested == unvested


def test_failed_ratings_wait_for_the_board_where_the_plan_says_so():
    ledger = two_years("D", board_decides=True)
    assert_appears(ledger, "failed_ratings", "2026-04-19", "2026-04-20")
    ledger.record(forfeiture(3000, "2026-05-06"))
    assert findings(ledger, CLOSES) == []
