"""Excel 97-2003's xls."""

import io
from typing import Any

import xlrd

from ledger.intake.tables.formats import BUILT_IN, number_cell
from ledger.intake.tables.sheet import (
    EPOCH_1900,
    EPOCH_1904,
    MAX_SHEETS,
    Cell,
    Cells,
    Merge,
    Room,
    Sheet,
)
from ledger.problems import Refused, refusal

_SIGNIFICANT = (
    xlrd.XL_CELL_TEXT,
    xlrd.XL_CELL_NUMBER,
    xlrd.XL_CELL_DATE,
    xlrd.XL_CELL_BOOLEAN,
    xlrd.XL_CELL_ERROR,
)


def read_xls(content: bytes) -> list[Sheet]:
    log = io.StringIO()  # or xlrd prints its warnings among the results
    try:
        _check_short_chains(xlrd.compdoc.CompDoc(content, logfile=log).SSAT)
        with xlrd.open_workbook(
            file_contents=content,
            logfile=log,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        ) as book:
            if book.nsheets > MAX_SHEETS:
                raise refusal("too_many_sheets", limit=MAX_SHEETS)
            room = Room()
            return [_sheet(book, index, room) for index in range(book.nsheets)]
    except Refused:
        raise
    except Exception:  # on a damaged file xlrd fails with whatever error its parsing meets
        raise refusal("bad_workbook") from None


def _check_short_chains(following: list[int]) -> None:
    """xlrd would follow a circular chain of short sectors until memory ran out."""
    walk_of: dict[int, int] = {}
    for start in range(len(following)):
        sector = start
        while 0 <= sector < len(following) and sector not in walk_of:
            walk_of[sector] = start
            sector = following[sector]
        if walk_of.get(sector) == start:
            raise refusal("bad_workbook")


def _sheet(book: Any, index: int, room: Room) -> Sheet:
    source = book.sheet_by_index(index)
    sheet = Sheet(source.name, bool(source.visibility), EPOCH_1904 if book.datemode else EPOCH_1900)
    sheet.merges = [
        Merge(top + 1, left, end, past - 1) for top, end, left, past in source.merged_cells
    ]
    for row in range(source.nrows):
        cells: Cells = {}
        room.take(source.row_len(row) // 16)  # xlrd pads a row out to its last cell
        for column, kind in enumerate(source.row_types(row)):
            if kind in _SIGNIFICANT:
                room.put(cells, column, _cell(book, source.cell(row, column), sheet))
        room.add_row(sheet, row + 1, cells)
        if cells and row in source.rowinfo_map and source.rowinfo_map[row].hidden:
            sheet.hidden_rows.add(row + 1)
    book.unload_sheet(index)
    return sheet


def _cell(book: Any, cell: Any, sheet: Sheet) -> Cell:
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return Cell(cell.value.strip())
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell("true" if cell.value else "false")
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Cell(xlrd.error_text_from_code.get(cell.value, "#N/A"), "error")
    key = book.xf_list[cell.xf_index].format_key
    code = BUILT_IN.get(key) or getattr(book.format_map.get(key), "format_str", None) or ""
    return number_cell(cell.value, code, sheet.epoch)
