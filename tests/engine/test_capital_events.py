"""What capital events do to prices, quantities, pools and withheld dividends."""

from datetime import date

import pytest

from tests.engine.cases import (
    CLOSES,
    OPENS,
    TYPE1,
    TYPE2,
    by_tranche,
    check,
    distribution,
    exercise,
    finding,
    forfeiture,
    held,
    release,
    repurchase,
    shown,
    states,
)
from tests.support import GRANTED, award, entry, findings, grant, in_part, ledger_with, part, plan

RIGHTS = entry("rights_issue", "2025-05-20", per=10, rights=2, price=4, close=16)


@pytest.mark.parametrize(
    ("main", "event", "expected"),
    [
        (part(), distribution(cash=4, bonus=3), "13000 7.38"),  # 9.6 / 1.3 = 7.3846
        (part(), distribution(cash="0.05"), "10000 10.00"),  # 9.995 rounds up
        (part(), entry("split", "2025-05-20", old=3, new=1), "3333 30.00"),
        (part(), entry("new_issue", "2025-05-20", shares=10**6), "10000 10.00"),
        (part(), RIGHTS, "11428 8.75"),  # 16 × 1.2 / 16.8 = 8/7
        (part(TYPE1), RIGHTS, "11428 8.75"),
        (part(TYPE1, rights_issue="subscribed"), RIGHTS, "12000 9.00"),  # 10.8 / 1.2
        (part(TYPE1, rights_issue="subscribed"), RIGHTS | {"date": "2024-07-01"}, "11428 8.75"),
        (part(TYPE2), distribution(bonus=10, diluted_bonus=6), "16000 6.25"),
        (part(TYPE1), distribution(bonus=10, diluted_bonus=6), "20000 5.00"),
        (part(TYPE1), distribution("2024-07-01", cash=5, diluted_cash=4), "10000 9.60"),
        (
            part(TYPE1, distribution_figures="diluted"),
            distribution(cash=5, diluted_cash=4),
            "10000 9.60",
        ),
        (part(distribution_figures="declared"), distribution(cash=5, diluted_cash=4), "10000 9.50"),
        (part(), distribution("2024-06-06", cash=5), "10000 10.00"),  # before the announcement
        (part(), distribution("2024-06-07", cash=5), "10000 9.50"),
    ],
)
def test_an_event_gives_its_formulas_quantity_and_price(main, event, expected):
    assert shown(held(event, main=main), OPENS, "unvested", "price") == expected


def test_one_days_events_go_distribution_then_split_then_rights():
    ledger = held(RIGHTS, entry("split", "2025-05-20", old=1, new=2), distribution(cash=20))
    assert shown(ledger, OPENS, "price") == "3.50"  # (10 − 2) / 2 × 7/8


def test_each_plan_rounds_to_its_own_decimals():
    ledger = held(plan(name="Q", price_decimals=5), grant(plan="Q"), distribution(bonus=3))
    assert [str(row.price) for row in ledger.position(as_of=OPENS).rows] == ["7.69", "7.69231"]


def test_a_grant_splits_by_cumulative_round_down():
    ledger = ledger_with(plan(part(shares=["25%"] * 4)), grant(quantity=18))
    assert by_tranche(ledger, GRANTED) == [4, 5, 4, 5]


def test_the_live_lot_is_rounded_before_the_lapsed_and_settled_shares_not_at_all():
    ledger = held(
        check(),
        exercise(999),
        forfeiture(1, "2025-07-02", tranche=1),
        forfeiture(1, "2025-07-02", tranche=2),
        distribution("2025-08-01", bonus=5),
    )
    # Lots 3000, 1, 2999, 1, 3000 run to 4500, 4501.5, 9000, 9001.5 and 13501.5.
    assert states(ledger, CLOSES) == {"unvested": 8999, "vested": 4500, "lapsed": 2, "settled": 999}


def test_the_pool_adjusts_and_never_takes_back_what_lapses():
    ledger = held(forfeiture(10_000), distribution(bonus=10), main=part(reserve=200_000))
    (pool,) = ledger.report("pools", as_of="2025-05-20").rows
    assert (pool.pool, pool.ungranted, pool.reserve) == (2_000_000, 1_580_000, 400_000)
    assert (pool.price, pool.lapsed, pool.status) == (5, 20_000, "running")


@pytest.mark.parametrize(
    ("settings", "event", "price", "met"),
    [
        ({}, {"cash": "89.9"}, "1.01", False),
        ({}, {"cash": 90}, "1.00", True),
        ({}, {"cash": 95}, "1.00", True),
        ({}, {"cash": 95, "bonus": 10}, "0.50", True),
        ({}, {"bonus": 190}, "0.50", False),
        ({"price_floor": 0}, {"cash": 120}, "0.01", True),
        ({"price_floor": 12}, {"cash": 1}, "10.00", True),
        ({"min_price": "par"}, {"bonus": 90}, "1.00", False),
        ({"min_price": "par"}, {"bonus": 190}, "1.00", True),
    ],
)
def test_a_floor_stops_the_fall_and_asks_for_the_board(settings, event, price, met):
    ledger = held(distribution(**event), main=part(**settings))
    assert shown(ledger, OPENS, "price") == price
    assert findings(ledger, OPENS) == ["price_floor"] * met


def test_the_boards_price_clears_the_floor_and_later_events_start_from_it():
    ledger = held(distribution(cash=95))
    assert finding(ledger, OPENS, "price_floor").date == date(2025, 5, 20)
    ledger.record([in_part("price_decision", "2025-06-03", price=3), distribution(OPENS, bonus=5)])
    assert shown(ledger, OPENS, "price") == "2.00"
    assert findings(ledger, OPENS) == ["price_differs"]
    assert "3, where the formulas give 1.00" in finding(
        ledger, OPENS, "price_differs"
    ).message.replace("3.00", "3")


def test_a_price_set_for_one_round_leaves_the_others():
    ledger = held(
        grant("E2", date="2024-07-26", round="second"),
        in_part("price_decision", OPENS, round="second", price=8),
    )
    assert [award(ledger, OPENS, who).price for who in ("E1", "E2")] == [10, 8]


def test_withheld_dividends_follow_their_shares_and_leave_the_price():
    ledger = held(
        distribution(cash=5, bonus=10),
        check(company_ratio="75%"),
        release(),
        repurchase(),
        main=part(TYPE1, dividends="withheld"),
    )
    cash = ("dividends_withheld", "dividends_released", "dividends_kept", "paid_out")
    # 0.50 on the 10,000 held before the bonus. Tranche 1's 2,000 divides three to one.
    assert shown(ledger, "2025-05-20", "price", *cash) == "5.00 5000.00 0.00 0.00 0.00"
    assert shown(ledger, CLOSES, *cash) == "3000.00 1500.00 500.00 10000.00"


def test_a_paid_dividend_comes_off_the_repurchase_once():
    ledger = held(forfeiture(1000), distribution(cash=5), repurchase(), main=part(TYPE1))
    assert shown(ledger, CLOSES, "paid_out", "dividends_kept") == "9500.00 0.00"
