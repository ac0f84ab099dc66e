"""Batch headers, and the hash that chains each to the one before."""

import json
from collections.abc import Collection, Iterable, Iterator
from dataclasses import asdict, dataclass
from datetime import datetime
from functools import lru_cache
from hashlib import sha256
from typing import NamedTuple

from ledger.domain.history import KnownAt
from ledger.store.recorder import Row

BATCH_STREAM = "batches"
BATCH_TOPIC = "batch.1"
NO_HASH = "0" * 64
# What damaged bytes, or a column of the wrong type, can raise while a row is read.
UNREADABLE = (ValueError, KeyError, TypeError, AttributeError, ArithmeticError, RecursionError)
# A header is this prefix followed by the bytes that its hash covers.
_PREFIX = b'{"hash":"%b",'
_PREFIX_LENGTH = len(_PREFIX % NO_HASH.encode())


class BrokenChain(Exception):
    """The rows do not match their hashes. The argument is the number of the first bad batch."""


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
    proposal: str | None = None  # the id of the web page's proposal that the batch carries out


class Batch(NamedTuple):
    """What a header says. A tuple, since a ledger may have a batch for every entry."""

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


class BatchHash:
    """A batch's hash, fed a row at a time."""

    def __init__(self, previous_hash: str, header_body: bytes) -> None:
        self._digest = sha256(b"%b\n%b\n" % (previous_hash.encode(), header_body))

    @classmethod
    def of_header(cls, previous_hash: str, header: Row) -> "BatchHash":
        return cls(previous_hash, header[4][_PREFIX_LENGTH:])

    def add(self, row: Row) -> None:
        number, stream, version, topic, state = row
        columns = f"{number}\t{stream}\t{version}\t{topic}\t{len(state)}\t"
        self._digest.update(columns.encode() + state + b"\n")

    @property
    def value(self) -> str:
        return self._digest.hexdigest()

    def matches(self, header: Row) -> bool:
        return header[4].startswith(_PREFIX % self._digest.hexdigest().encode())


def make_header(
    previous: Batch | None, time: datetime, provenance: Provenance, rows: Collection[Row]
) -> Row:
    """Return the header of the batch that follows `previous` and holds these rows."""
    number, header_id = (previous.number + 1, previous.last_id + 1) if previous else (1, 1)
    content = {"batch": number, "time": time.isoformat(), **asdict(provenance), "rows": len(rows)}
    if provenance.proposal is None:
        del content["proposal"]
    body = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()[1:]
    digest = BatchHash(previous.hash if previous else NO_HASH, body)
    for row in rows:
        digest.add(row)
    state = _PREFIX % digest.value.encode() + body
    return Row(header_id, BATCH_STREAM, number, BATCH_TOPIC, state)


def read_header(row: Row) -> Batch:
    """Return the batch that a header describes, or raise one of `UNREADABLE`."""
    content = json.loads(row.state)
    named = content["actor"], content["reason"], content["approver"]
    if content["sources"] == [] and "proposal" not in content:
        provenance = _typed_by(*named)
    else:
        sources = tuple(Source(**source) for source in content["sources"])
        provenance = Provenance(*named, sources, content.get("proposal"))
    time = datetime.fromisoformat(content["time"])
    if (row.stream, row.version, row.topic) != (BATCH_STREAM, content["batch"], BATCH_TOPIC):
        raise ValueError("the header is out of place")
    if not (time.tzinfo and isinstance(content["hash"], str) and isinstance(content["rows"], int)):
        raise ValueError("the header is damaged")
    return Batch(row.version, time, provenance, content["hash"], row.id, content["rows"])


_typed_by = lru_cache(256, typed=True)(Provenance)  # most batches are a few people's single entries


def hash_checked(rows: Iterable[Row], after: Batch | None, through: Batch) -> Iterator[Row]:
    """Yield the rows between two batches, and raise `BrokenChain` at the end of a bad batch.

    No row can be trusted until all have been read. This is the quick check that every whole read
    makes; `integrity.ChainCheck` says what is wrong.
    """
    number, last_id, last_hash = (
        (after.number, after.last_id, after.hash) if after else (0, 0, NO_HASH)
    )
    header, digest = None, BatchHash(last_hash, b"")
    try:
        for row in rows:
            last_id += 1
            if row[1] != BATCH_STREAM and header is not None:
                digest.add(row)
            else:
                if header is not None:
                    if not digest.matches(header):
                        raise BrokenChain(number)
                    last_hash = digest.value
                number += 1
                if row[:4] != (last_id, BATCH_STREAM, number, BATCH_TOPIC):
                    raise BrokenChain(number)
                header, digest = row, BatchHash.of_header(last_hash, row)
            yield row
        last_hash = last_hash if header is None else digest.value
        if (last_id, last_hash) != (through.last_id, through.hash):
            raise BrokenChain(max(number, 1))
    except UNREADABLE:
        raise BrokenChain(number) from None
