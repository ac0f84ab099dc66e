"""Positions as the lines of `--format json`, in which form many are quick to keep and to print."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache

from pydantic import TypeAdapter

from ledger.domain.history import History
from projections.affected import next_changes
from projections.positions import Position, positions
from projections.view import View, book_of

# For each person: the next day on which their position can change by itself, and their awards.
Holdings = dict[str, tuple[str | None, list[bytes]]]


@dataclass(frozen=True)
class WrittenPositions(View[Position]):
    """A view that is only to be printed as JSON. It has `lines` in place of `rows`."""

    lines: Sequence[bytes] = field(default=(), repr=False)


def holdings_in(history: History, as_of: date) -> Holdings:
    book, write = book_of(history, as_of), _adapter().serializer.to_json
    changes = next_changes(history, book)
    holdings: Holdings = {name: (day.isoformat(), []) for name, day in changes.items()}
    for row in positions(book):
        holdings.setdefault(row.participant, (None, []))[1].append(write(row))
    return holdings


def rows_in(lines: Iterable[bytes], plan: str | None, part: str | None) -> tuple[Position, ...]:
    rows = map(_adapter().validator.validate_json, lines)
    return tuple(row for row in rows if plan in (None, row.plan) and part in (None, row.part))


@cache
def _adapter() -> TypeAdapter[Position]:
    return TypeAdapter(Position)
