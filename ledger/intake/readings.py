"""How a table was read, as it is shown to the user."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ledger.problems import Problem, Refused

FieldSource = Literal["heading", "choice", "layout"]
UnitSource = Literal["choice", "layout", "cell", "column", "heading", "title", "default"]


@dataclass(frozen=True, slots=True)
class ColumnReading:
    """One column of a table. `field` is None if it was not used."""

    column: str  # its letter
    heading: str
    field: str | None
    field_from: FieldSource | None
    unit: str | None  # what each figure is multiplied by: "10000" for 万股
    measure: Literal["shares", "yuan", "number"] | None
    unit_from: UnitSource | None
    unit_at: str | None  # the row of the title, or the letter of the column, that gave the unit
    sample: str | None  # the first filled cell, as written
    value: str | None  # that cell, as read
    in_doubt: bool  # the user must choose its field or its unit


@dataclass(frozen=True, slots=True)
class RoleSuggestion:
    """The roles that a person's title suggests. They are recorded only if `accepted`."""

    row: int
    participant: str
    name: str | None
    title: str
    roles: tuple[str, ...]
    accepted: bool


@dataclass(frozen=True, slots=True)
class TableReading:
    """How one table was read. `fields` are those that a column could be given."""

    file: str
    sheet: str | None
    header_row: int
    rows: int  # of data
    columns: tuple[ColumnReading, ...]
    fields: tuple[str, ...]
    roles: tuple[RoleSuggestion, ...] = ()


class TableRefused(Refused):
    """A refusal of files that include tables. `tables` says how far those were understood."""

    def __init__(self, problems: Iterable[Problem], tables: Iterable[TableReading] = ()) -> None:
        super().__init__(problems)
        self.tables = tuple(tables)
