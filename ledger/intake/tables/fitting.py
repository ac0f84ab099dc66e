"""Whether a sheet is a table of entries: of which type, and with every field that it needs."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache

from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.parsing import BadValue, quoted
from ledger.intake.entries import closest, entry_model
from ledger.intake.flat import flat_fields
from ledger.intake.readings import TableRefused
from ledger.intake.submission import Place, TablePlace
from ledger.intake.tables.choices import Choices
from ledger.intake.tables.header import HEADER_WITHIN
from ledger.intake.tables.headings import Vocabulary, vocabulary
from ledger.intake.tables.known import meant
from ledger.intake.tables.layout import find_table
from ledger.intake.tables.report import reading_of
from ledger.intake.tables.sheet import Sheet
from ledger.intake.tables.table import Table
from ledger.intake.tables.values import stated_value
from ledger.language import LANGUAGES, label
from ledger.problems import Problem, Refused, problem, refusal

ROW_TYPES = tuple(name for name, declared in ENTRY_TYPES.items() if declared.fits_a_row)


def type_mark(entry_type: str) -> str:
    """Put in a title above the header, it spares the user `--type`."""
    return f"[type={entry_type}]"


@lru_cache(128)
def row_type(written: str) -> str:
    name = meant(written.strip().replace("-", "_"), ENTRY_TYPES)
    if isinstance(unknown := entry_model(name), Problem):
        raise Refused([unknown])
    if name not in ROW_TYPES:
        raise refusal("not_a_row_type", "type", value=quoted(name))
    return name


def entry_table(
    file: str,
    sheet: Sheet,
    entry_type: str | None,
    fill: Mapping[str, str],
    choices: Choices | None = None,
    earlier: Table | None = None,
) -> tuple[Table, dict[str, str]]:
    """Return the table, and the values that hold for all its rows."""
    choices, words = choices or Choices(), vocabulary(*[entry_type] if entry_type else ROW_TYPES)
    table = headed_table(file, sheet, words, choices, earlier)
    marked = table.marked_type and row_type(table.marked_type)
    if marked and entry_type and marked != entry_type:
        raise _at(table, [problem("other_template", marked=marked, asked=entry_type)])
    entry_type = entry_type or marked
    types = [entry_type] if entry_type else _types_in(table)
    if table.vocabulary is not (own := vocabulary(*types)):
        table = headed_table(file, sheet, own, choices, earlier)
    stated = _stated(fill, own) | ({"type": entry_type} if entry_type else {})
    needed = [
        name
        for name in flat_fields(types[0])
        if all(name in flat_fields(kind) and flat_fields(kind)[name].required for kind in types)
    ]
    if types == ["rating"] and not table.having("score") and "score" not in stated:
        needed.append("grade")
    require(table, [name for name in needed if name not in stated])
    return table, stated


def headed_table(
    file: str, sheet: Sheet, words: Vocabulary, choices: Choices, earlier: Table | None
) -> Table:
    table = find_table(file, sheet, words, choices, earlier)
    if table and (table.columns or table.problems):
        return table
    usual = [name for name, kind in words.fields.items() if kind.required][:6]
    examples = ["/".join(label(name, language) for language in LANGUAGES) for name in usual]
    found = problem("no_header", rows=HEADER_WITHIN, headings=examples)
    found = Place(file, table=TablePlace(sheet.name, {})).locate(found)
    raise TableRefused([found], [reading_of(table)] if table else [])


def unused_choices(tables: Sequence[Table], choices: Choices) -> Iterator[Problem]:
    """Yield a problem for each choice that names no column of any table."""
    used = {key for table in tables for key in table.keys_used}
    headings = [table.lettered(index) for table in tables[:1] for index in table.headings]
    for name, given in (("columns", choices.columns), ("units", choices.units)):
        for key in sorted(given.keys() - used):
            yield problem("no_such_column", name, value=quoted(key), headings=headings)


def require(table: Table, names: Collection[str]) -> None:
    given = {column.field for column in table.columns.values()}
    if "name" in given:
        given.add("participant")
    by_section = any(row.sections for row in table.rows)
    if "instrument" in given or by_section or any(c.instruments for c in table.columns.values()):
        given.add("part")
    if any(column.year for column in table.columns.values()):
        given.add("year")
    # A column that is being asked about is not missing, and its sheet is one that fits.
    given.update(found.field or "" for found in table.problems)
    unused = [quoted(table.heading(i)) for i in table.headings if i not in table.columns]
    missing = [
        problem("missing_column", name, name=name, heading=label(name, "zh"), unused=unused)
        for name in names
        if name not in given
    ]
    if missing:
        raise _at(table, [*unused_choices([table], table.choices), *missing])


def _at(table: Table, problems: list[Problem]) -> Refused:
    located = map(table.place(table.header).locate, problems)
    return TableRefused([*table.problems, *located], [reading_of(table)])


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
