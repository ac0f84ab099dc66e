"""OpenDocument's ods, read as a stream.

odfpy and odfdo build the whole document in memory, and python-calamine gives an error as blank.
"""

import math
import re
from datetime import date

from ledger.intake.tables.formats import number_cell
from ledger.intake.tables.markup import MAX_CELL_TEXT, Archive, Attributes, Path, parse_xml
from ledger.intake.tables.sheet import EPOCH_1900, MAX_SHEETS, Cell, Cells, Room, Sheet
from ledger.problems import refusal

_NOT_THE_CELLS = frozenset({"annotation", "frame", "custom-shape", "ruby-text"})


def read_ods(archive: Archive) -> list[Sheet]:
    reader = _Reader()
    parse_xml(archive.open("content.xml"), reader.closed, reader.text)
    if not reader.sheets:
        raise refusal("bad_workbook")
    return reader.sheets


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._room, self._sheet = Room(), Sheet()
        self._hidden_styles: set[str] = set()
        self._cells: Cells = {}
        self._row, self._column, self._text = 1, 0, ""

    def text(self, path: Path, piece: str) -> None:
        names = {name for name, _ in path}
        if {"p", "table-cell"} <= names and names.isdisjoint(_NOT_THE_CELLS):
            self._text = (self._text + piece)[:MAX_CELL_TEXT]

    def closed(self, path: Path) -> None:
        name, attributes = path[-1]
        if name in ("p", "line-break", "s", "tab"):
            self.text(path, " " if name in ("s", "tab") else "\n")
        elif name == "table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(path[-2][1].get("style:name", ""))
        elif name.endswith("table-cell") and not any(n in _NOT_THE_CELLS for n, _ in path):
            self._end_cell(attributes)
        elif name == "table-row" and not any(n in _NOT_THE_CELLS for n, _ in path):
            self._end_row(attributes)
        elif name == "table" and path[-2][0] == "spreadsheet":
            self._sheet.name = attributes["table:name"]
            self._sheet.hidden = attributes.get("table:style-name") in self._hidden_styles
            self.sheets.append(self._sheet)
            self._sheet, self._row = Sheet(), 1
            if len(self.sheets) > MAX_SHEETS:
                raise refusal("too_many_sheets", limit=MAX_SHEETS)

    def _end_cell(self, attributes: Attributes) -> None:
        repeats, down, across = (
            _count(attributes, name)
            for name in ("columns-repeated", "rows-spanned", "columns-spanned")
        )
        self._room.add_merge(self._sheet, self._row, self._column, down, across)
        shown, self._text = self._text.strip(), ""
        if shown or "table:formula" in attributes or "office:value" in attributes:
            cell = _cell(attributes, shown)
            for offset in range(repeats if cell != Cell("") else 0):
                self._room.put(self._cells, self._column + offset, cell)
        self._column += repeats

    def _end_row(self, attributes: Attributes) -> None:
        repeats = _count(attributes, "rows-repeated")
        for number in range(self._row, self._row + repeats) if self._cells else ():
            self._room.add_row(self._sheet, number, self._cells)
            if attributes.get("table:visibility", "visible") != "visible":
                self._sheet.hidden_rows.add(number)
        self._row, self._column, self._cells = self._row + repeats, 0, {}


def _count(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes.get(f"table:number-{name}", 1)))


def _cell(attributes: Attributes, shown: str) -> Cell:
    kind = attributes.get("office:value-type")
    is_formula = "table:formula" in attributes
    if attributes.get("calcext:value-type") == "error" or (
        is_formula and re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", shown)
    ):
        return Cell(shown, "error")
    if is_formula and kind is None and not shown:
        return Cell("", "uncalculated")
    if kind == "boolean":
        return Cell(attributes["office:boolean-value"])
    if kind == "date":
        return _date(date.fromisoformat(attributes["office:date-value"][:10]), shown)
    if kind in ("float", "currency", "percentage"):
        value = float(attributes["office:value"])
        code = "0%" if kind == "percentage" else _format_of(value, shown)
        return number_cell(value, code, EPOCH_1900)
    return Cell(shown)


def _date(day: date, shown: str) -> Cell:
    """A typed 2024年3月 is stored as the 1st, and that is not a day anyone gave."""
    pieces = re.findall(r"\d+|[A-Za-z]{3,}", shown)
    by_month = day.day == 1 and len(pieces) == 2 and {f"{day:%Y}", f"{day:%y}"} & set(pieces)
    return Cell(day.isoformat()[: 7 if by_month else 10], "date")


def _format_of(value: float, shown: str) -> str:
    """Return an Excel format that would show the value so, where that changes its meaning."""
    match = re.fullmatch(r"([^\d\"]*)(\d[\d,]*(?:\.(\d+))?)([^\d\"]*)", shown)
    if not match:
        return ""
    before, digits, decimals, after = match.groups("")
    if not math.isclose(float(digits.replace(",", "")), abs(value), abs_tol=0.1 ** len(decimals)):
        return "0,"
    return f'"{before}"{"0" * len(digits) if digits.isdigit() and value >= 0 else "#"}"{after}"'
