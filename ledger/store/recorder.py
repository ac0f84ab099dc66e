"""Reading and appending the `events` table's rows, with the same statements on both databases."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice, starmap, zip_longest
from operator import ne
from typing import Any, NamedTuple

from ledger.progress import tracked
from ledger.store.connection import Connection
from ledger.store.database import Conflict, Database

_PAGE = 20_000
_STREAMS_A_QUERY = 500
# Three subqueries, as each has a quick plan of its own on SQLite.
_EXTENT = (
    "SELECT (SELECT count(*) FROM events), (SELECT min(id) FROM events), "
    "(SELECT max(id) FROM events)"
)
# An advisory lock needs no right beyond INSERT, and its waiters are served in order. The table
# lock waits for programs that lock the whole table, and turns away a role that may not insert.
_POSTGRESQL_LOCKS = (
    "LOCK TABLE events IN ROW EXCLUSIVE MODE",
    "SELECT pg_advisory_xact_lock(hashtext('equity-ledger'), 'events'::regclass::oid::int)",
)


class Row(NamedTuple):
    id: int
    stream: str
    version: int
    topic: str
    state: bytes


Unnumbered = tuple[str, int, str, bytes]  # a row without its id
_COLUMNS = ", ".join(Row._fields)
as_row: Any = partial(tuple.__new__, Row)  # `Row(...)` would run Python code for each row


class Recorder:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.recounts = 0  # rises whenever another program may have changed the rows

    @contextmanager
    def locked(self) -> Iterator[Connection]:
        """Hold the write lock for one transaction, so that ids commit in order with no gap."""
        held = self.database.is_writing
        with self.database.writing() as connection:
            if not (held or self.database.is_sqlite):
                for statement in _POSTGRESQL_LOCKS:
                    connection.run(statement)
            yield connection

    def insert(self, new: Sequence[Unnumbered], after: int | None = None) -> range:
        """Append all or none, and return their ids. With `after`, that must still be the last."""
        with self.locked() as connection:
            last = self._last_id(connection) if after is None else after
            self.append([as_row((n, *row)) for n, row in enumerate(new, last + 1)], last)
        return range(last + 1, last + 1 + len(new))

    def append(self, rows: Collection[Row], after: int) -> None:
        """Do as `insert`, with rows that have their ids."""
        with self.locked() as connection:
            if (last := self._last_id(connection)) != after:
                raise Conflict(f"the last id is {last}")
            insert_rows(connection, tracked(rows, "writing", len(rows)))
            # They are read back, since a trigger can drop or change them with no error.
            found = chain.from_iterable(self._pages(after, None))
            if any(starmap(ne, zip_longest(found, rows))):
                raise self.database.error("write_altered")

    def max_notification_id(self) -> int | None:
        with self.database.reading() as connection:
            return self._last_id(connection) or None

    def _last_id(self, connection: Connection) -> int:
        last = connection.value("SELECT max(id) FROM events") or 0
        if not isinstance(last, int):  # SQLite, whose table definition is damaged
            raise self.database.damaged("events")
        return last

    def check_no_row_is_missing(self) -> None:
        """Count the rows against their ids. Nothing else shows that a stream lost its last row."""
        with self.database.reading() as connection:
            stamp = self.database.change_stamp(connection)
            if connection.counted_at == stamp:
                return
            ((count, first, last),) = connection.rows(_EXTENT)
            if count and (first, last) != (1, count):
                raise self.database.damaged(f"{count} / #{first}–#{last}")
            connection.counted_at = stamp
            self.recounts += 1

    def stream(
        self,
        name: str,
        gt: int | None = None,
        lte: int | None = None,
        *,
        desc: bool = False,
        limit: int | None = None,
    ) -> Sequence[Row]:
        """Return part of one stream, by its versions."""
        bounds = {"version > ?": _given(gt), "version <= ?": _given(lte)}
        order = "version DESC" if desc else "version"
        return self._select({"stream = ?": [name], **bounds}, order, limit)

    def ids_of(self, stream: str, lte: int) -> list[int]:
        """Return the ids of a stream's rows up to a version. SQLite reads only the index."""
        query = "SELECT id FROM events WHERE stream = ? AND version <= ? ORDER BY version"
        with self.database.reading() as connection:
            return connection.column(query, stream, lte)

    def rows(self, through: int, after: int = 0) -> Iterator[Row]:
        """Yield the log in order, a page at a time, so that a long read never holds up a writer."""
        rows = chain.from_iterable(self._pages(after, through))
        return iter(tracked(rows, "reading", through - after))

    def rows_of(self, streams: Iterable[str], through: int) -> list[Row]:
        """Return the rows of some streams, in the order recorded."""
        found: list[Row] = []
        names = iter(streams)
        while some := list(islice(names, _STREAMS_A_QUERY)):
            # Adding zero keeps the planner on the streams' index and off the ids'.
            found += self._select({_among("stream", some): some, "id + 0 <= ?": [through]})
        return sorted(found, key=lambda row: row.id)

    def _pages(self, after: int, through: int | None) -> Iterator[Sequence[Row]]:
        while page := self.page(after, through, _PAGE):
            yield page
            if len(page) < _PAGE:
                return
            if page[-1].id <= after:  # a damaged file would otherwise be read for ever
                raise self.database.damaged(f"#{after}")
            after = page[-1].id

    def page(
        self, after: int, through: int | None, limit: int, topics: Sequence[str] = ()
    ) -> Sequence[Row]:
        """Return up to `limit` rows of the log, of any topic unless some are named."""
        tests = {"id > ?": [after], "id <= ?": _given(through), _among("topic", topics): topics}
        return self._select(tests, "id", limit)

    def _select(
        self, tests: Mapping[str, Sequence[object]], order: str = "", limit: int | None = None
    ) -> list[Row]:
        """Return the rows that pass each test that is given values."""
        where = " AND ".join(test for test, given in tests.items() if given)
        query = f"SELECT {_COLUMNS} FROM events WHERE {where}"
        query += f" ORDER BY {order}" if order else ""
        query += "" if limit is None else " LIMIT ?"
        with self.database.reading() as connection:
            found = connection.rows(query, *chain(*tests.values()), *_given(limit))
        return list(map(as_row, found))


def _given(value: int | None) -> list[int]:
    return [] if value is None else [value]


def _among(column: str, values: Sequence[str]) -> str:
    return f"{column} IN ({', '.join('?' * len(values))})"


def insert_rows(connection: Connection, rows: Iterable[Row]) -> None:
    remaining = iter(rows)
    # Very large pipelines have been seen to hang the PostgreSQL driver.
    while page := list(islice(remaining, 1000)):
        connection.run_many(f"INSERT INTO events ({_COLUMNS}) VALUES (?, ?, ?, ?, ?)", page)
