"""Finding the header in a sheet, and telling its rows of data from all that surrounds them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice

from ledger.domain.parsing import printable, quoted
from ledger.intake.submission import Place, TablePlace
from ledger.intake.tables.headings import (
    SCALES,
    Column,
    Vocabulary,
    folded,
    scale_of,
)
from ledger.intake.tables.row_kinds import FIGURE, REMARK, RowKind, enter_section, kind_of
from ledger.intake.tables.sheet import MAX_CELLS, Cells, Sheet, letters
from ledger.problems import Problem, problem, refusal

HEADER_WITHIN = 50
_UNIT = r"(?:人民币)?(?:百万|千万|千|万|亿)?[股份元]"
_DECLARED_UNITS = re.compile(rf"单位[:为均是]*({_UNIT}(?:[,、;/]{_UNIT})*)|\(({_UNIT})\)")


@dataclass(slots=True)
class Row:
    number: int
    kind: RowKind
    cells: Cells
    label: str = ""  # what marks it as other than data
    section: str = ""
    shared: frozenset[int] = frozenset()  # columns whose cell is merged with the row above


@dataclass
class Table:
    file: str
    sheet: Sheet
    vocabulary: Vocabulary
    header: int  # the last row of the header
    headings: dict[int, str]
    columns: dict[int, Column]
    titles: list[str]
    rows: list[Row] = field(default_factory=list)
    units: dict[str, Fraction] = field(default_factory=dict)  # from 单位：万股, by shares or money
    problems: list[Problem] = field(default_factory=list)

    def place(self, row: int | None = None, headings: dict[str, str] | None = None) -> Place:
        name = self.sheet.name and printable(self.sheet.name)
        return Place(self.file, row, table=TablePlace(name, headings or {}))

    def fault(self, found: Problem, row: int | None = None, column: int | None = None) -> None:
        where = {found.field or "": self.heading(column)} if column is not None else None
        self.problems.append(self.place(row, where).locate(found))

    def heading(self, column: int) -> str:
        return printable(self.headings.get(column, letters(column)))[:60]

    def having(self, *names: str) -> list[int]:
        return [index for index, column in self.columns.items() if column.field in names]


def find_table(file: str, sheet: Sheet, vocabulary: Vocabulary) -> Table | None:
    """The header is the first row to name two fields and hold no figure, or failing that, one."""
    top = list(islice(sorted(sheet.rows), HEADER_WITHIN))
    scores = {number: _fields_named(sheet.rows[number], vocabulary) for number in top}
    first = next((n for least in (2, 1) for n in top if scores[n] >= least), None)
    if first is None:
        return None
    upper, lower = sheet.rows[first], sheet.rows.get(first + 1, {})
    two_rows = _continues_header(upper, lower, vocabulary)
    pairs = dict(_paired(upper, lower if two_rows else {}))
    table = Table(
        file,
        sheet,
        vocabulary,
        first + two_rows,
        {index: " ".join(" ".join(reversed(pair)).split()) for index, pair in pairs.items()},
        {index: found for index, pair in pairs.items() if (found := vocabulary.column(*pair))},
        [" ".join(cell.text for cell in sheet.rows[n].values()) for n in top if n < first],
    )
    _choose_columns(table)
    _sort_rows(table, [upper, lower] if two_rows else [upper])
    _read_units(table)
    return table


def _fields_named(cells: Cells, vocabulary: Vocabulary) -> int:
    columns = [vocabulary.column(cell.text) for cell in cells.values()]
    pairs = zip(cells.values(), columns, strict=True)
    if any(
        not column and FIGURE.fullmatch(cell.text) and len(cell.text) != 4 for cell, column in pairs
    ):
        return 0  # such as 日期 | 2024-06-21 above the table; four digits may head a year's column
    return sum(column is not None for column in columns)


def _continues_header(upper: Cells, lower: Cells, vocabulary: Vocabulary) -> bool:
    if not lower or min(upper) in lower:
        return False
    texts = [folded(cell.text) for cell in lower.values()]
    if any(FIGURE.fullmatch(text) and not vocabulary.column(text) for text in texts):
        return False
    named = [bool(scale_of(text.strip("()")) or vocabulary.column(text)) for text in texts]
    under_person = [
        (c := vocabulary.column(upper[i].text)) and c.field in ("participant", "name")
        for i in lower
        if i in upper
    ]
    return any(named) and not any(under_person)


def _paired(upper: Cells, lower: Cells) -> Iterator[tuple[int, tuple[str, str]]]:
    above = ""
    for index in sorted(upper.keys() | lower.keys()):
        above = upper[index].text if index in upper else above
        if index not in lower:
            yield index, (above, "")
            above = ""
        else:
            yield index, (lower[index].text, above)


def _choose_columns(table: Table) -> None:
    rivals: dict[tuple[str, str | None], list[int]] = defaultdict(list)
    for index, column in table.columns.items():
        rivals[column.field, column.key].append(index)
    for (name, _), indexes in rivals.items():
        kept = [index for index in indexes if not table.columns[index].weak] or indexes[:1]
        for index in set(indexes) - set(kept):
            del table.columns[index]
        columns = [table.columns[index] for index in kept]
        distinct = {(c.instruments, c.year) for c in columns if c.spreads}
        if len(kept) > 1 and len(distinct) < len(kept):
            headings = [quoted(column.heading) for column in columns]
            table.fault(problem("column_twice", name, headings=headings), table.header)


def _sort_rows(table: Table, header: list[Cells]) -> None:
    sheet, section, in_notes = table.sheet, "", False
    outline: dict[str, str] = {}
    merged, people = _merged_down(sheet), table.having("participant", "name")
    for number in sorted(sheet.rows):
        own = sheet.rows[number]
        if number <= table.header or own in header:  # a header may be repeated on each page
            continue
        kind, label = kind_of(table.columns, own, people, in_notes)
        if kind is None:
            continue
        in_notes = kind == "remark" and (in_notes or bool(REMARK.match(folded(label))))
        if kind == "section":
            section = enter_section(outline, label)
        shared = merged.get(number, {}) if kind == "data" else {}
        table.rows.append(
            Row(number, kind, shared | own, label, section, frozenset(shared.keys() - own.keys()))
        )


def _merged_down(sheet: Sheet) -> dict[int, Cells]:
    filled: dict[int, Cells] = defaultdict(dict)
    last, room = max(sheet.rows), MAX_CELLS
    for top, left, bottom in sheet.merges:
        if cell := sheet.rows.get(top, {}).get(left):
            below = range(top + 1, min(bottom, last) + 1)
            if (room := room - len(below)) < 0:
                raise refusal("too_many_cells", limit=MAX_CELLS)
            for number in below:
                if number in sheet.rows:
                    filled[number][left] = cell
    return filled


def _read_units(table: Table) -> None:
    remarks = [row.label for row in table.rows if row.kind in ("remark", "section")]
    declared: dict[str, set[int]] = defaultdict(set)
    for text in table.titles + [text for text in remarks if "单位" in text]:
        phrases = " ".join(map("".join, _DECLARED_UNITS.findall(folded(text[:1000]))))
        for multiple, unit in re.findall(
            "(百万|千万|千|万|亿|)([股份元])", phrases.replace("元/股", "")
        ):
            declared["money" if unit == "元" else "shares"].add(SCALES[multiple])
    for measure, scales in declared.items():
        table.units[measure] = Fraction(max(scales))
        if len(scales) > 1:
            table.fault(problem("units_differ"))
