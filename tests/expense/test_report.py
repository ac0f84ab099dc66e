"""Periods, their marks, opening balances, and the reports as the command prints them."""

from decimal import Decimal

import pytest

from ledger import Refused
from tests.expense.support import (
    AS_PLANNED,
    check,
    estimate,
    given,
    granted,
    halves,
    leaves,
    rows,
    valuation,
    valued,
    values,
    yearly,
)
from tests.support import DATA, GRANTED, grant, in_part, ledger_with, plan, refused


@pytest.mark.parametrize(
    ("day", "setting", "months"),
    [
        ("2024-07-15", None, 6),
        ("2024-07-16", None, 5),
        ("2024-07-31", "whole", 6),
        ("2024-07-01", "none", 5),
        ("2024-06-24", "prorated", Decimal("6.2")),  # 6 days of June's 30
    ],
)
def test_the_first_year_has_the_months_that_first_month_gives_it(day, setting, months):
    ledger = ledger_with(
        plan(halves()), grant("E1", 12_000, day), valuation(day, first_month=setting)
    )
    found = yearly(ledger, day)
    assert found[2024] == 7_500 * months
    assert sum(found.values()) == 120_000


def test_quarters_are_marked_as_booked_in_progress_or_projected():
    found = rows(valued(), "2024-11-29", by="quarter")[:3]
    assert [(r.year, r.quarter, r.month, r.status, r.booked, r.cumulative) for r in found] == [
        (2024, 3, None, "booked", 22_500, 22_500),
        (2024, 4, None, "in_progress", 7_500, 45_000),
        (2025, 1, None, "projected", 0, 67_500),
    ]


def test_a_period_is_booked_from_its_last_day():
    assert rows(valued(), "2024-12-30")[0].status == "in_progress"
    assert rows(valued(), "2024-12-31")[0].status == "booked"


def test_months_take_the_odd_fen_in_turn():
    ledger = ledger_with(plan(halves()), grant(quantity=2), given(1, 0))
    # The running total is 8.33, 16.67 and 25 fen, and so on to one yuan.
    found = [str(row.expense) for row in rows(ledger, GRANTED, by="month")]
    assert found == ["0.08", "0.09", "0.08"] * 4


def test_a_quiet_year_before_late_news_has_a_row():
    terms = halves()
    terms["schedules"]["standard"]["tranches"] = [{"months": [12, 60], "share": 1}]
    ledger = valued(leaves("2027-03-01"), main=terms)
    assert yearly(ledger, "2027-03-01") == {2024: 60_000, 2025: 60_000, 2026: 0, 2027: -120_000}


def test_nothing_is_reported_before_the_grant():
    assert rows(valued(), "2024-06-20") == values(valued(), "2024-06-20") == ()


def test_an_unknown_period_is_refused():
    with pytest.raises(Refused, match="year, quarter, month"):
        rows(valued(), GRANTED, by="week")


def test_the_fair_value_report_shows_the_working():
    found = values(valued(estimate("2024-12-31", "80%"), check("2025-06-23")), "2025-07-15")
    assert [
        (r.wait_months, r.granted, r.expected_units, r.total_cost, r.booked) for r in found
    ] == [
        (12, 6_000, 6_000, 60_000, 60_000),
        (24, 6_000, 4_800, 48_000, 24_000),
    ]


def opening(tranche, **balances):
    since = {"granted_on": GRANTED, "price": "6.50", "granted": 6_000}
    return in_part(
        "opening_balance", "2025-12-31", participant="E1", tranche=tranche, **since, **balances
    )


def moved_in(first=None):
    """After a bonus issue of 5 for 10."""
    first = first or {"vested": 3_000, "settled": 6_000}
    return ledger_with(plan(halves()), opening(1, **first), opening(2, unvested=9_000))


def test_periods_before_an_opening_balance_are_reconstructed_from_it():
    ledger = moved_in()
    assert refused(ledger, valuation("2025-12-31")) == ["grant_price_unknown"]
    ledger.record([valuation("2025-12-31", grant_price=10)])
    assert yearly(ledger, "2026-12-31") == AS_PLANNED
    assert [row.status for row in rows(ledger, "2026-12-31")] == ["reconstructed"] * 2 + ["booked"]


@pytest.mark.parametrize(
    ("lost", "cost"),
    [
        ({"lapsed": 3_000, "cause": "rating"}, 40_000),
        ({"cancelled": 3_000}, 40_000),
        ({"lapsed": 3_000, "cause": "expired"}, 60_000),
    ],
)
def test_what_an_opening_balance_shows_as_lost_bears_no_cost_unless_it_expired(lost, cost):
    ledger = moved_in({"settled": 6_000} | lost)
    ledger.record([given(10, 10, date="2025-12-31")])
    assert [row.total_cost for row in values(ledger, "2025-12-31")] == [cost, 60_000]


def test_a_rounds_valuation_covers_a_holder_who_moves_in_after_it():
    ledger = moved_in()
    ledger.record([given(10, 10, date="2025-12-31")])
    later = {"participant": "E2", "date": "2026-01-31"}
    ledger.record([opening(1, settled=9_000) | later, opening(2, unvested=9_000) | later])
    assert sum(row.expense for row in rows(ledger, "2026-12-31")) == 4 * 6_000 * 10


def test_an_earlier_valuation_does_not_price_an_opening_balance_at_its_adjusted_price():
    ledger = moved_in()
    ledger.record([valuation()])
    assert {row.status for row in rows(ledger, "2025-12-31")} == {"unvalued"}


def test_a_voided_valuation_counts_for_nothing():
    ledger = granted(valuation(ref="draft"))
    ledger.void("draft", reason="the wrong part")
    assert {row.status for row in rows(ledger, GRANTED)} == {"unvalued"}


@pytest.fixture
def books(cli):
    cli("init")
    cli("record", DATA / "walkthrough.yaml")
    where = ("--date", GRANTED, "--plan", "P2024", "--part", "stock")
    assert (
        cli("add", "valuation", *where, "--method", "intrinsic", "--spot", "26.09").returncode == 0
    )
    return cli


def test_the_json_has_one_row_a_part_and_year_in_yuan(books):
    found = books.json("report", "expense", "--as-of", GRANTED, "--part", "stock")["rows"]
    # 12.92 × (6,000 × 6/12 + 4,500 × 6/24 + 4,501 × 6/36) in 2024, and 4,501 × 6/36 in 2027.
    assert [(row["plan"], row["part"], row["year"], row["expense"]) for row in found] == [
        ("P2024", "stock", 2024, "62987.15"),
        ("P2024", "stock", 2025, "87214.31"),
        ("P2024", "stock", 2026, "33919.31"),
        ("P2024", "stock", 2027, "9692.15"),
    ]


@pytest.mark.parametrize(
    ("report", "words"),
    [
        ("expense", ["摊销费用", "缺少估值", "10,001"]),
        ("fair-value", ["每份公允价值", "12.92"]),
    ],
)
def test_the_tables_read_in_chinese(books, report, words):
    printed = books("report", report, "--as-of", "2025-12-31", "--lang", "zh").stdout
    assert [word for word in words if word not in printed] == []


@pytest.mark.parametrize(
    ("as_of", "months"),
    # Granted on 21 June 2024, after the 15th, so July is the first month. The waits are 12 and 24.
    [("2024-06-21", [0, 0]), ("2024-12-30", [5, 5]), ("2025-12-31", [12, 18])],
)
def test_each_tranche_shows_the_months_that_it_has_served(as_of, months):
    ledger = valued()
    assert [row.months_served for row in values(ledger, as_of)] == months
