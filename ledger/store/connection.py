"""One way to run a statement on either database, and what each database must provide for it."""

from collections.abc import Sequence
from typing import Any, Protocol


class Connection:
    """A driver's connection. A statement marks each of its values with `?`."""

    def __init__(self, native: Any) -> None:
        self.native = native
        self.counted_at: object = None  # the change stamp when the rows were last counted

    def run(self, statement: str, *values: object) -> Any:
        """Run a statement, and return the driver's cursor."""
        return self.native.execute(statement, values)

    def run_many(self, statement: str, rows: Sequence[Sequence[object]]) -> None:
        self.native.executemany(statement, rows)

    def rows(self, query: str, *values: object) -> list[Any]:
        rows: list[Any] = self.run(query, *values).fetchall()
        return rows

    def column(self, query: str, *values: object) -> list[Any]:
        return [row[0] for row in self.rows(query, *values)]

    def value(self, query: str, *values: object) -> Any:
        """Return the first row's first value, or None if there is no row."""
        return next(iter(self.column(query, *values)), None)

    def commit(self) -> None:
        self.native.commit()


class Driver(Protocol):
    """What differs between SQLite and PostgreSQL."""

    error: type[Exception]  # the base of all that the driver raises
    conflict: type[Exception]  # a row that a constraint or a trigger refused
    change_stamp: str  # a query whose answer changes whenever another connection has committed
    table_names: str  # a query

    def connect(self) -> Connection: ...

    def begin_reading(self, connection: Connection) -> None: ...

    def begin_writing(self, connection: Connection) -> None: ...

    def is_lost(self, connection: Connection) -> bool: ...

    def describe(self, error: Exception) -> tuple[str, str]:
        """Return an error's code, and its text with any password taken out."""


def milliseconds(seconds: float) -> int:
    return int(seconds * 1000) or 1
