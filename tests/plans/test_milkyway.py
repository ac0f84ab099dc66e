from decimal import Decimal

import pytest

from tests.plans.examples import (
    TODAY,
    Example,
    held,
    known_reasons,
    leaves,
    live,
    rated,
    saleable,
    total,
    whole,
    windows,
)
from tests.support import entry, refused

MW = Example("milkyway", "MW2024", "2024-05-06", "2024-05-06", "2024-06-20")
BOTH = [MW.award("stock"), MW.award("options", schedule="class1")]
GOOD = rated("2025-04-15", 2024, "良好")
# 365 days after registration, 27.10 × 1.015 = 27.5065 is paid as 27.51.
A_YEAR_ON, AT_PRICE, WITH_INTEREST = "2025-06-20", 271_000, 275_100


def profit(year, yuan):
    figures = {"net_profit": yuan - 500, "share_based_payment": 500}
    return entry("results", f"{year + 1}-04-15", year=year, figures=figures)


def test_the_history_grants_the_drafts_totals_and_registers_options_to_77():
    options, stock = (
        whole("milkyway").position(as_of="2024-06-20", plan="MW2024", part=part).rows
        for part in ("options", "stock")
    )
    assert (len(options), total(options, "granted")) == (81, 3_520_500)
    assert (len(stock), total(stock, "granted")) == (1, 100_000)
    assert sum(str(row.registered_on) == "2024-06-20" for row in options) == 77


def test_the_earlier_plan_moves_in_with_its_published_balances():
    rows = whole("milkyway").position(as_of="2024-04-10").rows
    assert (len(rows), total(rows, "cancelled"), total(rows, "unvested")) == (3, 255_000, 255_000)


def test_the_competitor_repays_the_gain_and_as_much_again():
    owed = [
        whole("milkyway").report("clawbacks", as_of=day).rows[0].owed
        for day in ("2026-01-12", "2026-02-10", TODAY)
    ]
    assert owed == [96_000, 48_000, 0]


@pytest.mark.parametrize(
    ("schedule", "first", "count"),
    [
        # Each opens by the registration, and closes by the grant, before the May holiday.
        ("class1", ("2025-06-20", "2026-04-30", 2500), 4),
        ("class2", ("2026-06-22", "2027-04-30", 5000), 2),
        ("class3", ("2025-06-20", "2026-04-30", 5000), 2),
    ],
)
def test_each_class_has_its_own_windows(schedule, first, count):
    ledger = MW.ledger(MW.award("options", schedule=schedule))
    found = windows(held(ledger, "2024-06-20", "options"))
    assert (found[0], len(found)) == (first, count)


def test_an_option_grant_must_name_its_class():
    assert refused(MW.ledger(), MW.grant("options")) == ["schedule_needed"]


@pytest.mark.parametrize("short", [0, 1])
@pytest.mark.parametrize(
    ("part", "schedule", "tranche", "year", "needed", "vested"),
    [
        ("stock", "standard", 1, 2024, 13_000, 2500),
        ("stock", "standard", 4, 2027, 22_500, 2500),
        ("options", "class1", 2, 2025, 15_600, 2500),
        ("options", "class1", 3, 2026, 18_700, 2500),
        ("options", "class2", 1, 2025, 15_600, 5000),
        ("options", "class2", 2, 2026, 18_700, 5000),
        ("options", "class3", 1, 2024, 13_000, 5000),
        ("options", "class3", 2, 2025, 15_600, 5000),
    ],
)
def test_growth_is_over_2023_before_share_based_payment(
    part, schedule, tranche, year, needed, vested, short
):
    day = f"{year + 1}-06-16"
    results = [profit(2023, 10_000), profit(year, needed - short), rated(day, year, "优秀")]
    ledger = MW.ledger(MW.award(part, schedule=schedule), results, MW.check(day, tranche, part))
    assert held(ledger, day, part).vested == (0 if short else vested)


def test_a_bare_pass_releases_nothing_and_earns_no_interest():
    ledger = MW.ledger(BOTH, rated("2025-04-15", 2024, "合格"), MW.passes("2025-06-16", 1))
    assert MW.repurchased(ledger, A_YEAR_ON) == 67_750  # 2,500 × 27.10


def test_registered_stock_subscribes_to_rights_while_options_go_ex_rights():
    rights = entry("rights_issue", "2024-11-12", per=10, rights=2, price=40, close=60)
    ledger = MW.ledger(BOTH, rights)
    stock, options = (held(ledger, "2024-11-12", part) for part in ("stock", "options"))
    assert (stock.unvested, stock.price) == (12_000, Decimal("29.25"))  # (27.10 + 8) ÷ 1.2
    # The factor is 60 × 1.2 ÷ 68 = 18/17.
    assert (options.unvested, options.price) == (10_588, Decimal("51.19"))


def test_no_event_takes_the_exercise_price_under_par():
    ledger = MW.ledger(BOTH, entry("split", "2024-11-12", old=1, new=100))
    prices = [held(ledger, "2024-11-12", part).price for part in ("options", "stock")]
    assert prices == [1, Decimal("0.27")]


@pytest.mark.parametrize(
    ("schedule", "roles", "free"),
    [("class1", ["staff"], 0), ("class1", ["officer"], 100), ("class3", ["staff"], 100)],
)
def test_only_class_one_staff_hold_exercised_shares_for_six_months(schedule, roles, free):
    award = MW.award("options", schedule=schedule, roles=roles)
    ledger = MW.ledger(
        award, GOOD, MW.passes("2025-06-16", 1, "options"), MW.exercise("2025-07-10")
    )
    rows = [ledger.report("saleable", as_of=day).rows[0] for day in ("2025-12-19", "2025-12-20")]
    assert [row.held - row.on_hold for row in rows] == [free, 100]
    # An officer is free of the hold, but may not sell within six months of buying.
    assert saleable(ledger, "2025-12-20") == (0 if roles == ["officer"] else 100)


def test_released_stock_is_held_for_six_months_from_the_windows_opening():
    released = MW.entry("release", "2025-09-01", tranche=1)
    ledger = MW.ledger(BOTH, GOOD, MW.passes("2025-06-16", 1), released)
    assert [saleable(ledger, day) for day in ("2025-12-19", "2025-12-20")] == [0, 2500]


@pytest.mark.parametrize("role", ["officer", "officer_relative"])
def test_a_sale_by_an_officer_or_their_family_defers_exercise_by_six_months(role):
    award = MW.award("options", schedule="class1", roles=[role])
    sale = entry("share_sale", "2025-03-10", participant="E1", quantity=1000)
    ledger = MW.ledger(award, GOOD, sale, MW.passes("2025-06-16", 1, "options"))
    assert refused(ledger, MW.exercise("2025-09-09")) == ["sale_defers"]
    assert ledger.record(MW.exercise("2025-09-10")).recorded == 1


def test_one_who_underpays_keeps_the_shares_paid_for():
    underpays = MW.entry("waiver", "2024-06-10", participant="E1", paid=100_000)
    row = held(MW.ledger(MW.award(), underpays), "2024-06-20")
    assert (row.unvested, row.paid_in) == (3690, 99_999)  # 3,690 × 27.10


# The reason, the board's choices, what is kept of each part, and the repurchase.
LEAVERS = [
    ("transferred", {}, 10_000, 0),
    ("retired_rehired", {}, 10_000, 0),
    ("demoted", {"cut": "40%"}, 6000, 108_400),  # 4,000 × 27.10
    ("incompetent", {"keep": "nothing"}, 0, AT_PRICE),
    ("misconduct", {}, 0, AT_PRICE),
    ("disqualified", {}, 0, AT_PRICE),
    ("became_supervisor", {}, 0, AT_PRICE),
    ("subsidiary_left", {}, 0, AT_PRICE),
    ("resigned", {}, 0, AT_PRICE),
    ("contract_ended", {}, 0, AT_PRICE),
    ("retired", {}, 0, AT_PRICE),
    ("laid_off", {}, 0, WITH_INTEREST),
    ("disabled_off_duty", {}, 0, WITH_INTEREST),
    ("died_off_duty", {}, 0, WITH_INTEREST),
    ("disabled_on_duty", {"keep": "nothing"}, 0, WITH_INTEREST),
    ("died_on_duty", {"keep": "nothing"}, 0, WITH_INTEREST),
    ("other", {"keep": "nothing", "repurchase": "with_interest"}, 0, WITH_INTEREST),
]


@pytest.mark.parametrize(("reason", "choices", "kept", "paid"), LEAVERS)
def test_each_leaver_keeps_and_is_paid_what_the_plan_says(reason, choices, kept, paid):
    checks = [MW.passes("2025-06-16", 1, part) for part in ("stock", "options")]
    ledger = MW.ledger(BOTH, GOOD, checks, leaves("2025-06-17", reason, **choices))
    assert [live(held(ledger, A_YEAR_ON, part)) for part in ("stock", "options")] == [kept, kept]
    assert MW.repurchased(ledger, A_YEAR_ON) == paid


def test_the_plan_has_no_other_leavers():
    assert known_reasons(MW.ledger(BOTH), "2025-01-06") == {row[0] for row in LEAVERS}


@pytest.mark.parametrize("reason", ["disabled_on_duty", "died_on_duty"])
def test_after_harm_on_duty_the_committee_may_let_the_award_run_unrated(reason):
    ledger = MW.ledger(BOTH)
    assert refused(ledger, leaves("2025-01-06", reason)) == ["board_choice_needed"]
    ledger.record([leaves("2025-01-06", reason, keep="everything"), MW.passes("2025-06-16", 1)])
    assert held(ledger, "2025-06-16").vested == 2500


def test_the_board_decides_whether_a_change_of_control_ends_the_plan():
    ledger, change = MW.ledger(BOTH), entry("change_of_control", "2025-03-03")
    assert refused(ledger, change) == ["board_choice_needed"]
    ledger.record(change | {"outcome": "ends"})
    assert MW.repurchased(ledger, A_YEAR_ON) == AT_PRICE
