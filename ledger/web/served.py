"""A ledger, with the few look-ups that pages need and the public API does not offer."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from ledger.api import Ledger, Receipt
from ledger.api.arguments import KnownAtArgument, batch_known_at
from ledger.domain.book import Book
from ledger.domain.entries.base import Entry
from ledger.domain.history import History, KnownAt
from ledger.intake.submission import Submission, Submitted
from ledger.language import Language
from ledger.recording.batches import Clock
from ledger.store.chain import Batch
from ledger.store.store import Store
from ledger.web.cache import Cache
from projections.positions import Position, positions
from projections.reporting import Request
from projections.reports import report_named
from projections.view import book_of


@dataclass(frozen=True)
class Trial(Receipt):
    """A receipt, with the entries as they were understood."""

    submitted: list[Submitted]


@dataclass(frozen=True)
class Survey:
    positions: tuple[Position, ...]
    pools: list[Any]
    calendar: list[Any]


@dataclass(frozen=True)
class _Replayed(Request):
    """For reports that need only the plain book, and so can share one."""

    replayed: Book = field(kw_only=True)

    def book(self, **_: Any) -> Book:
        return self.replayed


class ServedLedger(Ledger):
    def __init__(self, store: Store, clock: Clock | None, actor: str | None) -> None:
        super().__init__(store, clock, actor)
        self._latest = Cache(answers=1)

    def today(self) -> date:
        return self._today()

    def seconds(self) -> float:
        return self._clock().timestamp()

    def identity(self) -> str:
        """The first batch's hash, which a backup or a move to another database keeps."""
        return str(self._store.batch(1).known_at.head)

    def stored_rows(self, batch: int) -> int:
        return self._store.batch(batch).last_id

    def resolve(self, known_at: str) -> KnownAt:
        batch = batch_known_at(self._store, known_at)
        return batch.known_at if batch else KnownAt(0, None, None)

    def latest_batches(self, through: int, most: int) -> list[Batch]:
        return [self._store.batch(n) for n in range(through, max(through - most, 0), -1)]

    def entries(self, batch: int, *, company_only: bool = False) -> list[Entry]:
        """Those not withdrawn, by date."""
        reading = self._store.read(self._store.batch(batch), [] if company_only else None)
        return sorted((event.entry for event in reading.history.live()), key=lambda e: e.date)

    def survey(self, as_of: date, batch: int, language: Language) -> Survey:
        """Three views for the cost of one replay."""
        history = self._history(batch)
        request = _Replayed(history, as_of, language, replayed=book_of(history, as_of))
        pools, calendar = (list(report_named(name).rows(request)) for name in ("pools", "calendar"))
        return Survey(positions(request.book()), pools, calendar)

    def _history(self, known_at: KnownAtArgument, participant: str | None = None) -> History:
        """Everyone's streams are read once for each new batch, and not once for each view."""
        head = self._store.head()
        if participant is not None or known_at not in (None, head.number):
            return super()._history(known_at, participant)
        return self._latest.get(head.known_at.head, lambda: self._store.read(head).history)

    def _record(self, submission: Submission, *arguments: Any, **options: Any) -> Trial:
        done = super()._record(submission, *arguments, **options)
        return Trial(**vars(done), submitted=submission.entries)
