"""The overview, which leads with what is due, and each plan's own page."""

from functools import partial
from typing import Any

from starlette.responses import Response

from ledger.api.internal.plan_status import PlanStatus
from ledger.output.cells import grid_for, grid_of_quantities
from ledger.web import plan_charts
from ledger.web.jobs import steps
from ledger.web.jobs.agenda import agenda
from ledger.web.rendering import page
from ledger.web.request import Denied, PageRequest
from ledger.web.routing import Routes
from ledger.web.tables import Table, table

routes = Routes()


@routes.get("/", "viewer")
def overview(request: PageRequest) -> Response:
    shown = request.overview
    response = page(
        request,
        "overview",
        request.say("overview"),
        overview=shown,
        tasks=agenda(request),
        coming=table(request, grid_for(shown.coming)),
        **_drawing(request),
    )
    request.set_cookie(response, "job", "", 0)
    return response


@routes.get("/plan", "viewer")
def plan(request: PageRequest) -> Response:
    if (chosen := steps.chosen_plan(request)) is None:
        raise Denied(404, "no_such_plan")
    tasks = [task for task in agenda(request) if task.plan == chosen.id]
    title = steps.plan_title(chosen)
    return page(request, "plan", title, plan=chosen, tasks=tasks, **_drawing(request))


def _drawing(request: PageRequest) -> dict[str, Any]:
    """Return what `plans.html` draws a plan with."""

    def rounds(plan: PlanStatus) -> Table:
        rows = [row for row in request.overview.rounds if row["plan"] == plan.id]
        return table(request, grid_of_quantities(rows))

    worded = (steps.part_title, steps.round_title, steps.tranche_title, steps.tranche_address)
    return {function.__name__: partial(function, request) for function in worded} | {
        "pool_bar": plan_charts.pool_bar,
        "pool_states": plan_charts.POOL_STATES,
        "timeline_of": partial(plan_charts.plan_timeline, as_of=request.times.as_of),
        "rounds_of": rounds,
    }
