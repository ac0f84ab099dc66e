"""CSV that opens properly in Chinese Excel."""

import csv
import io
from typing import Any

from ledger.language import Language, label
from ledger.output.cells import grid_of, text_of
from projections.view import View

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")


def csv_of(view: View[Any], language: Language) -> str:
    """In English the headings and values are the JSON's own, so scripts can rely on them."""
    grid = grid_of(view)
    stamp = {
        "as_of": view.as_of,
        "known_at": f"batch:{view.known_at.batch}",
        "head": view.known_at.head,
    }
    columns = [*grid.columns, *stamp]
    sheet = io.StringIO()
    writer = csv.writer(sheet)
    writer.writerow(columns if language == "en" else [label(name, language) for name in columns])
    for row in grid.rows:
        cells = zip(columns, [*row, *stamp.values()], strict=True)
        writer.writerow([_cell(name, value, language) for name, value in cells])
    content = sheet.getvalue()
    # Without the mark, Excel reads UTF-8 as the system's code page.
    return content if content.isascii() else "\ufeff" + content


def _cell(column: str, value: object, language: Language) -> str:
    shown = (
        value if isinstance(value, str) and language == "en" else text_of(column, value, language)
    )
    if isinstance(value, str | dict | list | tuple) and shown.lstrip(" ").startswith(
        _FORMULA_STARTS
    ):
        return "'" + shown  # or Excel would run it
    return shown
