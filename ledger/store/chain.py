"""Batch headers, and the hash that chains each to the one before."""

import json
from collections.abc import Sequence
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
    link = Link(previous.hash if previous else NO_HASH, body)
    for row in rows:
        link.add(row)
    return Row(header_id, BATCH_STREAM, number, BATCH_TOPIC, link.prefix + body)


class Link:
    """A batch's hash, fed a row at a time."""

    def __init__(self, previous_hash: str, header_body: bytes) -> None:
        self._digest = sha256(b"%b\n%b\n" % (previous_hash.encode(), header_body))

    @classmethod
    def of_header(cls, previous_hash: str, header: Row) -> "Link":
        return cls(previous_hash, header.state[_PREFIX_LENGTH:])

    def add(self, row: Row) -> None:
        number, stream, version, topic, state = row
        self._digest.update(f"{number}\t{stream}\t{version}\t{topic}\t{len(state)}\t".encode())
        self._digest.update(state + b"\n")

    @property
    def prefix(self) -> bytes:
        """How the header must start."""
        return _PREFIX.format(self._digest.hexdigest()).encode()


def read_header(row: Row) -> Batch:
    """Raises ValueError, KeyError or TypeError on a damaged header."""
    content = json.loads(row.state)
    sources = tuple(Source(**source) for source in content["sources"])
    provenance = Provenance(content["actor"], content["reason"], content["approver"], sources)
    time = datetime.fromisoformat(content["time"])
    if (row.stream, row.version, row.topic) != (BATCH_STREAM, content["batch"], BATCH_TOPIC):
        raise ValueError("the header is out of place")
    if not (time.tzinfo and isinstance(content["hash"], str) and isinstance(content["rows"], int)):
        raise ValueError("the header is damaged")
    return Batch(row.version, time, provenance, content["hash"], row.id, content["rows"])
