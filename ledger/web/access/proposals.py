"""Writes between their preview and their recording, kept as they were typed or uploaded."""

import json
import secrets
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any, Literal

from ledger.api.internal.storage import Recorded
from ledger.api.internal.values import BEIJING
from ledger.web.access.file import AccessFile
from ledger.web.access.sessions import Seconds

State = Literal["draft", "waiting", "recorded", "rejected", "withdrawn"]
Typed = dict[str, list[str]]
_DRAFT_SECONDS = 24 * 3600
_DRAFTS_EACH = 20
_COLUMNS = "id, actor, time, content, state, decided_by, remark, batch"


@dataclass(frozen=True)
class Write:
    """A form as it was sent, stored under these names. An upload has no `type` of its own."""

    kind: Literal["entry", "entries", "upload", "void", "void_batch", "reinstate", "rework"]
    type: str | None
    typed: Typed
    reason: str | None
    files: list[str] = field(default_factory=list)
    rework: bool = False
    # For `entries`: what a guided form made of its boxes, and that form's address.
    entries: list[dict[str, Any]] = field(default_factory=list)
    form: str | None = None


@dataclass(frozen=True)
class Proposal:
    id: str
    actor: str
    time: datetime
    write: Write
    state: State
    decided_by: str | None
    remark: str | None
    batch: int | None


class Proposals:
    """Ledgers may share their users, but what was prepared for one must not reach another."""

    def __init__(
        self, file: AccessFile, ledger: str, now: Seconds, recorded: Callable[[], Recorded]
    ) -> None:
        self._file = file
        self._ledger = ledger
        self._now = now
        self._recorded = recorded

    def draft(self, actor: str, write: Write, uploads: Sequence[bytes] = ()) -> Proposal:
        """Its content never changes, so what is approved is what was sent."""
        name, now = secrets.token_hex(8), self._now()
        with self._file.transaction() as database:
            database.execute(
                """DELETE FROM proposals WHERE state = 'draft' AND (time < ? OR id IN (
                    SELECT id FROM proposals WHERE state = 'draft' AND actor = ?
                    ORDER BY rowid DESC LIMIT -1 OFFSET ?))""",
                (now - _DRAFT_SECONDS, actor, _DRAFTS_EACH - 1),
            )
            database.execute(
                "INSERT INTO proposals VALUES (?, ?, ?, ?, ?, 'draft', NULL, NULL, NULL)",
                (name, self._ledger, actor, now, json.dumps(asdict(write))),
            )
            rows = [(name, number, content) for number, content in enumerate(uploads)]
            database.executemany("INSERT INTO uploads VALUES (?, ?, ?)", rows)
        return self._read("id = ?", name)[0]

    def find(self, name: str) -> Proposal | None:
        return next(iter(self._select("id = ?", name)), None)

    def waiting(self) -> list[Proposal]:
        return self._select("state = 'waiting' ORDER BY rowid")

    def decided(self, most: int) -> list[Proposal]:
        return self._select("decided_by IS NOT NULL ORDER BY rowid DESC LIMIT ?", most)

    def uploads(self, proposal: Proposal) -> list[bytes]:
        with self._file.transaction() as database:
            query = "SELECT content FROM uploads WHERE proposal = ? ORDER BY number"
            return [content for (content,) in database.execute(query, (proposal.id,))]

    def move(
        self,
        proposal: Proposal,
        state: State,
        by: str | None = None,
        *,
        remark: str | None = None,
        batch: int | None = None,
    ) -> None:
        with self._file.transaction() as database:
            database.execute(
                "UPDATE proposals SET state=?, decided_by=?, remark=?, batch=? WHERE id=?",
                (state, by, remark, batch, proposal.id),
            )
            if state != "waiting":
                database.execute("DELETE FROM uploads WHERE proposal = ?", (proposal.id,))

    def _select(self, condition: str, *values: object) -> list[Proposal]:
        """Return proposals, after catching up with any that the ledger shows as recorded.

        The batch and this file's note of it are two commits, and the server can die in between.
        """
        with self._file.transaction() as database:
            query = "SELECT id FROM proposals WHERE ledger = ? AND state != 'recorded'"
            unrecorded = {name for (name,) in database.execute(query, (self._ledger,))}
        recorded = self._recorded() if unrecorded else {}
        for name in unrecorded & recorded.keys():
            batch, approver = recorded[name]
            self.move(self._read("id = ?", name)[0], "recorded", approver, batch=batch)
        return self._read(condition, *values)

    def _read(self, condition: str, *values: object) -> list[Proposal]:
        with self._file.transaction() as database:
            query = f"SELECT {_COLUMNS} FROM proposals WHERE ledger = ? AND {condition}"
            rows = database.execute(query, (self._ledger, *values)).fetchall()
        return [
            Proposal(
                name, actor, datetime.fromtimestamp(time, BEIJING), Write(**json.loads(text)), *rest
            )
            for name, actor, time, text, *rest in rows
        ]
