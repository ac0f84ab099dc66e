"""A group's expense, by entity and category. JE4 and JE5 are published exam answers."""

import pytest

from ledger import Refused
from tests.finance.support import WAN, dated_plan, example, grants, posted, valued
from tests.finance.test_journal import estimate, leavers
from tests.intake.support import Desk
from tests.reports.support import picked
from tests.support import company, entry


def employed(date, first, last, **fields):
    people = (f"E{number}" for number in range(first, last + 1))
    return [entry("employment", date, participant=name, **fields) for name in people]


def three_years(people, quantity, *entries):
    start = "2021-01-01"
    terms = dated_plan(start, waits=(36,))
    return example(terms, grants(people, quantity, start), valued(start, 12), *entries)


def test_je4_a_parents_award_to_a_subsidiarys_staff():
    # 16万 each is granted, and at first only the 10万 of the lower target is expected.
    ledger = three_years(
        50,
        16 * WAN,
        employed("2021-01-01", 1, 50, entity="乙公司"),
        [estimate("2021-12-31", "460/800"), estimate("2022-12-30", "45/50")],
        estimate("2023-12-29", "44/50"),
    )
    for year, cost in ((2021, 1840), (2022, 3920), (2023, 2688)):
        for books, debited in (
            ("parent", "investment"),
            ("乙公司", "expense"),
            ("group", "expense"),
        ):
            lines = posted(ledger, year=year, unit=WAN, books=books)
            assert lines == {debited: cost, "other_capital_reserve": -cost}
    assert posted(ledger, as_of="2023-12-31", unit=WAN)["expense"] == 8448


def test_je4b_the_group_eliminates_the_pair():
    moved = employed("2021-01-01", 1, 50, entity="乙公司")
    ledger = three_years(50, 10 * WAN, moved, estimate("2021-12-31", "44/50"))
    lines = posted(ledger, year=2021, unit=WAN, books="elimination")
    assert lines == {"other_capital_reserve": 1760, "investment": -1760}
    with pytest.raises(Refused, match="乙公司"):
        posted(ledger, books="丙公司")


def test_je5_those_who_move_leave_their_first_year_with_the_parent():
    ledger = three_years(
        30,
        1,
        [employed("2021-01-01", 21, 30, entity="乙公司"), leavers("2021-09-01", 1, 2)],
        [employed("2022-01-01", 3, 5, entity="乙公司"), leavers("2022-09-01", 30, 30)],
    )
    view = ledger.report("expense-split", as_of="2022-12-31")
    assert picked(view, "year entity expense")[:4] == [
        (2021, "parent", "72.00"),
        (2021, "乙公司", "40.00"),
        (2022, "parent", "60.00"),
        (2022, "乙公司", "44.00"),
    ]
    investments = [posted(ledger, year=y, books="parent")["investment"] for y in (2021, 2022)]
    assert investments == [40, 44]


def test_a_reversal_goes_back_to_those_who_bore_the_cost():
    moved = employed("2022-01-01", 1, 1, category="research")
    ledger = three_years(1, 300, moved, leavers("2023-01-16", 1, 1))
    assert picked(ledger.report("expense-split"), "year category expense") == [
        (2021, "management", "1200.00"),
        (2022, "research", "1200.00"),
        (2023, "management", "-1200.00"),
        (2023, "research", "-1200.00"),
    ]


def test_a_clerks_table_may_name_the_parent_and_the_categories_in_chinese(tmp_path):
    desk = Desk(tmp_path, three_years(3, 300, company()))
    rows = "工号,所属公司,人员类别\nE1,母公司,研发人员\nE2,示例股份,销售\nE3,乙公司,研发费用\n"
    desk.record(rows, type="employment", fill={"date": "2021-01-01"})
    view = desk.ledger.report("expense-split", as_of="2021-12-31")
    assert picked(view, "entity category")[:3] == [
        ("parent", "research"),
        ("parent", "selling"),
        ("乙公司", "research"),
    ]
    assert posted(desk.ledger, year=2021, books="母公司")["investment"] == 1200
