"""Findings, the log, one event, the difference between two views, and integrity."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from starlette.responses import Response

from ledger.domain.events import event_id
from ledger.output.cells import Grid, grid_of
from ledger.problems import Refused
from ledger.web.filters import filter_fields, filtered
from ledger.web.forms import stated, summary, typed_from
from ledger.web.rendering import download, page
from ledger.web.routing import Routes
from ledger.web.tables import paged, table
from ledger.web.visit import Denied, Visit
from projections.log import LogEntry
from projections.presentation import Presentation

routes = Routes()
_LOG_FILTERS = ("participant", "plan", "type", "since", "batch")
_DIFF_FILTERS = ("from_as_of", "from_known_at", "participant", "plan")
# Each column of an event's outcomes, with its name in the log and the type that it is written from.
_STORED: dict[str, tuple[str, Callable[[Any], object]]] = {
    **{name: (name, str) for name in ("participant", "round", "grade", "cause", "basis")},
    **{f"{name}_ratio": (name, Fraction) for name in ("company", "unit", "individual")},
    **{name: (name, int) for name in ("tranche", "quantity")},
    "price": ("price", Decimal),
    "amount": ("cash", Decimal),
}


@routes.get("/findings", "viewer")
def findings(visit: Visit) -> Response:
    view = visit.view("check", lang=visit.language)
    return download(visit, view, "check") or page(
        visit, "findings", visit.say("findings"), findings=paged(visit, view.rows[::-1])
    )


@routes.get("/log", "viewer")
@filtered("log", _LOG_FILTERS)
def log(visit: Visit) -> Response:
    # With no date asked for, what is recorded ahead of time is listed too.
    view = visit.view("log", **visit.queries("as_of", *_LOG_FILTERS))
    return download(visit, view, "log") or page(
        visit,
        "log",
        visit.say("log"),
        filters=filter_fields(visit, _LOG_FILTERS),
        events=paged(visit, view.rows[::-1]),
        summary=lambda row: summary(visit, row.type, row.entry, "corrects", "event"),
    )


def logged(visit: Visit, event: str, **times: Any) -> LogEntry:
    times = {"known_at": visit.times.known_at.batch} | times
    if event_id(event) is not None:
        with suppress(Refused):
            found: LogEntry = visit.view("log", as_of=None, events=(event,), **times).rows[0]
            return found
    raise Denied(404, "no_such_event")


def _outcomes(row: LogEntry) -> Grid:
    """What was stored for each person: their payments, or their ratios at a check."""
    lines = [
        detail | {"participant": name}
        for name, outcome in sorted(row.outcomes.items())
        for detail in outcome["payments"] or filter(None, [outcome["verdict"]])
    ]
    rows = [
        [None if line.get(key) is None else read(line[key]) for key, read in _STORED.values()]
        for line in lines
    ]
    return Grid(tuple(_STORED), rows, Presentation(summed=("quantity", "amount")))


@routes.get("/log/{event}", "viewer")
def one_event(visit: Visit, event: str) -> Response:
    row = logged(visit, event)
    return page(
        visit,
        "event",
        f"{visit.say(f'terms.{row.type}')} {row.id}",
        event=row,
        stated=stated(visit, row.type, typed_from(row.type, row.entry)),
        outcomes=table(visit, _outcomes(row), main=True),
    )


@routes.get("/compare", "viewer")
@filtered("compare", _DIFF_FILTERS)
def compare(visit: Visit) -> Response:
    options = visit.queries(*_DIFF_FILTERS)
    if options["from_known_at"]:
        options["from_known_at"] = _earlier_batch(visit, options["from_known_at"])
    elif not options["from_as_of"]:  # what the last batch did
        options["from_known_at"] = max(visit.times.known_at.batch - 1, 0)
    view: Any = visit.view("diff", **options)
    earlier = {"as_of": view.from_as_of, "batch": view.from_known_at.batch}
    return download(visit, view, "diff") or page(
        visit,
        "listing",
        visit.say("compare"),
        filters=filter_fields(visit, _DIFF_FILTERS),
        lead=visit.say("output.compared_with", **earlier),
        table=table(visit, grid_of(view), main=True),
    )


def _earlier_batch(visit: Visit, written: str) -> int:
    try:
        return visit.site.ledger.resolve(written).batch
    except Refused as refused:
        raise Refused(replace(item, field="from_known_at") for item in refused.problems) from None


@routes.get("/integrity", "viewer")
@filtered("integrity", ["expect"])
def integrity(visit: Visit) -> Response:
    # Never from the cache: it is the stored bytes that are in question.
    view = visit.site.ledger.verify(visit.query("expect"), lang=visit.language)
    return page(
        visit,
        "integrity",
        visit.say("integrity"),
        filters=filter_fields(visit, ["expect"]),
        head=view.known_at,
        faults=table(visit, grid_of(view), main=True),
    )
