"""Finding a table's header, which may take up to three rows."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ledger.intake.tables.headings import Vocabulary, folded, is_another_figure
from ledger.intake.tables.row_kinds import FIGURE, is_footer, is_total, is_wording
from ledger.intake.tables.sheet import Cells, Sheet
from ledger.intake.tables.unit_words import unit_of

HEADER_WITHIN = 50
PEOPLE = ("participant", "name")
_MOST_ROWS = 3


class Header(NamedTuple):
    rows: list[int]
    paths: dict[int, list[str]]  # each column's headings, the topmost first

    @property
    def headings(self) -> dict[int, str]:
        return {index: " ".join(" ".join(path).split()) for index, path in self.paths.items()}


def first_header_row(
    sheet: Sheet, top: Sequence[int], words: Vocabulary, chosen: Collection[str]
) -> int | None:
    """Return the first row to name two fields and hold no figure, or failing that, one."""
    scores = {number: _fields_named(sheet.rows[number], words, chosen) for number in top}
    return next((n for least in (2, 1) for n in top if scores[n] >= least), None)


def likeliest_header_row(sheet: Sheet, top: Sequence[int]) -> int | None:
    """Return the first of the widest rows of words, for a header in which nothing is known."""
    worded = [n for n in top if not any(FIGURE.fullmatch(c.text) for c in sheet.rows[n].values())]
    return max(worded, key=lambda number: len(sheet.rows[number]), default=None)


def is_header(cells: Cells, words: Vocabulary) -> bool:
    """Tell whether a row among the data heads another table."""
    texts = [cell.text for cell in cells.values()]
    return (
        any(heads_people(text, words) for text in texts)
        and _fields_named(cells, words, ()) >= 2
        and not is_footer(texts)
    )


def heads_people(text: str, words: Vocabulary) -> bool:
    """Tell whether the text is a heading for ids or names."""
    return is_wording(text) and words.words.get(folded(text), ("",))[0] in PEOPLE


def _fields_named(cells: Cells, words: Vocabulary, chosen: Collection[str]) -> int:
    texts = [cell.text for cell in cells.values()]
    named = [bool(words.column(text)) or folded(text[:200]) in chosen for text in texts]
    if len(texts) == 2 and texts[1].isdigit() and (first := words.column(texts[0])):
        return 2 * (first.field in PEOPLE and named[1])  # 考核年度 | 2024 is a form above the table
    for text, is_named in zip(texts, named, strict=True):
        if not is_named and FIGURE.fullmatch(text) and len(text) != 4:
            return 0  # as 日期 | 2024-06-21 above the table; four digits may head a year's column
    # 计划：| P2024 | 日期：| 见附件 is a form above the table.
    return 0 if all(t.endswith((":", "：")) for t in texts[::2]) and len(texts) > 3 else sum(named)


def header_at(sheet: Sheet, first: int, words: Vocabulary, start: int) -> Header:
    """Return the header that includes row `first`, and no row before `start`."""
    rows = [first]
    while len(rows) < _MOST_ROWS and rows[0] > start and _spans(sheet, rows[0] - 1, words):
        rows.insert(0, rows[0] - 1)
    while len(rows) < _MOST_ROWS and _continues(sheet, rows, words):
        rows.append(rows[-1] + 1)
    return Header(rows, _paths(sheet, rows))


def _spans(sheet: Sheet, number: int, words: Vocabulary) -> bool:
    """Tell whether the row holds headings over those of the next row, and is no title."""
    upper, lower = sheet.rows.get(number, {}), sheet.rows[number + 1]
    texts = [cell.text for cell in upper.values()]
    if not upper or any(re.search("[:：]", t) or FIGURE.fullmatch(t) for t in texts):
        return False
    if any(m.top == number < m.bottom and m.left in upper for m in sheet.merges):
        return len(upper) > 1
    if len(upper) > 1 and any(i not in lower and words.column(c.text) for i, c in upper.items()):
        return True
    return any(
        index > min(lower) and index in lower and _qualifies(cell.text, lower[index].text, words)
        for index, cell in upper.items()
    )


def _qualifies(above: str, heading: str, words: Vocabulary) -> bool:
    """Tell whether the words above change a heading's meaning, as 已行权 does that of 数量."""
    alone, joined = words.column(heading), words.column(above + heading)
    if joined and joined.spreads:
        return True
    return bool(alone) and len(above) <= 8 and is_another_figure(folded(above))


def _continues(sheet: Sheet, rows: list[int], words: Vocabulary) -> bool:
    lower = sheet.rows.get(rows[-1] + 1, {})
    upper = {index: cell for number in rows for index, cell in sheet.rows[number].items()}
    if not lower or any(c.kind == "date" for c in lower.values()):
        return False
    named = {index: words.column(cell.text) for index, cell in lower.items()}
    own = {index: words.column(cell.text) for index, cell in upper.items()}
    people = {index for index, column in own.items() if column and column.field in PEOPLE}
    figures = [i for i, cell in lower.items() if FIGURE.fullmatch(cell.text) and not named[i]]
    if under_people := people & lower.keys():  # 工号 | 姓名 under 激励对象, or a second language
        return not figures and all((c := named[i]) and c.field in PEOPLE for i in under_people)
    if min(upper) in lower or (figures and is_total(lower[min(lower)].text)):
        return False
    if any(m.top in rows and m.bottom > rows[-1] and m.left in upper for m in sheet.merges):
        return True
    if len(lower) > 1 and lower.keys() - upper.keys() and (people or not figures):
        return True  # one heading stands over several columns
    units = [unit_of(folded(cell.text).strip("()")) for cell in lower.values()]
    qualifiers = [own.get(i) and is_another_figure(folded(c.text)) for i, c in lower.items()]
    return not figures and any([*named.values(), *units, *qualifiers])


def _paths(sheet: Sheet, rows: list[int]) -> dict[int, list[str]]:
    """A heading reaches as far as it is merged; with no merges, to the next one in its row."""
    columns = sorted({index for number in rows for index in sheet.rows[number]})
    ends = {(m.top, m.left): m.right for m in sheet.merges if m.top in rows}
    paths: dict[int, list[str]] = {index: [] for index in columns}
    for depth, number in enumerate(rows):
        cells, spanning = sheet.rows[number], None
        below = {index for lower in rows[depth + 1 :] for index in sheet.rows[lower]}
        above = {index: list(path) for index, path in paths.items()}
        for index in columns:
            if index in cells:
                spanning = index
            elif spanning is not None and not (
                index in below
                and spanning in below
                and above[index] == above[spanning]
                and index <= ends.get((number, spanning), spanning if ends else index)
            ):
                spanning = None
            if spanning is not None:
                paths[index].append(cells[spanning].text)
    return paths
