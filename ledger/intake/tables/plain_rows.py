"""Rows of numbers and shared strings in an xlsx sheet, exactly as spreadsheets write them.

The XML parser calls into Python five times for each cell, which is most of the cost of a long
list. What these patterns match is well formed, and all else is left to the parser.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import compress
from typing import Any

from ledger.intake.tables.markup import Attributes
from ledger.intake.tables.sheet import MAX_COLUMNS, REMEMBERED, Cell, Cells, column_at

_LOOKS = "spans s customFormat ht customHeight outlineLevel thickTop thickBot x14ac:dyDescent"
_ROW = re.compile(
    '[ \r\n]*<row r="([0-9]{1,7})"'
    + "".join(f'(?: {name}="[0-9a-z:.]*")?' for name in _LOOKS.split())
    + ">"
)
_ADDRESS = re.compile('<c r="([A-Z]{1,3})[0-9]{1,7}"')
_CELL = re.compile(
    '(?: s="(?P<s>[0-9]+)")?(?: t="(?P<t>[ns])")?'
    "(?: ?/>|></c>|><v>(?P<value>[-+.0-9eE]{1,40})</v></c>)"
)
_END = "</row>"


class _NotPlain(Exception):
    pass


class PlainRows:
    """`cell_of` reads a cell from its attributes and text, and `add` takes each row."""

    def __init__(
        self, cell_of: Callable[[Attributes, str], Cell], add: Callable[[int, Cells], None]
    ) -> None:
        @lru_cache(REMEMBERED)
        def read(markup: str) -> Cell | None:
            if not (match := _CELL.fullmatch(markup)):
                raise _NotPlain
            cell = cell_of(match.groupdict(""), match["value"] or "")
            return cell if cell.is_filled else None

        self._read, self._add = read, add

    def take(self, content: bytes) -> int:
        """Read the plain rows with which `content` begins, and return their length."""
        read, taken = self._read, 0
        for row in content.decode("latin-1").split(_END)[:-1]:
            pieces = _ADDRESS.split(row)
            if not (start := _ROW.fullmatch(pieces[0])) or len(pieces) > 2 * MAX_COLUMNS:
                break
            try:
                found = [*map(read, pieces[2::2])]
            except _NotPlain:
                break
            placed = zip(map(column_at, pieces[1::2]), found)  # noqa: B905 - the same length
            cells: Any = dict(placed if all(found) else compress(placed, found))
            self._add(int(start[1]), cells)
            taken += len(row) + len(_END)
        return taken
