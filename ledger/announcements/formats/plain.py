"""Lines of Markdown or text, in which a table's cells are parted by bars, tabs or wide gaps."""

import re
from collections.abc import Iterable

from ledger.announcements.formats.content import Content, Room

_WIDEST = 40
_RULE = re.compile(r"[\s|:+=\-─━┼├┤┌┐└┘┬┴]+")
_MARKS = re.compile(r"^\s*(?:#{1,6}|>|[-*•●·](?=\s))|\*\*|!\[[^\[\]]{0,200}\]\([^()]{0,500}\)")
_LABEL = re.compile(r"\s*[(（第]?[\d一二三四五六七八九十]{1,3}[)）、.．章节条]\s*|\s*[①-⑳]\s*")


def read_lines(lines: Iterable[str], room: Room) -> Content:
    content: Content = []
    rows: list[list[str]] = []
    for line in [*lines, ""]:
        if line.strip() and _RULE.fullmatch(line):
            continue
        line = _MARKS.sub("", line)
        if len(cells := _cells(line)) > 1:
            rows.append(cells)
            continue
        if rows:
            content.append(room.grid([(text, 1, 1) for text in row] for row in _aligned(rows)))
            rows = []
        if line.strip():
            content.append(line)
    return content


def _aligned(rows: list[list[str]]) -> list[list[str]]:
    """Fill out short rows from the left, where a cell that is merged downwards leaves no trace."""
    width = min(max(map(len, rows)), _WIDEST)
    return [rows[0], *([""] * (width - len(row)) + row for row in rows[1:])]


def _cells(line: str) -> list[str]:
    bare = line.strip().replace("│", "|")
    if bare.count("|") > 1 or " | " in bare:
        return bare.removeprefix("|").removesuffix("|").split("|")
    cells = line.split("\t") if "\t" in line else re.split(r"[ \u3000]{2,}", bare)
    filled = [cell for cell in cells if cell.strip()]
    # A tab also indents a paragraph, and follows its number.
    if not filled or _LABEL.fullmatch(filled[0]):
        return [line]
    return cells if len(filled) > 1 or line.endswith("\t") else [line]
