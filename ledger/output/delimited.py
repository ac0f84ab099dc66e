"""CSV that opens properly in Chinese Excel."""

import csv
import io
import json
import re
from functools import partial
from typing import Any

from ledger.language import Language, label
from ledger.output.cells import grid_of, text_of
from ledger.output.columns import each_once
from projections.view import View, to_json

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
# Text that Excel would turn into a number or a date: 007, an 18-digit id, 1.10, 3-1, 12E3.
_MISREAD = re.compile(r"0\d+|\d{12,}|\d+([-/.:]\d+)+|\d+[Ee][+-]?\d+")


def csv_of(view: View[Any], language: Language) -> str:
    """Write a view as CSV. In English its headings and values are the JSON's own."""
    grid = grid_of(view)
    stamp = {
        "as_of": view.as_of,
        "known_at": f"batch:{view.known_at.batch}",
        "head": view.known_at.head,
    }
    columns = [*grid.columns, *stamp]
    headings = [*grid.headings(language), *(label(name, language) for name in stamp)]
    sheet = io.StringIO()
    writer = csv.writer(sheet)
    writer.writerow(columns if language == "en" else headings)
    if grid.rows:
        values = [
            *zip(*grid.rows, strict=True),
            *([each] * len(grid.rows) for each in stamp.values()),
        ]
        cells = (
            each_once(partial(_cell, name, language), own)
            for name, own in zip(columns, values, strict=True)
        )
        writer.writerows(zip(*cells, strict=True))
    content = sheet.getvalue()
    # Without the mark, Excel reads UTF-8 as the system's code page.
    return content if content.isascii() else "\ufeff" + content


def _cell(column: str, language: Language, value: object) -> str:
    shown = _as_in_json(value) if language == "en" else text_of(column, value, language)
    if isinstance(value, str | dict | list | tuple):
        if _FORMULA.match(shown):
            return "'" + shown  # or Excel would run it
        if language == "zh" and _MISREAD.fullmatch(shown):
            return shown + "\t"  # unseen in Excel, and stripped when the file is recorded
    return shown


def _as_in_json(value: object) -> str:
    plain = to_json(value)
    if plain is None or isinstance(plain, str):
        return plain or ""
    if type(plain) is int:
        return str(plain)
    if isinstance(plain, list) and all(isinstance(item, str) for item in plain):
        return ", ".join(plain)
    return json.dumps(plain, ensure_ascii=False)
