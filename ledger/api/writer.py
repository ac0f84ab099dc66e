"""The service that records: entries, files, voids and reinstatements, each as one batch."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ledger.api.arguments import Entries, Path, WriteOptions, actor_name, language, optional, read
from ledger.api.comparison import Comparison
from ledger.api.effect import Effect
from ledger.api.reader import Reader
from ledger.api.receipt import Receipt, receipt
from ledger.api.tables import TableOptions
from ledger.domain import parsing
from ledger.intake.entries import submit_all
from ledger.intake.files import is_entry_file, is_table, submit_file
from ledger.intake.readings import TableRefused
from ledger.intake.submission import Submission
from ledger.problems import Problem, Refused, refusal
from ledger.recording.batches import Handling, record
from ledger.recording.closures import closures_to_take
from ledger.recording.restating import Restating
from ledger.store.chain import Provenance, Source
from projections.closed_figures import closed_figures
from projections.findings.acknowledging import note_findings


class Writer:
    """Records in one store, as `actor` unless a write names another."""

    def __init__(self, reader: Reader, actor: str | None) -> None:
        self._reader, self.actor = reader, actor

    def record(self, entries: Entries, options: WriteOptions, *, typed: bool = False) -> Receipt:
        """Record entries. `typed` is for one from a form or from flags."""
        submission = Submission()
        submit_all(submission, [entries] if isinstance(entries, Mapping | str) else entries)
        return self.submit(submission, options, typed=typed)

    def read_files(
        self,
        paths: Sequence[Path],
        entry_type: str | None,
        fill: Mapping[str, object] | None,
        sheet: str | None,
        how: TableOptions | None = None,
    ) -> Submission:
        """Parse files into entries for `submit`, gathering their problems."""
        submission, how = Submission(), how or TableOptions()
        tables = [path for path in paths if is_table(path)]
        stated = {"type": entry_type, "fill": fill, "sheet": sheet}
        given = [name for name, value in stated.items() if value]
        for name in given + how.for_tables_only() if all(map(is_entry_file, paths)) else ():
            raise refusal("only_for_tables", name)
        for path in paths:
            if not is_table(path):
                submit_file(submission, path, how.encoding)
        if tables:
            from ledger.intake.tables.files import submit_tables

            choices = how.choices(self._reader.layouts)
            history = self._reader.history(self._reader.scope())
            recorded = (event.entry for event in history.live())
            layouts = submit_tables(
                submission, tables, recorded, entry_type, fill or {}, sheet, choices
            )
            submission.layouts = layouts if how.save_layout else []
        return submission

    def submit_files(self, submission: Submission, options: WriteOptions) -> Receipt:
        """Do as `submit`, and tell how the tables were read, whether recorded or refused."""
        try:
            done = self.submit(submission, options)
        except Refused as refused:
            if not submission.tables:
                raise
            raise TableRefused(refused.problems, submission.tables) from None
        saved: tuple[Problem, ...] = ()
        if submission.layouts and not options.dry_run:
            try:
                saved = self._reader.layouts.save(submission.layouts)
            except Refused as refused:  # the batch is recorded all the same
                saved = refused.problems
        return replace(done, notices=done.notices + saved, tables=tuple(submission.tables))

    def void(self, event: str, override: str | None, options: WriteOptions) -> Receipt:
        note = read("reason", parsing.text, options.reason)
        entry = {"type": "void", "date": self._reader.today(), "event": event, "note": note}
        done = self.record(entry | {"override": override}, options, typed=True)
        if done.repeats:  # in a file this would be skipped; asked for by name, it is a mistake
            raise refusal("already_withdrawn", "event", event=event, by=done.repeats[0].event)
        return done

    def void_batch(self, batch: int | str, override: str | None, options: WriteOptions) -> Receipt:
        store, note = self._reader.store, read("reason", parsing.text, options.reason)
        written = batch.strip().removeprefix("batch:") if isinstance(batch, str) else batch
        number, last = read("batch", parsing.whole, written), store.head().number
        if not 0 < number <= last:
            raise refusal("unknown_batch", "batch", batch=number, last=last)
        if number == 1:
            raise refusal("first_batch_stays", "batch")
        header = store.batch(number)
        ids = range(header.header_id, header.last_id + 1)
        return self._restate(lambda own: own.undo(number, ids, note), override, options)

    def reinstate(self, event: str, override: str | None, options: WriteOptions) -> Receipt:
        name = read("event", parsing.key, event)
        return self._restate(lambda own: own.reinstate(name), override, options)

    def rework(self, events: Sequence[str], override: str | None, options: WriteOptions) -> Receipt:
        names = [read("event", parsing.key, event) for event in events]
        return self._restate(lambda own: own.rework(names), override, replace(options, rework=True))

    def _restate(
        self, restate: Callable[[Restating], None], override: str | None, options: WriteOptions
    ) -> Receipt:
        read("reason", parsing.text, options.reason)
        override = optional("override", parsing.text, override)
        return self.submit(Submission(), options, restate=restate, override=override)

    def update_calendar(self, year: int | None, options: WriteOptions) -> Receipt:
        live = self._reader.company_history(self._reader.store.head()).live()
        submission, dated = Submission(), {"date": self._reader.today()}
        submit_all(submission, [entry | dated for entry in closures_to_take(live, year)])
        return self.submit(submission, options)

    def submit(self, submission: Submission, options: WriteOptions, **how: Any) -> Receipt:
        """Record parsed entries as one batch, or refuse. `how` gives fields of `Handling`."""
        today, lang = self._reader.today(), language(options.lang)
        provenance = Provenance(
            actor_name(options.actor or self.actor),
            optional("reason", parsing.text, options.reason),
            optional("approver", parsing.key, options.approver),
            tuple(Source(*digest) for digest in submission.digests),
            options.proposal,
        )
        comparison = Comparison(today, lang)
        recorded = record(
            self._reader.store,
            submission,
            provenance,
            self._reader.clock,
            Handling(
                today,
                rework=options.rework,
                closed_figures=closed_figures,
                acknowledge=note_findings,
                onlooker=comparison.begin if options.dry_run else None,
                **how,
            ),
            dry_run=options.dry_run,
            expect_batch=options.expect_batch,
        )
        effect = Effect(self._reader.store, recorded, today, lang, comparison.result())
        return receipt(recorded, effect, submission.notices, dry_run=options.dry_run)
