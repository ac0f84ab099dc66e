"""Finding a table in a sheet, and telling its rows of data from all that surrounds them."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import PurePath

from ledger.intake.readings import FieldSource
from ledger.intake.tables.choices import AUTO, Choices, Layout
from ledger.intake.tables.columns import name_columns, settle_rivals
from ledger.intake.tables.header import (
    HEADER_WITHIN,
    PEOPLE,
    Header,
    first_header_row,
    header_at,
    heads_people,
    is_header,
    likeliest_header_row,
)
from ledger.intake.tables.headings import Vocabulary, folded
from ledger.intake.tables.row_kinds import (
    RowKind,
    enter_section,
    is_section,
    kind_of,
    may_mark,
    opens_notes,
)
from ledger.intake.tables.sheet import MAX_CELLS, REMEMBERED, Cell, Cells, Sheet, letters
from ledger.intake.tables.table import Row, Table
from ledger.intake.tables.units import settle_units, stated_units, statements_in
from ledger.problems import refusal

Chosen = dict[int, tuple[str, FieldSource]]


def find_table(
    file: str, sheet: Sheet, words: Vocabulary, choices: Choices, earlier: Table | None = None
) -> Table | None:
    """Return the sheet's first table, or the one below `earlier`; None if no row could head one."""
    start = earlier.next_at or 0 if earlier else 0
    numbers = sorted(number for number in sheet.rows if number >= start)
    if (header := _header(sheet, numbers, words, choices, is_first=earlier is None)) is None:
        return None

    def read(saved: Layout | None) -> Table:
        above = [n for n in numbers[:HEADER_WITHIN] if n < header.rows[0] and not choices.skips(n)]
        titles = {number: [cell.text for cell in sheet.rows[number].values()] for number in above}
        table = Table(
            file, sheet, words, choices, header.rows[-1], header.headings, titles, earlier
        )
        fields = _chosen(table, header, choices.columns, saved.columns if saved else {})
        units = _chosen(table, header, choices.units, saved.units if saved else {})
        name_columns(table, header, fields)
        _sort_rows(table, header, numbers)
        settle_rivals(table)
        statements = statements_in(table)
        settle_units(table, statements, units)
        table.layout = Layout(
            words.purpose,
            header.rows[0],
            _by_letter(header),
            stated_units(statements),
            *({letters(i): text for i, (text, _) in own.items()} for own in (fields, units)),
        )
        return table

    for saved in _saved_for(header, words, choices):
        if (table := read(saved)).layout and saved.is_like(table.layout):
            return table
    return read(None)


def _header(
    sheet: Sheet, numbers: list[int], words: Vocabulary, choices: Choices, *, is_first: bool
) -> Header | None:
    if is_first and (row := choices.header_row):
        return header_at(sheet, row, words, row) if row in sheet.rows else None
    top = [number for number in numbers[:HEADER_WITHIN] if not choices.skips(number)]
    for row in sorted({saved.header_row for saved in choices.saved} & set(top)) if is_first else ():
        if _saved_for(header := header_at(sheet, row, words, row), words, choices):
            return header
    chosen = {folded(key) for key in choices.columns if not key.isascii() or len(key) > 3}
    first = first_header_row(sheet, top, words, chosen) or likeliest_header_row(sheet, top)
    return header_at(sheet, first, words, top[0]) if first else None


def _by_letter(header: Header) -> dict[str, str]:
    return {letters(index): folded(heading) for index, heading in header.headings.items()}


def _saved_for(header: Header, words: Vocabulary, choices: Choices) -> list[Layout]:
    wanted = (words.purpose, _by_letter(header))
    return [saved for saved in choices.saved if (saved.purpose, saved.headings) == wanted]


def _chosen(
    table: Table, header: Header, given: Mapping[str, str], saved: Mapping[str, str]
) -> Chosen:
    """Return the choices that are for this table's columns. One given now outranks one saved."""
    filled = {*header.paths}
    if given or saved:
        filled.update(index for cells in table.sheet.rows.values() for index in cells)
    by_letter = {letters(index): index for index in filled}
    found: Chosen = {by_letter[k]: (v, "layout") for k, v in saved.items() if k in by_letter}
    cells = {f"{letter}{row}": i for letter, i in by_letter.items() for row in header.rows}
    for key, value in given.items():
        name = key.removeprefix(f"{PurePath(table.file).name}!").removeprefix(f"{table.file}!")
        at = (by_letter | cells).get(name.strip().upper())
        named = [i for i, heading in table.headings.items() if folded(heading) == folded(name)]
        for index in named if at is None else [at]:
            table.keys_used.add(key)
            found[index] = (value.strip(), "choice")
    return {index: choice for index, choice in found.items() if choice[0] != AUTO}


class _OrdinaryCells:
    """Tells cells that could neither head a table nor mark a row. A long list repeats them."""

    def __init__(self, words: Vocabulary) -> None:
        self._words = words
        self._ordinary: set[Cell] = set()
        self._others: set[Cell] = set()

    def has_all(self, cells: Cells) -> bool:
        if self._ordinary.issuperset(own := cells.values()):
            return True
        if not self._others.isdisjoint(own):
            return False
        for cell in own:
            if cell in self._ordinary:
                continue
            if may_mark(cell.text) or heads_people(cell.text, self._words):
                self._others.add(cell)
                return False
            if len(self._ordinary) < REMEMBERED:
                self._ordinary.add(cell)
        return True


def _sort_rows(table: Table, header: Header, numbers: list[int]) -> None:
    sheet, in_notes, people = table.sheet, False, table.having(*PEOPLE)
    table.outline = dict(table.earlier.outline) if table.earlier else {}
    for texts in table.titles.values():
        if is_section(texts[0]):
            enter_section(table.outline, texts[0])
    sections, merged = tuple(table.outline.values()), _merged_down(sheet)
    repeated = [sheet.rows[number] for number in header.rows]
    skips, used = table.choices.skip_rows, table.columns.keys()
    ordinary = _OrdinaryCells(table.vocabulary)
    for number in numbers:
        own = sheet.rows[number]
        if number <= table.header or own in repeated:  # a header may be repeated on each page
            continue
        if skips and table.choices.skips(number):
            table.rows.append(Row(number, "skipped", own, own[min(own)].text, sections))
            continue
        kind: RowKind | None
        if len(own) > 1 and not used.isdisjoint(own) and ordinary.has_all(own):
            kind, label = "data", ""
        elif people and is_header(own, table.vocabulary):
            _end_before(table, number)
            return
        else:
            kind, label = kind_of(table.columns, own, people, in_notes)
        if kind == "data" and len(own) == 1 and _heads_a_table(table, number, repeated):
            kind, label = "section", own[min(own)].text
        elif kind == "data" and not table.rows and _numbers_the_columns(own):
            kind, label = "remark", ""
        if kind is None:
            continue
        if kind == "remark" and in_notes and is_section(label) and len(label) < 30:
            kind = "section"  # a note under one section does not swallow the next
        in_notes = kind == "remark" and (in_notes or opens_notes(label))
        if kind == "section":
            enter_section(table.outline, label)
            sections = tuple(table.outline.values())
        shared = merged.get(number, {}) if kind == "data" else {}
        cells, borrowed = (shared | own, tuple(shared.keys() - own)) if shared else (own, ())
        table.rows.append(Row(number, kind, cells, label, sections, borrowed))


def _heads_a_table(table: Table, number: int, repeated: list[Cells]) -> bool:
    """Tell whether a lone cell is a title, by the header under it and by being too long a name."""
    (cell,) = table.sheet.rows[number].values()
    below = table.sheet.rows.get(number + 1) or table.sheet.rows.get(number + 2) or {}
    is_worded = len(cell.text) > 4 and not cell.text.isascii()
    return is_worded and (below in repeated or is_header(below, table.vocabulary))


def _numbers_the_columns(cells: Cells) -> bool:
    """Official forms number their columns in a row under the header."""
    texts = [folded(cell.text).strip("()") for cell in cells.values()]
    return len(texts) > 3 and texts == [str(at) for at in range(1, len(texts) + 1)]


def _end_before(table: Table, header_row: int) -> None:
    """Leave the titles that stand over the next header to the next table."""
    table.next_at = header_row
    while table.rows and _is_title(table.rows[-1]):
        table.next_at = table.rows.pop().number


def _is_title(row: Row) -> bool:
    is_note = folded(row.label).startswith(("注", "附注", "说明", "备注", "note"))
    return row.kind == "section" or (row.kind == "remark" and not is_note)


def _merged_down(sheet: Sheet) -> dict[int, Cells]:
    filled: dict[int, Cells] = defaultdict(dict)
    last, room = max(sheet.rows), MAX_CELLS
    for top, left, bottom, _ in sheet.merges:
        if cell := sheet.rows.get(top, {}).get(left):
            below = range(top + 1, min(bottom, last) + 1)
            if (room := room - len(below)) < 0:
                raise refusal("too_many_cells", limit=MAX_CELLS)
            for number in below:
                if number in sheet.rows:
                    filled[number][left] = cell
    return filled
