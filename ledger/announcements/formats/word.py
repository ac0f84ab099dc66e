"""Word's docx, as it reads with every tracked change accepted.

The XML is read as a stream. python-docx unpacks every picture and holds the whole tree, passes
over tracked insertions, and does not give automatic numbers, by which the chapters are found.
"""

import io
import zipfile
import zlib
from collections.abc import Callable
from xml.parsers import expat

from ledger.announcements.formats.content import (
    MAX_UNPACKED_MEGABYTES,
    Cell,
    Content,
    Grid,
    Room,
    too_long,
)
from ledger.announcements.formats.word_numbers import Numbering
from ledger.problems import refusal

_MAX_ELEMENTS = 1_500_000
_MAX_DEPTH = 200
_MAX_SPAN = 40
_UNSEEN = {"del", "moveFrom", "Fallback", "pPrChange", "rPrChange", "tcPrChange", "trPrChange"}
_SYMBOLS = {"F0B3": "≥", "F0A3": "≤", "F0B4": "×", "F0B8": "÷", "F03C": "<", "F03E": ">"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, ValueError, RuntimeError)
Opened = Callable[[str, dict[str, str]], None]


def read_word(data: bytes) -> Content:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            if "word/document.xml" not in names:
                raise refusal("announcement_format")
            package, numbering = _Package(archive), Numbering()
            for name in ("word/numbering.xml", "word/styles.xml"):
                if name in names:
                    package.parse(name, numbering.opened)
            top, body = _Body(numbering), _Body(numbering)
            for name in sorted(name for name in names if name.startswith("word/header"))[:6]:
                package.parse(name, top.opened, top.closed, top.text)
            package.parse("word/document.xml", body.opened, body.closed, body.text)
            # The stock code is often printed in the page header alone.
            codes = [line for line in top.content if isinstance(line, str) and "代码" in line]
            return [*codes[:1], *body.content]
    except (*_DAMAGE, OSError, LookupError):
        raise refusal("announcement_damaged") from None


class _Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._bytes, self._elements = MAX_UNPACKED_MEGABYTES * 2**20, _MAX_ELEMENTS

    def parse(
        self,
        member: str,
        opened: Opened,
        closed: Callable[[str], None] = lambda _: None,
        text: Callable[[str], None] = lambda _: None,
    ) -> None:
        depth = 0

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal depth
            depth, self._elements = depth + 1, self._elements - 1
            if self._elements < 0 or depth > _MAX_DEPTH:
                raise too_long()
            opened(_local(name), {_local(key): value for key, value in attributes.items()})

        def end(name: str) -> None:
            nonlocal depth
            depth -= 1
            closed(_local(name))

        def doctype(*_: object) -> None:
            raise ValueError  # Word writes none, and its entities can expand without bound

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text, doctype
        if self._archive.getinfo(member).compress_type > zipfile.ZIP_DEFLATED:
            raise ValueError  # other methods are unpacked whole, however little is asked for
        with self._archive.open(member) as file:
            while chunk := file.read(2**20):
                self._bytes -= len(chunk)
                if self._bytes < 0:
                    raise too_long()
                parser.Parse(chunk)
            parser.Parse(b"", True)


def _local(name: str) -> str:
    return name.rpartition(":")[2]


class _Body:
    def __init__(self, numbering: Numbering) -> None:
        self.content: Content = []
        self._numbering, self._room = numbering, Room()
        self._tables: list[Grid] = []
        self._pieces: list[str] = []
        self._properties: dict[str, str] = {}
        self._unseen = 0
        self._in_text = self._hidden = False

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        if self._unseen or name in _UNSEEN:
            self._unseen += 1
        elif name == "t":
            self._in_text = True
        elif name == "r":
            self._hidden = False
        elif name in ("vanish", "strike", "dstrike"):
            self._hidden |= attributes.get("val") not in ("0", "false", "off")
        elif name in ("pStyle", "numId", "ilvl"):
            self._properties[name] = attributes.get("val", "")
        elif name in ("br", "cr", "tab", "noBreakHyphen"):
            self._pieces.append({"tab": " ", "noBreakHyphen": "-"}.get(name, "\n"))
        elif name == "sym":
            self._pieces.append(_SYMBOLS.get(attributes.get("char", "").upper(), "\ufffd"))
        elif name == "tbl":
            self._tables.append([])
        elif self._tables:
            self._lay_out(self._tables[-1], name, attributes.get("val"))

    def _lay_out(self, grid: Grid, name: str, value: str | None) -> None:
        if name == "tr":
            self._room.take(1)
            grid.append([])
        elif name == "tc":
            self._room.take(1)
            grid[-1].append(Cell(""))
        elif name in ("gridSpan", "gridBefore"):
            self._room.take(count := max(min(int(value or 1), _MAX_SPAN), 0))
            grid[-1] += grid[-1][-1:] * (count - 1) if name == "gridSpan" else [Cell("")] * count
        elif name == "vMerge" and value != "restart" and len(grid) > 1:
            row, above = grid[-1], grid[-2]
            first = row.index(row[-1])
            if len(above) >= len(row):
                row[first:] = [above[first]] * (len(row) - first)

    def text(self, data: str) -> None:
        if self._in_text and not self._unseen and not self._hidden:
            self._pieces.append(data)

    def closed(self, name: str) -> None:
        if self._unseen:
            self._unseen -= 1
        elif name == "t":
            self._in_text = False
        elif name == "p":
            self._end_paragraph()
        elif name == "tbl":
            grid = [row for row in self._tables.pop() if any(cell.text.strip() for cell in row)]
            if any(len(row) > 1 for row in grid):
                self.content.append(grid)
            else:
                self.content += [line for row in grid for line in row[0].text.splitlines()]

    def _end_paragraph(self) -> None:
        text = self._numbering.label(self._properties) + "".join(self._pieces)
        self._pieces, self._properties = [], {}
        if self._tables and self._tables[-1] and self._tables[-1][-1]:
            cell = self._tables[-1][-1][-1]
            self._room.take(1 + len(cell.text) // 1000)
            cell.text += f"{text}\n" if text.strip() else ""
        else:
            self.content += [line for line in text.splitlines() if line.strip()]
