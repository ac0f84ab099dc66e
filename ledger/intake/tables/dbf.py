"""dBase's dbf, in which the registrar sends its lists."""

import struct
import tempfile
from pathlib import Path

import dbfread

from ledger.intake.encoding import decode, encoding_of
from ledger.intake.tables.formats import number_cell
from ledger.intake.tables.sheet import EPOCH_1900, Cell, Cells, Room, Sheet
from ledger.problems import refusal


def read_dbf(content: bytes, encoding: str | None) -> Sheet:
    """Give the fields' names as the first row, and leave out records marked as deleted."""
    with tempfile.TemporaryDirectory() as folder:  # dbfread opens only a path
        (path := Path(folder) / "table.dbf").write_bytes(content)
        try:
            table = dbfread.DBF(
                str(path), "latin-1", False, raw=True, recfactory=None, ignore_missing_memofile=True
            )
        except (struct.error, ValueError):
            raise refusal("bad_workbook") from None
        header, fields = table.header, table.fields
        # dbfread stops quietly where a file is cut short, and passes over a record with a bad mark.
        end = header.headerlen + header.numrecords * header.recordlen
        if (
            header.recordlen != 1 + sum(field.length for field in fields)
            or len(content) < end
            or content[header.headerlen :: header.recordlen].rstrip(b"\x1a").translate(None, b" *")
            or len(content[end:].strip(b"\x1a\0")) > 0
        ):
            raise refusal("bad_workbook")
        names = [field.name.encode("latin-1") for field in fields]
        texts = [index for index, field in enumerate(fields) if field.type == "C"]
        # The code page that a file declares is often left at its writer's default.
        words = {record[index][1].strip(b" \0") for record in table for index in texts}
        encoding = encoding or encoding_of(b" ".join([*names, *words]).replace(b"\0", b""))
        sheet, room = Sheet(), Room()
        headings = {i: Cell(decode(name, encoding).strip()) for i, name in enumerate(names)}
        room.add_row(sheet, 1, headings)
        for number, record in enumerate(table, 2):
            cells: Cells = {}
            for index, (field, (_, raw)) in enumerate(zip(fields, record, strict=True)):
                room.put(cells, index, _cell(field.type, raw, encoding))
            room.add_row(sheet, number, cells)
    return sheet


def _cell(kind: str, raw: bytes, encoding: str) -> Cell:
    if kind == "I":
        return Cell(str(int.from_bytes(raw, "little", signed=True)), "number")
    if kind == "Y":
        return number_cell(int.from_bytes(raw, "little", signed=True) / 10_000, "", EPOCH_1900)
    if kind in "BO" and len(raw) == 8:
        return number_cell(struct.unpack("<d", raw)[0], "", EPOCH_1900)
    if not (raw := raw.strip(b" \0")) or kind == "0":  # 0 is FoxPro's own column of flags
        return Cell("")
    if kind not in "CNFDL":  # a memo is in another file
        return Cell(f"#{kind}!", "error")
    text = decode(raw, encoding).strip()
    if kind == "L":
        return Cell({"T": "true", "Y": "true", "F": "false", "N": "false"}.get(text.upper(), ""))
    if kind in "NF":  # asterisks stand for a number too wide for its field
        digits = text.rstrip("0").rstrip(".") if "." in text and "e" not in text.lower() else text
        return Cell(text, "error") if "*" in text else Cell(digits or "0", "number")
    return Cell(text)
