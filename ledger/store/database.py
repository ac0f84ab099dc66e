"""Reaching a database, and saying in plain words why it could not be reached."""

import os
import re
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from ledger.files import ANYONE, OWNER_ONLY, Readers
from ledger.problems import StoreError, problem
from ledger.store.connection import Connection, Driver
from ledger.store.sqlite import SQLite

Location = str | os.PathLike[str]
WAIT_SECONDS = 30.0
_MOST_IDLE = 5  # connections kept open for the next use
# A mistyped address must not pass for a path, since paths are shown and it may hold a password.
_ADDRESS = re.compile(r"://|^\s*postgres.*:.*@|(^|[\s?&])password\s*=", re.IGNORECASE)

# By SQLite's primary result code, or by the start of PostgreSQL's SQLSTATE.
_CAUSES = {
    "SQLITE_BUSY": "ledger_busy",
    "SQLITE_LOCKED": "ledger_busy",
    "SQLITE_FULL": "disk_full",
    "SQLITE_IOERR": "disk_error",
    "SQLITE_READONLY": "read_only",
    "SQLITE_NOTADB": "not_a_ledger",
    "SQLITE_CORRUPT": "ledger_damaged",
    "SQLITE_TOOBIG": "ledger_damaged",
    "SQLITE_ERROR": "ledger_damaged",  # our statements are sound, so it is the tables that are not
    "55P03": "ledger_busy",
    "53100": "disk_full",
    "58030": "disk_error",
    "25006": "read_only",
    "42P07": "ledger_exists",
    "XX001": "ledger_damaged",
    "XX002": "ledger_damaged",
}
_NOT_PERMITTED = "42501"


def is_address(location: Location) -> bool:
    return bool(_ADDRESS.search(os.fspath(location)))


class Conflict(Exception):
    """New rows clash with those stored."""


class Database:
    """Connections to one database, with a name that is safe to show."""

    def __init__(self, location: Location | None, wait: float = WAIT_SECONDS) -> None:
        self.wait = wait
        self.path: Path | None = None
        self._idle: list[Connection] = []
        self._lock: AbstractContextManager[object] = nullcontext()
        self._thread = threading.local()
        written = None if location is None else os.fspath(location).removeprefix("sqlite:///")
        if written is None:
            self.name = ":memory:"
            self._lock = threading.RLock()  # its one connection is shared between threads
            self._driver: Driver = SQLite(None, wait)
        elif is_address(written):
            self._driver = self._postgresql(written)
        else:
            self.name, self.path = written, Path(written).absolute()
            self._look_at(self.path)
            self._driver = SQLite(self.path, wait)

    @property
    def is_sqlite(self) -> bool:
        return isinstance(self._driver, SQLite)

    @property
    def readers(self) -> Readers:
        """Return who may read a file that is made from this database."""
        if self.path is None:  # a server's roles say nothing of this machine's users
            return ANYONE if self.is_sqlite else OWNER_ONLY
        try:
            return Readers.of(self.path)
        except OSError:
            return OWNER_ONLY

    @property
    def is_writing(self) -> bool:
        """Say whether this thread is inside `writing`."""
        return getattr(self._thread, "is_writing", False)

    def _look_at(self, path: Path) -> None:
        try:
            path.stat()
        except (FileNotFoundError, NotADirectoryError):
            pass  # whether that is wrong depends on what is asked next
        except (OSError, ValueError) as error:
            detail = getattr(error, "strerror", error)
            raise self.error("database_unavailable", detail=detail) from None

    def _postgresql(self, written: str) -> Driver:
        from ledger.store.address import read_address

        scheme = re.match(r"[\w+]+://", written)
        self.name = (scheme[0] if scheme else "") + "…"
        try:
            address = read_address(written)
        except ValueError:
            raise self.error("bad_database_url") from None
        self.name = address.name
        try:
            from ledger.store.postgresql import PostgreSQL
        except ImportError:
            raise self.error("postgresql_not_installed") from None
        return PostgreSQL(address, self.wait)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Lend a connection. A nested call gets the same one, and so joins any transaction."""
        if connection := getattr(self._thread, "connection", None):
            yield connection
            return
        try:
            with self._lock:
                idle = self._idle  # if `close` comes meanwhile, this connection is not used again
                connection = self._thread.connection = self._take(idle)
                try:
                    yield connection
                finally:
                    self._thread.connection = None
                    self._put_back(connection, idle)
        except self._driver.conflict as error:
            raise Conflict(str(error)) from None
        except self._driver.error as error:
            raise self._explain(error) from None
        except UnicodeDecodeError as error:  # SQLite's own complaint quoted the damaged bytes
            raise self.damaged(error.object.decode(errors="replace")[:200]) from None

    def _take(self, idle: list[Connection]) -> Connection:
        """Return a connection that is ready to read. One that died while idle is replaced."""
        while True:
            try:
                connection, is_new = idle.pop(), False
            except IndexError:
                connection, is_new = self._driver.connect(), True
            try:
                self._driver.begin_reading(connection)
            except BaseException as error:
                connection.native.close()
                if is_new or not isinstance(error, self._driver.error):
                    raise
            else:
                return connection

    def _put_back(self, connection: Connection, idle: list[Connection]) -> None:
        """End whatever was not committed, and keep the connection if it is sound and wanted."""
        is_kept = False
        try:
            connection.native.rollback()
            is_kept = idle is self._idle and len(idle) < _MOST_IDLE
        except self._driver.error:
            pass  # closing it ends the transaction too
        finally:
            if is_kept:
                idle.append(connection)
            else:
                connection.native.close()

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Run one transaction, durable once this returns. A nested call joins the outer one."""
        if self.is_writing:
            yield self._thread.connection
            return
        with self.reading() as connection:
            self._driver.begin_writing(connection)
            self._thread.is_writing = True
            try:
                yield connection
            except self._driver.error as error:
                if self._driver.describe(error)[0] == _NOT_PERMITTED:
                    raise self.error("read_only") from None
                raise
            finally:
                self._thread.is_writing = False
            try:
                connection.commit()
            except self._driver.error:
                if self._driver.is_lost(connection):
                    raise self.error("outcome_unknown") from None
                raise

    def change_stamp(self, connection: Connection) -> object:
        """Return a value that changes whenever another connection has committed."""
        return connection.value(self._driver.change_stamp)

    def table_names(self) -> set[str]:
        with self.reading() as connection:
            return set(connection.column(self._driver.table_names))

    def damaged(self, detail: str) -> StoreError:
        return self.error("ledger_damaged", detail=detail)

    def error(self, code: str, **details: object) -> StoreError:
        return StoreError([problem(code, ledger=self.name, **details)])

    def _explain(self, error: Exception) -> StoreError:
        state, detail = self._driver.describe(error)
        code = next((code for start, code in _CAUSES.items() if state.startswith(start)), None)
        return self.error(code or "database_unavailable", detail=detail, seconds=f"{self.wait:g}")

    def close(self) -> None:
        idle, self._idle = self._idle, []
        while idle:
            idle.pop().native.close()
