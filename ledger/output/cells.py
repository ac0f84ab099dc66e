"""A view as a flat grid, which every tabular format starts from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ledger.domain.arithmetic import approximately, percent
from ledger.language import Language, label, say, term
from projections.view import View, field_names

# Columns whose values come from a fixed list, and so have a name in each language.
_TERM_COLUMNS = frozenset(
    {"instrument", "status", "kind", "cause", "type", "test", "basis", "source", "target"}
)
_NESTED = frozenset({"tranches"})


@dataclass(frozen=True)
class Grid:
    columns: tuple[str, ...]
    rows: list[list[Any]]

    @classmethod
    def of(cls, rows: Iterable[Any], columns: Sequence[str]) -> "Grid":
        return cls(tuple(columns), [[getattr(row, name) for name in columns] for row in rows])

    def without(self, columns: Iterable[str]) -> "Grid":
        dropped = set(columns)
        kept = [index for index, name in enumerate(self.columns) if name not in dropped]
        return Grid(
            tuple(self.columns[i] for i in kept), [[row[i] for i in kept] for row in self.rows]
        )

    def blank_columns(self, *, zeros: Iterable[str] = ()) -> list[str]:
        """Those that say nothing: all empty, or all zero if named in `zeros`."""
        zero_is_blank = set(zeros)
        return [
            name
            for index, name in enumerate(self.columns)
            if all(
                row[index] is None or (name in zero_is_blank and not row[index])
                for row in self.rows
            )
        ]


def grid_of(view: View[Any]) -> Grid:
    return Grid.of(view.rows, [name for name in field_names(view.row_type) if name not in _NESTED])


def is_number(value: object) -> bool:
    return isinstance(value, int | Decimal | Fraction) and not isinstance(value, bool)


def text_of(column: str, value: object, language: Language, *, grouped: bool = False) -> str:
    """`grouped` adds thousands separators, for reading."""
    if value is None:
        return ""
    if isinstance(value, str):
        if column == "field":
            return label(value, language)
        return term(value, language) if column in _TERM_COLUMNS else value
    if isinstance(value, bool):
        return say("output.yes" if value else "output.no", language)
    if isinstance(value, int):
        return f"{value:,}" if grouped and column not in ("year", "batch") else str(value)
    if isinstance(value, Decimal):
        return f"{value:,f}" if grouped else f"{value:f}"
    if isinstance(value, Fraction):
        return percent(value) if column.endswith(("ratio", "rate")) else approximately(value)
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, dict):
        return "; ".join(f"{key} = {text_of('', item, language)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(text_of(column, item, language) for item in value)
    return str(value)
