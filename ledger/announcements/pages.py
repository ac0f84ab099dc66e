"""Undoing what pages did to the text: headers, page numbers, the contents and broken tables."""

import re
from collections import Counter

from ledger.announcements.formats.content import Cell, Content, Grid
from ledger.announcements.spelling import plain, tidied

_PAGE_NUMBER = re.compile(r"-?\d{1,3}-?|\d{1,3}/\d{1,3}|第\d{1,3}页[，/]?(共\d{1,3}页)?")
_CONTENTS = re.compile(r"(\.{2}|…|·{3})[\d ]{0,4}$|^第.{1,3}章.{2,40}[^\d]\d{1,3}$")
_HEADER = re.compile(
    r"[^。;:，]{0,40}(公司|股份|集团)[^。;:，]{0,40}草案[^。;:，]{0,12}|(证券|股票)代码:.{0,60}"
)
_COVER = 6
_FIRST_COLUMN = re.compile(r"第.{1,2}(个|期|次|批)")


def without_page_breaks(content: Content) -> Content:
    """Tidy every text, keep one copy of each page header, and join the pieces of each table."""
    items = [_tidied(item) for item in content]
    counts = Counter(item for item in items if isinstance(item, str))
    headers: set[str] = set()
    kept: Content = []
    for item in items:
        if not item:
            continue
        if isinstance(item, str):
            text = plain(item)
            if item in headers or _PAGE_NUMBER.fullmatch(text) or _CONTENTS.search(text[-60:]):
                continue
            if counts[item] > 2 and _HEADER.fullmatch(text):
                headers.add(item)
                if len(kept) > _COVER:
                    kept[:0] = [item] * ("代码" in item)
                    continue
        elif kept and not isinstance(kept[-1], str) and _joined(kept[-1], item):
            continue
        kept.append(item)
    return [_as_line(item) for item in kept]


def _as_line(item: str | Grid) -> str | Grid:
    """Take a lone row for a line that was spread out to fill its width."""
    if isinstance(item, str) or len(item) > 1:
        return item
    line = "".join(_texts(item[0]))
    return item if re.search("个月|比例|目标|考核", line) else line


def _tidied(item: str | Grid) -> str | Grid:
    if isinstance(item, str):
        return tidied(item)
    for cell in {cell for row in item for cell in row}:
        cell.text = tidied(cell.text)
    rows = [row for row in item if any(c.text for c in row) and not row[0].text.endswith("..")]
    if len(rows) == 1 and _HEADER.fullmatch(plain(line := "".join(_texts(rows[0])))):
        return line
    width = max(map(len, rows), default=0)
    return [row + [Cell("") for _ in range(width - len(row))] for row in rows]


def _texts(row: list[Cell]) -> list[str]:
    return [cell.text for cell in dict.fromkeys(row)]


def _joined(table: Grid, piece: Grid) -> bool:
    """Add a piece to the table before it, if it has the same columns."""
    width = len(table[0])
    if len(piece[0]) != width:
        return False
    repeated = 0
    while repeated < min(len(piece), len(table), 3):
        if _texts(piece[repeated]) != _texts(table[repeated]):
            break
        repeated += 1
    rows = piece[repeated:]
    if rows and _is_rest_of(rows[0], table[-1]):
        for above, cell in dict(zip(table[-1], rows[0], strict=True)).items():
            above.text += cell.text
        merged = dict(zip(rows[0], table[-1], strict=True))
        rows = [[merged.get(cell, cell) for cell in row] for row in rows[1:]]
    table += rows
    return True


def _is_rest_of(row: list[Cell], above: list[Cell]) -> bool:
    """Tell the lower half of a row that a page has cut through from a row of its own."""
    top, bottom = above[0].text, row[0].text
    if top and "期" not in top[-1] and re.fullmatch("[^第]*第[^第期]{2,9}期", top + bottom):
        return True
    if all(cell.text for cell in row) or any(_FIRST_COLUMN.match(cell.text) for cell in row):
        return False
    pairs = [(top.text, cell.text) for top, cell in zip(above, row, strict=True) if cell.text]
    if any(re.fullmatch(r"[\d.,%]+", text) and top for top, text in pairs):
        return False
    return not row[0].text or len(row[0].text) < 4 < len(above[0].text)
