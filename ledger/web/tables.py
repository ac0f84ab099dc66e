"""Rows as a table on a page: sorted, cut into pages, and linked."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ledger.language import label
from ledger.output.cells import Grid, is_number
from ledger.output.text import width
from ledger.web.own_words import reworded
from ledger.web.request import PageRequest
from ledger.web.wording import cell_text, state_label

T = TypeVar("T")
PAGE_ROWS = 100
_PRINTED_ROWS = 3000  # past this, print from the workbook
_EVENT_COLUMNS = ("event", "events")
_LONG_TEXT = 40  # in Latin letters, past which a column wraps


@dataclass(frozen=True)
class Paged(Generic[T]):
    rows: Sequence[T]
    number: int
    pages: int
    total: int

    @property
    def first(self) -> int:
        return (self.number - 1) * PAGE_ROWS + 1

    @property
    def fits_on_one(self) -> bool:
        return self.total <= _PRINTED_ROWS


def paged(request: PageRequest, rows: Sequence[T]) -> Paged[T]:
    pages, asked = max(-(-len(rows) // PAGE_ROWS), 1), request.query("page") or ""
    if asked == "all" and len(rows) <= _PRINTED_ROWS:
        return Paged(rows, 1, 1, len(rows))
    number = min(max(int(asked[:9]), 1), pages) if asked.isdecimal() else 1
    return Paged(rows[(number - 1) * PAGE_ROWS : number * PAGE_ROWS], number, pages, len(rows))


@dataclass(frozen=True)
class Column:
    heading: str
    style: str
    sort_url: str | None
    order: str | None


@dataclass(frozen=True)
class Cell:
    text: str
    style: str
    links: Sequence[tuple[str, str]] = ()
    aside: str = ""


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[list[Cell]]
    page: Paged[Any] | None
    totals: list[list[Cell]]

    @property
    def is_broad(self) -> bool:
        """Whether it would overflow a laptop's window at the usual size."""
        # A Chinese heading has no space to wrap at.
        headings = [max(column.heading.split(), key=width, default="") for column in self.columns]
        texts = zip(headings, *([cell.text for cell in row] for row in self.rows), strict=True)
        widths = (max(map(width, column)) + 3 for column in texts)
        return len(self.columns) > 13 or sum(widths) > 165


def table(
    request: PageRequest, grid: Grid, *, main: bool = False, instrument: str | None = None
) -> Table:
    """Prepare a grid for a page. The `main` table is sorted and paged as the address says."""
    if idle := grid.idle_columns():
        grid = grid.without(idle)
    # Subtotals and running balances mean nothing out of their order.
    sortable = main and not grid.presentation.strong
    order, rows = request.query("sort") if sortable else None, grid.rows
    if order and (by := order.removeprefix("-")) in grid.columns:
        index = grid.columns.index(by)
        rows = sorted(rows, key=lambda row: _rank(row[index]), reverse=order != by)
    page = paged(request, rows) if main else None
    shown = page.rows if page else rows
    styles = [_style([row[i] for row in shown]) for i in range(len(grid.columns))]

    instrument = instrument or _instrument_of(request, grid)
    names: dict[str, str] = {}
    if "participant" in grid.columns and "name" not in grid.columns:
        names = request.people.names(row[grid.columns.index("participant")] for row in shown)

    def cells(values: Iterable[Any], extra: str = "") -> list[Cell]:
        row = dict(zip(grid.columns, values, strict=True))
        row |= reworded(request, row)
        each = zip(row.items(), styles, strict=True)
        return [_cell(request, name, value, style + extra, names) for (name, value), style in each]

    headings = zip(grid.columns, _headings(request, grid, instrument), styles, strict=True)
    return Table(
        [_column(request, *heading, order, sortable=sortable) for heading in headings],
        [cells(row, " strong" * grid.is_strong(row)) for row in shown],
        page,
        [
            [Cell(total.title(request.language), ""), *cells(map(total.sums.get, grid.columns))[1:]]
            for total in (grid.totals() if len(rows) > 1 else [])
        ],
    )


def _instrument_of(request: PageRequest, grid: Grid) -> str | None:
    """Return the instrument of a table of quantities, if every row has the same."""
    if not {"plan", "part"} <= set(grid.columns) or "settled" not in grid.columns:
        return None
    plan, part = grid.columns.index("plan"), grid.columns.index("part")
    instruments = {request.instrument_of(*key) for key in {(r[plan], r[part]) for r in grid.rows}}
    return instruments.pop() if len(instruments) == 1 else None


def _headings(request: PageRequest, grid: Grid, instrument: str | None) -> list[str]:
    """Head each column, with the states in the instrument's own words."""
    headings = grid.headings(request.language)
    if instrument is None:
        return headings
    return [
        state_label(name, instrument, request.language)
        if heading == label(name, request.language)
        else heading
        for name, heading in zip(grid.columns, headings, strict=True)
    ]


def _rank(value: Any) -> tuple[int, Any]:
    """Order numbers, then text and dates, then blanks: one column may hold them all."""
    if value is None:
        return 2, 0
    return (0, value) if is_number(value) else (1, str(value).casefold())


def _style(values: Sequence[Any]) -> str:
    if any(map(is_number, values)):
        return "figure"
    return "prose" if any(width(str(value)) > _LONG_TEXT for value in values) else ""


def _column(
    request: PageRequest, name: str, heading: str, style: str, order: str | None, *, sortable: bool
) -> Column:
    directions: dict[str | None, str] = {name: "ascending", f"-{name}": "descending"}
    url = request.here(sort=f"-{name}" if order == name else name, page=None) if sortable else None
    return Column(heading, style, url, directions.get(order))


def _cell(request: PageRequest, name: str, value: Any, style: str, names: dict[str, str]) -> Cell:
    text = cell_text(name, value, request.language)
    if value and name == "participant":
        return Cell(
            text, style, [(text, request.url("/participant", id=value))], names.get(value, "")
        )
    if name == "working":
        return Cell(text, f"{style} working")
    if value and name in _EVENT_COLUMNS:
        events = [value] if isinstance(value, str) else value
        return Cell(text, style, [(event, request.url(f"/log/{event}")) for event in events])
    return Cell(text, f"{style} zero" if is_number(value) and not value else style)
