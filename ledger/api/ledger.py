"""`Ledger`, the public face. It checks arguments, and hands the work to `Queries` and `Writer`.

What only some methods need is imported by them, so that a short question starts quickly.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import ledger  # its names load on use, so annotations resolve and cost nothing
from ledger.api import arguments
from ledger.api.arguments import (
    Entries,
    KnownAtArgument,
    Path,
    When,
    WriteOptions,
    actor_name,
    language,
    optional,
    read,
)
from ledger.api.cache import NO_CACHE, QueryCache
from ledger.api.queries import Queries, declared_report, entries_in
from ledger.api.reader import Reader
from ledger.api.tables import Codes, Rows, TableOptions
from ledger.domain import parsing
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.history import KnownAt
from ledger.language import Language
from ledger.problems import refusal
from ledger.recording.clock import Clock, system_clock
from ledger.store.database import WAIT_SECONDS, Database, Location
from ledger.store.store import Store
from projections.positions import Position
from projections.view import View

if TYPE_CHECKING:
    from eventsourcing.application import NotificationLog

    from ledger.api.writer import Writer


class Ledger:
    """One company's ledger. Get one from `create`, `open` or `in_memory`.

    `clock` gives the time at which batches are recorded, and today's date for views. `actor` is
    who records, by default the user logged in. `wait` is the seconds to wait for other writers.
    `keep` says whether answers about everyone are kept between runs; by default, a large ledger's.

    Every view takes two times. `as_of` is a date, and means the end of that day; by default today
    in Beijing. `known_at` is a batch (`12` or `"batch:12"`), a date or a time; by default now.
    """

    def __init__(
        self,
        store: Store,
        clock: Clock | None,
        actor: str | None,
        cache: QueryCache = NO_CACHE,
        keep: bool | None = None,
    ) -> None:
        self._store = store
        self._reader = Reader(store, clock or system_clock, cache, keep)
        self._queries = Queries(self._reader)
        self._actor = actor

    @cached_property
    def _writer(self) -> Writer:
        from ledger.api.writer import Writer

        return Writer(self._reader, self._actor)

    def _with_cache(self, cache: QueryCache) -> Self:
        reader = self._reader
        return type(self)(self._store, reader.clock, self._actor, cache, reader.keeper.keep)

    @classmethod
    def create(
        cls,
        location: Location,
        *,
        clock: Clock | None = None,
        actor: str | None = None,
        wait: float = WAIT_SECONDS,
    ) -> Self:
        """Make a ledger that holds only the trading calendar. It never overwrites."""
        return cls._new(Database(location, wait), clock, actor)

    @classmethod
    def in_memory(cls, *, clock: Clock | None = None, actor: str | None = None) -> Self:
        """Make a ledger that lasts until it is closed."""
        return cls._new(Database(None), clock, actor)

    @classmethod
    def _new(cls, database: Database, clock: Clock | None, actor: str | None) -> Self:
        from ledger.recording.opening import first_batch

        rows = first_batch(actor_name(actor), clock or system_clock)
        return cls(Store.create(database, rows), clock, actor)

    @classmethod
    def open(
        cls,
        location: Location,
        *,
        clock: Clock | None = None,
        actor: str | None = None,
        wait: float = WAIT_SECONDS,
        keep: bool | None = None,
    ) -> Self:
        """Open a SQLite file or a `postgresql://` URL. It never creates or changes one."""
        return cls(Store.open(Database(location, wait)), clock, actor, keep=keep)

    @classmethod
    def restore(
        cls,
        export: Path,
        location: Location,
        *,
        clock: Clock | None = None,
        actor: str | None = None,
    ) -> Self:
        """Make a ledger from a backup file or an export, with every hash. It never overwrites."""
        from ledger.store import transfer

        return cls(transfer.restore(export, Database(location)), clock, actor)

    def close(self) -> None:
        """Let go of the database, as the end of a `with` block does."""
        self._store.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def name(self) -> str:
        """The ledger's path or URL, without any password."""
        return self._store.database.name

    @property
    def head(self) -> KnownAt:
        """The last batch recorded."""
        return self._store.head().known_at

    @property
    def notification_log(self) -> NotificationLog:
        """Every stored row in the order recorded, for the `eventsourcing` library's readers."""
        return self._store.log

    def record(
        self,
        entries: Entries,
        *,
        reason: str | None = None,
        dry_run: bool = False,
        actor: str | None = None,
        approver: str | None = None,
        expect_batch: int | None = None,
        rework: bool = False,
        lang: Language = "en",
    ) -> ledger.Receipt:
        """Record entries as one batch, or raise `Refused` with every problem and write nothing.

        With `expect_batch` it refuses unless that is still the last batch, as after a dry run.
        With `rework`, the stored decisions that rest on what it changes are worked out again, in
        the same batch. `lang` is the language of the receipt's findings.
        """
        options = WriteOptions(reason, dry_run, actor, approver, expect_batch, rework, lang)
        return self._writer.record(entries, options)

    def record_files(
        self,
        *paths: Path,
        type: str | None = None,
        fill: Mapping[str, object] | None = None,
        sheet: str | None = None,
        columns: Mapping[str, str | None] | None = None,
        units: Mapping[str, str | int] | None = None,
        header_row: int | None = None,
        skip_rows: Rows = None,
        encoding: str | None = None,
        save_layout: bool = False,
        confirm: Codes = None,
        known_only: bool = False,
        accept_roles: bool = False,
        reason: str | None = None,
        dry_run: bool = False,
        actor: str | None = None,
        approver: str | None = None,
        expect_batch: int | None = None,
        rework: bool = False,
        lang: Language = "en",
    ) -> ledger.Receipt:
        """Do as `record`, from YAML, JSON, JSON Lines or tables such as CSV and Excel.

        For tables, `type` is the entries' type unless a column or a template gives it, `fill`
        gives fields for every row, and `sheet` chooses among a workbook's sheets. The receipt's
        `tables` says how each was read. `columns` and `units` overrule that by a column's letter
        or heading, as `{"D": "quantity"}` and `{"D": "万股"}`, and `save_layout` keeps them for the
        next file with those headings. `confirm` answers questions with yes, by their codes.
        `known_only` leaves out people who are not participants, and `accept_roles` takes roles
        from titles.
        """
        options = WriteOptions(reason, dry_run, actor, approver, expect_batch, rework, lang)
        reading = (columns, units, header_row, skip_rows, encoding, save_layout)
        how = TableOptions(*reading, confirm, known_only, accept_roles)
        return self._writer.submit_files(
            self._writer.read_files(paths, type, fill, sheet, how), options
        )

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
        rework: bool = False,
        lang: Language = "en",
    ) -> ledger.Receipt:
        """Withdraw an event, named by its id or by a `ref` that only it has."""
        options = WriteOptions(reason, dry_run, actor, approver, expect_batch, rework, lang)
        return self._writer.void(event, override, options)

    def void_batch(
        self,
        batch: int | str,
        *,
        reason: str,
        override: str | None = None,
        dry_run: bool = False,
        actor: str | None = None,
        approver: str | None = None,
        expect_batch: int | None = None,
        rework: bool = False,
        lang: Language = "en",
    ) -> ledger.Receipt:
        """Undo a batch: void its events, and bring back those that it voided or corrected."""
        options = WriteOptions(reason, dry_run, actor, approver, expect_batch, rework, lang)
        return self._writer.void_batch(batch, override, options)

    def reinstate(
        self,
        event: str,
        *,
        reason: str,
        override: str | None = None,
        dry_run: bool = False,
        actor: str | None = None,
        approver: str | None = None,
        expect_batch: int | None = None,
        rework: bool = False,
        lang: Language = "en",
    ) -> ledger.Receipt:
        """Bring back a voided or corrected event, in place of whatever took its place."""
        options = WriteOptions(reason, dry_run, actor, approver, expect_batch, rework, lang)
        return self._writer.reinstate(event, override, options)

    def rework(
        self,
        *events: str,
        reason: str,
        override: str | None = None,
        dry_run: bool = False,
        actor: str | None = None,
        approver: str | None = None,
        expect_batch: int | None = None,
        lang: Language = "en",
    ) -> ledger.Receipt:
        """Work out stored decisions again, with the later ones that rest on them."""
        options = WriteOptions(reason, dry_run, actor, approver, expect_batch, lang=lang)
        return self._writer.rework(events, override, options)

    def update_calendar(
        self, year: int | str | None = None, *, dry_run: bool = False, actor: str | None = None
    ) -> ledger.Receipt:
        """Record the exchange closures that this version knows and the ledger lacks.

        With `year`, it takes only that year, and replaces the ledger's own days if they differ.
        """
        options = WriteOptions("update-calendar", dry_run, actor)
        return self._writer.update_calendar(optional("year", parsing.whole, year), options)

    def position(
        self,
        participant: str | None = None,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        plan: str | None = None,
        part: str | None = None,
    ) -> View[Position]:
        """List the awards. For one participant, it reads only their stream and the company's."""
        return self._queries.position(self._reader.scope(as_of, known_at, participant, plan, part))

    def check(
        self,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        lang: Language = "en",
        all: bool = False,
    ) -> ledger.Check:
        """List the breaches, the stored figures that no longer follow, and what is overdue.

        A finding that an `acknowledgement` explains is listed only with `all`.
        """
        scope = self._reader.scope(as_of, known_at)
        return self._queries.check(scope, language(lang), everything=all)

    def report(
        self,
        name: str,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        lang: Language = "en",
        **options: Any,
    ) -> View[Any]:
        """Run a named report. Its rows are frozen dataclasses with the fields of its JSON.

        `terms` also takes `file`, the path of a plan that is not recorded.
        """
        report = declared_report(name)
        file = options.pop("file", None) if report.reads_proposals else None
        options = {key: value for key, value in options.items() if value is not None}
        for key in options.keys() - set(report.options):
            raise refusal("does_not_apply", key, other=name)
        filters = [options.pop(key, None) for key in ("participant", "plan", "part")]
        if file is not None:
            scope = self._reader.scope(as_of, known_at)
            return self._queries.proposal(
                name, scope, language(lang), entries_in(file), *filters[1:]
            )
        scope = self._reader.scope(as_of, known_at, *filters)
        return self._queries.report(name, scope, language(lang), options)

    def filing(
        self,
        kind: str,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        lang: Language = "en",
        preview: ledger.Receipt | None = None,
        **options: Any,
    ) -> ledger.Filing:
        """Write an announcement's text and tables, which `filing_bytes` makes into a file.

        `options` are those of the command, such as `plan`, `round` and `since`. With `preview`,
        the receipt of a dry run, it is a draft of what the document would then say.
        """
        from ledger.api.filings import write_filing

        return write_filing(self._reader, kind, (as_of, known_at), language(lang), preview, options)

    def mark_filed(
        self,
        filing: ledger.Filing,
        *,
        dry_run: bool = False,
        actor: str | None = None,
        approver: str | None = None,
    ) -> ledger.Receipt:
        """Record a filing's key figures as `filed_figure` entries, to which `check` holds them."""
        if filing.draft:
            raise refusal("draft_not_filed")
        options = WriteOptions(filing.title, dry_run, actor, approver, lang=filing.language)
        return self._writer.record(filing.figures, options)

    def explain(
        self,
        participant: str,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        plan: str | None = None,
        part: str | None = None,
    ) -> View[ledger.Step]:
        """List every movement, price change and payment from grant on, award by award."""
        name = read("participant", parsing.key, participant)
        return self._queries.explain(self._reader.scope(as_of, known_at, name, plan, part))

    def log(
        self,
        participant: str | None = None,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        plan: str | None = None,
        type: str | None = None,
        since: When = None,
        recorded_since: datetime | date | str | None = None,
        batch: int | str | None = None,
        events: Iterable[str] | str | None = None,
    ) -> View[ledger.LogEntry]:
        """List events as recorded, withdrawn ones too. With no `as_of`, future ones too."""
        from projections.log import LogFilter

        if type is not None:
            arguments.one_of("type", type, ENTRY_TYPES)
        scope = self._reader.scope(as_of, known_at, participant, plan)
        wanted = LogFilter(
            scope.participant,
            scope.plan,
            type,
            optional("since", parsing.day, since),
            None if as_of is None else scope.as_of,
            None
            if recorded_since is None
            else arguments.moment("recorded_since", recorded_since, end_of_day=False),
            optional("batch", parsing.whole, batch),
            None if events is None else arguments.event_numbers(events),
        )
        return self._queries.log(scope, wanted)

    def diff(
        self,
        participant: str | None = None,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        from_as_of: When = None,
        from_known_at: KnownAtArgument = None,
        plan: str | None = None,
        part: str | None = None,
    ) -> ledger.Comparison:
        """List what differs from an earlier view, whose two times default to this one's."""
        if from_as_of is None and from_known_at is None:
            raise refusal("at_least_one_of", choices=["from_as_of", "from_known_at"])
        scope = self._reader.scope(as_of, known_at, participant, plan, part)
        earlier = replace(
            scope, as_of=optional("from_as_of", parsing.day, from_as_of) or scope.as_of
        )
        if from_known_at is not None:
            earlier = replace(earlier, batch=arguments.batch_known_at(self._store, from_known_at))
        return self._queries.diff(earlier, scope)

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
        columns: Mapping[str, str | None] | None = None,
        units: Mapping[str, str | int] | None = None,
        header_row: int | None = None,
        skip_rows: Rows = None,
        encoding: str | None = None,
        save_layout: bool = False,
    ) -> ledger.Reconciliation:
        """Compare a CSV or Excel list of holdings with the ledger, person by person.

        A plain quantity is compared with what is outstanding, or with the quantity that `compare`
        names. A column headed with one of a position's quantities is compared with that.
        The list is read as `record_files` reads a table.
        """
        scope = self._reader.scope(as_of, known_at, plan=plan, part=part)
        how = TableOptions(columns, units, header_row, skip_rows, encoding, save_layout)
        return self._queries.reconcile(scope, path, compare, sheet, how)

    def verify(self, expect: str | None = None, *, lang: Language = "en") -> View[ledger.Fault]:
        """List any damage to what is stored. `expect` is an earlier head, or 16 digits of it."""
        from projections.verification import Fault, verify

        expect = None if expect is None else arguments.head_hash(expect)
        known_at, faults = verify(self._store, expect, language(lang))
        return View(self._reader.today(), known_at, faults, Fault)

    def refresh_tables(
        self, location: Location, *, as_of: When = None, rebuild: bool = False
    ) -> ledger.Refresh:
        """Write plain SQL tables to a SQLite file or a PostgreSQL URL, or catch them up."""
        from projections.sql.refresh import refresh

        with closing(Database(location)) as target:
            return refresh(self._store, target, self._reader.scope(as_of).as_of, rebuild=rebuild)

    def backup(self, location: Location, *, access: Path | None = None) -> KnownAt:
        """Make a consistent copy, even during writes. It never overwrites.

        A copy that is a file gets the web page's users too, from `access` or else from the access
        file beside the ledger.
        """
        from ledger.store import transfer

        target = Database(location, self._store.database.wait)
        return transfer.backup(self._store, target, access).known_at

    def export(self, path: Path, *, access: Path | None = None) -> KnownAt:
        """Write every stored row as JSON Lines, for `restore`. It never overwrites.

        It notes whether the web page had users, by `access` or the file beside the ledger.
        """
        from ledger.store import transfer

        return transfer.export(self._store, path, access).known_at
