"""What could be read two ways is refused, with its row and its cause."""

import pytest
import xlsxwriter

from tests.intake.support import FILL, ROSTER, WORKBOOKS, Shown

HEADER = ["工号", "数量"]


@pytest.mark.parametrize(
    ("text", "code", "row"),
    [
        ("工号,数量,入职日期\nE1,1,03/04/2024", "not_a_date", 2),
        ("工号,数量,入职日期\nE1,1,2024.3", "not_a_date", 2),
        ("工号,数量,入职日期\nE1,1,2023/2/29", "no_such_date", 2),
        ("姓名,数量\n王伟,1\n李四,1\n王 伟,2", "name_twice", 4),
        ("工号,姓名,数量\nE1,张三,1\n,李四,1", "missing_field", 3),
        ("工号,数量\n1.10101E+17,1", "rounded_id", 2),
        ("工号,数量\n110101199003071000,1", "rounded_id", 2),
        ("工号,数量\nE1,1.23457E+11", "rounded_number", 2),
        ("工号,数量\nE1,1.23E+04", "rounded_number", 2),
        ("工号,数量\nE1,n/a", "not_a_number", 2),
        ("工号,数量\nE1,100.5", "not_whole", 2),
        ("工号,数量（万股）\nE1,1.23456", "not_whole", 2),
        ("工号,数量\nE1,100%", "not_whole", 2),
        ("工号,数量\nE1,100元", "not_a_number", 2),
        ("工号,数量（万元）\nE1,100", "missing_column", 1),
        ("工号,数量\nE1,10,000", "row_spills", 2),
        ("工号,数量,备注\nE1,10,000", "row_spills", 2),
        ("工号,数量,备注\nE1,12,500,", "row_spills", 2),
        ("工号;数量\nE1;10.000", "ambiguous_number", 2),
        ("工号,数量\nE1,#N/A", "error_cell", 2),
        ('工号,数量\nE1,1\n"E2,2\nE3,3', "bad_csv", 3),
        ("工号,数量,获授数量\nE1,1,2", "column_twice", 1),
        ("工号,数量（手）\nE1,1", "missing_column", 1),
        ("单位：万股\n工号,数量\nE1,1\n单位：股\nE2,1", "units_differ", None),
        ("工号,数量,部分\nE1,1,stock", "differs_from_set", 2),
        ("E1,1\nE2,2", "no_header", None),
        ("工号,数量\n", "no_entries", None),
        ("", "no_entries", None),
        ("<html><table><tr><td>工号", "web_page_as_table", None),
    ],
)
def test_a_doubtful_table_is_refused(desk, text, code, row):
    assert desk.refused(text, **ROSTER) == [(code, row)]


def test_a_true_card_number_may_end_in_zeros(desk):
    # GB 11643's weights are 7 9 10 5 8 4 2 1 6 3 7 9 10 5 8 4 2, and a remainder of 1 gives a 0:
    # 7+9+5+4+2+9+54+27+5 = 122 = 11 × 11 + 1.
    assert desk.grants("身份证号,数量\n110101199003010000,1") == {"110101199003010000": 1}


@pytest.mark.parametrize("kind", WORKBOOKS)
@pytest.mark.parametrize(
    ("row", "code"),
    [
        ([110101199003071234.0, 1], "rounded_id"),
        ([Shown(45352, "m-d"), 1], "id_became_date"),
        (["E1", "#REF!"], "error_cell"),
        (["E1", Shown(1, "0%")], "not_whole"),
        (["E1", Shown(45352, "yyyy-mm-dd")], "not_a_number"),
        (["E1", True], "not_a_number"),
    ],
)
def test_a_cell_that_excel_has_spoilt_is_refused(desk, kind, row, code):
    assert desk.refused([HEADER, row], kind, **ROSTER) == [(code, 2)]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_month_is_not_taken_for_its_first_day(desk, kind):
    rows = [[*HEADER, "入职日期"], ["E1", 1, Shown(45352, 'yyyy"年"m"月"')]]
    assert desk.refused(rows, kind, **ROSTER) == [("not_a_date", 2)]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_unit_in_both_format_and_heading_is_not_applied_twice(desk, kind):
    rows = [["工号", "数量（万股）"], ["E1", Shown(50, "0\\.0,")]]
    assert desk.refused(rows, kind, **ROSTER) == [("scaled_twice", 2)]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_quantity_merged_over_two_people_is_not_given_to_both(desk, kind):
    found = desk.refused([HEADER, ["E1", 10], ["E2"]], kind, merges=["B2:B3"], **ROSTER)
    assert found == [("merged_quantity", 3)]


def test_a_formula_with_no_result_is_not_taken_for_a_blank_or_a_zero(desk):
    assert desk.refused([[*HEADER, "备注"], ["E1", 1, "=A2"]], "xlsx", **ROSTER) == [
        ("not_calculated", 2)
    ]
    with xlsxwriter.Workbook(path := desk.folder / "zero.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["=B2", 1])
    assert desk.refused(path.read_bytes(), "xlsx", **ROSTER) == [("not_calculated", 2)]


def test_an_error_in_a_column_that_is_not_used_does_no_harm(desk):
    assert desk.grants([[*HEADER, "占比"], ["E1", 1, "#REF!"]], "xlsx") == {"E1": 1}


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_several_sheets_that_fit_need_a_choice(desk, kind):
    sheets = {"首次": [HEADER, ["E1", 1]], "修订": [HEADER, ["E1", 2]]}
    assert desk.refused(sheets, kind, **ROSTER) == [("several_sheets", None)]
    assert desk.refused(sheets, kind, sheet="其他", **ROSTER) == [("sheet_needed", None)]
    assert desk.grants(sheets, kind, sheet="修订") == {"E1": 2}


def test_every_bad_row_is_reported_with_its_sheet_row_and_heading(desk):
    rows = [["名单"], [], ["工号", "获授数量"], ["E1", 0], ["E2", "多"], ["E3", 5], ["E3", 6]]
    found = desk.problems({"一期": rows}, "xlsx", **ROSTER)
    assert [(p.code, p.sheet, p.line, p.column) for p in found] == [
        ("out_of_range", "一期", 4, "获授数量"),
        ("not_a_number", "一期", 5, "获授数量"),
        ("granted_twice_in_batch", "一期", found[2].line, "工号"),
    ]
    assert found[2].line in (6, 7)
    assert "list.xlsx, sheet 一期, row 4, column 获授数量: [out_of_range]" in found[0].describe()
    assert "工作表 一期, 第 4 行, “获授数量”列" in found[0].describe("zh")


def test_a_csv_row_is_numbered_as_excel_shows_it(desk):
    assert desk.refused('工号,数量,备注\nE1,1,"a\nb"\nE2,x,', **ROSTER) == [("not_a_number", 3)]


@pytest.mark.parametrize(
    ("fill", "code"),
    [
        ({"plan": "Q"}, "not_a_choice"),
        ({"date": "06/07/2024"}, "not_a_date"),
        ({"prat": "main"}, "unknown_field"),
        ({"reserve": "maybe"}, "not_a_choice"),
        ({"date": None}, "missing_column"),
    ],
)
def test_a_fault_common_to_all_rows_is_reported_once(desk, fill, code):
    found = desk.problems("工号,数量\nE1,1\nE2,2", type="grant", fill=FILL | fill)
    assert [problem.code for problem in found] == [code]
