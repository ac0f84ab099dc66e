"""Batch headers, and the hash that chains each to the one before."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import datetime
from hashlib import sha256

from ledger.domain.history import KnownAt
from ledger.store.recorder import Row

BATCH_STREAM = "batches"
BATCH_TOPIC = "batch.1"
NO_HASH = "0" * 64
# A header is this prefix followed by the bytes that its hash covers.
_PREFIX = '{{"hash":"{}",'
_PREFIX_LENGTH = len(_PREFIX.format(NO_HASH))


@dataclass(frozen=True)
class Source:
    """A file that a batch was read from."""

    name: str
    sha256: str


@dataclass(frozen=True)
class Provenance:
    """Who recorded a batch, and why."""

    actor: str
    reason: str | None = None
    approver: str | None = None
    sources: tuple[Source, ...] = ()


@dataclass(frozen=True)
class Batch:
    number: int
    time: datetime
    provenance: Provenance
    hash: str
    header_id: int  # the header comes first, and its rows follow without a gap
    rows: int

    @property
    def last_id(self) -> int:
        return self.header_id + self.rows

    @property
    def known_at(self) -> KnownAt:
        return KnownAt(self.number, self.time, self.hash)


def seal(
    previous: Batch | None, time: datetime, provenance: Provenance, rows: Sequence[Row]
) -> Row:
    """The header for these rows."""
    number, header_id = (previous.number + 1, previous.last_id + 1) if previous else (1, 1)
    content = {"batch": number, "time": time.isoformat(), **asdict(provenance), "rows": len(rows)}
    body = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()[1:]
    digest = _digest(previous.hash if previous else NO_HASH, body, rows)
    return Row(header_id, BATCH_STREAM, number, BATCH_TOPIC, _PREFIX.format(digest).encode() + body)


def is_intact(previous_hash: str, header: Row, rows: Iterable[Row]) -> bool:
    digest = _digest(previous_hash, header.state[_PREFIX_LENGTH:], rows)
    return header.state.startswith(_PREFIX.format(digest).encode())


def _digest(previous_hash: str, header_body: bytes, rows: Iterable[Row]) -> str:
    digest = sha256(b"%b\n%b\n" % (previous_hash.encode(), header_body))
    for number, stream, version, topic, state in rows:
        digest.update(
            f"{number}\t{stream}\t{version}\t{topic}\t{len(state)}\t".encode() + state + b"\n"
        )
    return digest.hexdigest()


def read_header(row: Row) -> Batch:
    """Raises ValueError, KeyError or TypeError on a damaged header."""
    content = json.loads(row.state)
    sources = tuple(Source(**source) for source in content["sources"])
    provenance = Provenance(content["actor"], content["reason"], content["approver"], sources)
    time = datetime.fromisoformat(content["time"])
    if (row.stream, row.version, row.topic) != (BATCH_STREAM, content["batch"], BATCH_TOPIC):
        raise ValueError("the header is out of place")
    return Batch(row.version, time, provenance, content["hash"], row.id, int(content["rows"]))
