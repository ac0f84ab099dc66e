"""A web page's tables, which brokers' and HR systems export under the name .xls."""

import email
import re
from html.parser import HTMLParser

from ledger.intake.encoding import decode
from ledger.intake.tables.delimited import text_cell
from ledger.intake.tables.formats import number_cell
from ledger.intake.tables.markup import MAX_CELL_TEXT
from ledger.intake.tables.sheet import EPOCH_1900, MAX_COLUMNS, Cells, Room, Sheet
from ledger.problems import refusal

_UNSEEN = ("script", "style", "title", "xml", "rt")
_BLOCKS = ("p", "div", "br", "caption", "li", "h1", "h2", "h3", "h4", "h5", "h6")


def read_web_archive(content: bytes) -> list[Sheet]:
    """Read a single-file web page, which has one part for each sheet."""
    sheets, room = [], Room()
    for part in email.message_from_bytes(content).walk():
        page = part.get_payload(decode=True) if part.get_content_type() == "text/html" else None
        if isinstance(page, bytes) and b"<frameset" not in page and b"<table" in page.lower():
            sheets.append(read_web_page(decode(page), room))
            sheets[-1].name = str(len(sheets))
    if not sheets:
        raise refusal("web_page_as_table")
    return sheets


def read_web_page(text: str, room: Room | None = None) -> Sheet:
    """Lay the page out as Excel does: its tables one under another, and other text as rows."""
    parser = _Parser(room or Room())
    try:
        parser.feed(text)
        parser.close()
    except (AssertionError, ValueError):  # how the parser reports a declaration it cannot read
        raise refusal("web_page_as_table") from None
    if parser.open_tables or not parser.has_table:  # cut short, or its sheets are other files
        raise refusal("web_page_as_table")
    parser.end_row()
    return parser.sheet


class _Parser(HTMLParser):
    def __init__(self, room: Room) -> None:
        super().__init__()
        self.sheet, self._room = Sheet(as_shown=True), room
        self.open_tables, self.has_table = 0, False
        self._row, self._column, self._in_row, self._text = 1, 0, False, ""
        self._cells: Cells = {}
        self._cell: dict[str, str | None] | None = None  # the open cell's attributes
        self._taken: dict[int, int] = {}  # the last row that a cell above covers, by column
        self._unseen: str | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self._unseen = self._unseen or tag
        elif tag in ("td", "th"):
            self._end_cell()
            self._cell, self._in_row, self.has_table = dict(attrs), True, True
        elif tag in ("table", "tr"):
            self.end_row()
            self.open_tables += tag == "table"
            self._in_row = tag == "tr"
            if self._in_row and re.search(r"display: ?none", dict(attrs).get("style") or ""):
                self.sheet.hidden_rows.add(self._row)
        elif tag == "sup":  # or a footnote's mark would become a last digit
            self._text += "^"
        elif tag in _BLOCKS:
            self._break()

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = None
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag in ("table", "tr"):
            self.end_row()
            if tag == "table":
                self.open_tables, self._taken = max(0, self.open_tables - 1), {}
        elif tag in _BLOCKS:
            self._break()

    def handle_data(self, data: str) -> None:
        if not self._unseen and (self._cell is not None or not self._in_row):
            self._text = (self._text + re.sub(r"\s+", " ", data))[:MAX_CELL_TEXT]

    def end_row(self) -> None:
        self._end_cell()
        if self._in_row:
            self._room.add_row(self.sheet, self._row, self._cells)
            self._row, self._column, self._cells, self._in_row = self._row + 1, 0, {}, False

    def _break(self) -> None:
        if self._cell is not None:
            self._text += "\n"
        elif not self._in_row:
            self._end_cell()

    def _end_cell(self) -> None:
        text, attributes, self._text, self._cell = self._text.strip(), self._cell, "", None
        if attributes is None:
            if text:
                self._room.add_row(self.sheet, self._row, {0: text_cell(text)})
                self._row += 1
            return
        while self._taken.get(self._column, 0) >= self._row:
            self._column += 1
        down, across = (_span(attributes.get(name)) for name in ("rowspan", "colspan"))
        across = min(across, MAX_COLUMNS)
        self._room.add_merge(self.sheet, self._row, self._column, down, across)
        if down > 1:
            self._room.take(across)
            covered = range(self._column, self._column + across)
            self._taken |= dict.fromkeys(covered, self._row + down - 1)
        cell = text_cell(text)
        # Excel and LibreOffice keep the exact number beside the rounded one that is shown.
        exact = attributes.get("x:num") or attributes.get("sdval")
        if exact and re.fullmatch(r"-?(0|[1-9][\d,]*)(\.\d+)?(E\+\d+|%)?", text):
            cell = number_cell(float(exact), "0%" if "%" in text else "", EPOCH_1900)
        self._room.put(self._cells, self._column, cell)
        self._column += across


def _span(written: str | None) -> int:
    match = re.match(r"\s*([1-9][0-9]{0,5})", written or "")
    return int(match[1]) if match else 1
