"""The walkthrough, and figures that listed companies have announced."""

import pytest

from tests.engine.cases import (
    OPENS,
    STATES,
    TYPE1,
    distribution,
    forfeiture,
    held,
    registration,
    repurchase,
    shown,
    states,
    window,
)
from tests.support import award, grant, ledger_with, part, plan


@pytest.mark.parametrize(
    "line",
    [
        "2025-05-19 E001 options 21.07 10001 0 10001 0 0 0 0 0 0.00 0.00",
        "2025-05-20 E001 options 15.91 10001 3000 13001 0 0 0 0 0 0.00 0.00",
        "2025-05-20 E002 stock 9.82 5000 1500 0 0 6500 0 0 0 65850.00 0.00",
        "2025-09-22 E001 options 15.91 10001 3000 7801 1120 0 2000 2080 0 31820.00 0.00",
        "2025-09-22 E001 stock 9.82 10001 3000 7801 0 0 3120 0 2080 131713.17 20425.60",
        "2025-09-22 E002 stock 9.82 5000 1500 0 0 0 0 0 6500 65850.00 64740.00",
        "2025-11-12 E001 options 14.58 10001 3811 8511 1221 0 2000 2080 0 31820.00 0.00",
        "2026-06-18 E001 options 43.74 10001 -2677 2837 407 0 2000 2080 0 31820.00 0.00",
        "2026-06-19 E001 options 43.74 10001 -2677 2837 0 407 2000 2080 0 31820.00 0.00",
        "2026-06-19 E001 stock 27.00 10001 -1965 2836 0 0 3120 0 2080 131713.17 20425.60",
    ],
)
def test_the_walkthrough_gives_its_separately_computed_positions(walkthrough, line):
    day, who, name, expected = line.split(" ", 3)
    columns = ("price", "granted", "adjusted", *STATES, "paid_in", "paid_out")
    assert shown(walkthrough, day, *columns, participant=who, part=name) == expected
    assert award(walkthrough, day, who, part=name) in walkthrough.position(as_of=day).rows


@pytest.mark.parametrize(
    ("price", "cash", "adjusted"),
    [("7.27", "3.75", "6.90"), ("10.96", "1.67", "10.79")],
    ids=["汇得科技", "长华化学"],
)
def test_a_dividend_gives_the_announced_price(price, cash, adjusted):
    assert shown(held(distribution(cash=cash), main=part(price=price)), OPENS, "price") == adjusted


def test_cash_with_bonus_gives_the_announced_price_and_quantity():  # 帝科股份
    ledger = ledger_with(
        plan(part(price="35.62")), grant(quantity=641_261), distribution(cash=8, bonus=4)
    )
    assert shown(ledger, OPENS, "unvested", "price") == "897765 24.87"


def test_a_bonus_gives_the_announced_quantity():  # 山外山
    ledger = ledger_with(
        plan(part(quantity=3_000_000)), grant(quantity=2_138_150), distribution(bonus="4.9")
    )
    assert states(ledger, OPENS) == {"unvested": 3_185_843}


def test_options_round_after_each_diluted_dividend_and_stock_takes_the_declared():  # 广电计量
    days = ["2024-09-02", "2024-12-02", "2025-03-03", "2025-06-03"]
    # The fourth declared figure is not published, and no assertion depends on it.
    figures = [("2.5", "2.402021"), ("1.5", "1.441213"), ("1.5", "1.441213"), ("2", "1.928263")]
    paid = [
        distribution(day, cash=cash, diluted_cash=diluted)
        for day, (cash, diluted) in zip(days, figures, strict=True)
    ]
    options = held(paid, main=part(price="14.56"))
    assert [shown(options, day, "price") for day in days] == ["14.32", "14.18", "14.04", "13.85"]
    assert shown(held(paid, main=part(TYPE1, "8.68")), days[2], "price") == "8.13"


def test_a_four_decimal_price_gives_the_announced_repurchase_sum():  # 江中药业
    ledger = ledger_with(
        plan(part(TYPE1, "2.7998", [1]), price_decimals=4),
        grant(quantity=29_334),
        registration(),
        forfeiture(29_334),
        repurchase(),
    )
    assert shown(ledger, "2025-09-22", "paid_out") == "82129.33"


@pytest.mark.parametrize(
    ("day", "tranche", "dates"),
    [("2023-09-25", 1, "2024-09-25 2025-09-24"), ("2022-11-03", 2, "2024-11-04 2025-10-31")],
)
def test_windows_fall_on_the_announced_days(day, tranche, dates):  # 华锐精密
    assert (
        window(ledger_with(plan(announced=day, approved=day), grant(date=day)), day, tranche)
        == dates
    )
