from decimal import Decimal

import pytest

from tests.plans.examples import (
    TODAY,
    Example,
    dividend,
    held,
    known_reasons,
    leaves,
    rated,
    whole,
    windows,
)
from tests.support import entry, findings, refused

DY = Example("dongyuan", "DY2021", "2021-07-22", "2021-07-30", "2021-09-06")
# 365 days after registration, 1.20 × 1.015 = 1.218 is paid as 1.22.
A_YEAR_ON, AT_PRICE, WITH_INTEREST = "2022-09-06", 12_000, 12_200


def test_the_history_grants_the_drafts_allocation():
    rows = whole("dongyuan").position(as_of="2021-07-30").rows
    allocation = [175_000, 110_000, 24_000, 15_000, 54_000, 81_000, 81_000]
    assert [row.granted for row in rows] == allocation


def test_the_history_accounts_for_all_of_one_persons_shares_and_dividends():
    (row,) = whole("dongyuan").position("E001", as_of=TODAY).rows
    # Two tranches of 52,500 are released. The last 70,000 are split, and bought back at 0.60.
    assert (row.settled, row.repurchased, row.paid_out) == (105_000, 140_000, 84_000)
    # 52,500 × 0.05 + 52,500 × 0.11, and 70,000 × 0.11.
    assert (row.dividends_released, row.dividends_kept, row.dividends_withheld) == (8400, 7700, 0)


def test_the_largest_tranche_comes_last():
    assert windows(held(DY.ledger(DY.award()), "2021-09-06")) == [
        ("2022-09-06", "2023-09-05", 3000),
        ("2023-09-06", "2024-09-05", 3000),
        ("2024-09-06", "2025-09-05", 4000),
    ]


@pytest.mark.parametrize("short", [0, 1])
@pytest.mark.parametrize(
    ("year", "millions", "vested"), [(2021, 162, 3000), (2022, 177, 3000), (2023, 194, 4000)]
)
def test_revenue_must_reach_each_years_target(year, millions, vested, short):
    day = f"{year + 1}-09-08"
    results = entry("results", day, year=year, figures={"revenue": millions * 10**6 - short})
    ledger = DY.ledger(DY.award(), results, rated(day, year, "合格"), DY.check(day, year - 2020))
    assert held(ledger, day).vested == (0 if short else vested)


def test_withheld_dividends_go_with_a_release_and_stay_on_a_repurchase():
    ledger = DY.ledger(
        DY.award(),
        dividend("2022-06-15", "0.05"),
        rated("2022-04-26", 2021, "合格"),
        DY.passes(A_YEAR_ON, 1),
        DY.entry("release", A_YEAR_ON, tranche=1),
        leaves("2022-10-10", "disqualified"),
    )
    assert held(ledger, "2022-06-15").dividends_withheld == 500
    assert DY.repurchased(ledger, "2022-11-01") == 8400  # 7,000 × 1.20: the price did not fall
    row = held(ledger, "2022-11-01")
    assert (row.dividends_released, row.dividends_kept) == (150, 350)


def test_a_dividend_before_registration_lowers_the_price_even_under_par():
    ledger = DY.ledger(DY.award(), dividend("2021-08-16", "0.30"))
    row = held(ledger, "2021-09-06")
    assert (row.price, row.paid_in, row.dividends_withheld) == (Decimal("0.90"), 9000, 0)


@pytest.mark.parametrize(
    ("cause", "last_barred", "free"),
    [
        (entry("report_date", "2021-08-10", kind="annual"), "2021-08-10", "2021-08-11"),
        (entry("report_date", "2021-08-10", kind="flash"), "2021-08-09", "2021-08-10"),
        # Disclosed on a Friday.
        (entry("material_event", "2021-08-02", disclosed="2021-08-06"), "2021-08-10", "2021-08-11"),
    ],
)
def test_blackouts_end_by_the_plans_own_rules(cause, last_barred, free):
    ledger = DY.ledger(cause)
    assert refused(ledger, DY.grant(date=last_barred)) == ["blackout"]
    assert ledger.record(DY.grant(date=free)).recorded == 1


@pytest.mark.parametrize("kind", ["half_year", "quarterly"])
def test_interim_reports_bar_nothing(kind):
    ledger = DY.ledger(entry("report_date", "2021-08-02", kind=kind), DY.award())
    assert findings(ledger, "2021-09-06") == []


def test_one_person_may_have_more_than_one_percent():
    ledger = DY.ledger(DY.award(quantity=540_000))  # 1.36% of the company
    assert findings(ledger, "2021-09-06") == []


BOARD_DECIDES = {
    "misconduct": AT_PRICE,
    **dict.fromkeys(
        ("incompetent", "resigned", "laid_off", "contract_ended", "disabled_off_duty"),
        WITH_INTEREST,
    ),
}
PLAN_DECIDES = {
    "transferred": 0,
    **dict.fromkeys(("disqualified", "failed_ratings"), AT_PRICE),
    **dict.fromkeys(("disabled_on_duty", "died_on_duty", "died_off_duty"), WITH_INTEREST),
}


@pytest.mark.parametrize("reason", BOARD_DECIDES)
def test_the_board_decides_whether_to_repurchase_and_the_plan_at_what_price(reason):
    ledger = DY.ledger(DY.award())
    assert refused(ledger, leaves("2022-03-01", reason)) == ["board_choice_needed"]
    ledger.record(leaves("2022-03-01", reason, keep="nothing"))
    assert DY.repurchased(ledger, A_YEAR_ON) == BOARD_DECIDES[reason]


@pytest.mark.parametrize("reason", PLAN_DECIDES)
def test_other_leavers_need_no_decision(reason):
    ledger = DY.ledger(DY.award(), leaves("2022-03-01", reason))
    assert DY.repurchased(ledger, A_YEAR_ON) == PLAN_DECIDES[reason]


def test_the_plan_has_no_other_leavers():
    known = known_reasons(DY.ledger(DY.award()), A_YEAR_ON)
    assert known == {*BOARD_DECIDES, *PLAN_DECIDES, "other"}


@pytest.mark.parametrize(("earliest", "found"), [("不合格", ["failed_ratings"]), ("合格", [])])
def test_three_failures_running_are_put_to_the_board(earliest, found):
    grades = {2020: earliest, 2021: "不合格", 2022: "不合格"}
    ratings = [rated("2022-09-08" if y < 2022 else "2023-09-08", y, g) for y, g in grades.items()]
    ledger = DY.ledger(DY.award(), ratings, DY.passes("2022-09-08", 1), DY.passes("2023-09-08", 2))
    assert findings(ledger, "2023-09-08") == found
    assert held(ledger, "2023-09-08").unvested == 4000


def test_a_change_of_control_ends_the_plan_at_the_grant_price():
    ledger = DY.ledger(DY.award(), entry("change_of_control", "2022-03-01"))
    assert DY.repurchased(ledger, A_YEAR_ON) == AT_PRICE
