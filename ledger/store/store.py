"""One company's ledger in a database: creating, opening, reading and appending."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime

from eventsourcing.persistence import IntegrityError, StoredEvent
from sqlalchemy import inspect, select

from ledger.domain.history import History, KnownAt
from ledger.store import codec, schema
from ledger.store.chain import BATCH_STREAM, Batch, Provenance, read_header, seal
from ledger.store.codec import Unplaced, stream_of
from ledger.store.database import Database
from ledger.store.recorder import Recorder, Row, insert_rows


class Overtaken(Exception):
    """Another writer appended first. Read again, and validate again."""


@dataclass(frozen=True)
class Reading:
    """Some streams as they stood at one batch."""

    batch: Batch | None
    history: History
    versions: Counter[str]


class Store:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.recorder = Recorder(database)
        self._batches: list[Batch] = []  # those read so far; a header never changes

    @classmethod
    def create(cls, database: Database, rows: Iterable[Row]) -> "Store":
        """Makes a ledger that holds `rows`, or nothing at all."""
        path = database.path
        try:
            if path:
                path.touch(exist_ok=False)
        except OSError as error:
            code = "ledger_exists" if path and path.exists() else "cannot_create"
            raise database.error(code, detail=error.strerror) from None
        try:
            with database.writing() as connection:
                if set(inspect(connection).get_table_names()) & set(schema.metadata.tables):
                    raise database.error("ledger_exists")
                schema.create(connection)
                insert_rows(connection, rows)
        except BaseException:
            database.close()
            if path:
                path.unlink(missing_ok=True)
            raise
        return cls(database)

    @classmethod
    def open(cls, database: Database) -> "Store":
        try:
            _check_format(database)
        except BaseException:
            database.close()
            raise
        return cls(database)

    def head(self) -> Batch:
        """Readers fix this first and ignore anything later, so they never see half a batch."""
        return self._header(self.recorder.stream(BATCH_STREAM, desc=True, limit=1))

    def batch(self, number: int) -> Batch:
        return self._header(self.recorder.stream(BATCH_STREAM, gt=number - 1, lte=number))

    def batches(self, through: int) -> list[Batch]:
        known = self._batches
        if len(known) < through:
            rows = self.recorder.stream(BATCH_STREAM, gt=len(known), lte=through)
            known = self._batches = known + [self._header([row]) for row in rows]
        return known[:through]

    def batch_at(self, time: datetime) -> Batch | None:
        """The last batch recorded by then. Times only rise, so a binary search finds it."""
        numbers = range(1, self.head().number + 1)
        count = bisect_right(numbers, time, key=lambda number: self.batch(number).time)
        return self.batch(count) if count else None

    def _header(self, rows: Collection[Row]) -> Batch:
        try:
            (row,) = rows
            return read_header(row)
        except (ValueError, KeyError, TypeError):
            raise self.database.error("ledger_damaged", detail=BATCH_STREAM) from None

    def has_participant(self, participant: str) -> bool:
        return bool(self.recorder.stream(stream_of(participant), limit=1))

    def read(self, batch: Batch | None, participants: Collection[str] | None = None) -> Reading:
        """The company's stream and those of `participants`; everyone's if that is None."""
        known_at = batch.known_at if batch else KnownAt(0, None, None)
        reading = Reading(batch, History(known_at, complete=participants is None), Counter())
        if batch is None:
            return reading
        rows: Iterable[Row]
        if participants is None:
            rows = self.recorder.rows(batch.last_id)
        else:
            rows = self.recorder.rows_of(map(stream_of, [None, *participants]), batch.last_id)
        history, versions = reading.history, reading.versions
        for number, stream, version, topic, state in rows:
            # A missing row would give a wrong figure with no sign of it.
            if version != versions.get(stream, 0) + 1:
                raise self.database.error("ledger_damaged", detail=f"{stream} #{version - 1}")
            versions[stream] = version
            try:
                if stream != BATCH_STREAM:
                    codec.decode_into(history, number, stream, topic, state)
            except (ValueError, KeyError, TypeError, ArithmeticError) as error:
                newer = codec.is_from_a_later_release(topic, error)
                code = "newer_event" if newer else "ledger_damaged"
                raise self.database.error(code, detail=f"{topic} #{number}") from None
        return reading

    def append(self, rows: list[Row]) -> Batch:
        """Writes a sealed batch. Its header's version is what makes writers take turns."""
        stored = [StoredEvent(*row[1:]) for row in rows]
        try:
            self.recorder.insert_events(stored, after=rows[0].id - 1)
        except IntegrityError as error:
            if self.head().number < rows[0].version:
                raise self.database.error("ledger_damaged", detail=str(error)) from None
            raise Overtaken from None
        return read_header(rows[0])


def sealed(
    reading: Reading, unplaced: Iterable[Unplaced], time: datetime, provenance: Provenance
) -> list[Row]:
    """The next batch after `reading`, header first."""
    versions, rows = reading.versions.copy(), []
    for number, (stream, topic, state) in enumerate(unplaced, first_event_id(reading)):
        versions[stream] += 1
        rows.append(Row(number, stream, versions[stream], topic, state))
    return [seal(reading.batch, time, provenance, rows), *rows]


def first_event_id(reading: Reading) -> int:
    """The id after that of the next batch's header."""
    return (reading.batch.last_id if reading.batch else 0) + 2


def _check_format(database: Database) -> None:
    if database.path and not database.path.is_file():
        raise database.error("not_a_ledger" if database.path.is_dir() else "no_ledger")
    with database.reading() as connection:
        tables = set(inspect(connection).get_table_names())
        if schema.ledger_format.name not in tables:
            raise database.error("not_a_ledger" if database.is_sqlite else "no_ledger")
        version = connection.scalar(select(schema.ledger_format.c.version))
    if isinstance(version, int) and version > schema.FORMAT_VERSION:
        raise database.error("newer_ledger", version=version, supported=schema.FORMAT_VERSION)
    if version != schema.FORMAT_VERSION or schema.events.name not in tables:
        raise database.error("ledger_damaged", detail=schema.ledger_format.name)
