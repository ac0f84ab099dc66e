"""An open ledger, as the front ends use it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, cast

from ledger.api.arguments import Path, WriteOptions, batch_known_at
from ledger.api.cache import QueryCache
from ledger.api.internal.names import KnownNames, known_names
from ledger.api.internal.overview import Overview, totals_of
from ledger.api.internal.preview import EntriesRead, entries_read
from ledger.api.keeping.answers import up_to_date
from ledger.api.ledger import Ledger
from ledger.api.queries import Queries
from ledger.api.receipt import Receipt
from ledger.api.tables import TableOptions
from ledger.domain.entries.company import Company
from ledger.domain.history import KnownAt
from ledger.intake.entries import submit_all
from ledger.intake.flat import unflatten
from ledger.intake.submission import Submission
from ledger.language import Language
from ledger.recording.closures import closures_to_take
from projections.view import View

__all__ = ["Backend", "QueryCache", "Revision", "TableOptions", "WriteOptions"]

Revision = Literal["void", "void_batch", "reinstate", "rework"]
_MOST_ROWS = 10_000  # past this, reading everyone would hold up a form after every write


@dataclass(frozen=True)
class CompanyName:
    name: str
    code: str | None


class Backend:
    """The operations that the public API does not offer. `ledger` offers the rest.

    Given a `cache`, both keep their answers in it.
    """

    def __init__(self, ledger: Ledger, cache: QueryCache | None = None) -> None:
        self.ledger = ledger._with_cache(cache) if cache else ledger
        self._reader, self._writer = self.ledger._reader, self.ledger._writer
        self._store, self._summaries = self._reader.store, self._reader.cache.summaries

    def today(self) -> date:
        return self._reader.today()

    def seconds(self) -> float:
        """Return the time by the ledger's clock, in seconds since 1970."""
        return self._reader.clock().timestamp()

    def identity(self) -> str:
        """Return the first batch's hash, which a backup or a move to another database keeps."""
        return self._store.batch(1).hash

    def resolve(self, known_at: str) -> KnownAt:
        """Return the batch that a typed `known_at` means."""
        batch = batch_known_at(self._store, known_at)
        return batch.known_at if batch else KnownAt(0, None, None)

    def company(self, head: KnownAt) -> CompanyName | None:
        """Return the company's latest name and stock code, if any is recorded."""

        def work() -> list[CompanyName]:
            events = self._reader.company_history(self._store.batch(head.batch)).live()
            entries = sorted((event.entry for event in events), key=lambda entry: entry.date)
            return [CompanyName(e.name, e.code) for e in entries if isinstance(e, Company)]

        return next(reversed(self._summaries.get(("company", head), work)), None)

    def known_names(self, head: KnownAt, *, company_only: bool = False) -> KnownNames:
        """Return the names that forms can offer. A large ledger's leave out its people."""
        batch = self._store.batch(head.batch)
        company_only = company_only or batch.last_id > _MOST_ROWS
        return self._summaries.get(
            ("names", head, company_only),
            lambda: known_names(self._store.read(batch, [] if company_only else None).history),
        )

    def overview(self, as_of: date, batch: int, language: Language) -> Overview:
        """Return the pools, the rounds, and the nearest deadlines and findings."""
        scope = self._reader.scope(as_of, batch)

        def work() -> Overview:
            findings = self.ledger.check(as_of=as_of, known_at=batch, lang=language).rows
            return up_to_date(self._reader, scope, "overview", totals_of).overview(findings)

        return self._summaries.get(("overview", scope, language), work)

    def closures_to_take(self) -> list[dict[str, str]]:
        """Return the installed years that the ledger lacks, each as the text of its form."""
        live = self._reader.company_history(self._store.head()).live()
        return [
            {
                "date": str(self.today()),
                "year": str(entry["year"]),
                "closed": "\n".join(map(str, cast(list[date], entry["closed"]))),
            }
            | ({"provisional": "true"} if entry["provisional"] else {})
            for entry in closures_to_take(live)
        ]

    def terms_of(self, read: EntriesRead, language: Language) -> View[Any] | None:
        """State the plans among some unrecorded entries in plain sentences, if there are any."""
        if not read.counts.keys() & {"plan", "amendment"}:
            return None
        return Queries(self._reader).proposal("terms", self._reader.scope(), language, read.terms)

    def record_typed(
        self, entry_type: str, typed: Mapping[str, Sequence[str]], options: WriteOptions
    ) -> Receipt:
        """Record one entry from the text of a form's boxes or a command's flags."""
        return self._writer.record(unflatten(entry_type, typed), options, typed=True)

    def record_entries(
        self, entries: Sequence[Mapping[str, object]], options: WriteOptions
    ) -> tuple[Receipt, EntriesRead]:
        """Do as `Ledger.record`, and also tell what the entries were taken to say."""
        submit_all(submission := Submission(), entries)
        return self._writer.submit(submission, options, typed=True), entries_read(submission)

    def revise(
        self, action: Revision, subject: str, override: str | None, options: WriteOptions
    ) -> Receipt:
        """Do as the method of `Ledger` that `action` names, to one event or batch."""
        if action == "rework":
            return self._writer.rework([subject], override, options)
        writer = self._writer
        acts = {"void": writer.void, "void_batch": writer.void_batch, "reinstate": writer.reinstate}
        return acts[action](subject, override, options)

    def record_uploads(
        self,
        paths: Sequence[Path],
        entry_type: str | None,
        fill: Mapping[str, object],
        sheet: str | None,
        how: TableOptions,
        options: WriteOptions,
    ) -> tuple[Receipt, EntriesRead]:
        """Do as `Ledger.record_files`, and also tell what the files were taken to say."""
        submission = self._writer.read_files(paths, entry_type, fill, sheet, how)
        return self._writer.submit_files(submission, options), entries_read(submission)
