"""The roll-forward and the annual report's tables of officers."""

import pytest

from ledger import Refused
from ledger.output.cells import grid_of
from tests.reports.support import picked
from tests.support import entry, grant, in_part, ledger_with, part, plan

ROLL = "opening brought_in granted adjusted settled forfeited expired closing"
OPTIONS = "opening granted exercisable exercised exercise_price closing market_price"


def test_a_year_rolls_from_opening_to_closing(walkthrough):
    view = walkthrough.report("roll-forward", as_of="2025-12-31")
    assert picked(view, f"{ROLL} cancelled repurchased settled_price") == [
        # The bonus adds 3,000 and the rights issue 811.
        (10_001, 0, 0, 3811, 2000, 2080, 0, 9732, 2080, 0, "15.91"),
        # E002's 5,000 left before the bonus, which the 8,580 repurchased include.
        (15_001, 0, 0, 3709, 3120, 7080, 0, 8510, 0, 8580, None),
    ]


def test_the_first_day_belongs_to_the_period(walkthrough):
    def options(since):
        view = walkthrough.report("roll-forward", part="options", since=since, as_of="2026-06-30")
        return picked(view, "opening expired closing")

    assert options("2026-06-19") == [(3244, 407, 2837)]
    assert options("2026-06-20") == [(2837, 0, 2837)]


def test_prices_and_remaining_life_are_weighted_by_what_is_live():
    ledger = ledger_with(
        plan(part(reserve=1000, shares=["100%"])),
        grant("E1", 3000),
        in_part("grant", "2024-12-20", participant="E2", quantity=1000, reserve=True),
        in_part("price_decision", "2024-12-23", round="reserve", price="12.00"),
    )
    view = ledger.report("roll-forward", as_of="2024-12-31")
    # They close on 2026-06-18 and 2026-12-18: (3 × 534 + 717) ÷ 4 ÷ 365 = 1.588.
    assert picked(view, "lowest_price highest_price mean_price remaining_years") == [
        ("10.00", "12.00", "10.50", "1.59")
    ]


def test_remaining_life_is_unknown_until_the_registration_it_counts_from(walkthrough):
    view = walkthrough.report("roll-forward", as_of="2024-06-30", part="stock")
    assert picked(view, "closing remaining_years last_closes") == [(15_001, None, None)]


def test_an_opening_balance_is_no_grant_or_exercise_of_the_period():
    balance = {"granted": 4000, "vested": 2500, "settled": 1500, "price": "10.00", "tranche": 1}
    who = {"participant": "E1", "roles": ["officer"], "granted_on": "2024-06-21"}
    ledger = ledger_with(plan(), in_part("opening_balance", "2025-07-01", **who, **balance))
    end = {"as_of": "2025-12-31"}
    assert picked(ledger.report("roll-forward", **end), ROLL) == [(0, 2500, 0, 0, 0, 0, 0, 2500)]
    officers = ledger.report("officer-options", **end)
    assert picked(officers, "brought_in granted exercised closing") == [(2500, 0, 0, 2500)]
    statement = ledger.report("statement", participant="E1", **end)
    assert picked(statement, "kind quantity vested")[0] == ("opening_balance", 2500, 2500)


def test_a_period_cannot_start_after_its_end(walkthrough):
    with pytest.raises(Refused, match="dates_out_of_order"):
        walkthrough.report("roll-forward", since="2026-01-01", as_of="2025-12-31")


@pytest.fixture
def directed(walkthrough):
    profile = {"participant": "E001", "name": "甲", "title": "董事", "roles": ["director"]}
    walkthrough.record([entry("participant", "2024-06-21", **profile)])
    return walkthrough


def test_officers_options_follow_the_annual_reports_columns(directed):
    view = directed.report("officer-options", as_of="2025-12-31", market_price="18.5")
    # Exercisable: the 2,000 exercised and the 1,221 left.
    assert picked(view, OPTIONS) == [(10_001, 0, 3221, 2000, "15.91", 9732, "18.50")]
    assert grid_of(view).headings("zh")[:9] == [
        "姓名",
        "职务",
        "年初持有股票期权数量",
        "报告期新授予股票期权数量",
        "报告期内可行权股数",
        "报告期内已行权股数",
        "报告期内已行权股数行权价格（元/股）",
        "期末持有股票期权数量",
        "报告期末市价（元/股）",
    ]


def test_officers_stock_follows_the_annual_reports_columns(directed):
    view = directed.report("officer-stock", as_of="2025-12-31")
    assert picked(view, "name opening released granted grant_price closing") == [
        ("甲", 10_001, 3120, 0, "13.17", 8510)
    ]
    assert grid_of(view).headings("zh")[2:7] == [
        "期初持有限制性股票数量",
        "本期已解锁股份数量",
        "报告期新授予限制性股票数量",
        "限制性股票的授予价格（元/股）",
        "期末持有限制性股票数量",
    ]


@pytest.mark.parametrize(
    ("since", "exercisable"), [("2026-06-18", 407), ("2026-06-19", 0), ("2026-06-20", 0)]
)
def test_options_were_exercisable_if_their_window_reached_the_period(directed, since, exercisable):
    (row,) = directed.report("officer-options", since=since, as_of="2026-06-30").rows
    assert row.exercisable == exercisable


def test_an_officer_who_left_is_listed_for_that_year_and_no_later(directed):
    directed.record([entry("participant", "2025-03-03", participant="E001", roles=["staff"])])
    assert len(directed.report("officer-stock", as_of="2025-12-31").rows) == 1
    assert not directed.report("officer-stock", as_of="2026-12-31").rows
