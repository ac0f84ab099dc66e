"""The share-based payment note, by hand.

E1 (management) has 10,000 options at 10, worth 3 each.
E2 (research) has 10,000 Type I at 5, worth 6.
"""

import pytest

from tests.engine.cases import TYPE1, check, distribution, exercise, forfeiture, release
from tests.finance.support import valued
from tests.reports.support import picked
from tests.support import GRANTED, entry, grant, in_part, ledger_with, part, plan

AWARDS = "category granted granted_amount exercised exercised_amount unlocked unlocked_amount"


@pytest.fixture(scope="module")
def ledger():
    stock = {"part": "stock"}
    return ledger_with(
        plan(parts={"main": part(), "stock": part(TYPE1, "5.00")}),
        [grant(), grant("E2", **stock), valued(GRANTED, 3, 3, 3)],
        in_part("valuation", GRANTED, method="intrinsic", spot=11, **stock),
        entry("employment", GRANTED, participant="E2", category="research"),
        [in_part("registration", "2024-07-25"), in_part("registration", "2024-07-25", **stock)],
        [distribution(bonus=10), check(), check(**stock), exercise(2000), release(**stock)],
        forfeiture(600, "2025-08-01", tranche=3),
        in_part("estimate", "2025-12-31", tranche=3, ratio="50%", note="orders fell", **stock),
        entry("termination", "2026-03-02", plan="P", note="market conditions"),
    )


def test_the_year_of_the_grant(ledger):
    assert picked(ledger.report("note-awards", as_of="2024-12-31"), AWARDS) == [
        ("management", 10_000, "30000.00", 0, "0.00", 0, "0.00"),
        ("research", 10_000, "60000.00", 0, "0.00", 0, "0.00"),
    ]
    # Six months of 40% over 12, 30% over 24 and 30% over 36 are 32.5% of the cost.
    assert picked(ledger.report("note-expense", as_of="2024-12-31"), "category equity_settled") == [
        ("management", "9750.00"),
        ("research", "19500.00"),
    ]


def test_a_bonus_issue_halves_what_each_share_stands_for(ledger):
    def awards(**options):
        view = ledger.report("note-awards", as_of="2025-12-31", **options)
        return picked(view, "exercised exercised_amount unlocked unlocked_amount lost lost_amount")

    assert awards() == [
        (2000, "3000.00", 0, "0.00", 600, "900.00"),
        (0, "0.00", 8000, "24000.00", 0, "0.00"),
    ]
    assert awards(amounts="grant_price")[0] == (2000, "10000.00", 0, "0.00", 600, "3000.00")


def test_what_is_outstanding(ledger):
    view = ledger.report("note-outstanding", as_of="2025-12-31")
    assert picked(view, "category option_prices option_life other_prices other_life") == [
        ("management", "5.00", "6～30 months", None, None),
        ("research", None, None, "2.50", "18～30 months"),
    ]


def test_the_lines_in_words(ledger):
    def lines(as_of):
        return {row.kind: row for row in ledger.report("note-terms", as_of=as_of).rows}

    assert lines("2024-12-31")["cumulative_reserve"].amount == 29_250
    said = {kind: row.content for kind, row in lines("2025-12-31").items()}
    assert said["value_method"] == "P/main/first given; P/stock/first intrinsic"
    assert (
        said["value_inputs"] == "P/main/first unit values 3.00/3.00/3.00; P/stock/first spot 11.00"
    )
    assert said["estimate_changes"].endswith("from 100% to 50% orders fell")
    assert (said["modified"], said["plans_ended"]) == ("None", "None")
    ended = lines("2026-12-31")["plans_ended"].content
    assert ended == "2026-03-02 P termination, market conditions, 29,400 lapsed"
