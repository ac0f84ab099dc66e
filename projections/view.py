"""What every view shares: its two times, and its plain-data form."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, is_dataclass, make_dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, Generic, TypeVar, cast

from ledger.domain.arithmetic import plain
from ledger.domain.book import Book
from ledger.domain.events import Payment, Verdict
from ledger.domain.fields import Model
from ledger.domain.fold import Watcher, replay
from ledger.domain.history import History, KnownAt
from ledger.domain.trail import Wanted

Row = TypeVar("Row")
Row_co = TypeVar("Row_co", covariant=True)


@dataclass(frozen=True)
class View(Generic[Row_co]):
    """Rows as of the end of one day, as known at one batch."""

    as_of: date
    known_at: KnownAt
    rows: tuple[Row_co, ...]
    row_type: type[Row_co] = field(repr=False)
    # The earlier days at which a table stands that later events do not rewrite.
    stands_at: tuple[date, ...] = field(default=(), kw_only=True, repr=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {name: to_json(getattr(self, name)) for name in ("as_of", "known_at", "rows")}


def book_of(
    history: History,
    as_of: date,
    *,
    keep_lines: bool | Wanted = False,
    watcher: Watcher | None = None,
) -> Book:
    """Replay a history's live events to the end of a day."""
    return replay(
        history.live(), as_of, complete=history.complete, keep_lines=keep_lines, watcher=watcher
    )


def maker(row_type: type[Row]) -> type[Row]:
    """Return a constructor of a frozen row with slots, for views that have very many.

    A frozen dataclass sets each field by a call. This fills an unfrozen twin, and then recasts it.
    """

    def freeze(row: Any) -> None:
        row.__class__ = row_type

    own: list[Any] = [
        (f.name, f.type, field(default=f.default)) for f in fields(cast(Any, row_type))
    ]
    methods = {"__post_init__": freeze}
    return make_dataclass("Twin", own, namespace=methods, slots=True, repr=False, eq=False)


def rare() -> Any:
    """Declare a row's field that is usually None, and is then left out of its JSON."""
    return field(default=None, metadata={"rare": True})


def rare_names(row_type: Any) -> set[str]:
    return {item.name for item in fields(row_type) if item.metadata.get("rare")}


def field_names(row_type: Any) -> tuple[str, ...]:
    """Return a dataclass's fields, in order."""
    return tuple(row_type.__dataclass_fields__)


def to_json(value: Any) -> Any:
    """Quantities stay integers; money, prices and ratios become exact strings."""
    kind: Any = type(value)
    return value if kind in _AS_THEY_ARE else _converter(kind)(value)


_AS_THEY_ARE = frozenset({str, int, bool, type(None)})


@cache
def _converter(kind: Any) -> Callable[[Any], Any]:
    if issubclass(kind, str | int):
        return lambda value: value
    if issubclass(kind, Decimal):
        return "{:f}".format
    if issubclass(kind, date):
        return lambda value: value.isoformat()
    if issubclass(kind, Fraction):
        return plain
    if issubclass(kind, list | tuple):
        return lambda items: [to_json(item) for item in items]
    if issubclass(kind, Model):
        return lambda model: model.model_dump(mode="json", exclude_none=True)
    if not is_dataclass(kind):
        return lambda mapping: {key: to_json(item) for key, item in mapping.items()}
    names = field_names(kind)
    if kind in (Payment, Verdict):  # as stored: without the particulars that do not apply
        return lambda row: {n: to_json(v) for n in names if (v := getattr(row, n)) is not None}
    rare = rare_names(kind)
    return lambda row: {
        n: v if type(v) in _AS_THEY_ARE else to_json(v)
        for n in names
        if (v := getattr(row, n)) is not None or n not in rare
    }
