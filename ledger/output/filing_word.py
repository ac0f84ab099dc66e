"""A filing as a Word file, set as announcements are: A4, 宋体, and plain ruled tables."""

import io
import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import docx
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT, WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from ledger.domain.parsing import printable
from ledger.output import text
from ledger.output.sheets import created
from projections.filings.document import Filing, Section, Table, Value, printed

_PAGE, _MARGIN = (Mm(210), Mm(297)), Mm(22)
_ACROSS = (_PAGE[0] - 2 * _MARGIN) / Pt(1)
_PADDING = 11  # points, on the two sides of a cell
_TABLE_SIZES = (10.5, 9, 8, 7)  # the largest is taken at which no figure would wrap
_TITLE_LINE = int(_ACROSS / 7.5)  # half characters
_SHORT_TABLE = 12  # rows; one this short is kept on one page, unless it holds prose
_DIGIT = 1.4  # leaves room for a bold figure in whatever font takes the place of a missing one
_LEFT, _CENTRE = WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.CENTER
_RIGHT = WD_ALIGN_PARAGRAPH.RIGHT


def word_file_of(filing: Filing, frame: Mapping[str, str]) -> bytes:
    writer = _Writer(filing, frame)
    writer.title()
    for section in filing.sections:
        if not section.appendix:
            writer.section(section)
    writer.internal_pages()
    writer.end()
    content = io.BytesIO()
    writer.document.save(content)
    return content.getvalue()


class _Writer:
    def __init__(self, filing: Filing, frame: Mapping[str, str]) -> None:
        self._filing, self._frame = filing, frame
        self.document: Any = docx.Document()
        about = self.document.core_properties
        about.title, about.author = printable(filing.title)[:255], printable(frame["company"])[:255]
        about.comments = about.last_modified_by = ""
        about.created = about.modified = created(filing.known_at)
        self._set_styles()
        self._set_pages()

    def _set_styles(self) -> None:
        styles = self.document.styles
        for name, size in (("Normal", 12), ("Heading 1", 12), ("Header", 9), ("Footer", 7.5)):
            style = styles[name]
            fonts = style.element.get_or_add_rPr().get_or_add_rFonts()
            fonts.attrib.clear()  # the template's theme fonts would outrank these
            style.font.name, style.font.size = "Times New Roman", Pt(size)
            fonts.set(qn("w:eastAsia"), "宋体")
            style.font.color.rgb = RGBColor(0, 0, 0)
            style.paragraph_format.space_after, style.paragraph_format.line_spacing = Pt(0), 1
        heading = styles["Heading 1"].paragraph_format
        heading.space_before, heading.space_after = Pt(14), Pt(6)
        for language in styles.element.xpath("//w:lang"):  # or Word breaks lines as for English
            language.set(qn("w:eastAsia"), "zh-CN")

    def _set_pages(self) -> None:
        page = self.document.sections[0]
        page.page_width, page.page_height = _PAGE
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = _MARGIN
        header = page.header.paragraphs[0]
        header.alignment = _CENTRE
        self._write(header, self._frame["draft"], bold=True, colour=RGBColor(192, 0, 0))
        footer = page.footer.paragraphs[0]
        footer.alignment = _CENTRE
        self._write(footer, self._frame["footer"] + "\n")
        for index, piece in enumerate(re.split("[{}]", self._frame["pages"])):
            run = footer.add_run("1" if index % 2 else piece)
            if index % 2:
                field = OxmlElement("w:fldSimple", {qn("w:instr"): piece})
                run.element.addprevious(field)
                field.append(run.element)

    def title(self) -> None:
        frame, filing = self._frame, self._filing
        self._paragraph(frame["code"], size=10.5, after=10)
        self._paragraph(frame["company"], _CENTRE, size=15, bold=True, after=4)
        title = self._paragraph(filing.title, _CENTRE, size=15, bold=True, after=6)
        if 0 < text.width(filing.title) + 2 - _TITLE_LINE < _TITLE_LINE // 3:
            # Narrower lines share out a title that would leave a few characters on its second.
            title.paragraph_format.left_indent = title.paragraph_format.right_indent = Pt(75)
        self._paragraph(frame["dated"], _CENTRE, size=10.5, after=4)
        self._paragraph(frame["draft"], _CENTRE, size=10.5, bold=True)

    def section(self, section: Section) -> None:
        self._write(self.document.add_heading(level=1), section.heading)
        for block in section.blocks:
            if isinstance(block, Table):
                self._table(block)
            else:
                self._prose(block)

    def internal_pages(self) -> None:
        """Start a page for what is not published, so that it is easily left out."""
        appendices = [section for section in self._filing.sections if section.appendix]
        if not appendices and not self._filing.remarks:
            return
        self._drop_gap()
        notice = self._paragraph(self._frame["internal"], _CENTRE, size=10.5, bold=True)
        notice.paragraph_format.page_break_before = True
        if self._filing.remarks:
            self._write(self.document.add_heading(level=1), self._frame["remarks"])
        for number, remark in enumerate(self._filing.remarks, 1):
            self._paragraph(f"{number}. {remark}", size=10.5, after=4)
        for section in appendices:
            self.section(section)

    def end(self) -> None:
        """Word wants a paragraph after a last table. Make it too small to start a page."""
        self._drop_gap()
        if self.document.element.body.sectPr.getprevious().tag == qn("w:tbl"):
            shape = self.document.add_paragraph().paragraph_format
            shape.line_spacing = Pt(1)
            for cell in self.document.tables[-1].rows[-1].cells:
                cell.paragraphs[0].paragraph_format.keep_with_next = True

    def _drop_gap(self) -> None:
        """Remove the gap below a table where a page ends: it could spill onto a blank one."""
        last = self.document.element.body.sectPr.getprevious()
        if last.tag == qn("w:p") and not last.text:
            last.getparent().remove(last)

    def _prose(self, words: str) -> None:
        shape = self._paragraph(words, after=4).paragraph_format
        if self._filing.language == "zh":
            shape.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY
            shape.first_line_indent, shape.line_spacing = Pt(24), Pt(22)
        shape.keep_with_next = words.endswith("：") or None

    def _paragraph(self, words: str, align: Any = _LEFT, *, after: int = 0, **look: Any) -> Any:
        if not words:
            return None
        paragraph = self.document.add_paragraph()
        paragraph.alignment, paragraph.paragraph_format.space_after = align, Pt(after)
        self._write(paragraph, words, **look)
        return paragraph

    def _write(
        self, paragraph: Any, words: str, size: float = 0, *, bold: bool = False, colour: Any = None
    ) -> None:
        blank = self._frame["blank"]
        safe = "\n".join(map(printable, words.split("\n")))
        for piece in filter(None, re.split(f"({re.escape(blank)})", safe)):
            font = paragraph.add_run(piece).font
            if size:
                font.size = Pt(size)
            if bold:
                font.bold = True
            if colour:
                font.color.rgb = colour
            if piece == blank:
                font.highlight_color = WD_COLOR_INDEX.YELLOW

    def _table(self, table: Table) -> None:
        if caption := self._paragraph(table.caption or "", _CENTRE, size=10.5, bold=True, after=4):
            caption.paragraph_format.space_before = Pt(8)
            caption.paragraph_format.keep_with_next = True
        size, widths = _fitted(table)
        drawn = self.document.add_table(0, len(widths), "Table Grid")
        drawn.alignment, drawn.autofit = WD_TABLE_ALIGNMENT.CENTER, False
        for column, width in zip(drawn.columns, widths, strict=True):
            column.width = Pt(width)
        aligns = [
            _alignment([r.cells[i] for r in table.rows if i >= r.spans - (r.spans == 1)])
            for i in range(len(widths))
        ]
        heading = self._row(drawn, table.headings, [_CENTRE] * len(widths), size, bold=True)
        heading.append(OxmlElement("w:tblHeader"))
        for cell, words, width in zip(drawn.rows[0].cells, table.headings, widths, strict=True):
            if spare := _spare_beside(words, (width - _PADDING) / (size / 2)):
                shape = cell.paragraphs[0].paragraph_format
                shape.left_indent = shape.right_indent = Pt(spare * size / 4)
        is_short = len(table.rows) <= _SHORT_TABLE and (_LEFT not in aligns or len(table.rows) < 5)
        for number, row in enumerate(table.rows, 1):
            left = len(table.rows) - number
            together = 0 < left <= (_SHORT_TABLE if is_short else 1)
            together |= not left and bool(table.notes)
            self._row(
                drawn, row.cells, aligns, size, bold=row.strong, spans=row.spans, keep=together
            )
        for note in table.notes:
            self._paragraph(self._frame["note"] + note, size=9).paragraph_format.space_before = Pt(
                3
            )
        self.document.add_paragraph().paragraph_format.line_spacing = Pt(8)

    def _row(
        self,
        drawn: Any,
        values: tuple[Value, ...],
        aligns: list[Any],
        size: float,
        *,
        bold: bool,
        spans: int = 1,
        keep: bool = True,
    ) -> Any:
        row = drawn.add_row()
        cells = row.cells
        for index, (cell, value, align) in enumerate(zip(cells, values, aligns, strict=True)):
            cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
            paragraph = cell.paragraphs[0]
            shape = paragraph.paragraph_format
            shape.alignment = _CENTRE if index < spans > 1 else align
            shape.space_before = shape.space_after = Pt(2)
            shape.keep_with_next = keep or None
            self._write(paragraph, printed(value), size, bold=bold)
        if spans > 1:
            cells[0].merge(cells[spans - 1])
        settings = row._tr.get_or_add_trPr()
        settings.append(OxmlElement("w:cantSplit"))
        return settings


def _spare_beside(heading: str, room: float) -> float:
    """Return the room to take from a heading so that it breaks before its unit, and not inside.

    A line break would do it too, but then a search for the heading would not find it.
    """
    found = re.fullmatch(r"(.+)(（[^（）]+）)", heading)
    if not found or _width(heading) <= room:
        return 0
    words, unit = (text.width(piece) for piece in found.groups())
    lines = math.ceil(words / max(room // 2 * 2, 2))
    return max(room - max(unit, math.ceil(words / lines / 2) * 2) - 1.5, 0)


def _alignment(values: list[Value]) -> Any:
    if any(isinstance(value, int | Decimal) for value in values):
        return _RIGHT
    return _LEFT if any(text.width(printed(value)) > 24 for value in values) else _CENTRE


def _fitted(table: Table) -> tuple[float, list[float]]:
    """Return the type size and the columns' widths, in points. Text may wrap, but no figure."""
    least: list[float] = []  # in half characters, as `text.width` counts
    most: list[float] = []
    needed = 0.0  # with less, the words would be left no room beside the figures
    for index, heading in enumerate(table.headings):
        cells = [row.cells[index] for row in table.rows if index or row.spans == 1]
        lines = [line for value in cells for line in printed(value).split("\n")]
        longest = max((_width(line) for line in lines), default=0)
        whole = re.findall(r"[!-~]+", " ".join([heading, *lines]))
        unbroken = min(max(map(_width, whole), default=0), 24)
        least.append(max(unbroken, min(longest, 8), min(text.width(heading), 6)))
        needed += max(least[-1], min(longest, 14))
        most.append(max(least[-1], min(longest + 1, 64), min(text.width(heading), 13)))
    for row in table.rows:
        if row.spans > 1:
            lacking = _width(printed(row.cells[0])) - sum(most[: row.spans])
            most[row.spans - 1] += max(lacking, 0)
    room = _ACROSS - _PADDING * len(least)
    size = next((s for s in _TABLE_SIZES if needed * s / 2 <= room), _TABLE_SIZES[-1])
    widths, spare = list(least), room / (size / 2) - sum(least)
    while spare >= 1 and (short := [i for i, width in enumerate(widths) if width < most[i]]):
        widths[min(short, key=lambda i: widths[i] - least[i])] += 1
        spare -= 1
    return size, [_PADDING + room * width / sum(widths) for width in widths]


def _width(words: str) -> float:
    return text.width(words) + (_DIGIT - 1) * sum(char.isascii() and char != " " for char in words)
