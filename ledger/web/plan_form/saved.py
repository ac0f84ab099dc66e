"""Unfinished plans. They are inside information, so each is found by its author alone."""

import json
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
from dataclasses import asdict, dataclass
from datetime import datetime

from ledger.api.internal.storage import file_of
from ledger.api.internal.values import BEIJING
from ledger.web.access.file import AccessFile
from ledger.web.access.users import folded
from ledger.web.plan_form.work import Work
from ledger.web.site import Site

# Made on first use. A release that has no such form passes over it.
_TABLE = """CREATE TABLE IF NOT EXISTS plan_forms (id TEXT PRIMARY KEY, ledger TEXT NOT NULL,
    actor TEXT NOT NULL, time REAL NOT NULL, content TEXT NOT NULL)"""
_OWN = "ledger = ? AND actor = ?"


@dataclass(frozen=True)
class Saved:
    id: str
    time: datetime
    work: Work


class SavedPlans:
    """They are kept with the proposals, in the access file.

    A single user has no such file, so theirs go in one of the same kind, `LEDGER.unfinished`.
    """

    def __init__(self, site: Site, actor: str) -> None:
        self._site, self._own = site, (site.backend.identity(), folded(actor))
        ledger = file_of(site.ledger) if site.sole_user else None
        self._path = ledger and ledger.with_name(f"{ledger.name}.unfinished")

    @property
    def outlast_the_server(self) -> bool:
        return bool(self._path) or not self._site.sole_user

    def all(self) -> list[Saved]:
        """List them, the latest first."""
        return self._select("1 ORDER BY time DESC, rowid DESC")

    def find(self, name: str) -> Saved | None:
        return next(iter(self._select("id = ?", name)), None)

    def save(self, work: Work, name: str | None = None) -> str:
        """Keep a new one, or replace one that `find` gave. Return its id."""
        name = name or secrets.token_hex(8)
        row = (name, *self._own, self._site.backend.seconds(), json.dumps(asdict(work)))
        with self._transaction() as database:
            database.execute("INSERT OR REPLACE INTO plan_forms VALUES (?, ?, ?, ?, ?)", row)
        return name

    def discard(self, name: str) -> None:
        with self._transaction() as database:
            database.execute(f"DELETE FROM plan_forms WHERE {_OWN} AND id = ?", (*self._own, name))

    def _select(self, condition: str, *values: str) -> list[Saved]:
        if self._path and not self._path.exists():
            return []
        with self._transaction() as database:
            query = f"SELECT id, time, content FROM plan_forms WHERE {_OWN} AND {condition}"
            rows = database.execute(query, (*self._own, *values)).fetchall()
        return [
            Saved(name, datetime.fromtimestamp(time, BEIJING), Work(**json.loads(content)))
            for name, time, content in rows
        ]

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        path, shared = self._path, self._site.access
        opened = closing(AccessFile(path, create=True)) if path else nullcontext(shared)
        with opened as file, file.transaction() as database:
            database.execute(_TABLE)
            yield database
