"""Following the notification log into the tables, replaying only the people affected."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from eventsourcing.persistence import Tracking
from sqlalchemy import Connection, Row, Table, select, text

from ledger.domain.history import KnownAt
from ledger.files import Readers, whole_file
from ledger.store import schema
from ledger.store.chain import Batch
from ledger.store.codec import participant_of
from ledger.store.database import Database
from ledger.store.store import Store
from projections.affected import reaches_everyone
from projections.sql import tables
from projections.sql.connecting import transaction
from projections.sql.tracking import TableTracking
from projections.view import book_of

_PAGE = 1000
_UPSTREAM = "equity-ledger"  # the name under which the log is tracked
_REFRESH_LOCK = 0x4C454447  # any number will do, so long as every refresh takes the same


@dataclass(frozen=True)
class Refresh:
    """What the tables now reflect, and how many participants were replayed to get there."""

    as_of: date
    known_at: KnownAt
    rebuilt: bool
    replayed: int


def refresh(store: Store, target: Database, as_of: date, *, rebuild: bool) -> Refresh:
    """Bring the tables up to the head in one transaction, so a query sees the old or the new."""
    if target.path and target.path.exists() and not _may_write_in(target):
        raise target.error("not_our_tables")
    _create_file(target, store.database.readers)
    with transaction(target) as connection:
        if not target.is_sqlite:
            connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _REFRESH_LOCK})
        last, head = _last_refresh(connection, target), store.head()
        people = (
            None if rebuild or last is None else _affected(connection, store, last, head, as_of)
        )
        if people is None:
            tables.metadata.drop_all(connection)
            tables.metadata.create_all(connection, checkfirst=False)
        else:
            _forget(connection, sorted(people))
        history = store.read(head, people).history
        book = book_of(history, as_of, keep_lines=True)
        _insert(connection, tables.rows(history, book))
        connection.execute(tables.state.delete())
        now = {"layout": tables.LAYOUT, "batch": head.number, "head": head.hash, "as_of": as_of}
        connection.execute(tables.state.insert(), now)
        tracking = TableTracking(connection)
        if not tracking.has_tracking_id(_UPSTREAM, head.last_id):
            tracking.insert_tracking(Tracking(_UPSTREAM, head.last_id))
    return Refresh(
        as_of, head.known_at, people is None, len(book.people if people is None else people)
    )


def _may_write_in(target: Database) -> bool:
    """Refuse a SQLite ledger's file: the tables would block its writers and swell its copies."""
    return schema.FORMAT_TABLE not in target.table_names()


def _create_file(target: Database, readers: Readers) -> None:
    try:
        if target.path and not target.path.exists():
            with suppress(FileExistsError), whole_file(target.path.resolve(), readers):
                pass  # an empty file is an empty database
    except OSError as error:
        raise target.error("cannot_create", detail=error.strerror) from None


def _last_refresh(connection: Connection, target: Database) -> Row[Any] | None:
    present = target.table_names() & set(tables.metadata.tables)
    if present and tables.state.name not in present:
        raise target.error("not_our_tables")  # someone else's `awards` must not be dropped
    if present != set(tables.metadata.tables):
        return None
    if connection.scalar(select(tables.state.c.layout)) != tables.LAYOUT:
        return None
    return connection.execute(select(tables.state)).first()


def _affected(
    connection: Connection, store: Store, last: Row[Any], head: Batch, as_of: date
) -> set[str] | None:
    """Return the people whose rows may be stale, or None for everyone."""
    if as_of < last.as_of or not 0 < last.batch <= head.number:
        return None
    if (since := store.batch(last.batch)).hash != last.head:  # another ledger's tables
        return None
    if TableTracking(connection).max_tracking_id(_UPSTREAM) != since.last_id:
        return None  # an earlier version, which tracks nothing, has refreshed them since
    written = {participant_of(row.stream) for row in store.follow(since, head)}
    if reaches_everyone(store.read(head, []).history, since.last_id, last.as_of, as_of):
        return None
    people = tables.participants.c
    due = connection.scalars(select(people.participant).where(people.next_change <= as_of))
    return {*filter(None, written), *due}


def _forget(connection: Connection, people: list[str]) -> None:
    for start in range(0, len(people), 500):
        for table in tables.OF_PARTICIPANTS:
            connection.execute(
                table.delete().where(table.c.participant.in_(people[start : start + 500]))
            )


def _insert(connection: Connection, rows: tables.Rows) -> None:
    pages: dict[Table, list[dict[str, Any]]] = defaultdict(list)
    for table, row in rows:
        pages[table].append(row)
        if len(pages[table]) == _PAGE:
            connection.execute(table.insert(), pages.pop(table))
    for table, page in pages.items():
        connection.execute(table.insert(), page)
