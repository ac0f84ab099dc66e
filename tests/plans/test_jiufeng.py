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
    windows,
)
from tests.support import entry, findings, refused

JF = Example("jiufeng", "JF2024", "2024-06-21", "2024-06-21", "2024-07-25")
BOTH = [JF.award("stock"), JF.award("options")]
THIRD_QUARTER = entry("report_date", "2024-10-25", kind="quarterly")
# 365 days after registration, 13.17 × 1.015 = 13.36755 is paid as 13.37.
A_YEAR_ON, AT_PRICE, WITH_INTEREST = "2025-07-25", 131_700, 133_700


def profit(year, yuan):
    """Each of the three items added back is 1 yuan, so none can be left out."""
    back = ("share_based_payment", "convertible_bond_cost", "goodwill_impairment")
    figures = {"net_profit": yuan - 3} | dict.fromkeys(back, 1)
    day = f"{year + 1}-04-18"
    return [entry("results", day, year=year, figures=figures), rated(day, year, "A")]


def test_the_history_gives_the_published_grant_and_first_check():
    for part in ("stock", "options"):
        rows = whole("jiufeng").position(as_of="2024-07-25", part=part).rows
        assert (len(rows), total(rows, "granted")) == (134, 2_348_500)
        dates = {(str(row.granted_on), str(row.registered_on)) for row in rows}
        assert dates == {("2024-06-21", "2024-07-25")}
    checked = whole("jiufeng").position(as_of="2025-07-18", part="stock").rows
    assert (total(checked, "vested"), total(checked, "lapsed")) == (923_560, 35_640)
    trading = whole("jiufeng").position(as_of="2025-08-05", part="stock").rows
    assert total(trading, "settled") == 923_560


def test_only_the_stock_waits_for_the_registrations_anniversary():
    ledger = JF.ledger(BOTH)
    # 2025-06-21 is a Saturday, and 2026-06-19 a holiday.
    assert windows(held(ledger, "2025-01-01"))[0] == ("2025-07-25", "2026-06-18", 4000)
    assert windows(held(ledger, "2025-01-01", "options"))[0] == ("2025-06-23", "2026-06-18", 4000)


@pytest.mark.parametrize("part", ["stock", "options"])
@pytest.mark.parametrize(
    ("millions", "short", "vested"),
    [
        ([1500], 0, 4000),
        ([1500], 1, 0),
        ([1, 1725], 0, 3000),  # the year alone
        ([1, 1725], 1, 0),
        ([1600, 1625], 0, 3000),  # 3,225 in two years
        ([1600, 1625], 1, 0),
        ([1, 1, "1983.75"], 0, 3000),
        ([1, 1, "1983.75"], 1, 0),
        ([1700, 1700, "1808.75"], 0, 3000),  # 5,208.75 in three
        ([1700, 1700, "1808.75"], 1, 0),
    ],
)
def test_the_years_profit_or_the_cumulative_meets_the_target(part, millions, short, vested):
    profits = [Decimal(amount) * 10**6 for amount in millions]
    profits[-1] -= short
    tranche, day = len(profits), f"{2024 + len(profits)}-07-18"
    results = [profit(year, amount) for year, amount in enumerate(profits, 2024)]
    ledger = JF.ledger(JF.award(part), results, JF.check(day, tranche, part))
    assert held(ledger, day, part).vested == vested


def test_a_missed_target_earns_interest_and_a_poor_rating_does_not():
    missed = JF.ledger(JF.award(), profit(2024, 10**9), JF.check("2025-07-18", 1))
    assert JF.repurchased(missed, A_YEAR_ON) == 53_480  # 4,000 × 13.37
    poor = JF.ledger(JF.award(), rated("2025-04-18", 2024, "C"), JF.passes("2025-07-18", 1))
    assert JF.repurchased(poor, A_YEAR_ON) == 21_072  # 4,000 × 40% × 13.17


@pytest.mark.parametrize(
    ("part", "day", "split"),
    [
        ("options", "2024-10-24", [4000, 3000, 3000]),
        ("options", "2024-10-28", [5000, 5000]),
        ("stock", "2024-10-14", [4000, 3000, 3000]),  # the last day before the blackout
        ("stock", "2024-10-28", [5000, 5000]),
    ],
)
def test_the_third_quarter_report_picks_the_reserves_schedule(part, day, split):
    ledger = JF.ledger(THIRD_QUARTER, JF.grant(part, day, reserve=True))
    tranches = held(ledger, day, part).tranches
    assert [tranche.granted for tranche in tranches] == split
    assert str(tranches[0].opens) == day.replace("2024", "2025")  # with no wait for registration


@pytest.mark.parametrize(("short", "vested"), [(0, 5000), (1, 0)])
def test_a_late_reserve_adds_up_profit_from_2025(short, vested):
    ledger = JF.ledger(
        THIRD_QUARTER,
        JF.grant("options", "2024-11-18", reserve=True),
        profit(2025, 1_900_000_000),
        profit(2026, 1_808_750_000 - short),  # 3,708.75 million together
        JF.check("2027-04-28", 2, "options"),
    )
    assert held(ledger, "2027-04-28", "options").vested == vested


def test_the_reserve_lapses_a_year_after_approval():
    ledger = JF.ledger(BOTH)
    assert refused(ledger, JF.grant("options", "2025-06-23", reserve=True)) == ["reserve_lapsed"]
    assert ledger.record(JF.grant("options", "2025-06-20", reserve=True)).recorded == 1


# Stock kept, options kept, and the repurchase, for one who has 4,000 vested and 6,000 not.
LEAVERS = {
    **dict.fromkeys(
        ("transferred", "retired", "retired_rehired", "disabled_on_duty", "died_on_duty"),
        (10_000, 10_000, 0),
    ),
    **dict.fromkeys(
        ("incompetent", "misconduct", "disqualified", "resigned", "laid_off", "contract_ended"),
        (0, 0, AT_PRICE),
    ),
    "became_supervisor": (0, 0, WITH_INTEREST),
    "disabled_off_duty": (0, 4000, WITH_INTEREST),
    "died_off_duty": (0, 4000, WITH_INTEREST),
}


@pytest.mark.parametrize("reason", LEAVERS)
def test_each_leaver_keeps_and_is_paid_what_the_plan_says(reason):
    checks = [JF.passes("2025-07-18", 1, part) for part in ("stock", "options")]
    ledger = JF.ledger(BOTH, rated("2025-04-18", 2024, "B"), checks, leaves("2025-07-21", reason))
    kept = [live(held(ledger, A_YEAR_ON, part)) for part in ("stock", "options")]
    assert (*kept, JF.repurchased(ledger, A_YEAR_ON)) == LEAVERS[reason]


def test_any_other_change_is_the_committees_to_decide():
    ledger = JF.ledger(BOTH)
    assert known_reasons(ledger, "2025-01-06") == {*LEAVERS, "other"}
    assert refused(ledger, leaves("2025-01-06", "other")) == ["board_choice_needed"]


def test_a_retiree_needs_no_rating_unless_rehired():
    retired = JF.ledger(BOTH, leaves("2024-12-31", "retired"), JF.passes("2025-07-18", 1))
    assert held(retired, "2025-07-18").vested == 4000
    rehired = JF.ledger(BOTH, leaves("2024-12-31", "retired_rehired"))
    assert refused(rehired, JF.passes("2025-07-18", 1)) == ["missing_rating"]


@pytest.mark.parametrize(("at_fault", "paid"), [([], WITH_INTEREST), (["E1"], AT_PRICE)])
def test_a_forced_termination_pays_interest_to_all_but_those_at_fault(at_fault, paid):
    ends = entry("termination", "2025-04-30", plan=JF.plan, reason="company_barred")
    ledger = JF.ledger(BOTH, ends | {"at_fault": at_fault})
    assert JF.repurchased(ledger, A_YEAR_ON) == paid


def test_a_dividend_stops_the_stock_at_one_yuan_but_not_the_options():
    ledger = JF.ledger(BOTH, dividend("2024-10-15", "20.57"))
    prices = [held(ledger, "2024-10-15", part).price for part in ("stock", "options")]
    assert prices == [1, Decimal("0.50")]  # 21.07 − 20.57
    assert findings(ledger, "2024-10-15") == ["price_floor"]


@pytest.mark.parametrize("role", ["director", "officer", "supervisor", "major_holder"])
def test_no_director_officer_or_large_holder_may_take_part(role):
    assert refused(JF.ledger(), JF.grant(roles=[role])) == ["role_excluded"]
