"""Findings, the log, one event, the difference between two views, and integrity."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from starlette.responses import Response

from ledger.domain.events import event_id
from ledger.output.cells import Grid, grid_of
from ledger.web.forms import filter_fields, stated, typed_from
from ledger.web.rendering import download, page
from ledger.web.routing import Routes
from ledger.web.tables import paged, table
from ledger.web.visit import Denied, Visit
from projections.log import LogEntry
from projections.presentation import Presentation

routes = Routes()
_LOG_FILTERS = ("participant", "plan", "type", "since", "batch")
_DIFF_FILTERS = ("from_as_of", "from_known_at", "participant", "plan")
_IN_OWN_COLUMNS = ("date", "participant", "corrects", "event")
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
def log(visit: Visit) -> Response:
    # With no date asked for, what is recorded ahead of time is listed too.
    view = visit.view("log", **visit.queries("as_of", *_LOG_FILTERS))

    def summary(row: LogEntry) -> list[tuple[str, str]]:
        typed = typed_from(row.type, row.entry)
        return stated(visit, row.type, {k: v for k, v in typed.items() if k not in _IN_OWN_COLUMNS})

    return download(visit, view, "log") or page(
        visit,
        "log",
        visit.say("log"),
        filters=filter_fields(visit, _LOG_FILTERS),
        events=paged(visit, view.rows[::-1]),
        summary=summary,
    )


def logged(visit: Visit, event: str, **times: Any) -> LogEntry:
    if event_id(event) is not None:
        for row in visit.view("log", as_of=None, events=(event,), **times).rows:
            found: LogEntry = row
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
        f"{row.id} {visit.say(f'terms.{row.type}')}",
        event=row,
        stated=stated(visit, row.type, typed_from(row.type, row.entry)),
        outcomes=table(visit, _outcomes(row), main=True),
    )


@routes.get("/compare", "viewer")
def compare(visit: Visit) -> Response:
    options = visit.queries(*_DIFF_FILTERS)
    if options["from_known_at"]:
        options["from_known_at"] = visit.site.ledger.resolve(options["from_known_at"]).batch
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


@routes.get("/integrity", "viewer")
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
