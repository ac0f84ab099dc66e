"""The access file: a small SQLite database beside the ledger, with a format of its own."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ledger.problems import StoreError, problem

FORMAT_VERSION = 1
_APPLICATION_ID = 0x45514C41  # "EQLA", so that no other database is taken for one
_TABLES = (
    "settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    "users (folded TEXT PRIMARY KEY, name TEXT NOT NULL, role TEXT NOT NULL, hash TEXT NOT NULL)",
    """sessions (digest TEXT PRIMARY KEY, user TEXT NOT NULL, csrf TEXT NOT NULL,
        started REAL NOT NULL, seen REAL NOT NULL)""",
    "attempts (user TEXT NOT NULL, address TEXT NOT NULL, time REAL NOT NULL)",
    """proposals (id TEXT PRIMARY KEY, ledger TEXT NOT NULL, actor TEXT NOT NULL,
        time REAL NOT NULL, content TEXT NOT NULL, state TEXT NOT NULL,
        decided_by TEXT, remark TEXT, batch INTEGER)""",
    """uploads (proposal TEXT NOT NULL REFERENCES proposals ON DELETE CASCADE,
        number INTEGER NOT NULL, content BLOB NOT NULL, PRIMARY KEY (proposal, number))""",
)


class AccessFile:
    """An open access file. With no path it is held in memory, which serves a single user."""

    def __init__(self, path: Path | None, *, create: bool = False) -> None:
        self.name = str(path or ":memory:")
        self._lock = threading.Lock()
        if path and not path.exists():
            if not create:
                raise self._error("no_access_file")
            self._create(path)
        try:
            self._connection = sqlite3.connect(
                path.absolute() if path else ":memory:",
                timeout=30,
                isolation_level=None,
                check_same_thread=False,
            )
        except sqlite3.Error as error:
            raise self._error("access_file_unusable", detail=error) from None
        try:
            self._connection.execute("PRAGMA foreign_keys = ON")
            self._connection.execute("PRAGMA secure_delete = ON")
            self._check_format(create=create or path is None)
        except BaseException:
            self.close()
            raise

    def _create(self, path: Path) -> None:
        try:
            # SQLite gives its journal the same permissions.
            os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))
        except OSError as error:
            raise self._error("access_file_unusable", detail=error.strerror) from None

    def _check_format(self, *, create: bool) -> None:
        with self.transaction() as database:
            (application,) = database.execute("PRAGMA application_id").fetchone()
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if create and not database.execute("SELECT 1 FROM sqlite_master").fetchone():
                for table in _TABLES:
                    database.execute(f"CREATE TABLE {table}")
                database.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            elif application != _APPLICATION_ID:
                raise self._error("not_an_access_file")
            elif version != FORMAT_VERSION:
                raise self._error("newer_access_file", version=version, supported=FORMAT_VERSION)
            # Once it has been used, a later backup of the same name must not replace it.
            if database.execute("SELECT 1 FROM settings WHERE name = 'unused_copy'").fetchone():
                database.execute("DELETE FROM settings WHERE name = 'unused_copy'")

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            with self._lock, self._connection:
                self._connection.execute("BEGIN IMMEDIATE")
                yield self._connection
        except sqlite3.Error as error:
            if getattr(error, "sqlite_errorname", None) == "SQLITE_NOTADB":
                raise self._error("not_an_access_file") from None
            raise self._error("access_file_unusable", detail=error) from None

    def _error(self, code: str, **details: object) -> StoreError:
        return StoreError([problem(code, path=self.name, **details)])

    def close(self) -> None:
        self._connection.close()
