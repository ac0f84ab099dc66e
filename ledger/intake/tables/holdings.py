"""A registrar's or broker's list of what each person holds."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from ledger.domain import parsing
from ledger.domain.parsing import BadValue, printable, quoted
from ledger.intake.files import TABLE_MEGABYTES, FilePath, read_bytes
from ledger.intake.flat import FlatField
from ledger.intake.tables.body import Values, read_body
from ledger.intake.tables.fitting import headed_table, require
from ledger.intake.tables.headings import Vocabulary, folded, instruments_in
from ledger.intake.tables.known import Known, meant
from ledger.intake.tables.layout import Row, Table
from ledger.intake.tables.opening import choose_table
from ledger.intake.tables.sheet import Sheet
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


def read_holdings(
    path: FilePath, known: Known, compare: str | None, sheet: str | None
) -> tuple[list[Holding], list[Problem]]:
    """The holdings, and notices of how the file was read."""
    name = printable(os.fspath(path))
    notices: list[Problem] = []
    try:
        content = read_bytes(Path(path), TABLE_MEGABYTES)
        table = choose_table(content, sheet, lambda found: _fit(name, found, compare), notices)
    except Refused as refused:
        raise Refused(replace(item, file=name) for item in refused.problems) from None
    reader = _Reader(table, known, compare)
    holdings = [
        holding for row, values in read_body(table, notices) for holding in reader.of(row, values)
    ]
    if table.problems or not holdings:
        found = table.problems or [table.place().locate(problem("no_entries"))]
        raise Refused(sorted(found, key=lambda item: item.line or 0))
    return holdings, [replace(item, file=name) for item in notices]


def _fit(file: str, sheet: Sheet, compare: str | None) -> Table:
    table = headed_table(file, sheet, _vocabulary())
    if compare:  # the column of that name, or else the plain quantity
        wanted = compare if table.having(compare) else "quantity"
        for index in set(table.having("quantity", *MEASURES)) - set(table.having(wanted)):
            del table.columns[index]
    require(table, ["participant"] if table.having(*MEASURES) else ["participant", "quantity"])
    if table.having("quantity") and table.having("outstanding"):
        headings = [quoted(table.heading(i)) for i in table.having("quantity", "outstanding")]
        table.fault(problem("column_twice", headings=headings), table.header)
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
        named = instruments_in(folded(fields.get("instrument") or row.section))[0]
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
        first, number = self._named.setdefault((folded(name), *scope), (row.number, written))
        if first != row.number and (written is None or written != number):
            raise refusal("name_twice", "name", value=quoted(name), other=first)
        return known.with_name(name) or written or name


def _chosen(name: str, written: str | None, choices: set[str]) -> str | None:
    if written is None:
        return None
    if (choice := meant(written, choices)) not in choices:
        raise refusal("not_a_choice", name, value=quoted(written), choices=sorted(choices))
    return choice
