"""The overview, the list of participants, and one person's page."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from starlette.responses import Response

from ledger.output.cells import Grid
from ledger.web import charts
from ledger.web.access.users import folded
from ledger.web.filters import filter_fields, filtered
from ledger.web.rendering import download, page
from ledger.web.routing import Routes
from ledger.web.tables import Table, grid_for, table
from ledger.web.visit import Denied, Visit
from projections.explanation import Step
from projections.findings import Finding
from projections.positions import QUANTITIES, Position
from projections.presentation import presentation_of

routes = Routes()
_AT_A_GLANCE = 10
_SEARCH = ("q", "plan", "part")
_POOL = ("plan", "part", "instrument", "status", "price", "pool", "ungranted", "reserve", "holders")
_CASH = ("paid_in", "paid_out", "dividends_withheld", "dividends_released", "dividends_kept")


@dataclass(frozen=True)
class Glance:
    """All that the overview shows."""

    pools: Grid
    rounds: Grid
    coming: Grid
    coming_count: int
    findings: Sequence[Finding]
    finding_count: int


@routes.get("/", "viewer")
def overview(visit: Visit) -> Response:
    key = ("overview", visit.times.known_at.head, visit.times.as_of, visit.language)
    glance = visit.site.summaries.get(key, lambda: _glance(visit))
    return page(
        visit,
        "overview",
        visit.say("overview"),
        glance=glance,
        pools=table(visit, glance.pools),
        quantities=table(visit, glance.rounds),
        coming=table(visit, glance.coming),
    )


def _glance(visit: Visit) -> Glance:
    times = visit.times
    survey = visit.site.ledger.survey(times.as_of, times.known_at.batch, visit.language)
    findings = visit.view("check", lang=visit.language).rows
    return Glance(
        grid_for(sorted(survey.pools, key=lambda row: (row.plan, row.part)), _POOL),
        _rounds(survey.positions),
        grid_for(survey.calendar[:_AT_A_GLANCE]),
        len(survey.calendar),
        findings[-_AT_A_GLANCE:][::-1],
        len(findings),
    )


def _rounds(positions: Iterable[Position]) -> Grid:
    """Awards summed by price, since that of an award can part from its pool's after the grant."""
    groups: dict[tuple[Any, ...], list[Position]] = defaultdict(list)
    for row in positions:
        groups[row.plan, row.part, row.round, row.price].append(row)
    rows = [
        [*key, *(sum(getattr(row, name) for row in groups[key]) for name in QUANTITIES)]
        for key in sorted(groups)
    ]
    return Grid(("plan", "part", "round", "price", *QUANTITIES), rows, presentation_of(Position))


@routes.get("/participants", "viewer")
@filtered("participants", _SEARCH)
def participants(visit: Visit) -> Response:
    view = visit.view("position", **visit.queries("plan", "part"))
    if words := folded(visit.query("q") or "").split():
        names = ((row, folded(f"{row.participant} {row.name or ''}")) for row in view.rows)
        view = replace(view, rows=tuple(r for r, name in names if all(w in name for w in words)))
    columns = ["participant", "name", "plan", "part", "round", "price", *QUANTITIES]
    return download(visit, view, "position") or page(
        visit,
        "listing",
        visit.say("participants"),
        filters=filter_fields(visit, _SEARCH),
        lead=visit.say(
            "people_and_awards",
            people=f"{len({row.participant for row in view.rows}):,}",
            awards=f"{len(view.rows):,}",
        ),
        table=table(visit, grid_for(view.rows, columns), main=True),
    )


@dataclass(frozen=True)
class Award:
    position: Position
    steps: list[Step]
    tranches: Table
    timeline: charts.Timeline
    quantities: charts.Stack | None
    prices: charts.Line | None


@routes.get("/participant", "viewer")
def participant(visit: Visit) -> Response:
    # The id is no part of the path, since it may hold a slash or be all dots.
    if (name := visit.query("id")) is None:
        raise Denied(404, "not_found")
    # Two streams replay in milliseconds. Kept, they would only push out answers that do not.
    ledger, as_of, batch = visit.site.ledger, visit.times.as_of, visit.times.known_at.batch
    positions = ledger.position(name, as_of=as_of, known_at=batch).rows
    explanation = ledger.explain(name, as_of=as_of, known_at=batch)
    title = " ".join(filter(None, [name, positions[0].name if positions else None]))
    return download(visit, explanation, "explain") or page(
        visit,
        "participant",
        title,
        participant=name,
        awards=[_award(visit, row, explanation.rows) for row in positions],
        cash=_CASH,
        states=charts.STATES,
        roundings=sorted({step.rounding for step in explanation.rows if step.rounding}),
    )


def _award(visit: Visit, position: Position, explanation: tuple[Step, ...]) -> Award:
    steps = [step for step in explanation if (step.plan, step.part, step.round) == position.key[1:]]
    as_of = visit.times.as_of
    return Award(
        position,
        steps,
        table(visit, grid_for(position.tranches)),
        charts.timeline(position, as_of),
        charts.quantities(steps, as_of),
        charts.prices(steps, as_of),
    )
