from decimal import Decimal

import pytest

from tests.plans.examples import (
    Example,
    dividend,
    held,
    known_reasons,
    leaves,
    live,
    rated,
    total,
    whole,
)
from tests.support import entry, refused

DJ = Example("dajia", "DJ2023", "2024-01-15", "2024-01-22", "2024-03-04")
PARTS = ("stock", "options")
BOTH = [DJ.grant("stock"), DJ.award("options")]
CHECKED = "2025-04-28"
FIRST_PASSES = [rated(CHECKED, 2024, "A"), [DJ.passes(CHECKED, 1, part) for part in PARTS]]


def profit(year, yuan, cost):
    figures = {"net_profit_deducted": yuan - cost, "plan_cost": cost}
    return entry("results", f"{year + 1}-04-22", year=year, figures=figures)


@pytest.mark.parametrize(
    ("part", "granted", "officers"),
    [
        ("stock", 1_260_000, [105_000, 90_000, 75_000, 60_000, 30_000]),
        ("options", 2_940_000, [245_000, 210_000, 175_000, 140_000, 70_000]),
    ],
)
def test_the_history_grants_the_drafts_allocation(part, granted, officers):
    rows = whole("dajia").position(as_of="2024-01-22", part=part).rows
    assert (len(rows), total(rows, "granted")) == (33, granted)
    assert [row.granted for row in rows[:5]] == officers


def test_only_the_corrected_dividend_counts():
    (row,) = whole("dajia").position("E001", as_of="2024-06-18", part="stock").rows
    assert row.price == Decimal("6.83")  # 6.88 − 0.05


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize(
    ("year", "yuan", "vested"),
    [
        (2024, 114_995, 4000),  # 14.995% rounds to 15.00%
        (2024, 114_994, 0),
        (2025, 129_995, 3000),
        (2025, 129_994, 0),
        (2026, 144_995, 3000),
        (2026, 144_994, 0),
    ],
)
def test_growth_is_rounded_to_two_decimals_before_it_is_compared(part, year, yuan, vested):
    day = f"{year + 1}-04-28"
    results = [profit(2023, 100_000, 0), profit(year, yuan, 700), rated(day, year, "A")]
    ledger = DJ.ledger(BOTH, results, DJ.check(day, year - 2023, part))
    assert held(ledger, day, part).vested == vested


@pytest.mark.parametrize(("grade", "vested"), [("B+", 4000), ("B", 3600), ("C", 0), ("D", 0)])
def test_the_grade_sets_the_share_that_vests(grade, vested):
    ledger = DJ.ledger(BOTH, rated(CHECKED, 2024, grade), DJ.passes(CHECKED, 1))
    assert held(ledger, CHECKED).vested == vested


def test_type_two_is_paid_for_on_delivery_and_not_in_a_blackout():
    report = entry("report_date", "2025-08-26", kind="half_year")
    ledger = DJ.ledger(BOTH, FIRST_PASSES, report, dividend("2025-06-17", "0.05"))
    assert refused(ledger, DJ.entry("release", "2025-08-25", tranche=1)) == ["blackout"]
    ledger.record(DJ.entry("release", "2025-08-26", tranche=1))
    paid = [held(ledger, day).paid_in for day in ("2025-08-25", "2025-08-26")]
    assert paid == [0, 27_320]  # 4,000 × 6.83


@pytest.mark.parametrize(("hired", "stock"), [("2024-04-28", 4000), ("2024-04-29", 0)])
def test_the_stock_alone_needs_twelve_months_of_service(hired, stock):
    rejoins = entry("participant", "2024-05-06", participant="E1", hired=hired)
    ledger = DJ.ledger(BOTH, rejoins, FIRST_PASSES)
    assert [held(ledger, CHECKED, part).vested for part in PARTS] == [stock, 4000]


@pytest.mark.parametrize(
    ("day", "split"), [("2025-01-09", [4000, 3000, 3000]), ("2025-01-13", [5000, 5000])]
)
def test_the_2024_annual_report_picks_the_reserves_schedule(day, split):
    # Only so early a report comes before the reserve lapses, on 2025-01-15.
    report = entry("report_date", "2025-01-10", kind="annual")
    ledger = DJ.ledger(report, DJ.grant("options", day, reserve=True))
    assert [tranche.granted for tranche in held(ledger, day, "options").tranches] == split


def test_the_stock_has_no_reserve():
    assert "over_reserve" in refused(DJ.ledger(), DJ.grant("stock", reserve=True))


LAPSES = ("incompetent", "misconduct", "disqualified", "resigned", "laid_off", "contract_ended")
LAPSES += ("dismissed", "disabled_off_duty")
RUNS_ON = ("disabled_on_duty", "died_on_duty", "died_off_duty")


@pytest.mark.parametrize("reason", LAPSES)
def test_most_leavers_lose_even_what_has_vested(reason):
    ledger = DJ.ledger(BOTH, FIRST_PASSES, leaves("2025-05-06", reason))
    assert [held(ledger, "2025-05-06", part).lapsed for part in PARTS] == [10_000, 10_000]


@pytest.mark.parametrize("reason", RUNS_ON)
def test_heirs_and_the_injured_continue_and_the_board_may_waive_the_rating(reason):
    ledger = DJ.ledger(BOTH)
    assert refused(ledger, leaves("2025-02-17", reason)) == ["board_choice_needed"]
    ledger.record([leaves("2025-02-17", reason, waive_rating=True), DJ.passes(CHECKED, 1)])
    assert [live(held(ledger, CHECKED, part)) for part in PARTS] == [10_000, 10_000]


def test_retirement_is_left_to_the_board():
    ledger = DJ.ledger(BOTH)
    assert known_reasons(ledger, CHECKED) == {*LAPSES, *RUNS_ON, "transferred", "retired", "other"}
    assert refused(ledger, leaves(CHECKED, "retired")) == ["board_choice_needed"]


def test_the_board_can_cancel_one_tranche_and_leave_the_rest():
    ledger = DJ.ledger(BOTH, DJ.entry("tranche_cancellation", "2024-10-28", tranche=2))
    assert [t.unvested for t in held(ledger, "2024-10-28").tranches] == [4000, 0, 3000]


def test_a_split_may_take_the_stock_under_par_but_not_the_options():
    ledger = DJ.ledger(BOTH, entry("split", "2024-06-18", old=1, new=16))
    assert [held(ledger, "2024-06-18", part).price for part in PARTS] == [Decimal("0.43"), 1]


def test_the_controller_may_take_part_and_a_foreigner_may_not():
    ledger = DJ.ledger()
    assert refused(ledger, DJ.grant(roles=["foreigner"])) == ["role_excluded"]
    assert ledger.record(DJ.grant(roles=["director", "controller"])).recorded == 1
