"""CSV and TSV."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from ledger.intake.tables.sheet import REMEMBERED, Cell, Room, Sheet
from ledger.problems import Problem, Refused, refusal

MAX_LINE = 100_000
_DELIMITERS = (",", "\t", ";", "|", "，")
# How exports keep Excel from running a field or dropping its zeros: '=x, '00123 and ="00123".
_GUARDED = re.compile(r"""'(\s*[-=+@＝＋－＠].*|\d+[xX]?)|="([^"]*)\"""", re.DOTALL)


def read_delimited(text: str) -> Sheet:
    declared = re.match(r'"?sep=([^"\n])"?\n', text, re.IGNORECASE)  # Excel hides this line
    text = text[declared.end() :] if declared else text
    if re.search(f"\n[^\n]{{{MAX_LINE}}}", "\n" + text):
        raise refusal("line_too_long", limit=MAX_LINE)
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda mark: _fit(text, mark))
    sheet, room, number = Sheet(delimiter=delimiter, as_shown=True), Room(), 0
    # Strictly, or one stray quotation mark would swallow the rows below it. That forbids spaces
    # after a closing mark, which are harmless.
    if '" ' in text:
        mark = re.escape(delimiter)
        text = re.sub(f'(?<=[^{mark}\n" ]") +(?={mark}|\n|$)', "", text)
    rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)

    @lru_cache(REMEMBERED)
    def filled(written: str) -> Cell | None:
        cell = text_cell(written.strip())
        return cell if cell.is_filled else None

    try:
        for number, fields in enumerate(rows, 1):
            read = enumerate(map(filled, fields if any(fields) else ()))
            cells = {column: cell for column, cell in read if cell}
            room.add_row(sheet, number, cells)
            if cells:
                sheet.widths[number] = len(fields)
    except (csv.Error, ValueError):
        raise Refused([Problem("bad_csv", line=number + 1, in_table=True)]) from None
    return sheet


def _fit(text: str, delimiter: str) -> tuple[int, int]:
    """How many of the first rows it cuts into the same number of fields, and that number."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        rows = csv.reader(io.StringIO(text[:MAX_LINE]), delimiter=delimiter, skipinitialspace=True)
        widths.update(len(fields) for fields in islice(rows, 200) if len(fields) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def text_cell(written: str) -> Cell:
    """Read a cell that was saved as text, without the guards that exports add."""
    if written.startswith(("'", "=")) and (guarded := _GUARDED.fullmatch(written)):
        return Cell((guarded[1] or guarded[2]).strip())
    if written.startswith("#") and re.fullmatch(r"#(N/A|NAME\?|[A-Z/0]+!|#+)", written):
        return Cell(written, "error")
    return Cell(written)
