"""Checking stored rows against the hash chain, and the database against its triggers."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ledger.problems import Problem, problem
from ledger.store import schema
from ledger.store.chain import BATCH_STREAM, NO_HASH, UNREADABLE, Batch, BatchHash, read_header
from ledger.store.database import Database
from ledger.store.recorder import Row

_COLUMN_TYPES = (int, str, int, str, bytes)
_POSTGRESQL_TRIGGERS = (
    "SELECT tgname, pg_get_triggerdef(t.oid, true), prosrc FROM pg_trigger t "
    "JOIN pg_proc p ON p.oid = tgfoid "
    "WHERE tgrelid = 'events'::regclass AND tgenabled IN ('O', 'A')"
)

# Rules, and row triggers that run before an insert (type bits 1, 2 and 4). One that runs after
# it, as for auditing or replication, cannot take a row back.
_POSTGRESQL_INTERCEPTORS = (
    "SELECT tgname FROM pg_trigger "
    "WHERE tgrelid = 'events'::regclass AND tgenabled IN ('O', 'A') AND tgtype & 7 = 7 "
    "UNION SELECT rulename FROM pg_rewrite WHERE ev_class = 'events'::regclass ORDER BY 1"
)


class ChainCheck:
    """A pass over the whole log. `faults` is in order, with at most one for each batch."""

    def __init__(self) -> None:
        self.faults: list[Problem] = []
        self.hashes: set[str] = set()  # of the batches before the first fault
        self.last: Batch | None = None
        self._open: tuple[Row, BatchHash] | None = None
        self._number = self._last_id = 0
        self._versions: Counter[str] = Counter()

    def checked(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Yield every row, sound or not, noting the faults on the way."""
        for row in rows:
            try:
                self._step(row)
            except UNREADABLE:
                self._open = None
                self._fault("unreadable_row", id=row.id)
            self._last_id = row.id if isinstance(row.id, int) else self._last_id + 1
            yield row
        self._close()
        if not self._number:
            self._fault("rows_missing", id=1)

    def _step(self, row: Row) -> None:
        if tuple(map(type, row)) != _COLUMN_TYPES:  # SQLite lets any column hold anything
            raise TypeError
        starts_batch = row.stream == BATCH_STREAM
        # A batch that is complete is not to blame for a lost header after it.
        if starts_batch or (self._open and self.last and row.id > self.last.last_id):
            self._close()
            self._number += 1
        if row.id <= self._last_id:
            self._fault("stray_row", id=row.id)
        elif row.id > self._last_id + 1:
            self._fault("rows_missing", id=self._last_id + 1)
        self._versions[row.stream] += 1
        if row.version != self._versions[row.stream]:
            self._versions[row.stream] = row.version
            if not self.faults:  # a row that is already known to be missing leaves such a gap too
                self._fault("version_gap", id=row.id)
        if starts_batch:
            self._begin(row)
        elif self._open and self.last and row.id <= self.last.last_id:
            self._open[1].add(row)
        else:
            self._fault("stray_row", id=row.id)

    def _begin(self, header: Row) -> None:
        previous, batch = self.last, read_header(header)
        self.last, self._number = batch, batch.number
        self._open = header, BatchHash.of_header(previous.hash if previous else NO_HASH, header)
        if previous and batch.time <= previous.time:
            self._fault("time_steps_back")

    def _close(self) -> None:
        if self._open is None or self.last is None:
            return
        (header, digest), self._open = self._open, None
        if self._last_id < self.last.last_id:
            self._fault("rows_missing", id=self._last_id + 1)
        elif not digest.matches(header):
            self._fault("hash_mismatch")
        elif not self.faults:
            self.hashes.add(self.last.hash)

    def _fault(self, code: str, **details: object) -> None:
        batch = max(self._number, 1)
        if not self.faults or self.faults[-1].details["batch"] != batch:
            self.faults.append(problem(code, batch=batch, **details))


def file_faults(database: Database) -> list[Problem]:
    """Return damage outside the log: rows before the first, and a broken file or index."""
    with database.reading() as connection:
        early = connection.column("SELECT id FROM events WHERE id < 1 LIMIT 1")
        found = [problem("stray_row", batch=1, id=number) for number in early]
        if database.is_sqlite:  # it holds the streams' index against the rows
            verdict = connection.value("PRAGMA integrity_check(1)")
            if verdict != "ok":
                found.append(problem("file_damaged", detail=" ".join(str(verdict).split())))
    return found


def trigger_faults(database: Database) -> list[Problem]:
    """Return our triggers that are gone or changed, and others that could alter an insert."""
    with database.reading() as connection:
        if database.is_sqlite:
            query = "SELECT name, sql, tbl_name FROM sqlite_master WHERE type = 'trigger'"
            triggers = connection.rows(query)
            found = {name: sql for name, sql, table in triggers if str(table).lower() == "events"}
            intercepting = list(found)
        else:
            rows = connection.rows(_POSTGRESQL_TRIGGERS)
            found = {row[0]: row[1] for row in rows if row[2] == schema.POSTGRESQL_GUARD}
            intercepting = connection.column(_POSTGRESQL_INTERCEPTORS)
    wanted = schema.SQLITE_TRIGGERS if database.is_sqlite else schema.POSTGRESQL_TRIGGERS
    missing = [name for name, statement in wanted.items() if found.get(name) != statement]
    foreign = [name for name in intercepting if name not in wanted]
    return [
        *(problem("trigger_missing", trigger=name) for name in missing),
        *(problem("foreign_trigger", trigger=name) for name in foreign),
    ]
