"""SQLite, through the standard library's driver."""

import os
import sqlite3
import time
from pathlib import Path
from urllib.parse import quote

from ledger.store.connection import Connection, milliseconds


class SQLite:
    """A file, or with no path a database in memory."""

    error: type[Exception] = sqlite3.Error
    conflict: type[Exception] = sqlite3.IntegrityError
    change_stamp = "PRAGMA data_version"
    table_names = "SELECT name FROM sqlite_master WHERE type = 'table'"

    def __init__(self, path: Path | None, wait: float) -> None:
        self._path, self._wait = path, wait

    def connect(self) -> Connection:
        target = ":memory:"
        if self._path is not None:
            # `mode=rw` never creates a file, and falls back to reading a write-protected one.
            # With every slash escaped, SQLite gets the path as it is, be it a share or \\?\C:\.
            target = f"file:{quote(os.fsencode(self._path), safe='')}?mode=rw"
        native = sqlite3.connect(
            target, timeout=self._wait, uri=True, isolation_level=None, check_same_thread=False
        )
        try:
            # The journal's removal is what commits, so it too must reach the disk.
            native.execute("PRAGMA synchronous = EXTRA")
        except BaseException:
            native.close()
            raise
        return Connection(native)

    def begin_reading(self, connection: Connection) -> None:
        """Do nothing: each statement holds the file only while it runs."""

    def begin_writing(self, connection: Connection) -> None:
        """Ask for the write lock more often the longer the wait, so that old waiters come first.

        SQLite has no queue, and its own waiting slows down, which favours newcomers.
        """
        started = time.monotonic()
        connection.rows("PRAGMA busy_timeout = 0")
        try:
            while True:
                try:
                    connection.run("BEGIN IMMEDIATE")
                    return
                except sqlite3.Error as error:
                    waited = time.monotonic() - started
                    if (
                        not self.describe(error)[0].startswith("SQLITE_BUSY")
                        or waited >= self._wait
                    ):
                        raise
                # Any shorter, and the waiters would take the processor from the writer.
                time.sleep(_jitter() * max(0.06 / (1 + waited), 0.02))
        finally:
            connection.rows(f"PRAGMA busy_timeout = {milliseconds(self._wait)}")

    def is_lost(self, connection: Connection) -> bool:
        return False

    def describe(self, error: Exception) -> tuple[str, str]:
        detail = " ".join(str(error).split())
        if detail.startswith("Could not decode"):  # the driver gives no code
            return "SQLITE_CORRUPT", detail[:200]
        return getattr(error, "sqlite_errorname", None) or "", detail


def _jitter() -> float:
    import random  # only a writer that has to wait needs it

    return random.uniform(0.5, 1)
