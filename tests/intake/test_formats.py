"""Files that are not xlsx, xls or plain CSV, and workbooks that other programs write oddly."""

import io
import struct
import zipfile

import pytest

from ledger import Refused
from tests.intake.support import ROSTER, save

ROWS = [["工号", "姓名", "数量"], ["E1", "张三", 1000]]
PAGE = """<meta charset="gb2312"><style>td{mso-number-format:"\\@";}</style><p>单位：万股</p><table>
<tr><td rowspan=2>工号<td colspan=3>获授数量<tr><td>第一期<td>第二期<td>合计
<tr><td>007</td><td>1</td><td>&nbsp;</td><td x:num="1.2345">1.23</td></tr></table>"""
XML = """<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:x">
<Styles><Style ss:ID="id"><NumberFormat ss:Format="000"/></Style></Styles>
<Worksheet ss:Name="名单"><Table>
<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">工号</Data></Cell>
<Cell><Data ss:Type="String">数量</Data><Comment><Data>万股</Data></Comment></Cell></Row>
<Row ss:Index="4"><Cell ss:StyleID="id"><Data ss:Type="Number">7</Data></Cell>
<Cell ss:Index="3"><Data ss:Type="Number">12345</Data></Cell></Row></Table>
</Worksheet></Workbook>"""


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return content.getvalue()


def ods(*rows):
    def cell(own):
        attributes, text = own if isinstance(own, tuple) else ('office:value-type="string"', own)
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    blank = '<table:table-cell table:number-columns-repeated="16000"/>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell, r))}{blank}</table:table-row>" for r in rows
    )
    body += f'<table:table-row table:number-rows-repeated="1048000">{blank}</table:table-row>'
    sheet = f'<table:table table:name="名单">{body}</table:table>'
    return zipped({"content.xml": f"<office:spreadsheet>{sheet}</office:spreadsheet>"})


def figure(value, shown):
    return f'office:value-type="float" office:value="{value}"', shown


def dbf(*records, missing=0):
    fields = [("工号", b"C", 6, 0), ("姓名", b"C", 8, 0), ("数量", b"N", 10, 3)]
    header = struct.pack("<4BIHH20x", 3, 124, 6, 21, len(records) + missing, 32 * 4 + 1, 25)
    for name, kind, length, decimals in fields:
        header += struct.pack("<11sc4xBB14x", name.encode("gbk"), kind, length, decimals)
    body = (
        mark + person.encode().ljust(6) + name.encode("gbk").ljust(8) + quantity.encode().rjust(10)
        for mark, person, name, quantity in records
    )
    return header + b"\r" + b"".join(body) + b"\x1a"


@pytest.mark.parametrize("kind", ["xls", "xlsx"])
def test_a_wps_file_is_read_as_what_it_holds(desk, kind):
    assert desk.grants(desk.save(ROWS, kind).read_bytes(), "et") == {"E1": 1000}


@pytest.mark.parametrize(
    "content",
    [
        PAGE.encode("gbk"),
        b"MIME-Version: 1.0\nContent-Type: text/html\n\n" + PAGE.encode(),
        XML.encode(),
    ],
    ids=["html", "mhtml", "xml"],
)
def test_markup_named_xls_is_read(desk, content):
    assert desk.grants(content, "xls") == {"007": 12_345}


def test_a_page_cut_short_is_refused(desk):
    assert desk.refused(PAGE[:-8], "xls", **ROSTER) == [("web_page_as_table", None)]


def test_an_ods_cell_means_what_it_holds_and_shows(desk):
    rows = [[figure(7, "007"), figure(12345, "12,345")], ["E2", figure(1.5, "1.5万股")]]
    rows.append(["E3", figure(125000, "12.5万")])
    found = desk.grants(ods(["工号", "数量"], *rows), "ods")
    assert found == {"007": 12_345, "E2": 15_000, "E3": 125_000}


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ([('table:formula="of:=1/0" office:value-type="string"', "#DIV/0!")], "error_cell"),
        ([('table:formula="of:=1"', "")], "not_calculated"),
        (
            ["1", ('office:value-type="date" office:date-value="2015-07-01"', "2015年7月")],
            "not_a_date",
        ),
    ],
)
def test_a_spoilt_ods_cell_is_refused(desk, row, code):
    content = ods(["工号", "数量", "入职日期"], ["E1", *row])
    assert desk.refused(content, "ods", **ROSTER) == [(code, 2)]


def test_a_dbf_is_read_without_its_deleted_records(desk):
    content = dbf((b" ", "007", "张三", "12.000"), (b"*", "E2", "李四", "5.000"))
    (entry,) = desk.record(content, "dbf", **ROSTER)
    assert (entry["participant"], entry["name"], entry["quantity"]) == ("007", "张三", 12)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (dbf((b" ", "E1", "张三", "5"), missing=1), "bad_workbook"),
        (dbf((b" ", "E1", "张三", "5"), (b"?", "E2", "李四", "5")), "bad_workbook"),
        (dbf((b" ", "E1", "张三", "*" * 10)), "error_cell"),
    ],
    ids=["cut short", "bad mark", "overflow"],
)
def test_a_damaged_dbf_is_refused(desk, content, code):
    assert [problem.code for problem in desk.problems(content, "dbf", **ROSTER)] == [code]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('t="n"><v>1000</v>', 't="inlineStr"><v>1000</v><is><t>1000</t></is>'),
        ('t="n"><v>1000', 's=""><v>1000'),
        ("<t>张三</t>", "<t>张三</t><rPh><r><t>zhang</t></r></rPh>"),
        ("<styleSheet", None),
    ],
)
def test_what_other_programs_write_in_xlsx_is_read(desk, old, new):
    with zipfile.ZipFile(desk.save(ROWS, "xlsx")) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    # With lxml installed, openpyxl writes Chinese as character references.
    parts = {name: text.replace("&#24352;&#19977;", "张三") for name, text in parts.items()}
    assert any(old in text for text in parts.values())
    parts = {n: text.replace(old, new or "") for n, text in parts.items() if new or old not in text}
    (entry,) = desk.record(zipped(parts), "xlsx", **ROSTER)
    assert (entry["name"], entry["quantity"]) == ("张三", 1000)


@pytest.mark.parametrize("name", ["~$名单.xlsx", "renamed.xlsx"])
def test_a_lock_file_is_called_one(desk, name):
    content = b"\x05clerk".ljust(55) + b"\x05\x00" + "clerk".ljust(54).encode("utf-16-le")
    with pytest.raises(Refused, match="lock_file"):
        desk.ledger.record_files(save(desk.folder / name, content), **ROSTER)


def test_a_file_of_an_unknown_kind_is_not_blamed_on_the_type(desk):
    assert desk.refused("x", "numbers", **ROSTER) == [("unknown_file_kind", None)]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Иван Петров", "cp1251"),
        ("Анна", "cp1251"),
        ("山田太郎", "cp932"),
        ("さくら", "cp932"),
        ("김민수", "cp949"),
        ("박지영", "cp949"),
        ("張三", "big5"),
        ("陳志明", "big5"),
        ("Νίκη", "cp1253"),
    ],
)
def test_another_code_page_is_not_read_as_gbk_but_can_be_named(desk, name, encoding):
    text = f'{{"type": "participant", "date": 20240301, "participant": "E1", "name": "{name}"}}'
    path = desk.save(text, "json", encoding=encoding)
    assert desk.refused(path.read_bytes(), "json") == [("bad_encoding", 1)]
    desk.ledger.record_files(path, encoding=encoding)
    assert desk.ledger.log("E1").rows[0].entry["name"] == name


@pytest.mark.parametrize("name", ["李明", "陈刚", "王喆", "阿依古丽", "欧阳锋", "良好"])
def test_a_lone_chinese_word_in_gbk_is_read(desk, name):
    (entry,) = desk.record(f"id,name,quantity\nE1,{name},1", encoding="gbk", **ROSTER)
    assert entry["name"] == name


def test_big5_is_known_by_its_headings_and_names_keep_their_characters(desk):
    (entry,) = desk.record("工號,姓名,獲授數量\nE1,張三,2萬股", encoding="big5", **ROSTER)
    assert (entry["name"], entry["quantity"]) == ("張三", 20_000)
