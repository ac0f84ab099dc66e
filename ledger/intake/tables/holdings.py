"""A registrar's or broker's list of what each person holds."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ledger.domain import parsing
from ledger.domain.parsing import BadValue, printable, quoted
from ledger.intake.files import TABLE_MEGABYTES, FilePath, read_bytes
from ledger.intake.flat import FlatField
from ledger.intake.readings import TableReading, TableRefused
from ledger.intake.tables.body import Values, read_body
from ledger.intake.tables.choices import Choices, Layout
from ledger.intake.tables.fitting import headed_table, require, unused_choices
from ledger.intake.tables.headings import Vocabulary, folded, folded_name, instruments_in
from ledger.intake.tables.known import Known, key_named
from ledger.intake.tables.opening import choose_tables, read_sheets
from ledger.intake.tables.report import reading_of
from ledger.intake.tables.sheet import Sheet
from ledger.intake.tables.table import Row, Table
from ledger.intake.tables.titles import Titles
from ledger.problems import Problem, Refused, problem, refusal

# `outstanding` is what stays registered: unvested, vested, and lapsed but not yet cancelled.
MEASURES = (
    "outstanding",
    "granted",
    "unvested",
    "vested",
    "lapsed",
    "settled",
    "cancelled",
    "repurchased",
)


@dataclass(frozen=True, slots=True)
class Holding:
    """One figure in the list. Where it names no plan, part, round or instrument, it covers all."""

    participant: str
    name: str | None
    plan: str | None
    part: str | None
    round: str | None
    instruments: tuple[str, ...]
    measure: str
    quantity: int
    row: int


@cache
def _vocabulary() -> Vocabulary:
    texts = ("participant", "name", "plan", "part", "round", "instrument")
    fields = {name: FlatField("text", name == "participant") for name in texts}
    for name in ("quantity", *MEASURES):
        fields[name] = FlatField("number", name == "quantity", counts=True)
    return Vocabulary.of(fields, "holdings")


class HoldingsList(NamedTuple):
    holdings: list[Holding]
    notices: list[Problem]
    tables: list[TableReading]
    layouts: list[Layout]


def read_holdings(
    path: FilePath,
    known: Known,
    day: date,
    compare: str | None,
    sheet: str | None,
    choices: Choices,
) -> HoldingsList:
    """Read a list that is to be compared with the ledger at the end of `day`."""
    name = printable(os.fspath(path))
    notices: list[Problem] = []

    def fit(found: Sheet, earlier: Table | None) -> Table:
        return _fitted(headed_table(name, found, _vocabulary(), choices, earlier), compare)

    try:
        sheets = read_sheets(read_bytes(Path(path), TABLE_MEGABYTES), choices.encoding)
        tables = choose_tables(sheets, sheet, fit, notices)
    except Refused as refused:
        shown = refused.tables if isinstance(refused, TableRefused) else ()
        raise TableRefused((replace(item, file=name) for item in refused.problems), shown) from None
    holdings: list[Holding] = []
    for table in tables:
        reader = _Reader(table, known, compare)
        for row, values in [] if table.problems else read_body(table, notices):
            holdings += reader.of(row, values)
        claim = Titles(table).claims(()).get("date")
        if claim and day.isoformat() not in claim.values:
            notices.append(problem("list_of_another_day", title=quoted(claim.title), date=day))
    readings = list(map(reading_of, tables))
    found = [*unused_choices(tables, choices), *(item for t in tables for item in t.problems)]
    if found or not holdings:
        found = found or [tables[0].place().locate(problem("no_entries"))]
        raise TableRefused(sorted(found, key=lambda item: item.line or 0), readings)
    layouts = [table.layout for table in tables if table.layout]
    return HoldingsList(holdings, [replace(n, file=name) for n in notices], readings, layouts)


def _fitted(table: Table, compare: str | None) -> Table:
    if compare:  # the column of that name, or else the plain quantity
        wanted = compare if table.having(compare) else "quantity"
        for index in set(table.having("quantity", *MEASURES)) - set(table.having(wanted)):
            del table.columns[index]
            table.units.pop(index, None)
        table.problems = [
            p for p in table.problems if p.field not in {*MEASURES, "quantity"} - {wanted}
        ]
    require(table, ["participant"] if table.having(*MEASURES) else ["participant", "quantity"])
    if table.having("quantity") and table.having("outstanding"):
        both = table.having("quantity", "outstanding")
        table.ask(problem("column_twice", headings=list(map(table.lettered, both))), *both)
    return table


class _Reader:
    def __init__(self, table: Table, known: Known, compare: str | None) -> None:
        self._table, self._known, self._plain = table, known, compare or "outstanding"
        self._figures = table.having("quantity", *MEASURES)
        self._weak_ids = any(table.columns[index].weak for index in table.having("participant"))
        self._named: dict[tuple[str | None, ...], tuple[int, str | None]] = {}

    def of(self, row: Row, values: Values) -> list[Holding]:
        table = self._table
        try:
            return list(self._holdings(row, values))
        except Refused as refused:
            for found in refused.problems:
                table.fault(found, row.number, next(iter(table.having(found.field or "")), None))
            return []

    def _holdings(self, row: Row, values: Values) -> Iterator[Holding]:
        table, known = self._table, self._known
        fields = {table.columns[index].field: text for index, text in values.items()}
        parts = {name for plan in known.parts.values() for name in plan}
        plan, part, round_ = (
            _chosen(name, fields.get(name), set(choices))
            for name, choices in (("plan", known.parts), ("part", parts), ("round", known.rounds))
        )
        named = (
            instruments_in(folded(fields["instrument"]))[0]
            if "instrument" in fields
            else row.instruments
        )
        if "instrument" in fields and not named:
            _chosen(
                "instrument",
                fields["instrument"],
                {"option", "restricted_type1", "restricted_type2"},
            )
        person = self._person(row, fields, (plan, part, round_, *named))
        if not row.cells.keys() & self._figures:  # a dash says nil; a blank says nothing
            raise refusal("missing_field", table.columns[self._figures[0]].field)
        for index in self._figures:
            column = table.columns[index]
            try:
                if (quantity := parsing.whole(values.get(index, "0"))) < 0:
                    raise BadValue("not_positive", values[index])
            except BadValue as bad:
                table.fault(bad.at(column.field), row.number, index)
                continue
            measure = self._plain if column.field == "quantity" else column.field
            scope = (plan, part, round_, named or column.instruments)
            yield Holding(person, fields.get("name"), *scope, measure, quantity, row.number)

    def _person(self, row: Row, fields: dict[str, str], scope: tuple[str | None, ...]) -> str:
        """Someone whom the ledger lacks keeps the list's own id or name."""
        known, written, name = self._known, fields.get("participant"), fields.get("name")
        if written and (person := known.with_id(written)):
            if name:
                known.check_name(person, name)
            return person
        if name is None or (written and not self._weak_ids):
            if written is None:
                raise refusal("missing_field", "participant")
            return known.with_name(written) or written
        # Rows of one name are one person's only if an account or card number says so.
        first, number = self._named.setdefault((folded_name(name), *scope), (row.number, written))
        if first != row.number and (written is None or written != number):
            raise refusal("name_twice", "name", value=quoted(name), other=first)
        return known.with_name(name) or written or name


def _chosen(name: str, written: str | None, choices: set[str]) -> str | None:
    if written is None:
        return None
    if (choice := key_named(name, written, choices)) not in choices:
        raise refusal("not_a_choice", name, value=quoted(written), choices=sorted(choices))
    return choice
