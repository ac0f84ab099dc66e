"""An `eventsourcing` recorder on SQLAlchemy Core, so that both databases share one code path."""

from collections.abc import Iterable, Iterator, Sequence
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


class Row(NamedTuple):
    id: int
    stream: str
    version: int
    topic: str
    state: bytes


class Recorder(ApplicationRecorder):
    def __init__(self, database: Database) -> None:
        self.database = database

    def insert_events(self, stored_events: Sequence[StoredEvent], **kwargs: Any) -> Sequence[int]:
        """Appends all or none. With `after`, only if that is still the last id."""
        try:
            with self.database.writing() as connection:
                if not self.database.is_sqlite:
                    # Ids must have no gaps and commit in order. Readers are not held up.
                    connection.exec_driver_sql("LOCK TABLE events IN EXCLUSIVE MODE")
                last = _last_id(connection) or 0
                if kwargs.get("after", last) != last:
                    raise IntegrityError(f"the last id is {last}")
                rows = numbered(stored_events, after=last)
                insert_rows(connection, tracked(rows, "writing", len(stored_events)))
        except exc.IntegrityError as error:
            raise IntegrityError(str(error.orig)) from None
        return list(range(last + 1, last + 1 + len(stored_events)))

    def select_events(
        self,
        originator_id: UUID | str,
        *,
        gt: int | None = None,
        lte: int | None = None,
        desc: bool = False,
        limit: int | None = None,
    ) -> Sequence[StoredEvent]:
        rows = self.stream(str(originator_id), gt=gt, lte=lte, desc=desc, limit=limit)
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
        after = 0 if start is None else start - inclusive_of_start
        rows = self._page(after, stop, limit, topics)
        return [Notification(stream, *rest, id=number) for number, stream, *rest in rows]  # type: ignore[misc, arg-type]

    def max_notification_id(self) -> int | None:
        with self.database.reading() as connection:
            return _last_id(connection)

    def subscribe(self, gt: int | None = None, topics: Sequence[str] = ()) -> NoReturn:
        """Not offered, as in the library's own SQLite recorder: readers ask for the head."""
        raise NotImplementedError

    def stream(
        self,
        name: str,
        *,
        gt: int | None = None,
        lte: int | None = None,
        desc: bool = False,
        limit: int | None = None,
    ) -> Sequence[Row]:
        version = events.c.version
        query = select(events).where(events.c.stream == name)
        query = query if gt is None else query.where(version > gt)
        query = query if lte is None else query.where(version <= lte)
        return self._fetch(query.order_by(version.desc() if desc else version).limit(limit))

    def rows(self, through: int | None, after: int = 0) -> Iterator[Row]:
        """The log in order. It is read a page at a time, so a long read never holds up a writer."""
        rows = chain.from_iterable(self._pages(after, through))
        return iter(tracked(rows, "reading", (through or after) - after))

    def _pages(self, after: int, through: int | None) -> Iterator[Sequence[Row]]:
        while page := self._page(after, through, _PAGE):
            yield page
            after = page[-1].id

    def streams_since(self, after: int, through: int) -> set[str]:
        query = select(events.c.stream).where(events.c.id > after, events.c.id <= through)
        with self.database.reading() as connection:
            return set(connection.scalars(query.distinct()))

    def rows_of(self, streams: Iterable[str], through: int) -> list[Row]:
        found: list[Row] = []
        names = iter(streams)
        while some := list(islice(names, _STREAMS_A_QUERY)):
            # Adding zero keeps the planner on the streams' index and off the ids'.
            wanted = events.c.stream.in_(some), events.c.id + 0 <= through
            found += self._fetch(select(events).where(*wanted))
        return sorted(found, key=lambda row: row.id)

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


def numbered(stored_events: Iterable[StoredEvent], after: int) -> Iterator[Row]:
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


def _last_id(connection: Connection) -> int | None:
    last: int | None = connection.scalar(select(func.max(events.c.id)))
    return last
