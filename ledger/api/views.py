"""The reading half of `Ledger`."""

from contextlib import closing
from datetime import date
from typing import TYPE_CHECKING, Any

from ledger.api.arguments import KnownAtArgument, When, batch_known_at, optional, read
from ledger.domain import parsing
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.history import History, KnownAt
from ledger.language import LANGUAGES, Language
from ledger.problems import refusal
from ledger.recording.batches import Clock, in_beijing
from ledger.store.database import Database, Location
from ledger.store.store import Store
from projections import reports
from projections.findings import Finding, findings
from projections.positions import Position, positions
from projections.reporting import Request
from projections.view import View, book_of

if TYPE_CHECKING:
    from projections.sql.refresh import Refresh


class Views:
    """Every view takes two times.

    `as_of` is a date, and means the end of that day; by default today in Beijing. `known_at` is a
    batch (`12` or `"batch:12"`), a date or a time; by default now.
    """

    def __init__(self, store: Store, clock: Clock) -> None:
        self._store = store
        self._clock = clock

    @property
    def name(self) -> str:
        """The ledger's path or URL, without any password."""
        return self._store.database.name

    @property
    def head(self) -> KnownAt:
        """The last batch recorded."""
        return self._store.head().known_at

    def position(
        self,
        participant: str | None = None,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        plan: str | None = None,
        part: str | None = None,
    ) -> View[Position]:
        """One row an award. For one participant, it reads only their stream and the company's."""
        day, history = self._day(as_of), self._history(known_at, participant)
        rows = positions(book_of(history, day), *self._filter(plan, part))
        return View(day, history.known_at, rows, Position)

    def check(
        self, *, as_of: When = None, known_at: KnownAtArgument = None, lang: Language = "en"
    ) -> View[Finding]:
        """Breaches, stored facts that no longer follow from the rest, and what is overdue."""
        day, history = self._day(as_of), self._history(known_at)
        return View(day, history.known_at, findings(history, day, language(lang)), Finding)

    def report(
        self,
        name: str,
        *,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        lang: Language = "en",
        **options: Any,
    ) -> View[Any]:
        """A named report. Its rows are frozen dataclasses with the fields of its JSON."""
        if name not in reports.NAMES:
            raise refusal("not_a_choice", "name", value=parsing.quoted(name), choices=reports.NAMES)
        report = reports.report_named(name)
        options = {key: value for key, value in options.items() if value is not None}
        for key in options.keys() - set(report.options):
            raise refusal("does_not_apply", key, other=name)
        participant = optional("participant", parsing.key, options.pop("participant", None))
        day, history = self._day(as_of), self._history(known_at, participant)
        plan, part = self._filter(options.pop("plan", None), options.pop("part", None))
        given = {key: read(key, report.own[key], value) for key, value in options.items()}
        request = Request(history, day, language(lang), plan, part, participant, given)
        return View(day, history.known_at, tuple(report.rows(request)), report.row_type)

    def refresh_tables(
        self, location: Location, *, as_of: When = None, rebuild: bool = False
    ) -> "Refresh":
        """Writes plain SQL tables to a SQLite file or a PostgreSQL URL, or catches them up."""
        from projections.sql.refresh import refresh  # most commands need not define the tables

        with closing(Database(location)) as target:
            return refresh(self._store, target, self._day(as_of), rebuild=rebuild)

    def _today(self) -> date:
        return in_beijing(self._clock()).date()

    def _day(self, as_of: When) -> date:
        return optional("as_of", parsing.day, as_of) or self._today()

    def _history(self, known_at: KnownAtArgument, participant: str | None = None) -> History:
        batch = batch_known_at(self._store, known_at)
        if (name := optional("participant", parsing.key, participant)) is None:
            return self._store.read(batch).history
        # Someone recorded only later has an empty past. Someone never recorded is a typo.
        if not self._store.has_participant(name):
            raise refusal("no_such_participant", "participant", participant=name)
        return self._store.read(batch, [name]).history

    def _filter(self, plan: object, part: object) -> tuple[str | None, str | None]:
        """A mistyped filter must not pass for an empty answer."""
        plan, part = optional("plan", parsing.key, plan), optional("part", parsing.key, part)
        if plan is None and part is None:
            return None, None
        company = self._store.read(self._store.head(), []).history
        terms = [e.entry for e in company.events.values() if isinstance(e.entry, Plan | Amendment)]
        if plan is not None and plan not in (plans := sorted({entry.plan for entry in terms})):
            raise refusal("not_a_choice", "plan", value=parsing.quoted(plan), choices=plans)
        parts = sorted(
            {name for entry in terms if plan in (None, entry.plan) for name in entry.parts}
        )
        if part is not None and part not in parts:
            raise refusal("not_a_choice", "part", value=parsing.quoted(part), choices=parts)
        return plan, part


def language(lang: Language) -> Language:
    if lang not in LANGUAGES:
        raise refusal("not_a_choice", "lang", value=parsing.quoted(lang), choices=LANGUAGES)
    return lang
