"""A view as a finished Excel workbook, ready to print or to file."""

import io
from typing import Any

from ledger.language import Language, say
from ledger.output import text
from ledger.output.cells import Grid, grid_of, tranche_grid
from ledger.output.sheet_cells import Cell, cell_of
from ledger.output.sheets import Line, Sheet, workbook
from ledger.problems import refusal
from projections.differences import Comparison
from projections.positions import Position
from projections.view import View

MOST_ROWS = 1_048_000  # Excel's limit, less room for the title, totals and notes


def workbook_of(
    view: View[Any], name: str, language: Language, company: str | None = None, about: str = ""
) -> bytes:
    """Return a view's workbook. `name`, such as `position`, picks the title and the notes.

    `about` says whose it is, where no column does.
    """
    grids = {name: grid_of(view)}
    if view.row_type is Position:
        grids["tranches"] = tranche_grid(view)
    if (count := max(len(grid.rows) for grid in grids.values())) > MOST_ROWS:
        raise refusal("too_many_rows_for_excel", "format", count=count, limit=MOST_ROWS)
    stamp = [text.true_date(view, language) or say("output.as_of_day", language, as_of=view.as_of)]
    stamp += [about] if about else []
    if isinstance(view, Comparison):
        earlier = {"as_of": view.from_as_of, "batch": view.from_known_at.batch}
        stamp.append(say("output.compared_with", language, **earlier))

    content = io.BytesIO()
    with workbook(content, text.title(name, language), company, view.known_at) as book:
        for subject, grid in grids.items():
            sheet = Sheet(book, text.title(subject, language), language)
            _fill(sheet, subject, grid, company, stamp, language)
            sheet.finish(_footer(view, language))
    return content.getvalue()


def _fill(
    sheet: Sheet, name: str, grid: Grid, company: str | None, stamp: list[str], language: Language
) -> None:
    headings, lines = grid.headings(language), _lines(grid, language)
    sheet.size_columns(headings, lines, list(map(grid.columns.index, grid.idle_columns())))
    sheet.banner(text.title(name, language), "title")
    sheet.banner(cell_of("", company, language).shown, "subtitle")
    for remark in stamp:
        sheet.banner(remark)
    # Who a row is about stays in sight too.
    frozen = grid.columns.index("name") + 1 if "name" in grid.columns[:2] else 0
    sheet.table(headings, lines, frozen)
    if not lines:
        sheet.banner(say("output.no_rows", language))
    notes = list(filter(None, (text.units(name, language), text.note(name, language))))
    if "provisional" in set(grid.columns) - set(grid.blank_columns(zeros=["provisional"])):
        notes.append(say("web.provisional", language))  # the terminal's names commands
    for note in notes:
        sheet.skip()
        sheet.banner(note)


def _footer(view: View[Any], language: Language) -> str:
    known_at = view.known_at
    if known_at.time is None:
        return text.caption(view, language)
    time = f"{known_at.time:%Y-%m-%d %H:%M:%S}"
    return say("output.sheet_footer", language, batch=known_at.batch, time=time, head=known_at.head)


def _lines(grid: Grid, language: Language) -> list[Line]:
    known: dict[tuple[str, type, str], Cell] = {}  # most of a long sheet repeats

    def cell(column: str, value: object) -> Cell:
        key = (column, type(value), str(value))
        if key not in known:
            known[key] = cell_of(column, value, language)
        return known[key]

    lines = [
        Line("total" if grid.is_strong(row) else "body", list(map(cell, grid.columns, row)))
        for row in grid.rows
    ]
    idle = grid.idle_columns()
    first = next(index for index, name in enumerate(grid.columns) if name not in idle)
    for total in grid.totals():
        cells = [cell(column, total.sums.get(column)) for column in grid.columns]
        if not cells[first].shown:
            cells[first] = cell("", total.title(language))
        lines.append(Line("total", cells))
    return lines
