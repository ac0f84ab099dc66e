"""Tables laid out as announcements lay them out."""

import pytest

from tests.intake.support import ROSTER, WORKBOOKS
from tests.support import GRANTED

ANY_PART = {"type": "grant", "fill": {"plan": "P", "date": GRANTED}}
ALLOCATION = [
    ["2024年激励计划分配情况"],
    [],
    [
        "序号",
        "姓名",
        "职务",
        "获授的股票期权数量（万份）",
        "获授的限制性股票数量（万股）",
        "占授予总量的比例",
    ],
    ["一、董事、高级管理人员"],
    [1, "张  三", "董事长", 1.5, 0.5, "25%"],
    [2, "李四（注1）", "财务总监", 1, "-", "12.5%"],
    ["小计", None, None, 2.5, 0.5, "37.5%"],
    ["二、核心骨干"],
    [3, "王五", "核心技术人员", None, 3, "37.5%"],
    ["小 计", None, None, None, 3, "37.5%"],
    ["预留部分", None, None, 2, None, "25%"],
    ["合计（3人）", None, None, 4.5, 3.5, "100%"],
    ["注：1、上述数据四舍五入。"],
    ["2、李四于年内到任。"],
    ["制表人：甲", None, "复核人：乙"],
]


def awards(entries):
    return {(entry["participant"], entry["part"]): entry["quantity"] for entry in entries}


@pytest.mark.parametrize("kind", ["csv", *WORKBOOKS])
def test_each_instruments_column_is_a_grant_in_its_own_part(desk, kind):
    assert awards(desk.record(ALLOCATION, kind, **ANY_PART)) == {
        ("张三", "main"): 15_000,
        ("张三", "stock"): 5_000,
        ("李四", "main"): 10_000,
        ("王五", "stock"): 30_000,
    }
    assert desk.notices["unused_columns"] == 'Columns not used: "序号", "占授予总量的比例".'
    assert desk.notices["skipped_rows"].endswith("4, 8, 13, 14, 15.")
    assert desk.notices["reserve_row"].startswith("Row 11,")
    assert "roles_not_given" in desk.notices


def test_naming_a_part_takes_only_its_column_and_says_so(desk):
    assert desk.grants(ALLOCATION) == {"张三": 15_000, "李四": 10_000}
    assert "限制性股票" in desk.notices["other_part"]


def test_a_column_of_stock_is_not_recorded_as_options(desk):
    assert desk.refused("工号,获授的限制性股票数量\nE1,5", **ROSTER) == [("other_instrument", 2)]


@pytest.mark.parametrize("kind", ["csv", *WORKBOOKS])
def test_a_header_of_two_rows_is_read_together(desk, kind):
    rows = [
        ["工号", "股票期权", None, "限制性股票", None],
        [None, "数量（万份）", "占比", "数量（股）", "占比"],
        ["E1", 1, "1%", 200, "2%"],
    ]
    entries = desk.record(rows, kind, merges=["A1:A2", "B1:C1", "D1:E1"], **ANY_PART)
    assert awards(entries) == {("E1", "main"): 10_000, ("E1", "stock"): 200}


@pytest.mark.parametrize(
    "text",
    [
        "工号,数量\n一、股票期权\nE1,1\n合计,1\n二、限制性股票\nE2,2\n合计,2",
        "工号,数量\n股票期权\nE1,1\n第一类限制性股票\nE2,2",
        "工号,数量\n一、股票期权\n（一）董事\nE1,1\n二、限制性股票\n（一）董事\nE2,2",
        "工号,权益类型,数量\nE1,期权,1\nE2,第一类限制性股票,2",
        "工号,部分,数量\nE1,股票期权,1\nE2,STOCK,2",
    ],
)
def test_a_section_or_a_cell_may_name_the_instrument(desk, text):
    assert awards(desk.record(text, **ANY_PART)) == {("E1", "main"): 1, ("E2", "stock"): 2}


def test_a_title_does_not_decide_the_instrument(desk):
    text = "限制性股票激励对象名单\n工号,数量\nE1,5"
    assert desk.grants(text) == {"E1": 5}  # a plan's name often has only one of its instruments


@pytest.mark.parametrize(
    "row",
    [
        ",其他核心骨干（79人）,,50",
        "二、核心技术人员,,,50",
        ",中层管理人员,,50",
        ",张三等12人,,50",
        ",技术部,12,50",
        ",Other staff (79 people),,50",
    ],
)
def test_a_group_is_never_recorded_as_a_person(desk, row):
    text = f"序号,姓名,人数,数量\n1,张三,1,10\n{row}\n合计,,,60"
    assert desk.refused(text, **ROSTER) == [("group_row", 3)]


def test_a_total_that_differs_gives_both_figures(desk):
    (problem,) = desk.problems("工号,数量（万股）\nE1,1\nE2,2\n合计,3.5", **ROSTER)
    assert (problem.code, problem.line, problem.column) == ("total_differs", 4, "数量（万股）")
    assert problem.details == {"stated": "35000", "added": "30000", "difference": "5000"}


@pytest.mark.parametrize(
    ("body", "row"),
    [
        ("合计,4\nE1,1\nE2,2", 2),
        ("E1,1\n小计,2\nE2,2\n合计,3", 3),
        ("E1,1\n小计,1\nE2,2\nTotal,2", 5),
        ("E1,1\n合计,1\nE2,2\n合计,2\n总计,2", 6),
    ],
)
def test_totals_are_checked_wherever_they_stand(desk, body, row):
    assert desk.refused("工号,数量\n" + body, **ROSTER) == [("total_differs", row)]


def test_a_total_that_was_never_calculated_is_reported_as_unchecked(desk):
    assert desk.grants([["工号", "数量"], ["E1", 1], ["合计", "=SUM(B2)"]], "xlsx") == {"E1": 1}
    assert "total_unchecked" in desk.notices


def test_words_in_a_note_do_not_make_a_total_of_a_person(desk):
    assert desk.grants("备注,工号,职务,数量\n两次合计,E1,核心骨干,5\n注：新入职,E2,,6") == {
        "E1": 5,
        "E2": 6,
    }


def test_people_under_a_reserve_heading_are_not_taken_for_the_first_grant(desk):
    text = "工号,数量\n一、首次授予\nE1,1\n二、预留授予\nE2,2"
    assert desk.refused(text, **ROSTER) == [("under_reserve", 5)]


def test_a_column_that_is_not_understood_cannot_hide_a_reserve_grant(desk):
    text = "类别,工号,数量\n首次授予,E1,1\n预留授予,E2,2"
    assert desk.refused(text, **ROSTER) == [("under_reserve", 3)]


def test_a_placeholder_name_is_not_a_group(desk):
    assert desk.grants("姓名,数量\n核心骨干07,1\nV. Smith,2") == {"核心骨干07": 1, "V. Smith": 2}


def test_a_reserve_round_draws_on_the_reserve(desk):
    (entry,) = desk.record("工号,授予批次,数量\nE1,预留授予,5", **ROSTER)
    assert (entry["round"], entry["reserve"]) == ("reserve", True)


@pytest.mark.parametrize("last", ["王五", "E9"])
def test_a_person_with_no_quantity_is_not_taken_for_a_footnote(desk, last):
    assert desk.refused(f"姓名,数量\n张三,1\n注：略。\n{last}", **ROSTER) == [("missing_field", 4)]
