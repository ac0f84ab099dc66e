"""The service that answers questions. Each takes a checked `Scope`, and writes nothing.

Each imports its own projection, so that a short question does not wait for the others'.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any, TypeVar

from ledger.api.arguments import Path, one_of, optional, read
from ledger.api.keeping.keeper import FEW_ROWS
from ledger.api.reader import Reader, Scope
from ledger.api.tables import TableOptions
from ledger.domain import parsing
from ledger.domain.entries.base import Entry
from ledger.domain.events import event_name
from ledger.domain.history import History
from ledger.domain.parsing import quoted
from ledger.language import Language
from ledger.problems import Refused, refusal
from ledger.store.chain import Batch
from projections.positions import Position, positions
from projections.view import View, book_of

if TYPE_CHECKING:
    from projections.differences import Comparison
    from projections.explanation import Step
    from projections.findings import Check
    from projections.log import BatchIndex, LogEntry, LogFilter
    from projections.reconciliation import Reconciliation
    from projections.reporting import Report

T = TypeVar("T")


class Queries:
    """Views of a ledger, kept in the cache that its `Reader` was given."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader

    def position(self, scope: Scope) -> View[Position]:
        def work(history: History) -> View[Position]:
            rows = positions(book_of(history, scope.as_of), scope.plan, scope.part)
            return View(scope.as_of, history.known_at, rows, Position)

        def from_lines(batch: Batch) -> View[Position]:
            from projections.position_lines import rows_in

            rows = rows_in(self._lines(batch, scope), scope.plan, scope.part)
            return View(scope.as_of, batch.known_at, rows, Position)

        if batch := self._is_of_many(scope):
            return self._reader.cache.views.get(("position", scope), lambda: from_lines(batch))
        return self._answer(scope, "position", work)

    def position_to_print(self, scope: Scope) -> View[Position]:
        """Do as `position`, for JSON alone: lines that are already written need not be read."""
        from projections.position_lines import WrittenPositions

        if (batch := self._is_of_many(scope)) and scope.plan is None and scope.part is None:
            lines = self._lines(batch, scope)
            return WrittenPositions(scope.as_of, batch.known_at, (), Position, lines)
        return self.position(scope)

    def _is_of_many(self, scope: Scope) -> Batch | None:
        """Return the scope's batch, if it asks about everyone in a ledger that is large or kept."""
        batch = scope.batch if scope.participant is None else None
        is_large = batch and (batch.last_id >= FEW_ROWS or self._reader.keeper.keeps(batch))
        return batch if is_large else None

    def _lines(self, batch: Batch, scope: Scope) -> list[bytes]:
        from ledger.api.keeping.positions import position_lines

        return position_lines(self._reader.keeper, batch, scope.as_of)

    def check(self, scope: Scope, language: Language, *, everything: bool = False) -> Check:
        from ledger.api.keeping.answers import up_to_date
        from projections.findings.audit import audit_of

        def work() -> Check:
            question = "check", language
            audit = up_to_date(self._reader, scope, question, lambda g: audit_of(g, language))
            return audit.check(scope.as_of, scope.known_at, everything=everything)

        return self._reader.cache.views.get(("check", language, everything, scope), work)

    def report(
        self, name: str, scope: Scope, language: Language, options: Mapping[str, object]
    ) -> View[Any]:
        """Run a named report. `options` are the report's own, as the caller gave them."""
        from ledger.api.keeping.answers import until_the_next_batch
        from projections.reporting import Request

        report = declared_report(name)
        given = {key: read(key, report.own[key], value) for key, value in options.items()}
        question = "report", name, language, repr(sorted(given.items()))

        def work() -> tuple[tuple[Any, ...], tuple[date, ...]]:
            filters = scope.plan, scope.part, scope.participant
            request = Request(self._reader.history(scope), scope.as_of, language, *filters, given)
            return tuple(report.rows(request)), tuple(report.stands_at(request))

        def view() -> View[Any]:
            rows, days = until_the_next_batch(self._reader.keeper, scope, question, work)
            return View(scope.as_of, scope.known_at, rows, report.row_type, stands_at=days)

        return (
            view() if scope.participant else self._reader.cache.views.get((question, scope), view)
        )

    def proposal(
        self,
        name: str,
        scope: Scope,
        language: Language,
        entries: Sequence[Entry],
        plan: object = None,
        part: object = None,
    ) -> View[Any]:
        """Run a report on entries that are not recorded, and so on plans that may be unknown."""
        from projections.reporting import Request

        report, history = declared_report(name), self._reader.company_history(scope.batch)
        filters = optional("plan", parsing.key, plan), optional("part", parsing.key, part)
        request = Request(history, scope.as_of, language, *filters, proposed=entries)
        return View(scope.as_of, history.known_at, tuple(report.rows(request)), report.row_type)

    def explain(self, scope: Scope) -> View[Step]:
        from projections.explanation import Step, explain

        history = self._reader.history(scope)
        book = book_of(history, scope.as_of, keep_lines=True)
        steps = explain(history, book, self._index(history), scope.plan, scope.part)
        return View(scope.as_of, history.known_at, tuple(steps), Step)

    def log(self, scope: Scope, wanted: LogFilter) -> View[LogEntry]:
        from projections.log import LogEntry, log

        if wanted.batch is not None and wanted.batch > (last := self._reader.store.head().number):
            raise refusal("unknown_batch", "batch", batch=wanted.batch, last=last)

        def work(history: History) -> View[LogEntry]:
            if unknown := sorted((wanted.events or set()) - history.events.keys()):
                raise refusal("unknown_event", "events", event=quoted(event_name(unknown[0])))
            rows = tuple(log(history, self._index(history), wanted))
            day = wanted.until or max([scope.as_of, *(row.date for row in rows)])
            return View(day, history.known_at, rows, LogEntry)

        return self._answer(scope, ("log", wanted), work)

    def diff(self, earlier: Scope, scope: Scope) -> Comparison:
        from projections.differences import Comparison, Difference, differences

        def work(after: History) -> Comparison:
            same = replace(earlier, as_of=scope.as_of) == scope
            before = after if same else self._reader.history(earlier)
            rows = tuple(
                row
                for row in differences(before, earlier.as_of, after, scope.as_of)
                if scope.plan in (None, row.plan) and scope.part in (None, row.part)
            )
            return Comparison(
                scope.as_of, after.known_at, rows, Difference, earlier.as_of, before.known_at
            )

        return self._answer(scope, ("diff", earlier), work)

    def reconcile(
        self, scope: Scope, path: Path, compare: str | None, sheet: str | None, how: TableOptions
    ) -> Reconciliation:
        from ledger.intake.tables.holdings import MEASURES, read_holdings
        from ledger.intake.tables.known import Known
        from projections.reconciliation import Reconciled, Reconciliation, reconciled

        if compare is not None:
            one_of("compare", compare, MEASURES)
        history = self._reader.history(scope)
        known = Known(event.entry for event in history.live())
        layouts = self._reader.layouts
        found = read_holdings(path, known, scope.as_of, compare, sheet, how.choices(layouts))
        rows = reconciled(book_of(history, scope.as_of), found.holdings, scope.plan, scope.part)
        notices = (*found.notices, *(layouts.save(found.layouts) if how.save_layout else ()))
        return Reconciliation(
            scope.as_of, history.known_at, rows, Reconciled, notices, tuple(found.tables)
        )

    def _answer(self, scope: Scope, question: Hashable, work: Callable[[History], T]) -> T:
        def afresh() -> T:
            return work(self._reader.history(scope))

        # Two streams replay in milliseconds. Kept, they would only push out answers that do not.
        if scope.participant is not None:
            return afresh()
        return self._reader.cache.views.get((question, scope), afresh)

    def _index(self, history: History) -> BatchIndex:
        from projections.log import BatchIndex

        return BatchIndex(self._reader.store.batches_of(history))


def declared_report(name: str) -> Report:
    """Return the report of that name, or refuse with the names that there are."""
    from projections import reports

    return reports.report_named(one_of("name", name, reports.NAMES))


def entries_in(path: object) -> list[Entry]:
    """Read a YAML or JSON file of entries, or refuse with all that is wrong in it."""
    from ledger.intake.files import submit_file
    from ledger.intake.submission import Submission

    if not isinstance(path, str | os.PathLike):
        raise refusal("not_text", "file", value=quoted(path))
    submission = Submission()
    submit_file(submission, path)
    if submission.problems:
        raise Refused(submission.problems)
    return submission.entries.bare
