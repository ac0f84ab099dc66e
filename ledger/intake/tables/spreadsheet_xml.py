"""Excel 2003's XML, which many older systems export under the name .xls."""

import io
from datetime import date

from ledger.intake.tables.formats import number_cell
from ledger.intake.tables.markup import MAX_CELL_TEXT, Attributes, Path, parse_xml
from ledger.intake.tables.sheet import EPOCH_1900, MAX_SHEETS, Cell, Cells, Room, Sheet
from ledger.problems import refusal

_NAMED_FORMATS = {"Percent": "0%", "Short Time": "h:mm", "Long Time": "h:mm"}


def read_spreadsheet_xml(text: str) -> list[Sheet]:
    reader = _Reader()
    parse_xml(io.BytesIO(text.lstrip().encode()), reader.closed, reader.text, "utf-8")
    return reader.sheets


def _plain(attributes: Attributes) -> Attributes:
    return {name.rpartition(":")[2]: value for name, value in attributes.items()}


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._room, self._sheet = Room(), Sheet()
        self._formats: dict[str, str] = {}
        self._cells: Cells = {}
        self._row, self._column, self._text, self._kind = 1, 0, "", ""

    def text(self, path: Path, piece: str) -> None:
        names = [name for name, _ in path]
        if "Data" in names and "Comment" not in names:
            self._text = (self._text + piece)[:MAX_CELL_TEXT]
        elif names[-1] == "Visible":
            self._sheet.hidden = "Hidden" in piece

    def closed(self, path: Path) -> None:
        name, own = path[-1][0], _plain(path[-1][1])
        if name == "NumberFormat":
            code = own.get("Format", "")  # other named formats, such as Standard, change nothing
            named = code.replace(" ", "").isalpha() and code.istitle()
            self._room.take()
            self._formats[_plain(path[-2][1])["ID"]] = _NAMED_FORMATS.get(
                code, "" if named else code
            )
        elif name == "Data" and path[-2][0] == "Cell":
            self._kind = own.get("Type", "String")
        elif name == "Cell":
            self._end_cell(own, int(_plain(path[-2][1]).get("Index", self._row)))
        elif name == "Row":
            if (number := int(own.get("Index", self._row))) < self._row:
                raise refusal("bad_workbook")
            self._room.add_row(self._sheet, number, self._cells)
            if own.get("Hidden") == "1":
                self._sheet.hidden_rows.add(number)
            self._row, self._column, self._cells = number + 1 + int(own.get("Span", 0)), 0, {}
        elif name == "Worksheet":
            self._sheet.name = own["Name"]
            self.sheets.append(self._sheet)
            self._sheet, self._row = Sheet(), 1
            if len(self.sheets) > MAX_SHEETS:
                raise refusal("too_many_sheets", limit=MAX_SHEETS)

    def _end_cell(self, own: Attributes, row: int) -> None:
        column = int(own.get("Index", self._column + 1)) - 1
        down, across = (1 + int(own.get(name, 0)) for name in ("MergeDown", "MergeAcross"))
        if column < self._column:
            raise refusal("bad_workbook")
        self._room.add_merge(self._sheet, row, column, down, across)
        self._room.put(self._cells, column, self._cell(own, self._text.strip()))
        self._column, self._text, self._kind = column + across, "", ""

    def _cell(self, own: Attributes, text: str) -> Cell:
        code = self._formats.get(own.get("StyleID", ""), "")
        if not text:
            return Cell("", "uncalculated" if "Formula" in own and not self._kind else "text")
        if self._kind == "Number":
            return number_cell(float(text), code, EPOCH_1900)
        if self._kind == "DateTime":
            serial = (date.fromisoformat(text[:10]) - EPOCH_1900).days
            return number_cell(serial, code or "yyyy-mm-dd", EPOCH_1900)
        if self._kind == "Boolean":
            return Cell("true" if text == "1" else "false")
        return Cell(text, "error" if self._kind == "Error" else "text")
