"""Whether a sheet is a table of entries: of which type, and with every field that it needs."""

import re
from collections.abc import Collection, Mapping

from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.parsing import BadValue, quoted
from ledger.intake.entries import closest, entry_model
from ledger.intake.flat import flat_fields
from ledger.intake.submission import Place, TablePlace
from ledger.intake.tables.headings import Vocabulary, vocabulary
from ledger.intake.tables.known import meant
from ledger.intake.tables.layout import HEADER_WITHIN, Table, find_table
from ledger.intake.tables.sheet import Sheet
from ledger.intake.tables.values import stated_value
from ledger.language import LANGUAGES, label
from ledger.problems import Problem, Refused, problem, refusal

ROW_TYPES = tuple(name for name, declared in ENTRY_TYPES.items() if declared.fits_a_row)
_MARK = re.compile(r"\[type=(\w+)\]")


def type_mark(entry_type: str) -> str:
    """Put in a title above the header, it spares the user `--type`."""
    return f"[type={entry_type}]"


def row_type(written: str) -> str:
    name = meant(written.strip().replace("-", "_"), ENTRY_TYPES)
    if isinstance(unknown := entry_model(name), Problem):
        raise Refused([unknown])
    if name not in ROW_TYPES:
        raise refusal("not_a_row_type", "type", value=quoted(name))
    return name


def entry_table(
    file: str, sheet: Sheet, entry_type: str | None, fill: Mapping[str, str]
) -> tuple[Table, dict[str, str]]:
    """The table, and the values that hold for all its rows."""
    table = headed_table(file, sheet, vocabulary(*[entry_type] if entry_type else ROW_TYPES))
    marked = next((row_type(m[1]) for title in table.titles if (m := _MARK.search(title))), None)
    if marked and entry_type and marked != entry_type:
        raise _at(table, [problem("other_template", marked=marked, asked=entry_type)])
    entry_type = entry_type or marked
    types = [entry_type] if entry_type else _types_in(table)
    if table.vocabulary is not (own := vocabulary(*types)):
        table = headed_table(file, sheet, own)
    stated = _stated(fill, own) | ({"type": entry_type} if entry_type else {})
    needed = [
        name
        for name in flat_fields(types[0])
        if all(name in flat_fields(kind) and flat_fields(kind)[name].required for kind in types)
    ]
    require(table, [name for name in needed if name not in stated])
    return table, stated


def headed_table(file: str, sheet: Sheet, words: Vocabulary) -> Table:
    if table := find_table(file, sheet, words):
        return table
    usual = [name for name, kind in words.fields.items() if kind.required][:6]
    examples = ["/".join(label(name, language) for language in LANGUAGES) for name in usual]
    found = problem("no_header", rows=HEADER_WITHIN, headings=examples)
    raise Refused([Place(file, table=TablePlace(sheet.name, {})).locate(found)])


def require(table: Table, names: Collection[str]) -> None:
    given = {column.field for column in table.columns.values()}
    if "name" in given:
        given.add("participant")
    by_section = any(row.kind == "section" for row in table.rows)
    if "instrument" in given or by_section or any(c.instruments for c in table.columns.values()):
        given.add("part")
    if any(column.year for column in table.columns.values()):
        given.add("year")
    unused = [quoted(table.heading(i)) for i in table.headings if i not in table.columns]
    missing = [
        problem("missing_column", name, name=name, heading=label(name, "zh"), unused=unused)
        for name in names
        if name not in given
    ]
    if missing:
        raise _at(table, missing)


def _at(table: Table, problems: list[Problem]) -> Refused:
    return Refused(map(table.place(table.header).locate, problems))


def _types_in(table: Table) -> list[str]:
    rows = [row.cells for row in table.rows if row.kind == "data"]
    written = {cells[i].text for i in table.having("type") for cells in rows if i in cells}
    if types := sorted({meant(text, ROW_TYPES) for text in written} & set(ROW_TYPES)):
        return types
    for text in sorted(written):
        return [row_type(text)]
    raise _at(table, [problem("type_needed")])


def _stated(fill: Mapping[str, str], words: Vocabulary) -> dict[str, str]:
    stated, problems = {}, []
    for written, text in fill.items():
        column = words.column(written)
        if column is None or column.key or column.scale or column.field in ("holders", "type"):
            known = words.fields.keys() - {"holders", "type"}
            problems.append(
                problem("unknown_field", quoted(written)[1:-1], closest=closest(written, known))
            )
        elif column.field in stated:
            problems.append(problem("listed_twice", column.field))
        else:
            try:
                value = stated_value(column.field, words.fields[column.field], text)
                if not value:
                    raise BadValue("empty_value", text)
                stated[column.field] = value
            except BadValue as bad:
                problems.append(bad.at(column.field))
    if problems:
        raise Refused(problems)
    return stated
