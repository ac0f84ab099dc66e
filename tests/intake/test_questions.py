"""Titles that contradict what was asked, and rows that may not be what they seem."""

import pytest

from ledger import Refused
from ledger.output.grouping import grouped
from tests.intake.support import FILL, ROSTER, Desk
from tests.support import company, grant, ledger_with, plan

RATINGS = {"type": "rating", "fill": {"date": "2025-04-01", "year": 2024}}


@pytest.mark.parametrize(
    "title",
    [
        "一、预留授予",
        "2024年股票期权激励计划预留授予激励对象名单",
        "預留部分名單",
        "Reserve grants",
    ],
)
def test_a_title_above_the_header_can_mark_a_reserve_grant(desk, title):
    text = f"{title}\n工号,数量\nE1,5"
    assert desk.refused(text, **ROSTER) == [("under_reserve", 3)]
    (entry,) = desk.record(text, type="grant", fill=FILL | {"reserve": True})
    assert entry["reserve"]


@pytest.mark.parametrize(
    "title", ["激励对象名单（不含预留）", "首次及预留授予名单", "另预留20万股"]
)
def test_a_mere_mention_of_the_reserve_is_no_question(desk, title):
    assert desk.grants(f"{title}\n工号,数量\nE1,5") == {"E1": 5}


@pytest.mark.parametrize(
    ("title", "fill"),
    [
        ("首次授予激励对象名单", {"reserve": True}),
        ("授予日：2024年6月20日", {}),
        ("授予日,2024-06-20", {}),
    ],
)
def test_a_title_that_denies_a_given_value_is_asked_about_once(desk, title, fill):
    text, options = f"{title}\n工号,数量\nE1,5\nE2,6", {"type": "grant", "fill": FILL | fill}
    assert desk.refused(text, **options) == [("title_differs", None)]
    assert len(desk.record(text, confirm="title_differs", **options)) == 2


@pytest.mark.parametrize(
    "content",
    [
        {"Sheet1": [["2023年度个人绩效考核结果"], ["工号", "考核结果"], ["E2", "A"]]},
        {"Sheet1": [["2024年上半年考核结果"], ["工号", "考核结果"], ["E2", "A"]]},
        {"Sheet1": [["2024年激励计划2025年度考核"], ["工号", "考核结果"], ["E2", "A"]]},
        {"Sheet1": [["二〇二三年度考核"], ["工号", "考核结果"], ["E2", "A"]]},
        {"Sheet1": [["考核年度", 2023], ["工号", "考核结果"], ["E2", "A"]]},
        {"Sheet1": [["考核期间：2023年1月1日至2023年12月31日"], ["工号", "等级"], ["E2", "A"]]},
        {"Sheet1": [["工号", "考核结果"], ["E2", "A"], ["注：本表为23年度考核结果"]]},
        {"2023": [["工号", "考核结果"], ["E2", "A"]]},
    ],
)
def test_ratings_of_another_year_are_asked_about(staffed, content):
    assert staffed.refused(content, "xlsx", **RATINGS) == [("title_differs", None)]


@pytest.mark.parametrize(
    "title",
    ["2022年股票期权激励计划考核结果", "2022年激励计划2024年度考核", "制表日期：2025年4月1日"],
)
def test_a_plans_year_or_a_date_is_not_the_year_rated(staffed, title):
    assert len(staffed.record(f"{title}\n工号,考核结果\nE2,A", **RATINGS)) == 1


def test_another_years_plan_is_asked_about(tmp_path):
    terms, approval = plan()
    terms["name"] = "2024年股票期权激励计划"
    desk = Desk(tmp_path, ledger_with(company(), terms, approval))
    text = "{}年股票期权激励计划名单\n工号,数量\nE1,5"
    assert desk.refused(text.format(2021), **ROSTER) == [("title_differs", None)]
    assert desk.grants(text.format(2024)) == {"E1": 5}


def test_a_title_of_the_other_instrument_is_pointed_out(desk):
    desk.grants("限制性股票激励对象名单\n工号,数量\nE1,5")
    assert "限制性股票激励对象名单" in desk.notices["title_instrument"]


def test_a_years_column_against_the_year_given_names_each_rightly(staffed):
    (problem,) = staffed.problems("工号,2023年度考核结果,2024年度考核结果\nE2,A,A", **RATINGS)
    assert problem.message() == 'The row has "2023", but "2024" was given for every row.'


@pytest.mark.parametrize(
    "label",
    [
        "其他员工",
        "中层干部",
        "董事会认为需要激励的员工",
        "研发团队",
        "财务部",
        "张三、李四",
        "王五等",
        "高管",
        "海外区域销售",
    ],
)
def test_a_label_never_becomes_a_person(desk, label):
    text = f"姓名,数量\n张三,1\n{label},2\n合计,3"
    assert desk.refused(text, **ROSTER) in ([("group_row", 3)], [("may_be_group", 3)])
    assert desk.grants(text, skip_rows=[3]) == {"张三": 1}


@pytest.mark.parametrize("label", ["预留股", "预留额度", "待分配", "未分配部分", "預留權益"])
def test_the_reserve_is_recorded_for_no_one_under_any_name(desk, label):
    assert desk.grants(f"姓名,数量\n张三,1\n{label},2\n合计数量,3") == {"张三": 1}


def test_a_long_name_can_be_confirmed_and_a_rare_one_is_pointed_out(desk):
    text = "姓名,数量\n阿依古丽买买提,1\n迪丽·热合曼,2\n拓跋云,3"
    assert desk.refused(text, **ROSTER) == [("may_be_group", 2)]
    assert len(desk.grants(text, confirm=["may_be_group"])) == 3
    assert "拓跋云" in desk.notices["unusual_names"]


def test_an_id_of_another_kind_does_not_quietly_make_a_second_person(staffed):
    text, stock = "姓名,身份证号,数量\n李四,11010119900307001X,5", FILL | {"part": "stock"}
    assert staffed.refused(text, type="grant", fill=stock) == [("name_known", 2)]
    assert staffed.grants(text, fill=stock, columns={"身份证号": None}) == {"E2": 5}
    assert staffed.grants(text, fill=stock, confirm="name_known") == {"11010119900307001X": 5}


def test_a_namesake_is_pointed_out(staffed):
    staffed.grants("工号,姓名,数量\nE7,李四,5", fill=FILL | {"part": "stock"})
    assert "李四 E7 (E2)" in staffed.notices["namesakes_added"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("姓名,数量\n李四,1\n张三（预留）,5", "under_reserve"),
        ("工号,数量,备注\nE1,1,\nE2,5,预留授予", "under_reserve"),
        ("工号,数量\n二、已放弃人员\nE2,5", "row_marked"),
    ],
)
def test_a_mark_counts_in_a_name_a_note_or_a_section(desk, text, code):
    assert desk.refused(text, **ROSTER) == [(code, 3)]


def test_a_row_marked_as_withdrawn_is_asked_about(desk):
    text = "工号,数量,状态\nE1,5,已确认\nE2,6,已放弃"
    assert desk.refused(text, **ROSTER) == [("row_marked", 3)]
    assert desk.grants(text, skip_rows="3") == {"E1": 5}


@pytest.mark.parametrize(
    "footer",
    [
        "制表：王五,审核：赵六,日期：2024-06-21",
        "制表人,王五,",
        "董事长签字：,,",
        ",（公章）,",
        ",,示例股份有限公司董事会\n,,2024年6月21日",
        ",,2024/6/21",
        "第1页 共1页",
        "Prepared by:,Wang,",
        "法定代表人：,,财务负责人：",
    ],
)
def test_footers_and_signatures_are_passed_over(desk, footer):
    assert desk.grants(f"工号,姓名,数量\nE1,张三,5\n\n{footer}") == {"E1": 5}
    assert "skipped_rows" in desk.notices


@pytest.mark.parametrize("written", ["1988-07-01", "32325"])
def test_someone_may_have_been_hired_before_1990(desk, written):
    (entry,) = desk.record(f"工号,入职日期,数量\nE1,{written},5", **ROSTER)
    assert entry["hired"] == "1988-07-01"


def test_a_month_is_said_to_lack_its_day(desk):
    (problem,) = desk.problems("工号,入职日期,数量\nE1,2015年7月,5", **ROSTER)
    assert "day is missing" in problem.message()


def test_a_twin_is_named_by_its_row(desk):
    (problem,) = desk.problems("工号,数量\nE1,5\nE1,5", **ROSTER)
    assert "row 2" in problem.message()


def test_a_list_of_all_staff_gets_one_message_and_can_be_narrowed(staffed):
    text = "工号,考核结果\nE2,A\n" + "".join(f"S{n},A\n" for n in range(300))
    (problem,) = staffed.problems(text, **RATINGS)
    assert (problem.code, problem.details["count"]) == ("not_participants", 300)
    assert [e["participant"] for e in staffed.record(text, known_only=True, **RATINGS)] == ["E2"]
    assert staffed.notices["others_left_out"].startswith("300 rows")


def test_refusing_many_entries_does_not_compare_each_with_all_the_others(desk, monkeypatch):
    from ledger.intake.submission import Gap

    compared, equal = [], Gap.__eq__
    monkeypatch.setattr(Gap, "__eq__", lambda one, other: compared.append(1) or equal(one, other))
    rating = {"type": "rating", "date": "2025-04-01", "year": 2024, "grade": "A"}
    with pytest.raises(Refused) as raised:
        desk.ledger.record([grant(), *(rating | {"participant": f"S{n}"} for n in range(200))])
    assert len(raised.value.problems) == 200
    assert len(compared) < 5 * 200


def test_a_repeated_fault_is_shown_a_few_times_and_then_counted(desk):
    rows = "".join(f"E{n},{5 if n == 20 else 'x'}\n" for n in range(2, 42))
    shown = grouped(desk.problems(f"工号,数量\n{rows}E99,0", **ROSTER))
    assert [item.code for item in shown] == [*["not_a_number"] * 3, "more_alike", "out_of_range"]
    assert shown[3].message() == "36 more have the same problem, at: 5-19, 21-41."
