"""A table as it has been understood: its columns' fields and units, and its rows' kinds."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from ledger.domain.parsing import printable
from ledger.intake.readings import FieldSource, UnitSource
from ledger.intake.submission import Place, TablePlace
from ledger.intake.tables.choices import Choices, Layout
from ledger.intake.tables.headings import Column, Vocabulary, folded, instruments_in
from ledger.intake.tables.row_kinds import RowKind
from ledger.intake.tables.sheet import Cells, Sheet, letters
from ledger.problems import Problem

MONEY = frozenset({"amount", "penalty", "paid", "paid_in", "paid_out", "dividends_withheld"})
_TYPE_MARK = re.compile(r"\[type=(\w+)\]")
Measure = Literal["shares", "yuan", "number"]
_LISTED = 20


@dataclass(slots=True)
class Row:
    number: int
    kind: RowKind
    cells: Cells
    label: str = ""  # what marks it as other than data
    sections: tuple[str, ...] = ()  # the titles in force, outermost first
    shared: tuple[int, ...] = ()  # columns whose cell is merged with the row above

    @property
    def instruments(self) -> tuple[str, ...]:
        """The instruments that the innermost section to name any names."""
        named = (instruments_in(folded(title))[0] for title in reversed(self.sections))
        return next(filter(None, named), ())


class Unit(NamedTuple):
    scale: Fraction
    source: UnitSource
    at: int | None = None  # the title's row, or the column that has each row's unit


@dataclass
class Table:
    file: str
    sheet: Sheet
    vocabulary: Vocabulary
    choices: Choices
    header: int  # the last row of the header
    headings: dict[int, str]
    titles: dict[int, list[str]]  # the cells of each row above the header
    earlier: "Table | None" = None  # the table above this one on its sheet
    next_at: int | None = None  # the first row of the table below it, titles included
    columns: dict[int, Column] = field(default_factory=dict)
    sources: dict[int, FieldSource] = field(default_factory=dict)  # where not the heading
    units: dict[int, Unit] = field(default_factory=dict)
    decimal_points: set[int] = field(default_factory=set)  # columns where 12.000 must be twelve
    added_up: set[int] = field(default_factory=set)  # columns of tranches, whose total is used
    in_doubt: set[int] = field(default_factory=set)
    rows: list[Row] = field(default_factory=list)
    outline: dict[str, str] = field(default_factory=dict)  # the sections open at its last row
    layout: Layout | None = None  # the choices in force, fit to be saved
    keys_used: set[str] = field(default_factory=set)  # of `choices.columns` and `choices.units`
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)

    @property
    def marked_type(self) -> str | None:
        """Return the type of entry that a template's first row gives."""
        titles = (text for texts in self.titles.values() for text in texts)
        return next((mark[1] for title in titles if (mark := _TYPE_MARK.search(title))), None)

    def place(self, row: int | None = None, headings: dict[str, str] | None = None) -> Place:
        name = self.sheet.name and printable(self.sheet.name)
        return Place(self.file, row, table=TablePlace(name, headings or {}))

    def fault(self, found: Problem, row: int | None = None, column: int | None = None) -> None:
        where = {found.field or "": self.heading(column)} if column is not None else None
        self.problems.append(self.place(row, where).locate(found))

    def ask(self, question: Problem, *columns: int) -> None:
        """Refuse the table until the user has chosen what these columns are."""
        self.in_doubt.update(columns)
        self.fault(question, self.header)

    def heading(self, column: int) -> str:
        return printable(self.headings.get(column) or letters(column))[:60]

    def lettered(self, column: int) -> str:
        return f'{letters(column)} "{self.heading(column)}"'

    def having(self, *names: str) -> list[int]:
        return [index for index, column in self.columns.items() if column.field in names]

    def texts(self, column: int) -> list[str]:
        """Return the column's filled cells in the rows of data."""
        return [r.cells[column].text for r in self.rows if r.kind == "data" and column in r.cells]

    def filled_columns(self) -> set[int]:
        """Return the columns that have something in a row of data."""
        return set[int]().union(*[row.cells for row in self.rows if row.kind == "data"])

    def is_money(self, column: int) -> bool:
        """Tell whether the column is a sum of money. A distribution's `cash` is a rate."""
        name = self.columns[column].field
        return name in MONEY or (name == "cash" and "per" not in self.vocabulary.fields)

    def measure(self, column: int) -> Measure | None:
        """Return what the column's figures are in, or None if it can have no unit."""
        own = self.columns[column]
        kind = self.vocabulary.fields[own.field]
        if kind.counts or self.is_money(column):
            return "shares" if kind.counts else "yuan"
        is_figure = kind.shape == "number" and own.field not in ("year", "tranche", "holders")
        return "number" if is_figure or own.key else None


def some(items: list[str]) -> list[str]:
    """Return as many as are worth listing in a message."""
    return items[:_LISTED] + ["…"] * (len(items) > _LISTED)
