"""Input past a limit is refused, and a small file cannot ask for much memory."""

import io
import struct
import tracemalloc
import zipfile

import pytest

from ledger import Ledger, Refused
from ledger.cli import run
from tests.intake.support import ROSTER, WORKBOOKS

ROWS = [["工号", "数量"], ["E1", 5]]
SHEET = "xl/worksheets/sheet1.xml"


def with_sheet(desk, *pieces):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(desk.save(ROWS, "xlsx")) as old,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in set(old.namelist()) - {SHEET}:
            new.writestr(name, old.read(name))
        with new.open(SHEET, "w") as sheet:
            sheet.writelines(pieces)
    return content.getvalue()


@pytest.mark.parametrize(
    ("kind", "megabytes"), [("csv", 32), ("xlsx", 32), ("yaml", 32), ("jsonl", 256)]
)
def test_a_file_past_its_size_is_refused_unread(desk, kind, megabytes):
    with (path := desk.folder / f"large.{kind}").open("wb") as file:
        file.truncate(megabytes * 2**20 + 1)
    with pytest.raises(Refused, match="file_too_large"):
        desk.ledger.record_files(path)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("a\n" * 200_001, "too_many_rows"),
        ("a," * 257, "too_many_columns"),
        ("," * 100_000, "line_too_long"),
    ],
    ids=["rows", "columns", "line"],
)
def test_a_table_past_a_limit_is_refused(desk, text, code):
    assert desk.refused(text, **ROSTER) == [(code, None)]


def test_cells_are_counted_across_a_workbooks_sheets(desk, monkeypatch):
    monkeypatch.setattr("ledger.intake.tables.sheet.MAX_CELLS", 7)
    assert desk.refused({"a": ROWS, "b": ROWS}, "xls", **ROSTER) == [("too_many_cells", None)]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_workbook_of_too_many_sheets_is_refused(desk, kind):
    sheets = {f"s{number}": [] for number in range(101)}
    assert desk.refused(sheets, kind, **ROSTER) == [("too_many_sheets", None)]


def test_a_workbook_that_unpacks_past_the_limit_is_refused(desk):
    content = with_sheet(desk, *[b" " * 2**20] * 129)
    assert desk.refused(content, "xlsx", **ROSTER) == [("unpacks_too_large", None)]


@pytest.mark.parametrize(
    "xml",
    [
        b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>',
        b"<a>" * 40 + b"</a>" * 40,
        b'<a b="' + b"c" * 6_000_000 + b'"/>',
    ],
    ids=["entities", "nesting", "one tag"],
)
def test_xml_that_no_spreadsheet_writes_is_refused(desk, xml):
    assert desk.refused(with_sheet(desk, xml), "xlsx", **ROSTER) == [("bad_workbook", None)]


def test_a_circular_chain_of_sectors_is_refused(desk):
    content = bytearray(desk.save(ROWS, "xls").read_bytes())
    # Add a last sector as the table of short sectors, and have the root entry make use of it.
    content[60:68] = struct.pack("<ii", len(content) // 512 - 1, 1)
    root = 512 * (1 + struct.unpack_from("<i", content, 48)[0])
    struct.pack_into("<i", content, root + 120, 64)
    sectors = 512 * (1 + struct.unpack_from("<i", content, 76)[0])
    struct.pack_into("<i", content, sectors + 4 * (len(content) // 512 - 1), -2)  # end of chain
    circular, unused = bytes(512), b"\xff" * 512  # in the first, sector 0 follows sector 0
    assert desk.refused(bytes(content) + circular, "xls", **ROSTER) == [("bad_workbook", None)]
    assert desk.grants(bytes(content) + unused, "xls") == {"E1": 5}


@pytest.mark.parametrize(
    ("kind", "rows", "columns"), [("xlsx", 1_048_575, 16_383), ("xls", 20_000, 255)]
)
def test_a_stray_cell_in_the_far_corner_costs_no_memory(desk, kind, rows, columns):
    desk.grants([ROWS[0], ["E2", 1]], kind)  # so that imports are not counted
    path = desk.save(ROWS + [[]] * (rows - 2) + [[None] * columns + ["x"]], kind)
    tracemalloc.start()
    try:
        assert desk.ledger.record_files(path, **ROSTER).recorded == 1
        assert tracemalloc.get_traced_memory()[1] < 30 * 2**20
    finally:
        tracemalloc.stop()


def test_running_out_of_memory_is_said_in_words(tmp_path, monkeypatch, capsys):
    def exhausted(*_):
        raise MemoryError

    Ledger.create(database := tmp_path / "small.db").close()
    monkeypatch.setattr("ledger.api.writer.submit_file", exhausted)
    assert run(["record", "large.jsonl", "--db", str(database), "--lang", "en"]) == 1
    assert "[out_of_memory]" in capsys.readouterr().err
