"""Ties each kept answer to the batch that it was true at, and finds what has happened since."""

import json
import os
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from ledger.domain.history import History
from ledger.store.chain import BATCH_STREAM, Batch
from ledger.store.codec import participant_of, stream_of
from ledger.store.kept_files import KeptFiles
from ledger.store.recorder import Row
from ledger.store.seals import Seals, seals_of
from ledger.store.store import Store
from projections.catching_up import CannotCatchUp

# Below this, a replay is over before anyone notices, and a folder would only be clutter.
FEW_ROWS = 5000
_SETTINGS = {"off": False, "always": True}


@dataclass
class Recalled:
    """A kept answer, and the rows that have been recorded since."""

    content: bytes
    since: Batch
    _store: Store
    _batch: Batch
    _written_seals: bytes

    @property
    def is_current(self) -> bool:
        return self.since == self._batch

    @cached_property
    def seals(self) -> Seals:
        """Those that were kept, and after `histories` those of the batch that is asked about."""
        seals: Seals = json.loads(self._written_seals)
        return seals

    @cached_property
    def _news(self) -> list[Row]:
        rows = () if self.is_current else self._store.follow(self.since, self._batch)
        return [row for row in rows if row[1] != BATCH_STREAM]

    @property
    def people(self) -> set[str]:
        """Those whose streams have grown."""
        return {name for row in self._news if (name := participant_of(row[1]))}

    def histories(self, others: Collection[str] = ()) -> tuple[History, History]:
        """Read the company, `people` and `others`, as they were then and as they are now."""
        streams = [stream_of(name) for name in (None, *sorted(self.people | set(others)))]
        found = self._store.recorder.rows_of(streams, self.since.last_id)
        if seals_of(found) != {name: self.seals[name] for name in streams if name in self.seals}:
            raise CannotCatchUp  # a read of everyone will say where the damage is
        rows = [*found, *self._news]
        self.seals.update(seals_of(rows))
        return self._store.history_of(found, self.since), self._store.history_of(rows, self._batch)


class Keeper:
    """With `keep` None, it follows `EQUITY_LEDGER_KEEP`, or else keeps a large ledger's answers."""

    def __init__(self, store: Store, keep: bool | None) -> None:
        setting = _SETTINGS.get(os.environ.get("EQUITY_LEDGER_KEEP", "").lower())
        self.store, self.keep = store, setting if keep is None else keep

    @cached_property
    def _files(self) -> KeptFiles | None:
        return None if self.keep is False else KeptFiles.of(self.store.database)

    def keeps(self, batch: Batch | None) -> bool:
        return bool(batch and (self.keep or batch.last_id >= FEW_ROWS) and self._files)

    def names(self) -> list[str]:
        return self._files.names() if self._files else []

    def recall(self, name: str, batch: Batch) -> Recalled | None:
        """Return what is kept under a name, if it is of this ledger and not long before `batch`."""
        if not self._files or (kept := self._files.load(name)) is None:
            return None
        mark, seals, content = kept.split(b"\n", 2)
        number, head, stamp = json.loads(mark)
        if number > batch.number or (since := self.store.batch(number)).hash != head:
            return None
        # A file that has changed with no new batch may be damaged, and a whole read would say so.
        if since == batch and stamp != self._stamp():
            return None
        if batch.last_id - since.last_id > max(FEW_ROWS, since.last_id // 4):
            return None
        return Recalled(content, since, self.store, batch, seals)

    def save(self, name: str, batch: Batch, content: bytes, seals: Seals) -> None:
        """Keep an answer, unless it is of the past: that would push out one that can catch up."""
        if self._files and batch == self.store.head():
            mark = [batch.number, batch.hash, self._stamp()]
            self._files.save(name, f"{json.dumps(mark)}\n{json.dumps(seals)}\n".encode(), content)

    def _stamp(self) -> list[int]:
        with suppress(OSError):
            if path := self.store.database.path:
                status = path.stat()
                return [status.st_mtime_ns, status.st_size]
        return []
