"""Excel's xlsx, read as a stream.

python-calamine gives an error cell or an uncalculated formula as blank, does not tell a cell's
format, and allocates a sheet's whole rectangle. All three would misread a roster or exhaust memory.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from xml.parsers import expat

from ledger.intake.submission import MAX_DEPTH
from ledger.intake.tables.formats import BUILT_IN, number_cell
from ledger.intake.tables.sheet import (
    EPOCH_1900,
    EPOCH_1904,
    MAX_SHEETS,
    Cell,
    Cells,
    Merge,
    Room,
    Sheet,
)
from ledger.problems import refusal

MAX_UNPACKED_MEGABYTES = 128
_MAX_ELEMENTS = 12_000_000
_MAX_CELL_TEXT = 100_000  # Excel's own limit is 32,767
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError),
    *(LookupError, ValueError, RuntimeError, OverflowError),
)
Attributes = dict[str, str]
# Told of each element as it closes: its name, its parent's, its attributes, and the text of the
# `v` and `t` elements inside it.
Listener = Callable[[str, str, Attributes, str], None]


def read_xlsx(content: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _Workbook(archive).sheets()
    except _DAMAGE:
        raise refusal("bad_workbook") from None


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self._room = archive, Room()
        self._members = {i.filename.replace("\\", "/").lower(): i for i in archive.infolist()}
        self._bytes, self._elements = MAX_UNPACKED_MEGABYTES * 2**20, _MAX_ELEMENTS
        self._strings: list[str] = []
        self._formats: list[str] = []
        self._never_calculated = False

    def sheets(self) -> list[Sheet]:
        main = self._links("")["officeDocument"]
        links, found = self._links(main), self._gather(main, "sheets", "workbook")
        if len(listed := found.get("sheet", [])) > MAX_SHEETS:
            raise refusal("too_many_sheets", limit=MAX_SHEETS)
        is_1904 = any(_is_on(item, "date1904") for item in found.get("workbookPr", []))
        self._never_calculated = any(_is_on(i, "fullCalcOnLoad") for i in found.get("calcPr", []))
        if "sharedStrings" in links:
            self._parse(links["sharedStrings"], self._keep_string)
        if "styles" in links:
            styles = self._gather(links["styles"], "numFmts", "cellXfs")
            own = {int(item["numFmtId"]): item["formatCode"] for item in styles.get("numFmt", [])}
            codes = BUILT_IN | own
            self._formats = [codes.get(int(x.get("numFmtId", 0)), "") for x in styles.get("xf", [])]
        sheets = []
        for item in listed:
            hidden = item.get("state", "visible") != "visible"
            sheets.append(Sheet(item["name"], hidden, EPOCH_1904 if is_1904 else EPOCH_1900))
            self._fill(sheets[-1], links[[v for k, v in item.items() if k.endswith(":id")].pop()])
        return sheets

    def _keep_string(self, name: str, parent: str, attributes: Attributes, text: str) -> None:
        if name == "si":
            self._room.take()
            self._strings.append(_unescaped(text))

    def _links(self, part: str) -> dict[str, str]:
        """The parts that `part` refers to, by id and by kind."""
        folder, name = posixpath.split(part)
        found = self._gather(posixpath.join(folder, "_rels", name + ".rels"), "Relationships")
        links = {}
        for item in found["Relationship"]:
            target = posixpath.normpath(posixpath.join(folder, item["Target"])).lstrip("/")
            links[item["Id"]] = links[item["Type"].rpartition("/")[2]] = target
        return links

    def _gather(self, part: str, *parents: str) -> dict[str, list[Attributes]]:
        found: dict[str, list[Attributes]] = {}

        def listen(name: str, parent: str, attributes: Attributes, text: str) -> None:
            if parent in parents:
                self._room.take(5)  # attributes weigh more than a cell
                found.setdefault(name, []).append(attributes)

        self._parse(part, listen)
        return found

    def _fill(self, sheet: Sheet, part: str) -> None:
        row, column, formula = 0, -1, False
        cells: Cells = {}

        def listen(name: str, parent: str, attributes: Attributes, text: str) -> None:
            nonlocal row, column, formula, cells
            if name == "c":
                column = _position(attributes["r"])[1] if "r" in attributes else column + 1
                self._room.put(cells, column, self._cell(attributes, text, formula, sheet))
                formula = False
            elif name == "f" and parent == "c":
                formula = True
            elif name == "row" and parent == "sheetData":
                row, column = int(attributes.get("r", row + 1)), -1
                if row in sheet.rows:
                    raise ValueError(row)
                self._room.add_row(sheet, row, cells)
                if cells and _is_on(attributes, "hidden"):
                    sheet.hidden_rows.add(row)
                cells = {}
            elif name == "mergeCell":
                self._room.take()
                corners = attributes["ref"].split(":")
                sheet.merges.append(Merge(*_position(corners[0]), _position(corners[-1])[0]))

        self._parse(part, listen)

    def _cell(self, attributes: Attributes, text: str, formula: bool, sheet: Sheet) -> Cell:
        kind = attributes.get("t", "n")
        # Programs that write formulas store no result, or a 0 and a request to calculate.
        if formula and ((not text and kind != "str") or (self._never_calculated and text == "0")):
            return Cell("", "uncalculated")
        if not text:
            return Cell("")
        if kind == "n":
            style = int(attributes.get("s", 0))
            code = self._formats[style] if style < len(self._formats) else ""
            return number_cell(float(text), code, sheet.epoch)
        if kind == "s":
            return Cell(self._strings[int(text)])
        if kind == "b":
            return Cell("true" if text == "1" else "false")
        if kind == "d":
            return Cell(text[:10], "date")
        return Cell(text, "error") if kind == "e" else Cell(_unescaped(text))

    def _parse(self, part: str, listen: Listener) -> None:
        member = self._members[part.lower()]
        self._bytes -= member.file_size  # zipfile never yields more than this
        if self._bytes < 0:
            raise refusal("unpacks_too_large", limit=MAX_UNPACKED_MEGABYTES)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise refusal("bad_workbook")  # other methods unpack with no bound on memory
        stack: list[tuple[str, Attributes]] = [("", {})]
        text = ""

        def start(name: str, attributes: Attributes) -> None:
            nonlocal text
            self._elements -= 1
            name = name.rpartition(":")[2]
            stack.append((name, attributes))
            if name in ("c", "si"):
                text = ""
            if self._elements < 0 or len(stack) > MAX_DEPTH:
                raise refusal("bad_workbook")

        def characters(piece: str) -> None:
            nonlocal text
            if stack[-1][0] in ("v", "t") and stack[-2][0] != "rPh":  # rPh is a pronunciation
                text = (text + piece)[:_MAX_CELL_TEXT]

        def end(_: str) -> None:
            name, attributes = stack.pop()
            listen(name, stack[-1][0], attributes, text)

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = characters
        parser.StartDoctypeDeclHandler = _refuse_entities
        with self._archive.open(member) as stream:
            fed = 0
            while chunk := stream.read(2**20):
                parser.Parse(chunk)
                fed += len(chunk)
                if fed - parser.CurrentByteIndex > 2**22:  # one endless tag
                    raise refusal("bad_workbook")
        parser.Parse(b"", True)


def _refuse_entities(*_: object) -> None:
    raise refusal("bad_workbook")


def _is_on(attributes: Attributes, name: str) -> bool:
    return attributes.get(name) in ("1", "true")


def _position(address: str) -> tuple[int, int]:
    if not (match := _ADDRESS.fullmatch(address)):
        raise ValueError(address)
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]), column - 1


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
    return text.strip()
