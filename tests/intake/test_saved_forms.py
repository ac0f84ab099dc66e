"""A file as clerks save it gives the same result as a clean one."""

import codecs
from datetime import date, datetime

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.intake.support import FILL, ROSTER, WORKBOOKS, Shown
from tests.support import GRANTED

CLEAN = [["工号", "姓名", "数量"], ["007", "张三", 12000], ["E2", "李四", 500]]
UNDATED = {"type": "grant", "fill": {"plan": "P", "part": "main"}}


@pytest.mark.parametrize("kind", ["csv", "tsv", *WORKBOOKS])
def test_every_kind_of_table_gives_the_entries_of_a_clean_file(desk, kind):
    desk.record(CLEAN, kind, **ROSTER)
    same = [
        {"type": "grant", "participant": person, "name": name, "quantity": quantity} | FILL
        for person, name, quantity in CLEAN[1:]
    ]
    receipt = desk.ledger.record(same)
    assert (receipt.recorded, receipt.skipped) == (0, 2)


@pytest.mark.parametrize(
    "encoding", ["gbk", "gb18030", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]
)
def test_every_encoding_of_chinese_windows_is_read(desk, encoding):
    assert {e["name"] for e in desk.record(CLEAN, encoding=encoding, **ROSTER)} == {"张三", "李四"}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("谢伟", "gbk"), ("𠮷祥", "gb18030"), ("José Müller", "utf-8"), ("Иван", "utf-8")],
)
def test_a_lone_name_is_not_taken_for_another_encoding(desk, name, encoding):
    (entry,) = desk.record(f"participant,name,quantity\nE1,{name},1", encoding=encoding, **ROSTER)
    assert entry["name"] == name


def test_a_western_code_page_is_refused_and_not_read_as_chinese(desk):
    found = desk.refused("participant,name,quantity\nE1,Müller,1", encoding="cp1252", **ROSTER)
    assert found == [("bad_encoding", 2)]


@pytest.mark.parametrize(
    "text",
    [
        "participant;quantity\r\nE1;12000\r\n",
        "sep=|\nparticipant|quantity\nE1|12000",
        "工号，数量\rE1，12000\r\x1a",
        ' Employee ID , QTY ,,\n\n,,,\n "E1" , "12,000" ,,\n',
        "Roster, June\n\n工　号,数量（股）\nＥ１,１２，０００\n",
        "工号,获授的股票期权数量（万份）\nE1,1.2",
        '工号,"获授数量\n(万股)"\nE1,1.20',
        "工号,获授数量/万股\nE1,1.2",
        "工号,数量（亿股）\nE1,0.00012",
        "单位：万股\n工号,数量\nE1,1.2",
        "工号,数量\nE1,1.2\n注：单位为万股。",
        "单位：万股\n工号,数量（股）\nE1,12000",
        "工号,数量\nE1,1.2万股",
        "工号,数量,note,comment\nE1,1.2E+04,a,b",
        "工号,数量（万股）\nE1,1.2万",
        "工号,数量（万股）\nE1,12000股",
        "工号,获授数量\n,（万股）\nE1,1.2",
        "工号,数量\nE1,12000\n工号,数量\n",
        "身份证号,工号,数量\n110101199003070011,E1,12000",
    ],
)
def test_separators_headings_and_units_do_not_change_the_result(desk, text):
    assert desk.grants(text) == {"E1": 12_000}


@pytest.mark.parametrize(
    "written",
    [
        "2024年6月21日",
        "2024/6/21",
        "2024.6.21",
        "20240621",
        "２０２４－０６－２１",
        "45464",
        "2024-06-21 14:30:05",
        "21-Jun-2024",
    ],
)
def test_a_date_that_can_be_read_one_way_is_read(desk, written):
    (entry,) = desk.record([["工号", "授予日", "数量"], ["E1", written, 1]], **UNDATED)
    assert entry["date"] == GRANTED


@pytest.mark.parametrize("kind", WORKBOOKS)
@pytest.mark.parametrize(
    "cell",
    [
        date(2024, 6, 21),
        datetime.fromisoformat("2024-06-21T23:59"),
        20240621,
        Shown(45464, 'yyyy"年"m"月"d"日"'),
    ],
)
def test_excel_dates_are_read(desk, kind, cell):
    (entry,) = desk.record([["工号", "日期", "数量"], ["E1", cell, 1]], kind, **UNDATED)
    assert entry["date"] == GRANTED


def test_a_workbook_that_counts_days_from_1904_gives_the_same_dates(desk):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    book.active.append(["工号", "日期", "数量"])
    book.active.append(["E1", date(2024, 6, 21), 1])
    book.save(path := desk.folder / "mac.xlsx")
    assert desk.record(path.read_bytes(), "xlsx", **UNDATED)[0]["date"] == GRANTED


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_an_id_is_read_as_its_format_shows_it(desk, kind):
    rows = [
        ["工号", "数量"],
        [Shown(123, "00000"), 1],
        [Shown(7, '"E"000'), 2],
        [45, Shown(3, "000")],
    ]
    assert desk.grants(rows, kind) == {"00123": 1, "E007": 2, "45": 3}


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_binary_noise_and_display_formats_do_not_change_a_quantity(desk, kind):
    assert desk.grants(
        [["工号", "数量(万股)"], ["E1", 0.1 + 0.2], ["E2", Shown(1.2345, "0.00")]], kind
    ) == {"E1": 3000, "E2": 12_345}
    rows = [["工号", "数量"], ["E3", Shown(125_000, '0\\.0,"万"')], ["E4", Shown(1.5, '0.0"万股"')]]
    assert desk.grants(rows, kind) == {"E3": 125_000, "E4": 15_000}


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_percentage_is_not_divided_twice(desk, kind):
    rows = [["业务单元", "比例(%)"], ["a", Shown(0.8, "0%")], ["b", 80], ["c", "80%"]]
    entries = desk.record(rows, kind, type="unit_result", fill={"date": "2025-04-01", "year": 2024})
    assert [entry["ratio"] for entry in entries] == ["0.8"] * 3


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_merged_cell_holds_for_each_of_its_rows(desk, kind):
    rows = [
        ["名单"],
        ["工号", "部分", "数量"],
        ["E1", "stock", 1],
        ["E2", None, 2],
        ["合计", None, 3],
    ]
    fill = {"plan": "P", "date": GRANTED}
    entries = desk.record(rows, kind, merges=["A1:C1", "B3:B4", "A5:B5"], type="grant", fill=fill)
    assert [entry["part"] for entry in entries] == ["stock", "stock"]


def test_a_formula_gives_its_stored_result(desk):
    with xlsxwriter.Workbook(path := desk.folder / "sums.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["工号", "数量"])
        sheet.write_formula(1, 0, '="E"&1', None, "E1")
        sheet.write_formula(1, 1, "=100*3", None, 300)
    assert desk.grants(path.read_bytes(), "xlsx") == {"E1": 300}


def test_guards_against_excel_are_taken_off_csv_fields(desk):
    text = '工号,姓名,数量\n\'007,\'=1+1,1\n"=""008""",\'t Hart,1\n009\t,\'@x,1'
    names = {entry["participant"]: entry["name"] for entry in desk.record(text, **ROSTER)}
    assert names == {"007": "=1+1", "008": "'t Hart", "009": "@x"}


def test_a_text_file_named_xls_is_read_as_text(desk):
    content = codecs.BOM_UTF16_LE + "工号\t数量\r\nE1\t5\r\n".encode("utf-16-le")
    assert desk.grants(content, "xls") == {"E1": 5}


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_hidden_and_unfitting_sheets_are_passed_over_and_listed(desk, kind):
    sheets = {"封面": [["名单"]], "hidden draft": [CLEAN[0], ["E9", "王五", 1]], "名单": CLEAN}
    assert desk.grants(sheets, kind) == {"007": 12_000, "E2": 500}
    assert '"封面", "hidden draft"' in desk.notices["unused_sheets"]
    assert desk.grants(sheets, kind, sheet="hidden draft") == {"E9": 1}


def test_hidden_rows_are_read_and_pointed_out(desk):
    book = openpyxl.load_workbook(path := desk.save(CLEAN, "xlsx"))
    book.active.row_dimensions[3].hidden = True
    book.save(path)
    assert desk.grants(path.read_bytes(), "xlsx") == {"007": 12_000, "E2": 500}
    assert desk.notices["hidden_rows"].endswith(": 3.")
