"""A cell as the text of one field, in the form that a file of entries would have."""

import re
from datetime import timedelta
from fractions import Fraction

from ledger.domain import parsing
from ledger.domain.arithmetic import plain
from ledger.domain.parsing import BadValue, quoted
from ledger.intake.chinese import simplified
from ledger.intake.flat import COUNTS, FlatField
from ledger.intake.tables.headings import Column, folded
from ledger.intake.tables.sheet import EPOCH_1900, REMEMBERED, Cell, Sheet
from ledger.intake.tables.table import Row, Table
from ledger.intake.tables.unit_words import SCALES, UNIT, unit_of
from ledger.problems import Problem, problem

_IDS = frozenset({"participant", "ref", "corrects", "code", "plan", "part", "round", "unit"})
_DASHES = frozenset({"-", "--", "—", "——", "–", "－", "/", "／"})
_NOTHING = frozenset({"无", "不适用"})
_WITH_UNIT = re.compile(f"[¥￥]? ?(.*?) ?{UNIT}")
# As Excel saves a number of 12 digits or more, and any in its Scientific format.
_SHORTENED = re.compile(r"-?\d(\.\d{0,5}E\+1[1-9]|E\+1[1-9]|\.\d\dE\+(0[3-9]|10))")
_ONE = Fraction(1)
_WHOLE = re.compile("[1-9][0-9]{0,17}")
_SERIAL_DAYS = range(32_874, 73_051)  # 1990 to 2099
_SERIAL_HIRING_DAYS = range(18_264, 73_051)  # from 1950


class RowValues:
    """Reads a table's rows, and each distinct cell of a column once."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._read: dict[int, dict[Cell, str]] = {index: {} for index in table.columns}
        self._own_units = {i for i, unit in table.units.items() if unit.source == "column"}
        fields = table.vocabulary.fields
        self._after_numbers = {
            index + 1 for index, c in table.columns.items() if fields[c.field].shape == "number"
        }
        self._width = 0
        if table.sheet.delimiter:
            self._width = max(table.sheet.widths[table.header], max(table.headings) + 1)

    def of(self, row: Row) -> tuple[dict[int, str], list[tuple[Problem, int]]]:
        """Each used cell that states something, by column; and the cells that cannot be read."""
        table, cells = self._table, row.cells
        values, faults = {}, []
        for index, read in self._read.items():
            if (cell := cells.get(index)) is None:
                continue
            if row.shared or (value := read.get(cell)) is None:
                try:
                    if (value := cell_value(table, row, index)) is None:
                        continue
                except BadValue as bad:
                    faults.append((bad.at(table.columns[index].field), index))
                    continue
                if index not in self._own_units and len(read) < REMEMBERED:
                    read[cell] = value
            values[index] = value
        if self._width and row.kind == "data" and (spill := self._spill(row)) is not None:
            faults.append((problem("row_spills", value=quoted(cells[spill].text)), spill))
        return values, faults

    def _spill(self, row: Row) -> int | None:
        """A cell made by a comma that lacked quotation marks, as in 10,000."""
        table, width = self._table, self._width
        for index, cell in row.cells.items():
            if index >= width:
                return index
            if index in self._after_numbers and len(cell.text) == 3 and cell.text.isdigit():
                before = row.cells.get(index - 1, Cell("")).text
                stray = cell.text[0] == "0" and index not in table.having(*_IDS)
                if re.fullmatch(r"\d{1,3}", before) and (
                    stray or table.sheet.widths[row.number] > width
                ):
                    return index
        return None


def cell_value(table: Table, row: Row, index: int) -> str | None:
    cell, column = row.cells[index], table.columns[index]
    kind = table.vocabulary.fields[column.field]
    is_amount = kind.counts or table.is_money(index)
    if index in row.shared and is_amount:
        raise BadValue("merged_quantity", cell.text)
    scale = row_scale(table, row, index)
    is_written = is_amount and cell.kind == "text" and not cell.text.isdigit()
    if is_written and scale == 1 and table.sheet.delimiter != ";":
        if index in table.decimal_points:
            cell = cell._replace(text=cell.text.removesuffix(".000"))
        elif parsing.may_be_thousands(re.sub("^[¥￥]|(?<=[0-9]) ?[股份元]$", "", cell.text)):
            raise BadValue("dot_or_thousands", cell.text)
    return value_of(cell, column, kind, table.sheet, scale)


def row_scale(table: Table, row: Row, index: int) -> Fraction:
    """Return what a figure in this row and column is multiplied by, unless it has its own unit."""
    stated = table.columns[index].scale
    if (unit := table.units.get(index)) is None:
        return stated or _ONE
    if unit.source != "column" or unit.at is None:
        return unit.scale
    cell, beside = row.cells[index], row.cells.get(unit.at)
    if own_scale(cell) or cell.text in _DASHES or (stated and not beside):
        return unit.scale
    written = {beside.text} if beside else set(table.texts(unit.at) if row.kind != "data" else ())
    own = unit_of(folded(written.pop())) if len(written) == 1 else None
    if own is None or stated not in (None, own.scale):
        raise BadValue("unit_needed", cell.text)
    return own.scale


def own_scale(cell: Cell) -> Fraction | None:
    """Return the multiple of the unit that the cell itself has, as 1.2万股 does."""
    if cell.text[-1:].isdigit():
        return None
    match = _WITH_UNIT.fullmatch(simplified(parsing.narrow(cell.text[:100])))
    return Fraction(SCALES[match[2] or ""]) if match and (match[2] or match[3]) else None


def value_of(
    cell: Cell, column: Column, kind: FlatField, sheet: Sheet, scale: Fraction
) -> str | None:
    if cell.kind in ("error", "uncalculated"):
        raise BadValue("error_cell" if cell.kind == "error" else "not_calculated", cell.text)
    text = cell.text
    if text in _DASHES or (kind.shape != "text" and text.lower() in _NOTHING):
        return None
    if kind.shape == "date":
        return _day(text, sheet, is_hiring=column.field == "hired")
    if kind.shape == "number" or column.key:
        return _number(cell, column.field, sheet, scale)
    if kind.shape == "list" and scale != 1:
        raise BadValue("unit_needed", column.heading)
    if column.field in _IDS:
        _check_not_rounded(cell)
        return parsing.key(cell.shown or text)
    return tidy_name(text) if column.field == "name" else text


def stated_value(name: str, kind: FlatField, text: str) -> str | None:
    """A value given for every row, read as its cell would be."""
    return value_of(Cell(text.strip()), Column(name, name), kind, Sheet(), Fraction(1))


def tidy_name(text: str) -> str:
    """Tables pad 张三 to the width of three characters, and hang notes on names."""
    text = re.sub(r"\^?[(（\[][注註]\d*[)）\]]$|\^注?\d+$", "", " ".join(text.split()))
    return re.sub(r"(?<=[\u3400-\u9fff]) (?=[\u3400-\u9fff])", "", text).strip()


def _day(text: str, sheet: Sheet, *, is_hiring: bool) -> str:
    serials = _SERIAL_HIRING_DAYS if is_hiring else _SERIAL_DAYS
    if re.fullmatch(r"[0-9]{5}", text) and int(text) + (sheet.epoch - EPOCH_1900).days in serials:
        return (sheet.epoch + timedelta(int(text))).isoformat()  # a date that lost its format
    # Brokers' lists give the weekday or the time of day too.
    text = re.sub(r"[,，]? ?[(（]?(星期|周|(?<=[,，]))[一二三四五六日天][)）]?$", "", text)
    timed = re.fullmatch(r"(.{8,14}?)[ T]([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?", text)
    read = parsing.hiring_day if is_hiring else parsing.day
    return read(timed[1] if timed else text).isoformat()


def _number(cell: Cell, name: str, sheet: Sheet, scale: Fraction) -> str:
    text = cell.text
    if _WHOLE.fullmatch(text) and scale == 1:
        return text
    if cell.kind == "text" and len(text) <= parsing.MAX_DIGITS:
        if name in ("year", "tranche"):
            return counted(text)
        if name == "score":
            text = text.removesuffix("分")
        # Where semicolons part the fields, the comma is usually the decimal mark.
        if sheet.delimiter == ";" and re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}", text):
            raise BadValue("ambiguous_number", text)
        if sheet.as_shown and _SHORTENED.fullmatch(text):
            raise BadValue("rounded_number", text)
        if match := _WITH_UNIT.fullmatch(simplified(parsing.narrow(text))):
            text = re.sub(r"^\((.*)\)$", r"-\1", match[1])  # an accountant's negative
            if name in COUNTS and (match[3] or "").startswith("元"):
                raise BadValue("not_a_number", cell.text)
            if match[2] or match[3]:  # the cell's own unit stands in place of the heading's
                scale = Fraction(SCALES[match[2] or ""])
    elif text.endswith(("万", "亿")):
        scale = Fraction(1)
    if cell.kind == "scaled" and scale != 1:
        raise BadValue("scaled_twice", text)
    try:
        exact = parsing.number(text)
    except BadValue as bad:
        raise BadValue(bad.problem.code, cell.text, limit=parsing.MAX_DIGITS) from None
    # A percentage keeps its sign, so that a quantity or a price refuses it.
    return text if text.endswith("%") else plain(exact * scale)


def counted(text: str) -> str:
    """Return the number in 2024年度, 第一期 and 第2个行权期."""
    match = re.fullmatch(
        r"(?:fy|第)?([0-9]+|[一二三四五六七八九十])(?:年度?|期|批|个\w{2,5}期)?", folded(text)
    )
    if not match:
        return text
    return match[1] if match[1].isdigit() else str("一二三四五六七八九十".index(match[1]) + 1)


def _check_not_rounded(cell: Cell) -> None:
    """Excel keeps 15 digits of a number, and shows a long one as 1.10101E+17."""
    text = cell.text
    if cell.kind == "date":
        raise BadValue("id_became_date", text)
    if len(text) <= 15 and "+" not in text:
        return
    if cell.kind != "text":
        rounded = len(text.partition(".")[0]) > 15
    elif re.fullmatch("[0-9]{15}000", text):
        # An identity card's last digit checks the others (GB 11643), so a true 000 can be told.
        rounded = sum(int(digit) * 2 ** (17 - at) for at, digit in enumerate(text)) % 11 != 1
    else:
        rounded = bool(re.fullmatch(r"\d(\.\d+)?[eE]\+\d+", text))
    if rounded:
        raise BadValue("rounded_id", text)
