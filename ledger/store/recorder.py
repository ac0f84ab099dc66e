"""An `eventsourcing` recorder on SQLAlchemy Core, so that both databases share one code path."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, NamedTuple, NoReturn
from uuid import UUID

from eventsourcing.persistence import (
    ApplicationRecorder,
    IntegrityError,
    Notification,
    StoredEvent,
)
from sqlalchemy import Connection, exc, func, select

from ledger.progress import tracked
from ledger.store.database import Database
from ledger.store.schema import events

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

    @classmethod
    def of(cls, item: Notification) -> "Row":
        """Return a notification as the row that it was read from."""
        stream = str(item.originator_id)
        return cls(item.id, stream, item.originator_version, item.topic, item.state)


class Recorder(ApplicationRecorder):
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
                    connection.exec_driver_sql(statement)
            yield connection

    def insert_events(self, stored_events: Sequence[StoredEvent], **kwargs: Any) -> Sequence[int]:
        """Append all or none. With `after`, append only if that is still the last id."""
        try:
            with self.locked() as connection:
                last = self._last_id(connection)
                if kwargs.get("after", last) != last:
                    raise IntegrityError(f"the last id is {last}")
                rows = _numbered(stored_events, after=last)
                insert_rows(connection, tracked(rows, "writing", len(stored_events)))
                self._check_written(stored_events, after=last)
        except exc.IntegrityError as error:
            raise IntegrityError(str(error.orig)) from None
        return list(range(last + 1, last + 1 + len(stored_events)))

    def _check_written(self, stored_events: Sequence[StoredEvent], after: int) -> None:
        """Read the new rows back, since a trigger can drop or change them with no error."""
        found = chain.from_iterable(self._pages(after, None))
        if any(next(found, None) != row for row in _numbered(stored_events, after)) or any(found):
            raise self.database.error("write_altered")

    def select_events(
        self,
        originator_id: UUID | str,
        *,
        gt: int | None = None,
        lte: int | None = None,
        desc: bool = False,
        limit: int | None = None,
    ) -> Sequence[StoredEvent]:
        """Return part of one stream."""
        rows = self.stream(str(originator_id), gt, lte, desc=desc, limit=limit)
        return [StoredEvent(originator_id, row.version, row.topic, row.state) for row in rows]

    def select_notifications(
        self,
        start: int | None,
        limit: int,
        stop: int | None = None,
        topics: Sequence[str] = (),
        *,
        inclusive_of_start: bool = True,
    ) -> Sequence[Notification]:
        """Return part of the log, in the order recorded."""
        self.check_no_row_is_missing()
        after = 0 if start is None else start - inclusive_of_start
        rows = self._page(after, stop, limit, topics)
        return [Notification(*row[1:], id=row.id) for row in rows]

    def max_notification_id(self) -> int | None:
        with self.database.reading() as connection:
            return self._last_id(connection) or None

    def _last_id(self, connection: Connection) -> int:
        last = connection.scalar(select(func.max(events.c.id))) or 0
        if not isinstance(last, int):  # SQLite, whose table definition is damaged
            raise self.database.damaged(events.name)
        return last

    def subscribe(self, gt: int | None = None, topics: Sequence[str] = ()) -> NoReturn:
        """Refuse, as the library's own SQLite recorder does. Followers poll the log."""
        raise NotImplementedError

    def check_no_row_is_missing(self) -> None:
        """Count the rows against their ids. Nothing else shows that a stream lost its last row."""
        with self.database.reading() as connection:
            stamp = self.database.change_stamp(connection)
            if connection.info.get("counted_at") == stamp:
                return
            count, first, last = connection.exec_driver_sql(_EXTENT).one()
            if count and (first, last) != (1, count):
                raise self.database.damaged(f"{count} / #{first}–#{last}")
            connection.info["counted_at"] = stamp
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
        """Do as `select_events`, and give each row's id too."""
        version = events.c.version
        query = select(events).where(events.c.stream == name)
        query = query if gt is None else query.where(version > gt)
        query = query if lte is None else query.where(version <= lte)
        return self._fetch(query.order_by(version.desc() if desc else version).limit(limit))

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
            wanted = events.c.stream.in_(some), events.c.id + 0 <= through
            found += self._fetch(select(events).where(*wanted))
        return sorted(found, key=lambda row: row.id)

    def _pages(self, after: int, through: int | None) -> Iterator[Sequence[Row]]:
        while page := self._page(after, through, _PAGE):
            yield page
            if len(page) < _PAGE:
                return
            if page[-1].id <= after:  # a damaged file would otherwise be read for ever
                raise self.database.damaged(f"#{after}")
            after = page[-1].id

    def _page(
        self, after: int, through: int | None, limit: int, topics: Sequence[str] = ()
    ) -> Sequence[Row]:
        query = select(events).where(events.c.id > after)
        query = query if through is None else query.where(events.c.id <= through)
        query = query.where(events.c.topic.in_(topics)) if topics else query
        return self._fetch(query.order_by(events.c.id).limit(limit))

    def _fetch(self, query: Any) -> Sequence[Row]:
        with self.database.reading() as connection:
            rows: Any = connection.execute(query).all()  # these have a Row's names and order
        return rows  # type: ignore[no-any-return]


def _numbered(stored_events: Iterable[StoredEvent], after: int) -> Iterator[Row]:
    for number, item in enumerate(stored_events, after + 1):
        yield Row(number, str(item.originator_id), item.originator_version, item.topic, item.state)


def insert_rows(connection: Connection, rows: Iterable[Row]) -> None:
    # Tuples go straight to the driver; naming each value would double the time.
    places = ", ".join(
        ["?" if connection.dialect.paramstyle == "qmark" else "%s"] * len(Row._fields)
    )
    statement = f"INSERT INTO events ({', '.join(Row._fields)}) VALUES ({places})"
    remaining = iter(rows)
    # Very large pipelines have been seen to hang the PostgreSQL driver.
    while page := [tuple(row) for row in islice(remaining, 1000)]:
        connection.exec_driver_sql(statement, page)
