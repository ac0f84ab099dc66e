"""Making a ledger's database, and checking that a database is one."""

import os
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from ledger.files import ANYONE, Readers, whole_file
from ledger.store import schema
from ledger.store.database import Database
from ledger.store.recorder import Row, insert_rows

# SQL_ASCII declares no encoding, and so stores our UTF-8 bytes as they are.
_ENCODINGS = ("UTF8", "SQL_ASCII")


def create(
    database: Database,
    rows: Iterable[Row],
    readers: Readers = ANYONE,
    safeguard: str | None = None,
) -> None:
    """Make a ledger that holds `rows`, or nothing at all. `safeguard` is noted in a copy."""
    try:
        if database.path:
            _create_file(database, database.path, rows, readers, safeguard)
        else:
            _fill(database, rows, safeguard)
    except BaseException:
        database.close()
        raise


def _create_file(
    database: Database, path: Path, rows: Iterable[Row], readers: Readers, safeguard: str | None
) -> None:
    try:
        _set_aside_journals(path)
        with whole_file(path, readers) as partial:
            try:
                with closing(Database(partial, database.wait)) as building:
                    building.name = database.name
                    _fill(building, rows, safeguard)
            finally:
                Path(f"{partial}-journal").unlink(missing_ok=True)
    except FileExistsError:
        raise database.error("ledger_exists") from None
    except OSError as error:
        raise database.error("cannot_create", detail=error.strerror) from None


def _set_aside_journals(path: Path) -> None:
    """Rename what a crashed ledger of this name left. SQLite would play it into the new one."""
    for journal in (Path(f"{path}-journal"), Path(f"{path}-wal")):
        if os.path.lexists(journal) and not os.path.lexists(path):
            journal.rename(f"{journal}.old-{os.urandom(3).hex()}")


def _fill(database: Database, rows: Iterable[Row], safeguard: str | None) -> None:
    with database.writing() as connection:
        if database.table_names() & {schema.FORMAT_TABLE, schema.EVENTS_TABLE}:
            raise database.error("ledger_exists")
        if not database.is_sqlite:
            encoding = connection.value("SHOW server_encoding")
            if encoding not in _ENCODINGS:
                raise database.error("database_not_utf8", encoding=encoding)
        schema.create(connection, safeguard, is_sqlite=database.is_sqlite)
        insert_rows(connection, rows)


def check_format(database: Database) -> None:
    """Raise, and close the database, unless it holds a ledger that this version can read."""
    try:
        _check_format(database)
    except BaseException:
        database.close()
        raise


def _check_format(database: Database) -> None:
    if database.path and not database.path.is_file():
        raise database.error("not_a_ledger" if database.path.is_dir() else "no_ledger")
    with database.reading() as connection:
        tables = database.table_names()
        if schema.FORMAT_TABLE not in tables:
            raise database.error("not_a_ledger" if database.is_sqlite else "no_ledger")
        version = connection.value("SELECT version FROM ledger_format")
        newer = isinstance(version, int) and version > schema.FORMAT_VERSION
        if newer and database.is_sqlite:  # a damaged page can give any number
            newer = connection.value("PRAGMA quick_check(1)") == "ok"
    if newer:
        raise database.error("newer_ledger", version=version, supported=schema.FORMAT_VERSION)
    if version != schema.FORMAT_VERSION or schema.EVENTS_TABLE not in tables:
        raise database.damaged(schema.FORMAT_TABLE)
