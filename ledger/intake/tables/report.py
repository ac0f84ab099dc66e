"""Describing how a table was read."""

from collections.abc import Iterable
from contextlib import suppress

from ledger.domain.arithmetic import plain
from ledger.domain.parsing import BadValue, printable
from ledger.intake.readings import ColumnReading, RoleSuggestion, TableReading
from ledger.intake.tables.sheet import letters
from ledger.intake.tables.table import Row, Table
from ledger.intake.tables.values import cell_value, own_scale, row_scale

_SAMPLE_LENGTH = 40


def reading_of(table: Table, roles: Iterable[RoleSuggestion] = ()) -> TableReading:
    data = [row for row in table.rows if row.kind == "data"]
    firsts: dict[int, Row | None] = dict.fromkeys(table.headings)
    for index in table.filled_columns():
        firsts[index] = next(row for row in data if index in row.cells)
    return TableReading(
        table.file,
        table.sheet.name and printable(table.sheet.name),
        table.header,
        len(data),
        tuple(_column(table, index, firsts[index]) for index in sorted(firsts)),
        tuple(table.vocabulary.fields),
        tuple(roles),
    )


def _column(table: Table, index: int, row: Row | None) -> ColumnReading:
    column, unit = table.columns.get(index), table.units.get(index)
    cell, value = row.cells[index] if row else None, None
    scale, source, at = unit or (None, None, None)
    if row and cell and column:
        with suppress(BadValue):
            scale = unit and row_scale(table, row, index)
            if unit and (own := own_scale(cell)):
                scale, source, at = own, "cell", None
            value = cell_value(table, row, index)
    name = ".".join(filter(None, (column.field, column.key))) if column else None
    gives_units = any(own.source == "column" and own.at == index for own in table.units.values())
    return ColumnReading(
        column=letters(index),
        heading=table.heading(index) if index in table.headings else "",
        field="units" if gives_units else name,
        field_from=table.sources.get(index, "heading" if column else None),
        unit=plain(scale) if scale else None,
        measure=table.measure(index) if column else None,
        unit_from=source,
        unit_at=None if at is None else letters(at) if source == "column" else str(at),
        sample=_short(cell.shown or cell.text) if cell else None,
        value=value and _short(value),
        in_doubt=index in table.in_doubt,
    )


def _short(text: str) -> str:
    return printable(text[:_SAMPLE_LENGTH]).replace("\t", " ") + "…" * (len(text) > _SAMPLE_LENGTH)
