"""What a CSV file and a workbook's sheet have in common, and the limits on both."""

from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Literal, NamedTuple

from ledger.problems import refusal

MAX_ROWS = 200_000
MAX_COLUMNS = 256
MAX_CELLS = 3_000_000
MAX_SHEETS = 100
MAX_TABLES = 100  # on one sheet, each under a header of its own
REMEMBERED = 2**16  # distinct cells, by each reader that a long list asks the same of many times
EPOCH_1900, EPOCH_1904 = date(1899, 12, 30), date(1904, 1, 1)

# A `scaled` number is shown divided by its format, as 125000 is by `0!.0,"万"`.
Kind = Literal["text", "number", "scaled", "date", "error", "uncalculated"]


class Cell(NamedTuple):
    text: str
    kind: Kind = "text"
    shown: str | None = None  # where a format makes an id of a number: 00123, E001

    @property
    def is_filled(self) -> bool:
        return bool(self.text) or self.kind != "text"


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


Cells = dict[int, Cell]


@dataclass
class Sheet:
    """Only cells that hold something are kept. Rows count from 1, as in Excel; columns from 0."""

    name: str | None = None
    hidden: bool = False
    epoch: date = EPOCH_1900
    delimiter: str | None = None
    as_shown: bool = False  # saved as text, so a number is only what its format showed
    rows: dict[int, Cells] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    widths: dict[int, int] = field(default_factory=dict)  # the fields in each row of a CSV file


class Room:
    """Counts a whole file's cells as they are read, so that one too large is given up early."""

    def __init__(self) -> None:
        self._left = MAX_CELLS

    def take(self, count: int = 1) -> None:
        self._left -= count
        if self._left < 0:
            raise refusal("too_many_cells", limit=MAX_CELLS)

    def put(self, cells: Cells, column: int, cell: Cell) -> None:
        if cell.is_filled:
            cells[column] = cell
            if len(cells) > MAX_COLUMNS:
                raise refusal("too_many_columns", limit=MAX_COLUMNS)

    def add_row(self, sheet: Sheet, number: int, cells: Cells) -> None:
        if len(cells) > MAX_COLUMNS:
            raise refusal("too_many_columns", limit=MAX_COLUMNS)
        self.take(len(cells) or 1)
        if cells:
            sheet.rows[number] = cells
            if len(sheet.rows) > MAX_ROWS:
                raise refusal("too_many_rows", limit=MAX_ROWS)

    def add_merge(self, sheet: Sheet, row: int, column: int, down: int, across: int) -> None:
        """Note a cell that takes `down` rows and `across` columns, if that is more than one."""
        if down > 1 or across > 1:
            self.take()
            sheet.merges.append(Merge(row, column, row + down - 1, column + across - 1))


def letters(column: int) -> str:
    """The column's name in Excel."""
    higher, last = divmod(column, 26)
    return (letters(higher - 1) if higher else "") + chr(ord("A") + last)


@cache
def column_at(name: str) -> int:
    """The column that has this name, of up to three letters, in Excel."""
    column = 0
    for letter in name:
        column = column * 26 + ord(letter) - ord("A") + 1
    return column - 1
