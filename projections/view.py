"""What every view shares: its two times, and its plain-data form."""

from dataclasses import dataclass, field, is_dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, Generic, TypeVar

from ledger.domain.arithmetic import plain
from ledger.domain.book import Book
from ledger.domain.fields import Model
from ledger.domain.fold import Watcher, replay
from ledger.domain.history import History, KnownAt

Row_co = TypeVar("Row_co", covariant=True)


@dataclass(frozen=True)
class View(Generic[Row_co]):
    """Rows as of the end of one day, as known at one batch."""

    as_of: date
    known_at: KnownAt
    rows: tuple[Row_co, ...]
    row_type: type[Row_co] = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {name: to_json(getattr(self, name)) for name in ("as_of", "known_at", "rows")}


def book_of(
    history: History, as_of: date, *, keep_lines: bool = False, watcher: Watcher | None = None
) -> Book:
    return replay(
        history.live(), as_of, complete=history.complete, keep_lines=keep_lines, watcher=watcher
    )


def field_names(row_type: Any) -> tuple[str, ...]:
    """A dataclass's fields, in order."""
    return tuple(row_type.__dataclass_fields__)


def to_json(value: Any) -> Any:
    """Quantities stay integers; money, prices and ratios become exact strings."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    if is_dataclass(value):
        return {name: to_json(getattr(value, name)) for name in field_names(type(value))}
    if isinstance(value, Fraction):
        return plain(value)
    if isinstance(value, Model):
        return value.model_dump(mode="json", exclude_none=True)
    return {key: to_json(item) for key, item in value.items()}
