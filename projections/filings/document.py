"""A filing as plain data, from which the Word file, the workbook and the page are all drawn."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, get_args

from ledger.domain.history import KnownAt
from ledger.language import Language

Kind = Literal[
    "grant",
    "adjustment",
    "vesting",
    "release",
    "repurchase",
    "cancellation",
    "exercises",
    "annual",
]
KINDS: tuple[Kind, ...] = get_args(Kind)
Stage = Literal["proposed", "resolved", "completed"]  # of a repurchase or a cancellation
STAGES: tuple[Stage, ...] = get_args(Stage)


class Percent(Decimal):
    """A percentage as printed: `Percent("20.92")` is 20.92%."""


class Blank(str):
    """Stands where the ledger lacks a figure, which the user must fill in."""


Value = str | int | Decimal | datetime.date | None


def printed(value: Value) -> str:
    """Write a table's value as a document shows it."""
    if isinstance(value, Percent):
        return f"{value:,f}%"
    if isinstance(value, Decimal):
        return f"{value:,f}"
    return f"{value:,}" if isinstance(value, int) else "" if value is None else str(value)


@dataclass(frozen=True)
class Row:
    """The first cell of a group or a total `spans` the empty ones after it."""

    cells: tuple[Value, ...]
    strong: bool = False
    spans: int = 1


@dataclass(frozen=True)
class Table:
    headings: tuple[str, ...]
    rows: tuple[Row, ...]
    caption: str | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Section:
    """An `appendix` names everyone, and is for the company's own use."""

    heading: str
    blocks: tuple[str | Table, ...]
    appendix: bool = False


@dataclass(frozen=True)
class Filing:
    """One document. Its figures stand at the end of `date`.

    `remarks` are what to check before publishing. `figures` are `filed_figure` entries.
    `suggestions` are options, each with the value that a remark proposes for it.
    """

    kind: Kind
    language: Language
    company: str | None
    code: str | None
    title: str
    date: datetime.date
    known_at: KnownAt
    draft: bool
    sections: tuple[Section, ...]
    remarks: tuple[str, ...]
    figures: tuple[dict[str, Any], ...]
    suggestions: tuple[tuple[str, int | datetime.date], ...] = ()
