"""Which column fills a field, and in what unit: what is certain is used, and the rest is asked."""

import pytest

from ledger import TableRefused
from tests.intake.support import FILL, ROSTER, WORKBOOKS

RATINGS = {"type": "rating", "fill": {"date": "2025-04-01", "year": 2024}}
ANY_PART = {"type": "grant", "fill": {"plan": "P", "date": FILL["date"]}}


def codes(desk, content, kind="csv", **options):
    return [problem.code for problem in desk.problems(content, kind, **options)]


@pytest.mark.parametrize(
    "above",
    [
        "单位：万",
        "數量單位：萬股",
        "单位,万份",
        '"Unit: 10,000 shares"',
        "(in ten thousand shares)",
        "激励对象名单（万股）",
        "编制单位：示例股份有限公司,单位：万股",
        "单位：万元、万股",
        "本表以万股为单位",
        "Unit: 10,000 shares",
        "单位（万股）",
        "单位：10000股",
    ],
)
def test_a_unit_stated_for_the_table_applies(desk, above):
    assert desk.grants(f"{above}\n工号,获授数量\nE1,3") == {"E1": 30_000}


@pytest.mark.parametrize(
    "above",
    [
        "公司总股本（万股）,16429.36",
        "公司总股本（万股）：16429.36",
        "总股本,16429.36,万股",
        "本次共授予120万股",
        "总股本单位：万股",
        "金额单位：万元",
        "单位：万达示例公司",
        "授予总量（万股）,120",
    ],
)
def test_another_figures_unit_does_not_apply(desk, above):
    assert desk.grants(f"{above}\n工号,获授数量\nE1,300") == {"E1": 300}


@pytest.mark.parametrize(
    "text",
    [
        "单位：手\n工号,数量\nE1,3",
        "Unit: lakh\n工号,数量\nE1,3",
        "All figures in 10,000s\n工号,数量\nE1,3",
        "工号,数量,备注\nE1,3,单位为万股",
        "工号,数量\nE1,3\n注：数量均已折算成万股列示。",
        "工号,数量\n一、董事（万股）\nE1,3\n二、员工\nE2,3",
        "单位：万股\n工号,数量\nE1,3\n二、另附\n数量,工号\n3,E2",
    ],
)
def test_a_unit_in_doubt_is_asked_for_and_can_be_given(desk, text):
    assert codes(desk, text, **ROSTER) == ["unit_unclear"]
    assert desk.grants(text, units={"数量": "100"})["E1"] == 300


@pytest.mark.parametrize("heading", ["单位", "unit", "备注2"])
def test_a_column_may_give_each_rows_unit(desk, heading):
    text = f"工号,数量,{heading}\nE1,2,万股\nE2,500,股\n合计,20500,股"
    assert desk.grants(text) == {"E1": 20_000, "E2": 500}


def test_a_rows_unit_must_be_there_and_agree_with_the_heading(desk):
    assert desk.refused("工号,数量,单位\nE1,2,万股\nE2,3,", **ROSTER) == [("unit_needed", 3)]
    assert desk.refused("工号,数量（股）,单位\nE1,2,万股", **ROSTER) == [("unit_needed", 2)]
    assert desk.grants("工号,数量,单位\nE1,2,示例子公司") == {"E1": 2}


@pytest.mark.parametrize("kind", ["csv", *WORKBOOKS])
@pytest.mark.parametrize("parts", [["第一期", "第二期"], ["2025年", "2026年"], ["40%", "60%"]])
def test_under_tranches_only_their_total_is_the_grant(desk, kind, parts):
    rows = [["工号", "获授数量（万股）"], [None, *parts, "合计"], ["E1", 2, 3, 5]]
    assert desk.grants(rows, kind, merges=["A1:A2", "B1:D1"]) == {"E1": 50_000}


@pytest.mark.parametrize(
    "under", [["第一期", "第二期"], ["首次授予", "预留授予", "合计"], ["调整前", "调整后"]]
)
def test_other_sub_headings_are_asked_about(desk, under):
    rows = [["工号", "获授数量（万股）"], [None, *under], ["E1", *[2, 3, 5][: len(under)]]]
    assert codes(desk, rows, **ROSTER) == ["sub_headings"]
    assert desk.grants(rows, columns={"C": "quantity"}) == {"E1": 30_000}


@pytest.mark.parametrize("kind", ["csv", *WORKBOOKS])
@pytest.mark.parametrize(
    ("header", "merges"),
    [
        ([["序号", "激励对象", None, "数量（万股）"], [None, "工号", "姓名"]], ["B1:C1", "D1:D2"]),
        (
            [["序号", "工号", "姓名", "数量（万股）"], ["No.", "Employee ID", "Name", "Quantity"]],
            [],
        ),
        ([["序号", "工号", "姓名", "数量（万股）"], [1, 2, 3, 4]], []),
        ([["序號", "工號", "姓名", "獲授數量（萬股）"]], []),
        ([["序号", "工号", "姓名", "获授股票期权 总量上限 (万份)"]], []),
        (
            [["序号", "工号", "姓名", "股票期权"], [None] * 3 + ["数量"], [None] * 3 + ["(万份)"]],
            ["B1:B3"],
        ),
    ],
)
def test_ordinary_headers_are_read(desk, kind, header, merges):
    assert desk.grants([*header, [1, "E1", "张三", 2]], kind, merges=merges) == {"E1": 20_000}


def test_figures_side_by_side_under_one_merged_heading_are_asked_about(desk):
    rows = [["工号", "获授数量"], ["E1", 2, 3]]
    assert codes(desk, rows, "xlsx", merges=["B1:C1"], **ROSTER) == ["column_unclear"]


@pytest.mark.parametrize(
    ("header", "code"),
    [
        ("期权数量,当日行权数量", "column_twice"),
        ("期权数量,今天办理股数", "column_unclear"),
        ("数量,剩余数量", "column_unclear"),
        ("行权数量,最终确认数量", "column_unclear"),
    ],
)
def test_an_exercise_never_just_takes_one_of_two_quantities(staffed, header, code):
    text = f"工号,{header}\nE2,5000,1000"
    assert codes(staffed, text, type="exercise", fill=FILL) == [code]


@pytest.mark.parametrize(
    "other", ["持股数量", "调整前获授数量", "第一期可行权数量", "占授予总量的比例", "认购金额"]
)
def test_a_column_that_is_plainly_another_figure_is_no_rival(desk, other):
    assert desk.grants(f"工号,获授数量,{other}\nE1,500,7") == {"E1": 500}


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("工号,考核结果（上年）,本年结果\nE2,A,合格", "heading_unclear"),
        ("工号,考核结果（上半年）,其他\nE2,A,合格", "heading_unclear"),
        ("工号,考核结果,复核结果\nE2,A,合格", "column_unclear"),
        (",上年度,本年度\n工号,等级,情况\nE2,A,合格", "heading_unclear"),
    ],
)
def test_a_grade_that_may_be_of_another_time_is_asked_about(staffed, text, code):
    assert codes(staffed, text, **RATINGS) == [code]
    (entry,) = staffed.record(text, columns={"C": "考核结果"}, **RATINGS)
    assert entry["grade"] == "合格"


@pytest.mark.parametrize(
    "header",
    ["考核结果（上年）,考核结果", "上年考核结果,考核结果（A/B/C）", "自评等级,本年考核结果"],
)
def test_the_certain_one_of_two_grades_is_used(staffed, header):
    assert staffed.record(f"工号,{header}\nE2,A,合格", **RATINGS)[0]["grade"] == "合格"


def test_a_time_of_day_a_job_and_a_repeated_column_give_way(desk):
    text = "工号,岗位,职务,授予时间,授予日期,数量,获授数量\nE1,工程师,经理,09:35:12,20240621,5,5"
    (entry,) = desk.record(text, type="grant", fill={"plan": "P", "part": "main"})
    assert (entry["title"], entry["date"], entry["quantity"]) == ("经理", "2024-06-21", 5)


@pytest.mark.parametrize(
    "text",
    [
        "一、股票期权\n工号,数量\nE1,20000\n二、限制性股票\n工号,数量\nE2,3",
        "工号,获授的股票期权数量（万份）\nE1,2\n合计,2\n\n获授的限制性股票数量（股）,工号\n3,E2",
        "股票期权\n工号,数量（万份）\nE1,2\n注：略。\n二、限制性股票\n序号,工号,数量（股）\n1,E2,3",
        "工号,类别,数量\nE1,股票期权,20000\nE2,限制性股票,3",
    ],
)
def test_two_instruments_may_share_a_sheet(desk, text):
    found = {(e["participant"], e["part"], e["quantity"]) for e in desk.record(text, **ANY_PART)}
    assert found == {("E1", "main", 20_000), ("E2", "stock", 3)}


def test_a_dot_before_three_zeros_is_not_taken_for_a_decimal_point(desk):
    assert desk.refused("工号,数量\nE1,12.000", **ROSTER) == [("dot_or_thousands", 2)]
    grant = '{"type": "grant", "date": "2024-06-21", "plan": "P", "part": "main", '
    text = grant + '"participant": "E1", "quantity": "12.000"}'
    assert desk.refused(text, "json") == [("dot_or_thousands", 1)]
    assert desk.grants("工号,数量（万股）\nE1,12.000") == {"E1": 120_000}
    assert desk.grants("工号,数量\nE2,12.000\nE3,1500.000") == {"E2": 12, "E3": 1500}


def test_a_refusal_says_which_columns_are_in_doubt(desk):
    with pytest.raises(TableRefused) as raised:
        desk.grants("工号,数量,实际认购股数\nE1,5,4")
    (table,) = raised.value.tables
    assert [column.column for column in table.columns if column.in_doubt] == ["B", "C"]
