"""Findings, the log, one event, the difference between two views, and integrity."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from starlette.responses import Response

from ledger import Finding, LogEntry
from ledger.api.internal.entry_forms import is_decision
from ledger.api.internal.values import is_event_id
from ledger.output.cells import grid_of
from ledger.output.outcomes import outcome_grid
from ledger.problems import Refused
from ledger.web.comparing import behind_comparison
from ledger.web.filters import filter_fields, filtered
from ledger.web.forms import entry_title, stated, summary, typed_from
from ledger.web.log_download import in_page_words
from ledger.web.person_log import with_company_events
from ledger.web.rendering import download, page
from ledger.web.request import Denied, PageRequest
from ledger.web.routing import Routes
from ledger.web.tables import paged, table
from ledger.web.wording import say_problem

routes = Routes()
_LOG_FILTERS = ("participant", "plan", "type", "since", "batch")
_DIFF_FILTERS = ("from_as_of", "from_known_at", "participant", "plan")


@routes.get("/findings", "viewer")
def findings(request: PageRequest) -> Response:
    everything = bool(request.query("all"))
    view = request.site.ledger.check(**request.times.asked, lang=request.language, all=everything)
    if request.language == "zh" and request.query("format"):
        view = replace(view, rows=tuple(_finding_in_words(request, row) for row in view.rows))
    return download(request, view, "check") or page(
        request,
        "findings",
        request.say("findings"),
        findings=paged(request, view.rows[::-1]),
        untested=view.untested,
    )


def _finding_in_words(request: PageRequest, finding: Finding) -> Finding:
    said = say_problem(finding, request.language, request.people.with_name)
    # Only the command has a use for the code, an English key. A workbook hides a blank column.
    cells: dict[str, Any] = {"code": None, "message": said.message, "remedy": said.remedy}
    return replace(finding, **cells)


@routes.get("/log", "viewer")
@filtered("log", _LOG_FILTERS)
def log(request: PageRequest) -> Response:
    # With no date asked for, what is recorded ahead of time is listed too.
    asked = request.times.asked | request.filters("as_of", *_LOG_FILTERS)
    view = request.site.ledger.log(**asked)
    if person := asked["participant"]:
        view = replace(view, rows=with_company_events(request, view.rows, asked))
    if request.language == "zh" and request.query("format"):
        view = in_page_words(request, view)
    return download(request, view, "log") or page(
        request,
        "log",
        request.say("log"),
        filters=filter_fields(request, _LOG_FILTERS),
        events=(events := paged(request, view.rows[::-1])),
        names=request.people.names(row.participant for row in events.rows),  # in one reading
        person=person and request.people.with_name(person),
        summary=lambda row: summary(request, row.type, row.entry, "corrects", "event"),
    )


def logged(request: PageRequest, event: str, known_at: int | None = None) -> LogEntry:
    """Find an event by its id, as known at this page's batch unless another is given."""
    batch = request.times.known_at.batch if known_at is None else known_at
    if is_event_id(event):
        with suppress(Refused):
            return request.site.ledger.log(events=event, known_at=batch).rows[0]
    raise Denied(404, "no_such_event")


@routes.get("/log/{event}", "viewer")
def one_event(request: PageRequest, event: str) -> Response:
    row = logged(request, event)
    typed = typed_from(row.type, row.entry)
    return page(
        request,
        "event",
        f"{entry_title(request, row.type, typed)} {row.id}",
        event=row,
        is_decision=is_decision(row.type),
        stated=stated(request, row.type, typed),
        outcomes=table(request, outcome_grid(row), main=True),
    )


@routes.get("/compare", "viewer")
@filtered("compare", _DIFF_FILTERS)
def compare(request: PageRequest) -> Response:
    options = request.filters(*_DIFF_FILTERS)
    if options["from_known_at"]:
        options["from_known_at"] = _earlier_batch(request, options["from_known_at"])
    elif not options["from_as_of"]:  # what the last batch did
        options["from_known_at"] = max(request.times.known_at.batch - 1, 0)
    view = request.site.ledger.diff(**request.times.asked, **options)
    earlier = {"as_of": view.from_as_of, "batch": view.from_known_at.batch}
    return download(request, view, "diff") or page(
        request,
        "compare",
        request.say("compare"),
        filters=filter_fields(request, _DIFF_FILTERS),
        lead=request.say("output.compared_with", **earlier),
        table=table(request, grid_of(view), main=True),
        **behind_comparison(request, view.from_known_at.batch, is_empty=not view.rows),
    )


def _earlier_batch(request: PageRequest, written: str) -> int:
    try:
        return request.site.backend.resolve(written).batch
    except Refused as refused:
        raise Refused(replace(item, field="from_known_at") for item in refused.problems) from None


@routes.get("/integrity", "viewer")
@filtered("integrity", ["expect"])
def integrity(request: PageRequest) -> Response:
    # Never from the cache: it is the stored bytes that are in question.
    view = request.site.ledger.verify(request.query("expect"), lang=request.language)
    return page(
        request,
        "integrity",
        request.say("integrity"),
        filters=filter_fields(request, ["expect"]),
        head=view.known_at,
        faults=table(request, grid_of(view), main=True),
    )
