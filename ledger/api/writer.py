"""The service that records: entries, files and voids, each as one batch."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ledger.api.arguments import Path, actor_name, optional, read
from ledger.api.reader import Reader
from ledger.api.receipt import Receipt, receipt
from ledger.domain import parsing
from ledger.intake.entries import submit_all
from ledger.intake.files import is_table, submit_file
from ledger.intake.submission import Submission
from ledger.problems import refusal
from ledger.recording.batches import record
from ledger.recording.closures import closures_to_take
from ledger.store.chain import Provenance, Source

Entries = Iterable[Mapping[str, object]] | Mapping[str, object]


@dataclass(frozen=True)
class WriteOptions:
    """What every write takes besides its entries. `Ledger.record` describes them."""

    reason: str | None = None
    dry_run: bool = False
    actor: str | None = None
    approver: str | None = None
    expect_batch: int | None = None
    proposal: str | None = None  # from the web page only


class Writer:
    """Records in one store, as `actor` unless a write names another."""

    def __init__(self, reader: Reader, actor: str | None) -> None:
        self._reader, self.actor = reader, actor

    def record(self, entries: Entries, options: WriteOptions) -> Receipt:
        submission = Submission()
        submit_all(submission, [entries] if isinstance(entries, Mapping | str) else entries)
        return self.submit(submission, options)

    def read_files(
        self,
        paths: Sequence[Path],
        entry_type: str | None,
        fill: Mapping[str, object] | None,
        sheet: str | None,
    ) -> Submission:
        """Parse files into entries for `submit`, gathering their problems."""
        submission = Submission()
        tables = [path for path in paths if is_table(path)]
        for name, value in (("type", entry_type), ("fill", fill), ("sheet", sheet)):
            if value and not tables:
                raise refusal("only_for_tables", name)
        for path in paths:
            if not is_table(path):
                submit_file(submission, path)
        if tables:
            from ledger.intake.tables.files import submit_tables

            history = self._reader.history(self._reader.scope())
            recorded = (event.entry for event in history.live())
            submit_tables(submission, tables, recorded, entry_type, fill or {}, sheet)
        return submission

    def void(self, event: str, override: str | None, options: WriteOptions) -> Receipt:
        note = read("reason", parsing.text, options.reason)
        entry = {"type": "void", "date": self._reader.today(), "event": event, "note": note}
        done = self.record(entry | {"override": override}, options)
        if done.repeats:  # in a file this would be skipped; asked for by name, it is a mistake
            raise refusal("already_withdrawn", "event", event=event, by=done.repeats[0].event)
        return done

    def update_calendar(self, year: int | None, options: WriteOptions) -> Receipt:
        live = self._reader.company_history(self._reader.store.head()).live()
        submission, dated = Submission(), {"date": self._reader.today()}
        submit_all(submission, [entry | dated for entry in closures_to_take(live, year)])
        return self.submit(submission, options)

    def submit(self, submission: Submission, options: WriteOptions) -> Receipt:
        """Record parsed entries as one batch, or refuse with every problem."""
        provenance = Provenance(
            actor_name(options.actor or self.actor),
            optional("reason", parsing.text, options.reason),
            optional("approver", parsing.key, options.approver),
            tuple(Source(*digest) for digest in submission.digests),
            options.proposal,
        )
        recorded = record(
            self._reader.store,
            submission,
            provenance,
            self._reader.clock,
            dry_run=options.dry_run,
            expect_batch=options.expect_batch,
        )
        return receipt(recorded, submission.notices, dry_run=options.dry_run)
