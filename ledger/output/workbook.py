"""A view as a finished Excel workbook, ready to print or to file."""

import io
from datetime import UTC, date, datetime
from textwrap import wrap
from typing import Any

import xlsxwriter

from ledger.language import Language, say
from ledger.output import text
from ledger.output.cells import Grid, grid_of, tranche_grid
from ledger.output.sheet_cells import TEXT, Cell, cell_of
from ledger.problems import refusal
from projections.differences import Comparison
from projections.positions import Position
from projections.view import View

MOST_ROWS = 1_048_000  # Excel's limit, less room for the title, totals and notes
_WIDEST = 50  # characters; longer text wraps
_LINE = 15  # points
_PORTRAIT, _LANDSCAPE = 105, 230  # the characters that stay legible across A4
_A3, _A4 = 8, 9
_RULED = {"border": 1, "border_color": "#BFBFBF", "valign": "vcenter"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "valign": "vcenter"},
    "remark": {"font_color": "#595959", "font_size": 9, "valign": "top", "text_wrap": True},
    "heading": _RULED | {"bold": True, "bg_color": "#DDE5F0", "align": "center", "text_wrap": True},
    "body": _RULED,
    "total": _RULED | {"bold": True, "bg_color": "#F2F2F2"},
}
Line = tuple[str, list[Cell]]  # a row's style and its cells


def workbook_of(view: View[Any], name: str, language: Language) -> bytes:
    """`name` is the view's or report's own, such as `position`. It picks the title and notes."""
    grids = {name: grid_of(view)}
    if view.row_type is Position:
        grids["tranches"] = tranche_grid(view)
    if (count := max(len(grid.rows) for grid in grids.values())) > MOST_ROWS:
        raise refusal("too_many_rows_for_excel", "format", count=count, limit=MOST_ROWS)
    stamp = text.caption(view, language).split("\n")
    if isinstance(view, Comparison):
        earlier = {"as_of": view.from_as_of, "batch": view.from_known_at.batch}
        stamp.append(say("output.compared_with", language, **earlier))

    content = io.BytesIO()
    font = {"font_name": "宋体" if language == "zh" else "Calibri", "font_size": 11}
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # Dated by the ledger and not the clock, so that one view always gives the same bytes.
        created = (view.known_at.time or datetime(2000, 1, 1, tzinfo=UTC)).astimezone(UTC)
        book.set_properties({"title": text.title(name, language), "created": created})
        for subject, grid in grids.items():
            _Sheet(book, subject, language, font).fill(grid, stamp)
    return content.getvalue()


class _Sheet:
    def __init__(self, book: Any, name: str, language: Language, font: dict[str, Any]) -> None:
        self._book, self._language, self._font = book, language, font
        self._title, self._note = text.title(name, language), text.note(name, language)
        self._sheet = book.add_worksheet(self._title[:31])
        self._formats: dict[tuple[str, str], Any] = {}
        self._widths: list[int] = []  # 0 for a hidden column
        self._row = 0

    def fill(self, grid: Grid, stamp: list[str]) -> None:
        headings, lines = grid.headings(self._language), self._lines(grid)
        self._size_columns(grid, headings, lines)
        self._banner(self._title, "title", height=26)
        for remark in stamp:
            self._banner(remark)
        header = self._row
        self._write("heading", [Cell(heading, TEXT, heading) for heading in headings])
        for style, cells in lines:
            self._write(style, cells)
        if not lines:
            self._banner(say("output.no_rows", self._language))
        for note in self._notes(grid):
            self._row += 1
            self._banner(note)
        self._set_up(header, grid)

    def _lines(self, grid: Grid) -> list[Line]:
        language = self._language
        known: dict[tuple[str, type, str], Cell] = {}  # most of a long sheet repeats

        def cell(column: str, value: object) -> Cell:
            key = (column, type(value), str(value))
            if key not in known:
                known[key] = cell_of(column, value, language)
            return known[key]

        lines = [
            ("total" if grid.is_strong(row) else "body", list(map(cell, grid.columns, row)))
            for row in grid.rows
        ]
        idle = grid.idle_columns()
        first = next(index for index, name in enumerate(grid.columns) if name not in idle)
        for total in grid.totals():
            cells = [cell(column, total.sums.get(column)) for column in grid.columns]
            if not cells[first].shown:
                cells[first] = cell("", total.title(language))
            lines.append(("total", cells))
        return lines

    def _notes(self, grid: Grid) -> list[str]:
        notes = [self._note] if self._note else []
        if "provisional" in grid.columns and "provisional" not in grid.blank_columns(
            zeros=["provisional"]
        ):
            notes.append(say("output.provisional", self._language))
        return notes

    def _size_columns(self, grid: Grid, headings: list[str], lines: list[Line]) -> None:
        """Idle columns are hidden and not dropped, so that references to a column keep working."""
        idle = grid.idle_columns()
        for index, (name, heading) in enumerate(zip(grid.columns, headings, strict=True)):
            longest = max(map(text.width, {cells[index].shown for _, cells in lines}), default=0)
            width = min(max(longest + longest // 10 + 1, _heading_width(heading)), _WIDEST) + 2
            self._sheet.set_column(index, index, width, None, {"hidden": name in idle})
            self._widths.append(0 if name in idle else width)

    def _banner(self, words: str, style: str = "remark", height: int | None = None) -> None:
        """Text across the whole table."""
        row, last, style_ = self._row, len(self._widths) - 1, self._format(style, TEXT)
        if last:
            self._sheet.merge_range(row, 0, row, last, "", style_)
        self._sheet.write_string(row, 0, words, style_)
        self._sheet.set_row(row, height or _LINE * _line_count(words, sum(self._widths)))
        self._row += 1

    def _write(self, style: str, cells: list[Cell]) -> None:
        sheet, row, tallest = self._sheet, self._row, 1
        margin = 2 if style == "heading" else 3
        for column, (value, number_format, _) in enumerate(cells):
            place, look = (row, column), self._format(style, number_format)
            if isinstance(value, date):
                sheet.write_datetime(*place, value, look)
            elif not isinstance(value, str):
                sheet.write_number(*place, value, look)
            elif not value:
                sheet.write_blank(*place, None, look)
            else:
                if value.startswith("<r>"):  # XlsxWriter would take it for its own markup
                    sheet.write_rich_string(*place, "<", "r", value[2:], look)
                else:
                    sheet.write_string(*place, value, look)
                if room := self._widths[column]:
                    tallest = max(tallest, _line_count(value, room - margin))
        sheet.set_row(row, min(_LINE * tallest + 3, 409))  # Excel's tallest row
        self._row += 1

    def _format(self, style: str, number_format: str) -> Any:
        key = (style, number_format)
        if key not in self._formats:
            own: dict[str, Any] = {"num_format": number_format, "text_wrap": number_format == TEXT}
            # Text and dates stand off from the figure on their left, or the two read as one.
            if style in ("body", "total") and number_format == TEXT:
                own |= {"align": "left", "indent": 1}
            elif number_format.startswith("yyyy"):
                own["align"] = "center"
            self._formats[key] = self._book.add_format(self._font | own | _STYLES[style])
        return self._formats[key]

    def _set_up(self, header: int, grid: Grid) -> None:
        sheet, across = self._sheet, sum(self._widths)
        # Who a row is about stays in sight too.
        sheet.freeze_panes(
            header + 1, grid.columns.index("name") + 1 if "name" in grid.columns[:2] else 0
        )
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_paper(_A3 if across > _LANDSCAPE else _A4)
        if across > _PORTRAIT:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, header)  # every page carries the times and the hash
        sheet.set_margins(left=0.4, right=0.4, top=0.6, bottom=0.7)
        sheet.center_horizontally()
        sheet.set_footer("&C" + say("output.page_of", self._language, page="&P", pages="&N"))


def _heading_width(heading: str) -> int:
    """A long heading takes two lines, though it never breaks inside an English word."""
    whole = text.width(heading)
    if heading.isascii():
        return max(min(whole, 10), *map(len, heading.split()))
    one_line = 30 if heading.endswith("）") else 16  # or the bracket may be left alone on the next
    return whole if whole <= one_line else (whole + 3) // 4 * 2


def _line_count(words: str, room: int) -> int:
    """Excel wraps at spaces, and between any two Chinese characters."""
    if "\n" not in words and text.width(words) <= room:
        return 1
    lines = words.split("\n")
    return sum(
        max(len(wrap(line, room, break_long_words=False)), 1)
        + sum(text.width(word) // room for word in line.split())
        for line in lines
    )
