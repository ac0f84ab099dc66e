"""What a copy of a ledger keeps of its web page's users and four-eyes switch.

Those live in the access file. A copy that is a file gets a copy of that too. Every copy notes
that there was a safeguard, so that it is never served without one by oversight.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Literal

from ledger.files import OWNER_ONLY, whole_file
from ledger.problems import StoreError, problem
from ledger.store.database import Database, Location
from ledger.store.store import Store

Safeguard = Literal["users", "four_eyes"]
SAFEGUARDS: tuple[Safeguard, ...] = ("users", "four_eyes")


def access_file_beside(database: Database) -> Path | None:
    """Return where a SQLite ledger's access file is by default, whether or not there is one."""
    # Resolved, or reaching the ledger by way of a link would miss its users.
    return database.path and Path(f"{database.path.resolve()}.access")


def expected_safeguard(store: Store) -> Safeguard | None:
    """Return the safeguard that the ledger itself shows it has had."""
    with store.database.reading() as connection:
        found = connection.run("SELECT * FROM ledger_format")  # most have no such column
        names, rows = [column[0] for column in found.description], found.fetchall()
    recorded = (batch.provenance for batch in store.batches(store.head().number))
    if any(item.proposal and item.approver for item in recorded):
        return "four_eyes"
    noted = rows[0][names.index("safeguard")] if rows and "safeguard" in names else None
    return next((name for name in SAFEGUARDS if name == noted), None)


def to_keep(store: Store, named: Location | None) -> tuple[Safeguard | None, Path | None]:
    """Return the safeguard that a copy must not lose, and the access file that holds it."""
    if named:
        return _safeguard(store, Path(named)), Path(named)
    beside = access_file_beside(store.database)
    if not (beside and beside.exists()):
        return _safeguard(store, None), None
    try:
        return _safeguard(store, beside), beside
    except StoreError:  # it may be another account's, which is no reason to go without a backup
        return "four_eyes", None


def _safeguard(store: Store, access: Path | None) -> Safeguard | None:
    switch = users = None
    if access:
        with _opened(access) as file:
            switch = file.execute("SELECT value FROM settings WHERE name = 'four_eyes'").fetchone()
            users = file.execute("SELECT 1 FROM users").fetchone()
    if switch is not None:
        return "four_eyes" if switch == ("on",) else "users" if users else None
    if users:
        return expected_safeguard(store) or "users"
    # With no access file to go by, an approver's name is the only sign of one.
    if any(batch.provenance.approver for batch in store.batches(store.head().number)):
        return "four_eyes"
    return expected_safeguard(store)


def copy_access_file(source: Path, target: Path) -> None:
    """Copy the users, settings and proposals. An access file that is in use is left as it is."""
    try:
        if target.exists() and not _is_unused_copy(target):
            return
        with (
            whole_file(target, OWNER_ONLY, replace=True) as partial,
            _opened(source) as original,
            _opened(partial) as copy,
        ):
            original.backup(copy)
            copy.executescript(
                "PRAGMA secure_delete = ON; DELETE FROM sessions; DELETE FROM attempts;"
                "REPLACE INTO settings VALUES ('unused_copy', 'yes')"
            )
    except OSError as error:
        raise _unusable(target, error.strerror) from None


def _is_unused_copy(path: Path) -> bool:
    """Say whether an earlier backup left this file, and no one has opened it since."""
    with _opened(path) as file:
        return bool(file.execute("SELECT 1 FROM settings WHERE name = 'unused_copy'").fetchone())


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection]:
    if not path.is_file():
        raise StoreError([problem("no_access_file", path=str(path))])
    try:
        with closing(sqlite3.connect(path.absolute(), timeout=30)) as connection:
            yield connection
    except sqlite3.Error as error:
        raise _unusable(path, error) from None


def _unusable(path: Path, detail: object) -> StoreError:
    return StoreError([problem("access_file_unusable", path=str(path), detail=detail)])
