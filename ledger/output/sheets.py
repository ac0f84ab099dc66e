"""One printable Excel sheet: banners, a ruled table, notes and a footer."""

import io
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

import xlsxwriter

from ledger.domain.history import KnownAt
from ledger.language import Language, say
from ledger.output import text
from ledger.output.sheet_cells import TEXT, Cell

_WIDEST = 50  # characters; longer text wraps
_UNBROKEN = re.compile(r"[!-~]+|.[，。；）]?")
_LINE = 15  # points
_PORTRAIT, _LANDSCAPE = 105, 230  # the characters that stay legible across A4
_A3, _A4 = 8, 9
_RULED = {"border": 1, "border_color": "#BFBFBF", "valign": "vcenter"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "valign": "vcenter"},
    "subtitle": {"bold": True, "valign": "vcenter"},
    "prose": {"valign": "top"},
    "remark": {"font_color": "#595959", "font_size": 9, "valign": "top", "text_wrap": True},
    "heading": _RULED | {"bold": True, "bg_color": "#DDE5F0", "align": "center", "text_wrap": True},
    "body": _RULED,
    "total": _RULED | {"bold": True, "bg_color": "#F2F2F2"},
}


class Line(NamedTuple):
    style: str
    cells: list[Cell]
    spans: int = 1  # the columns that its first cell covers


@contextmanager
def workbook(
    content: io.BytesIO, title: str, company: str | None, known_at: KnownAt
) -> Iterator[Any]:
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # Dated by the ledger and not the clock, so that one view always gives the same bytes.
        book.set_properties(
            {"title": title, "company": company or "", "created": created(known_at)}
        )
        yield book


def created(known_at: KnownAt) -> datetime:
    return (known_at.time or datetime(2000, 1, 1, tzinfo=UTC)).astimezone(UTC)


class Sheet:
    def __init__(self, book: Any, name: str, language: Language) -> None:
        self._book, self._language = book, language
        self._font = {"font_name": "宋体" if language == "zh" else "Calibri", "font_size": 11}
        self._sheet = book.add_worksheet(name[:31])
        self._formats: dict[tuple[str, str], Any] = {}
        self._widths: list[int] = []  # 0 for a hidden column
        self._row = 0

    def size_columns(
        self, headings: Sequence[str], lines: list[Line], hidden: Collection[int] = ()
    ) -> None:
        """Idle columns are hidden and not dropped, so that references to a column keep working."""
        for index, heading in enumerate(headings):
            shown = {line.cells[index].shown for line in lines if index or line.spans == 1}
            longest = max(map(text.width, shown), default=0)
            width = min(max(longest + longest // 10 + 1, _heading_width(heading)), _WIDEST) + 2
            self.add_column(width, hidden=index in hidden)

    def add_column(self, width: int, *, hidden: bool = False) -> None:
        index = len(self._widths)
        self._sheet.set_column(index, index, width, None, {"hidden": hidden})
        self._widths.append(0 if hidden else width)

    def banner(self, words: str, style: str = "remark") -> None:
        """Write text across the whole table."""
        row, last, look = self._row, len(self._widths) - 1, self._format(style, TEXT)
        if last:
            self._sheet.merge_range(row, 0, row, last, "", look)
        self._string(row, 0, words, look)
        across = sum(self._widths)
        if style == "title":
            height = 20 * _line_count(words, max(across * 7 // 10, 1)) + 6
        else:
            room = across if style == "remark" else max(across * 9 // 10, 1)
            height = _LINE * _line_count(words, room) + 3 * (style != "remark")
        self._sheet.set_row(row, min(height, 409))
        self._row += 1

    def skip(self) -> None:
        self._row += 1

    def table(self, headings: Sequence[str], lines: list[Line], frozen_columns: int = 0) -> None:
        """Write a table. Its headings and all above them stay in sight, and print on each page."""
        self._sheet.freeze_panes(self._row + 1, frozen_columns)
        self._sheet.repeat_rows(0, self._row)
        self._write(Line("heading", [Cell(heading, TEXT, heading) for heading in headings]))
        for line in lines:
            self._write(line)

    def finish(self, footer: str) -> None:
        """End the sheet with the footer, which also prints at the foot of every page."""
        self.skip()
        self.banner(say("output.sheet_source", self._language, source=footer))  # read as no row
        sheet, across = self._sheet, sum(self._widths)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_paper(_A3 if across > _LANDSCAPE else _A4)
        if across > _PORTRAIT:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.4, right=0.4, top=0.6, bottom=0.8)
        sheet.center_horizontally()
        pages = say("output.page_of", self._language, page="&P", pages="&N")
        sheet.set_footer(f"&C&8 {footer}\n{pages}")

    def _write(self, line: Line) -> None:
        sheet, row, tallest = self._sheet, self._row, 1
        margin = 2 if line.style == "heading" else 3
        if line.spans > 1:
            sheet.merge_range(row, 0, row, line.spans - 1, "", self._format(line.style, TEXT))
        for column, (value, number_format, _) in enumerate(line.cells):
            place, look = (row, column), self._format(line.style, number_format)
            if isinstance(value, date):
                sheet.write_datetime(*place, value, look)
            elif not isinstance(value, str):
                sheet.write_number(*place, value, look)
            elif not value:
                sheet.write_blank(*place, None, look)
            else:
                self._string(*place, value, look)
                if room := self._widths[column] if column else sum(self._widths[: line.spans]):
                    tallest = max(tallest, _line_count(value, room - margin))
        sheet.set_row(row, min(_LINE * tallest + 3, 409))  # Excel's tallest row
        self._row += 1

    def _string(self, row: int, column: int, value: str, look: Any) -> None:
        if value.startswith("<r>"):  # XlsxWriter would take it for its own markup
            self._sheet.write_rich_string(row, column, "<", "r", value[2:], look)
        else:
            self._sheet.write_string(row, column, value, look)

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


def _heading_width(heading: str) -> int:
    """A long heading takes two lines, though it never breaks inside an English word."""
    whole = text.width(heading)
    if heading.isascii():
        return max(min(whole, 10), *map(len, heading.split()))
    one_line = 30 if heading.endswith("）") else 16  # or the bracket may be left alone on the next
    return whole if whole <= one_line else (whole + 3) // 4 * 2


def _line_count(words: str, room: int) -> int:
    """Excel wraps at spaces, and between any two Chinese characters."""
    if room > 40 and not words.isascii():
        room -= 2  # a font that stands in for 宋体 has wider digits
    if "\n" not in words and text.width(words) <= room:
        return 1
    count = 0
    for line in words.split("\n"):
        count, used = count + 1, 0
        for piece in _UNBROKEN.findall(line):
            needs = text.width(piece)
            if used and used + needs > room and piece != " ":
                count, used = count + 1, 0
            count += (needs - 1) // room if needs else 0  # a word longer than a line is cut
            used += needs
    return count
