"""What every view shares: its two times, and its plain-data form."""

from dataclasses import dataclass, fields, is_dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, Generic, TypeVar

from ledger.domain.arithmetic import plain
from ledger.domain.book import Book
from ledger.domain.fields import Model
from ledger.domain.fold import Watcher, replay
from ledger.domain.history import History, KnownAt
from ledger.language import Language
from ledger.problems import Problem

Row_co = TypeVar("Row_co", covariant=True)


@dataclass(frozen=True)
class View(Generic[Row_co]):
    """Rows as of the end of one day, as known at one batch."""

    as_of: date
    known_at: KnownAt
    rows: tuple[Row_co, ...]

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        """What `--format json` prints. Only messages depend on the language."""
        content: dict[str, Any] = to_json(self, language)
        return content


def book_of(
    history: History, as_of: date, *, keep_lines: bool = False, watcher: Watcher | None = None
) -> Book:
    return replay(history.live(), as_of, complete=history.complete, keep_lines=keep_lines, watcher=watcher)


@cache
def field_names(row_type: type) -> tuple[str, ...]:
    return tuple(item.name for item in fields(row_type))


def to_json(value: Any, language: Language) -> Any:
    """Quantities stay integers; money, prices and ratios become exact strings."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, list | tuple):
        return [to_json(item, language) for item in value]
    if isinstance(value, Problem):
        return value.message(language)
    if is_dataclass(value):
        return {name: to_json(getattr(value, name), language) for name in field_names(type(value))}
    if isinstance(value, Fraction):
        return plain(value)
    if isinstance(value, Model):
        return value.model_dump(mode="json", exclude_none=True)
    return {key: to_json(item, language) for key, item in value.items()}
