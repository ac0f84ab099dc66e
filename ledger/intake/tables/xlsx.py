"""Excel's xlsx, read as a stream.

python-calamine gives an error cell or an uncalculated formula as blank, does not tell a cell's
format, and allocates a sheet's whole rectangle. All three would misread a roster or exhaust memory.
"""

import posixpath
import re
from collections.abc import Callable

from ledger.intake.tables.formats import BUILT_IN, number_cell
from ledger.intake.tables.markup import MAX_CELL_TEXT, Archive, Attributes, Path, parse_xml
from ledger.intake.tables.plain_rows import PlainRows
from ledger.intake.tables.sheet import (
    EPOCH_1900,
    EPOCH_1904,
    MAX_SHEETS,
    Cell,
    Cells,
    Merge,
    Room,
    Sheet,
    column_at,
)
from ledger.problems import refusal

_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,7})")
# Told of each element as it closes: its name, its parent's, its attributes, and the text of the
# cell or shared string that it ends.
Listener = Callable[[str, str, Attributes, str], None]


def read_xlsx(archive: Archive) -> list[Sheet]:
    return _Workbook(archive).sheets()


class _Workbook:
    def __init__(self, archive: Archive) -> None:
        self._archive, self._room = archive, Room()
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
        if self._archive.has(links.get("sharedStrings", "")):
            self._parse(links["sharedStrings"], self._keep_string)
        if self._archive.has(links.get("styles", "")):  # some writers link a part and omit it
            styles = self._gather(links["styles"], "numFmts", "cellXfs")
            own = {int(item["numFmtId"]): item["formatCode"] for item in styles.get("numFmt", [])}
            codes = BUILT_IN | own
            self._formats = [
                codes.get(int(x.get("numFmtId") or 0), "") for x in styles.get("xf", [])
            ]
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

        def add(number: int, own: Cells) -> None:
            nonlocal row
            if (row := number) in sheet.rows:
                raise ValueError(row)
            self._room.add_row(sheet, row, own)

        def listen(name: str, parent: str, attributes: Attributes, text: str) -> None:
            nonlocal column, formula, cells
            if name == "c":
                column = _position(attributes["r"])[1] if "r" in attributes else column + 1
                self._room.put(cells, column, self._cell(attributes, text, formula, sheet))
                formula = False
            elif name == "f" and parent == "c":
                formula = True
            elif name == "row" and parent == "sheetData":
                add(int(attributes.get("r", row + 1)), cells)
                if cells and _is_on(attributes, "hidden"):
                    sheet.hidden_rows.add(row)
                column, cells = -1, {}
            elif name == "mergeCell":
                self._room.take()
                corners = attributes["ref"].split(":")
                sheet.merges.append(Merge(*_position(corners[0]), *_position(corners[-1])))

        plain = PlainRows(lambda attributes, text: self._cell(attributes, text, False, sheet), add)
        self._parse(part, listen, plain)

    def _cell(self, attributes: Attributes, text: str, formula: bool, sheet: Sheet) -> Cell:
        kind = attributes.get("t") or "n"
        # Programs that write formulas store no result, or a 0 and a request to calculate.
        if formula and ((not text and kind != "str") or (self._never_calculated and text == "0")):
            return Cell("", "uncalculated")
        if not text:
            return Cell("")
        if kind == "n":
            style = int(attributes.get("s") or 0)
            code = self._formats[style] if style < len(self._formats) else ""
            return number_cell(float(text), code, sheet.epoch)
        if kind == "s":
            return Cell(self._strings[int(text)])
        if kind == "b":
            return Cell("true" if text == "1" else "false")
        if kind == "d":
            return Cell(text[:10], "date")
        return Cell(text, "error") if kind == "e" else Cell(_unescaped(text))

    def _parse(self, part: str, listen: Listener, plain: PlainRows | None = None) -> None:
        texts: dict[str, str] = {}

        def characters(path: Path, piece: str) -> None:
            name = path[-1][0]
            if name == "v" or (name == "t" and not _is_pronunciation(path)):
                texts[name] = (texts.get(name, "") + piece)[:MAX_CELL_TEXT]

        def closed(path: Path) -> None:
            (name, attributes), text = path[-1], ""
            if texts and name in ("c", "si"):
                # Some writers give a cell both a value and an inline string.
                first, second = "tv" if attributes.get("t") == "inlineStr" else "vt"
                text = texts.get(first) or texts.get(second, "")
                texts.clear()
            listen(name, path[-2][0], attributes, text)

        parse_xml(self._archive.open(part), closed, characters, None, plain.take if plain else None)


def _is_pronunciation(path: Path) -> bool:
    return any(name == "rPh" for name, _ in path[-3:])


def _is_on(attributes: Attributes, name: str) -> bool:
    return attributes.get(name) in ("1", "true")


def _position(address: str) -> tuple[int, int]:
    if not (match := _ADDRESS.fullmatch(address)):
        raise ValueError(address)
    return int(match[2]), column_at(match[1])


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
    return text.strip()
