"""One company's ledger in a database: reading it and appending to it."""

from bisect import bisect_right
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ledger.domain.history import History, KnownAt
from ledger.problems import StoreError
from ledger.store import codec, creation
from ledger.store.chain import (
    BATCH_STREAM,
    UNREADABLE,
    Batch,
    BrokenChain,
    Provenance,
    hash_checked,
    make_header,
    read_header,
)
from ledger.store.codec import NewRow, stream_of
from ledger.store.database import Database
from ledger.store.recorder import Recorder, Row, as_row
from ledger.store.seals import Seals, sealing

if TYPE_CHECKING:
    from ledger.store.log import Log

# Up to so many rows, checking every hash is too quick to notice, so even one person's write does.
SMALL_LEDGER = 20_000
_HEADERS_A_QUERY = 50  # asking for one header takes as long as reading so many more in one query


@dataclass(frozen=True)
class Streams:
    """Some streams as they stood at one batch: their events, and the last version of each."""

    batch: Batch | None
    history: History
    versions: Counter[str]
    seals: Seals = field(default_factory=dict)  # only on request


class _Checked(NamedTuple):
    """How far a small ledger's hashes have been checked, and each stream's length there."""

    recounts: int
    batch: Batch | None
    lengths: Counter[str]


class Store:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.recorder = Recorder(database)
        self._batches: list[Batch] = []  # those read so far; a header never changes
        self._checked = _Checked(0, None, Counter())

    @cached_property
    def log(self) -> "Log":
        from ledger.store.log import Log  # a plain read does without its library

        return Log(self.recorder)

    @classmethod
    def create(cls, database: Database, rows: Iterable[Row]) -> "Store":
        """Make a ledger that holds `rows`, or nothing at all."""
        creation.create(database, rows)
        return cls(database)

    @classmethod
    def open(cls, database: Database) -> "Store":
        creation.check_format(database)
        return cls(database)

    def head(self) -> Batch:
        """Return the last batch, having checked that no row is missing.

        Readers fix this first and ignore anything later, so they never see half a batch.
        """
        self.recorder.check_no_row_is_missing()
        head, last_id = self._last_batch(), self.recorder.max_notification_id() or 0
        # Rows after the head must be those of a batch that has been recorded meanwhile.
        if last_id < head.last_id or (
            last_id > head.last_id and self._last_batch().last_id < last_id
        ):
            raise self.database.damaged(f"#{min(last_id, head.last_id) + 1}")
        return head

    def _last_batch(self) -> Batch:
        return self._header(self.recorder.stream(BATCH_STREAM, desc=True, limit=1))

    def batch(self, number: int) -> Batch:
        return self._header(self.recorder.stream(BATCH_STREAM, gt=number - 1, lte=number))

    def batches(self, through: int) -> list[Batch]:
        """Return the batches from the first to number `through`."""
        known = self._batches
        if len(known) < through:
            found = self.recorder.stream(BATCH_STREAM, gt=len(known), lte=through)
            if len(known) + len(found) != through:
                raise self.database.damaged(BATCH_STREAM)
            known = self._batches = known + [self._header([row]) for row in found]
        return known[:through]

    def batches_of(self, history: History) -> list[Batch]:
        """Return, in order, the batches that hold these events, and others if that is quicker."""
        through = history.known_at.batch
        if len(history.events) * _HEADERS_A_QUERY >= through - len(self._batches):
            return self.batches(through)
        headers = self.recorder.ids_of(BATCH_STREAM, through)
        if len(headers) != through or not all(isinstance(header, int) for header in headers):
            raise self.database.damaged(BATCH_STREAM)
        numbers = {event: bisect_right(headers, event) for event in history.events}
        found = {number: self.batch(number) for number in sorted(set(numbers.values()))}
        if any(not found[n].header_id < event <= found[n].last_id for event, n in numbers.items()):
            raise self.database.damaged(BATCH_STREAM)
        return list(found.values())

    def batch_at(self, time: datetime) -> Batch | None:
        """Return the last batch recorded by then. Times only rise, so a binary search finds it."""
        numbers = range(1, self.head().number + 1)
        count = bisect_right(numbers, time, key=lambda number: self.batch(number).time)
        found = self.batch(count) if count else None
        if count < len(numbers):  # the next batch's time decides the answer too
            self._check_hashes(found, self.batch(count + 1))
        return found

    def _header(self, found: Sequence[Row]) -> Batch:
        try:
            (row,) = found
            return read_header(row)
        except UNREADABLE:
            raise self.database.damaged(BATCH_STREAM) from None

    def has_participant(self, participant: str) -> bool:
        return bool(self.recorder.stream(stream_of(participant), limit=1))

    def read(
        self,
        batch: Batch | None,
        participants: Collection[str] | None = None,
        *,
        sealed: bool = False,
    ) -> Streams:
        """Read the company's stream and those of `participants`; everyone's if that is None.

        A hash covers a whole batch, so only a read of everyone's streams can check the hashes.
        """
        known_at = batch.known_at if batch else KnownAt(0, None, None)
        streams = Streams(batch, History(known_at, complete=participants is None), Counter())
        if batch is None:
            return streams
        if participants is None:
            rows = self._checked_rows(None, batch)
            self._decode(sealing(rows, streams.seals) if sealed else rows, batch, streams)
            return streams
        self.recorder.check_no_row_is_missing()
        names = [stream_of(name) for name in (None, *participants)]
        self._decode(self.recorder.rows_of(names, batch.last_id), batch, streams)
        return streams

    def rows_by_stream(self, batch: Batch) -> dict[str, list[Row]]:
        """Return every event's row, not yet decoded, having checked the hashes."""
        streams: dict[str, list[Row]] = defaultdict(list)
        for row in self._checked_rows(None, batch):
            (stream := streams[row[1]]).append(row)
            if row[2] != len(stream):
                raise self.database.damaged(f"{row[1]} #{row[0]}")
        del streams[BATCH_STREAM]
        return streams

    def history_of(self, rows: Iterable[Row], batch: Batch) -> History:
        """Decode the company's stream, and then or among it some people's whole streams."""
        streams = Streams(batch, History(batch.known_at, complete=False), Counter())
        self._decode(rows, batch, streams)
        return streams.history

    def read_to_write(self, head: Batch, participants: Collection[str] | None) -> Streams:
        """Do as `read`, and check all of a small ledger: a wrong decision, once stored, stays."""
        streams = self.read(head, participants)
        if participants is not None and (lengths := self._check_if_small(head)):
            # Their rows were found through the index, which the hashes do not cover.
            for name in map(stream_of, (None, *participants)):
                if streams.versions[name] != lengths[name]:
                    raise self.database.damaged(name)
        return streams

    def _decode(self, rows: Iterable[Row], batch: Batch, into: Streams) -> None:
        history, versions = into.history, into.versions
        for number, stream, version, topic, state in rows:
            if version != versions.get(stream, 0) + 1:
                raise self.database.damaged(f"{stream} #{number}")
            versions[stream] = version
            try:
                if stream != BATCH_STREAM:
                    codec.decode_into(history, number, stream, topic, state)
            except UNREADABLE as error:
                # A changed letter looks like a later release's field, so the hashes decide.
                self._check_hashes(None, batch)
                newer = codec.is_from_a_later_release(topic, error)
                code = "newer_event" if newer else "ledger_damaged"
                raise self.database.error(code, detail=f"{topic} #{number}") from None

    def follow(self, after: Batch, through: Batch) -> Iterator[Row]:
        """Yield what the notification log holds between two batches, checking the hashes."""
        return self._checked_rows(after, through, self.log.follow(after.last_id, through.last_id))

    def _checked_rows(
        self, after: Batch | None, through: Batch, rows: Iterable[Row] | None = None
    ) -> Iterator[Row]:
        rows = rows or self.recorder.rows(through.last_id, after.last_id if after else 0)
        try:
            yield from hash_checked(rows, after, through)
        except BrokenChain as broken:
            raise self.database.damaged(f"batch:{broken}") from None

    def _check_hashes(self, after: Batch | None, through: Batch) -> None:
        deque(self._checked_rows(after, through), 0)

    def _check_if_small(self, batch: Batch) -> Counter[str]:
        """Check a small ledger's hashes up to `batch`. Return the streams' lengths, if known."""
        checked, recounts = self._checked, self.recorder.recounts
        # Under the write lock others are waiting, and the older rows were checked a moment ago.
        if checked.recounts != recounts and not self.database.is_writing:
            checked = _Checked(recounts, None, Counter())
        done = checked.batch.number if checked.batch else 0
        if batch.last_id > SMALL_LEDGER or batch.number < done:
            return Counter()
        if checked.batch != batch:
            lengths = checked.lengths.copy()
            lengths.update(row[1] for row in self._checked_rows(checked.batch, batch))
            checked = self._checked = _Checked(recounts, batch, lengths)
        return checked.lengths

    @contextmanager
    def write_lock(self) -> Iterator[None]:
        """Keep other writers out. What is appended inside is committed at the end.

        It waits for as long as the writers ahead keep finishing.
        """
        with ExitStack() as held:
            while True:
                last_id = self.recorder.max_notification_id()
                try:
                    held.enter_context(self.recorder.locked())
                    break
                except StoreError as error:
                    busy = error.problems[0].code == "ledger_busy"
                    if not busy or self.recorder.max_notification_id() == last_id:
                        raise
            yield

    def append(self, rows: Collection[Row]) -> Batch:
        """Write a batch that follows the head."""
        self.log.append(rows)
        return read_header(next(iter(rows)))


def next_batch(
    streams: Streams, new: Iterable[NewRow], time: datetime, provenance: Provenance
) -> Collection[Row]:
    """Return the rows of the batch that follows `streams`, header first."""
    from ledger.store.packing import BatchRows  # only a writer needs it

    def numbered() -> Iterator[Row]:
        versions = dict(streams.versions)
        for number, (stream, topic, state) in enumerate(new, first_event_id(streams)):
            version = versions[stream] = versions.get(stream, 0) + 1
            yield as_row((number, stream, version, topic, state))

    rows = BatchRows(numbered())
    rows.put_first(make_header(streams.batch, time, provenance, rows))
    return rows


def first_event_id(streams: Streams) -> int:
    """Return the id that the next batch's first event will have. Its header comes before it."""
    return (streams.batch.last_id if streams.batch else 0) + 2
