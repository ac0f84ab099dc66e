"""The list of participants, and one person's page."""

from dataclasses import dataclass, replace

from starlette.responses import Response

from ledger import Position, Step
from ledger.output.cells import QUANTITY_COLUMNS, grid_for
from ledger.web import charts
from ledger.web.access.users import folded
from ledger.web.filters import filter_fields, filtered
from ledger.web.forms import summary
from ledger.web.person_log import events_of
from ledger.web.rendering import download, page
from ledger.web.request import Denied, PageRequest
from ledger.web.routing import Routes
from ledger.web.tables import Table, table

routes = Routes()
_SEARCH = ("q", "plan", "part")
_CASH = ("paid_in", "paid_out", "dividends_withheld", "dividends_released", "dividends_kept")


@routes.get("/participants", "viewer")
@filtered("participants", _SEARCH)
def participants(request: PageRequest) -> Response:
    view = request.site.ledger.position(**request.times.asked, **request.queries("plan", "part"))
    if words := folded(request.query("q") or "").split():
        names = ((row, folded(f"{row.participant} {row.name or ''}")) for row in view.rows)
        view = replace(view, rows=tuple(r for r, name in names if all(w in name for w in words)))
    columns = ["participant", "name", "plan", "part", "round", "price", *QUANTITY_COLUMNS]
    return download(request, view, "position") or page(
        request,
        "listing",
        request.say("participants"),
        filters=filter_fields(request, _SEARCH),
        lead=request.say(
            "people_and_awards",
            people=f"{len({row.participant for row in view.rows}):,}",
            awards=f"{len(view.rows):,}",
        ),
        table=table(request, grid_for(view.rows, columns), main=True),
        remarks=[request.say("output.units")],
    )


@dataclass(frozen=True)
class AwardSection:
    position: Position
    steps: list[Step]
    tranches: Table
    timeline: charts.Timeline
    quantities: charts.QuantityChart | None
    prices: charts.PriceChart | None


@routes.get("/participant", "viewer")
def participant(request: PageRequest) -> Response:
    # The id is no part of the path, since it may hold a slash or be all dots.
    if (name := request.query("id")) is None:
        raise Denied(404, "not_found")
    ledger, times, name = request.site.ledger, request.times.asked, request.people.id_of(name)
    positions, explanation = ledger.position(name, **times).rows, ledger.explain(name, **times)
    title = " ".join(filter(None, [name, positions[0].name if positions else None]))
    return download(request, explanation, "explain", title) or page(
        request,
        "participant",
        title,
        participant=name,
        awards=[_award(request, row, explanation.rows) for row in positions],
        cash=_CASH,
        events=(events := events_of(request, name)),
        by_id={event.id: event for event in events},
        summary=lambda row: summary(request, row.type, row.entry, "corrects", "event"),
        states=charts.STATES,
        roundings=sorted({step.rounding for step in explanation.rows if step.rounding}),
    )


def _award(request: PageRequest, position: Position, explanation: tuple[Step, ...]) -> AwardSection:
    steps = [step for step in explanation if (step.plan, step.part, step.round) == position.key[1:]]
    as_of = request.times.as_of
    tranches = grid_for(position.tranches)
    if position.instrument != "restricted_type1":  # nothing else is ever bought back
        tranches = tranches.without(["repurchased"])
    return AwardSection(
        position,
        steps,
        table(request, tranches, instrument=position.instrument),
        charts.timeline(position, as_of),
        charts.quantities(steps, as_of),
        charts.prices(steps, as_of),
    )
