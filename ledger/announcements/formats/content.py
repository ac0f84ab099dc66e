"""What every format is read into: lines of text and tables, within limits."""

from collections.abc import Iterable
from dataclasses import dataclass

from ledger.problems import Refused, refusal

MAX_MEGABYTES = 32
MAX_UNPACKED_MEGABYTES = 64
MAX_PAGES = 300
MAX_CHARACTERS = 200_000  # the longest plans have about 50,000
MAX_CELLS = 50_000
MAX_SECONDS = 60
_MAX_COLUMNS = 40


@dataclass(eq=False)
class Cell:
    """A merged cell is one object, which stands at every place that it covers."""

    text: str


Grid = list[list[Cell]]
Content = list[str | Grid]
Spanning = tuple[str, int, int]  # a cell's text, and how many rows and columns it covers


def too_long() -> Refused:
    return refusal("announcement_too_long", characters=MAX_CHARACTERS, pages=MAX_PAGES)


class Room:
    """Counts the cells of one document, since a few bytes can ask for millions."""

    def __init__(self) -> None:
        self._cells = MAX_CELLS

    def grid(self, rows: Iterable[Iterable[Spanning]]) -> Grid:
        """Lay out rows whose cells reach down and across, as HTML's do."""
        grid: Grid = []
        above: dict[int, tuple[Cell, int]] = {}
        for row in rows:
            placed = {column: cell for column, (cell, _) in above.items()}
            above = {at: (cell, left - 1) for at, (cell, left) in above.items() if left > 1}
            column = 0
            for text, down, across in row:
                while column in placed:
                    column += 1
                cell = Cell(text)
                for at in range(column, min(column + across, _MAX_COLUMNS)):
                    placed[at] = cell
                    if down > 1:
                        above[at] = (cell, down - 1)
            if placed:
                self.take(width := max(placed) + 1)
                grid.append([placed.get(at) or Cell("") for at in range(width)])
        return grid

    def take(self, cells: int) -> None:
        self._cells -= cells
        if self._cells < 0:
            raise too_long()
