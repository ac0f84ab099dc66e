"""Opening a ledger, and recording in it."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Self

from ledger.api.arguments import KnownAtArgument, When, default_actor, optional, read
from ledger.api.audit import Audit
from ledger.api.receipt import Receipt, receipt
from ledger.domain import parsing
from ledger.intake.entries import submit_all
from ledger.intake.files import is_table, submit_file
from ledger.intake.submission import Submission
from ledger.problems import refusal
from ledger.recording.batches import Clock, record, system_clock
from ledger.recording.opening import first_batch
from ledger.store import transfer
from ledger.store.chain import Provenance, Source
from ledger.store.database import WAIT_SECONDS, Database, Location
from ledger.store.store import Store
from projections.view import book_of

if TYPE_CHECKING:
    from projections.reconciliation import Reconciliation

Path = str | os.PathLike[str]


class Ledger(Audit):
    """One company's ledger. Get one from `create`, `open` or `in_memory`.

    `clock` gives the time at which batches are recorded, and today's date for views. `actor` is
    who records, by default the user logged in. `wait` is the seconds to wait for other writers.
    """

    def __init__(self, store: Store, clock: Clock | None, actor: str | None) -> None:
        super().__init__(store, clock or system_clock)
        self._actor = actor

    @classmethod
    def create(
        cls,
        location: Location,
        *,
        clock: Clock | None = None,
        actor: str | None = None,
        wait: float = WAIT_SECONDS,
    ) -> Self:
        """Makes a ledger that holds only the trading calendar. It never overwrites."""
        return cls._new(Database(location, wait), clock, actor)

    @classmethod
    def in_memory(cls, *, clock: Clock | None = None, actor: str | None = None) -> Self:
        """Makes a ledger that lasts until it is closed."""
        return cls._new(Database(None), clock, actor)

    @classmethod
    def _new(cls, database: Database, clock: Clock | None, actor: str | None) -> Self:
        rows = first_batch(_actor(actor), clock or system_clock)
        return cls(Store.create(database, rows), clock, actor)

    @classmethod
    def open(
        cls,
        location: Location,
        *,
        clock: Clock | None = None,
        actor: str | None = None,
        wait: float = WAIT_SECONDS,
    ) -> Self:
        """Opens a SQLite file or a `postgresql://` URL. It never creates or changes one."""
        return cls(Store.open(Database(location, wait)), clock, actor)

    @classmethod
    def restore(
        cls,
        export: Path,
        location: Location,
        *,
        clock: Clock | None = None,
        actor: str | None = None,
    ) -> Self:
        """Makes a ledger from an export, with every hash and recorded time. It never overwrites."""
        return cls(transfer.restore(export, Database(location)), clock, actor)

    def close(self) -> None:
        """Lets go of the database, as the end of a `with` block does."""
        self._store.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def record(
        self,
        entries: Iterable[Mapping[str, object]] | Mapping[str, object],
        *,
        reason: str | None = None,
        dry_run: bool = False,
        actor: str | None = None,
        approver: str | None = None,
        expect_batch: int | None = None,
    ) -> Receipt:
        """Records entries as one batch, or raises `Refused` with every problem and writes nothing.

        With `expect_batch` it refuses unless that is still the last batch, as after a dry run.
        """
        submission = Submission()
        submit_all(submission, [entries] if isinstance(entries, Mapping | str) else entries)
        return self._record(submission, reason, dry_run, actor, approver, expect_batch)

    def record_files(
        self,
        *paths: Path,
        type: str | None = None,
        fill: Mapping[str, object] | None = None,
        sheet: str | None = None,
        reason: str | None = None,
        dry_run: bool = False,
        actor: str | None = None,
        approver: str | None = None,
        expect_batch: int | None = None,
    ) -> Receipt:
        """As `record`, from YAML, JSON, JSON Lines, CSV, TSV or Excel files.

        For tables, `type` is the entries' type unless a column or a template gives it, `fill`
        gives fields for every row, and `sheet` chooses among a workbook's sheets.
        """
        submission = Submission()
        tables = [path for path in paths if is_table(path)]
        for name, value in (("type", type), ("fill", fill), ("sheet", sheet)):
            if value and not tables:
                raise refusal("only_for_tables", name)
        for path in paths:
            if not is_table(path):
                submit_file(submission, path)
        if tables:
            from ledger.intake.tables.files import submit_tables

            recorded = (event.entry for event in self._history(None).live())
            submit_tables(submission, tables, recorded, type, fill or {}, sheet)
        return self._record(submission, reason, dry_run, actor, approver, expect_batch)

    def reconcile(
        self,
        path: Path,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        plan: str | None = None,
        part: str | None = None,
        compare: str | None = None,
        sheet: str | None = None,
    ) -> "Reconciliation":
        """Compares a CSV or Excel list of holdings with the ledger, person by person.

        A plain quantity is compared with what is outstanding, or with the quantity that `compare`
        names. A column headed with one of a position's quantities is compared with that.
        """
        from ledger.intake.tables.holdings import MEASURES, read_holdings
        from ledger.intake.tables.known import Known
        from projections.reconciliation import Reconciled, Reconciliation, reconciled

        if compare not in (None, *MEASURES):
            raise refusal(
                "not_a_choice", "compare", value=parsing.quoted(compare), choices=MEASURES
            )
        day, history = self._day(as_of), self._history(known_at)
        plan, part = self._filter(plan, part)
        known = Known(event.entry for event in history.live())
        holdings, notices = read_holdings(path, known, compare, sheet)
        rows = reconciled(book_of(history, day), holdings, plan, part)
        return Reconciliation(day, history.known_at, rows, Reconciled, tuple(notices))

    def void(
        self,
        event: str,
        *,
        reason: str,
        override: str | None = None,
        dry_run: bool = False,
        actor: str | None = None,
        approver: str | None = None,
        expect_batch: int | None = None,
    ) -> Receipt:
        """Withdraws an event, named by its id or by a `ref` that only it has."""
        note = read("reason", parsing.text, reason)
        entry = {"type": "void", "date": self._today(), "event": event, "note": note}
        submission = Submission()
        submit_all(submission, [entry | {"override": override}])
        done = self._record(submission, reason, dry_run, actor, approver, expect_batch)
        if done.repeats:  # in a file this would be skipped; asked for by name, it is a mistake
            raise refusal("already_withdrawn", "event", event=event, by=done.repeats[0].event)
        return done

    def _record(
        self,
        submission: Submission,
        reason: str | None,
        dry_run: bool,
        actor: str | None,
        approver: str | None,
        expect_batch: int | None,
    ) -> Receipt:
        provenance = Provenance(
            _actor(actor or self._actor),
            optional("reason", parsing.text, reason),
            optional("approver", parsing.key, approver),
            tuple(Source(*digest) for digest in submission.digests),
        )
        recorded = record(
            self._store,
            submission,
            provenance,
            self._clock,
            dry_run=dry_run,
            expect_batch=expect_batch,
        )
        return receipt(recorded, submission.notices, dry_run=dry_run)


def _actor(given: str | None) -> str:
    return read("actor", parsing.key, given or default_actor())
