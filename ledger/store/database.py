"""Reaching a database, and saying in plain words why it could not be reached."""

import os
import random
import re
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any
from urllib.parse import quote

from sqlalchemy import Connection, Engine, create_engine, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError
from sqlalchemy.pool import QueuePool, StaticPool

from ledger.files import ANYONE, OWNER_ONLY, Readers
from ledger.problems import StoreError, problem

Location = str | os.PathLike[str]
WAIT_SECONDS = 30.0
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


def _state(error: DBAPIError) -> str:
    cause = error.orig
    return getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None) or ""


class Database:
    """An engine, with a name that is safe to show."""

    def __init__(self, location: Location | None, wait: float = WAIT_SECONDS) -> None:
        self.wait = wait
        self.path: Path | None = None
        self._secrets: list[str] = []
        self._lock: AbstractContextManager[object] = nullcontext()
        self._thread = threading.local()
        written = None if location is None else os.fspath(location).removeprefix("sqlite:///")
        if written is None:
            self.name = ":memory:"
            self._lock = threading.RLock()  # its one connection is shared between threads
            self.engine = create_engine("sqlite://", creator=self._sqlite, poolclass=StaticPool)
        elif is_address(written):
            self.engine = self._postgresql(written)
        else:
            self.name, self.path = written, Path(written).absolute()
            self._look_at(self.path)
            self.engine = create_engine(
                "sqlite://", creator=self._sqlite, poolclass=QueuePool, max_overflow=-1
            )

    @property
    def is_sqlite(self) -> bool:
        return self.engine.dialect.name == "sqlite"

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
        return getattr(self._thread, "connection", None) is not None

    def _look_at(self, path: Path) -> None:
        try:
            path.stat()
        except (FileNotFoundError, NotADirectoryError):
            pass  # whether that is wrong depends on what is asked next
        except (OSError, ValueError) as error:
            detail = getattr(error, "strerror", error)
            raise self.error("database_unavailable", detail=detail) from None

    def _sqlite(self) -> sqlite3.Connection:
        target = ":memory:"
        if self.path is not None:
            # `mode=rw` never creates a file, and falls back to reading a write-protected one.
            # With every slash escaped, SQLite gets the path as it is, be it a share or \\?\C:\.
            target = f"file:{quote(os.fsencode(self.path), safe='')}?mode=rw"
        connection = sqlite3.connect(
            target, timeout=self.wait, uri=True, isolation_level=None, check_same_thread=False
        )
        try:
            # The journal's removal is what commits, so it too must reach the disk.
            connection.execute("PRAGMA synchronous = EXTRA")
        except sqlite3.Error:
            connection.close()
            raise
        return connection

    def _postgresql(self, written: str) -> Engine:
        scheme = re.match(r"[\w+]+://", written)
        self.name = (scheme[0] if scheme else "") + "…"
        try:
            url = make_url(written)
        except (ArgumentError, ValueError):
            raise self.error("bad_database_url") from None
        # An unescaped @ in a password would leave the rest of it in a part that is shown.
        split = written.count("@") > 1 or re.search("password=.*@", written)
        if split or url.get_backend_name() not in ("postgresql", "postgres"):
            raise self.error("bad_database_url")
        hidden = [name for name in url.query if re.search("password|secret", name, re.IGNORECASE)]
        self._secrets = [
            str(secret) for secret in (url.password, *map(url.query.get, hidden)) if secret
        ]
        self.name = url.difference_update_query(hidden).render_as_string(hide_password=True)
        seconds = str(max(int(self.wait), 2))
        # Without keepalives, a cable pulled in mid-query would hang for hours.
        patience = {"connect_timeout": seconds, "keepalives_idle": seconds, "keepalives_count": "3"}
        patience |= {"keepalives_interval": "5", "tcp_user_timeout": f"{seconds}000"}
        settings = patience | dict(url.query) | {"client_encoding": "utf8"}
        url = url.set(drivername="postgresql+psycopg", query=settings)
        try:
            return create_engine(url, pool_pre_ping=True, max_overflow=-1, hide_parameters=True)
        except ImportError:
            raise self.error("postgresql_not_installed") from None
        except (ArgumentError, ValueError):
            raise self.error("bad_database_url") from None

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Lend a connection: inside `writing`, the one that holds the transaction."""
        if self.is_writing:
            yield self._thread.connection
            return
        try:
            with self._lock, self.engine.connect() as connection:
                if not self.is_sqlite:
                    connection.exec_driver_sql(f"SET LOCAL lock_timeout = {self._milliseconds}")
                yield connection
        except IntegrityError:
            raise
        except DBAPIError as error:
            raise self._explain(error) from None
        except UnicodeDecodeError as error:  # SQLite's own complaint quoted the damaged bytes
            raise self.damaged(error.object.decode(errors="replace")[:200]) from None

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Run one transaction, durable once this returns. A nested call joins the outer one."""
        if self.is_writing:
            yield self._thread.connection
            return
        with self.reading() as connection:
            if self.is_sqlite:
                self._begin_on_sqlite(connection)
            else:
                # Whoever has waited for a lock must then see what was committed meanwhile.
                connection.exec_driver_sql(
                    "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; "
                    "SET LOCAL synchronous_commit = on"
                )
            self._thread.connection = connection
            try:
                yield connection
            except DBAPIError as error:
                if getattr(error.orig, "sqlstate", None) == _NOT_PERMITTED:
                    raise self.error("read_only") from None
                raise
            finally:
                self._thread.connection = None
            try:
                connection.commit()
            except DBAPIError as error:
                if error.connection_invalidated:
                    raise self.error("outcome_unknown") from None
                # SQLite keeps the transaction open, and SQLAlchemy would pool it with its rows.
                connection.connection.rollback()
                raise

    def _begin_on_sqlite(self, connection: Connection) -> None:
        """Ask for the write lock more often the longer the wait, so that old waiters come first.

        SQLite has no queue, and its own waiting slows down, which favours newcomers.
        """
        started = time.monotonic()
        connection.exec_driver_sql("PRAGMA busy_timeout = 0")
        try:
            while True:
                try:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                    return
                except DBAPIError as error:
                    waited = time.monotonic() - started
                    if not _state(error).startswith("SQLITE_BUSY") or waited >= self.wait:
                        raise
                # Any shorter, and the waiters would take the processor from the writer.
                time.sleep(random.uniform(0.5, 1) * max(0.06 / (1 + waited), 0.02))
        finally:
            if not connection.invalidated:
                connection.exec_driver_sql(f"PRAGMA busy_timeout = {self._milliseconds}")

    @property
    def _milliseconds(self) -> int:
        return int(self.wait * 1000) or 1

    def change_stamp(self, connection: Connection) -> Any:
        """Return a value that changes whenever another connection has committed."""
        query = "PRAGMA data_version" if self.is_sqlite else "SELECT txid_current_snapshot()::text"
        return connection.exec_driver_sql(query).scalar_one()

    def damaged(self, detail: str) -> StoreError:
        return self.error("ledger_damaged", detail=detail)

    def error(self, code: str, **details: object) -> StoreError:
        return StoreError([problem(code, ledger=self.name, **details)])

    def _explain(self, error: DBAPIError) -> StoreError:
        state, detail = _state(error), " ".join(str(error.orig).split())
        if self.is_sqlite and detail.startswith("Could not decode"):  # the driver gives no code
            return self.damaged(detail[:200])
        for secret in self._secrets:
            detail = detail.replace(secret, "***")
        code = next((code for start, code in _CAUSES.items() if state.startswith(start)), None)
        return self.error(code or "database_unavailable", detail=detail, seconds=f"{self.wait:g}")

    def close(self) -> None:
        self.engine.dispose()
