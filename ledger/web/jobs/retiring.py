"""A repurchase or a cancellation, from the board's resolution to its completion."""

from collections.abc import Iterator
from datetime import date

from starlette.responses import Response

from ledger.api.internal.plan_status import PartStatus, PlanStatus
from ledger.api.internal.values import read_date
from ledger.output.cells import grid_for
from ledger.web.jobs import steps
from ledger.web.jobs.steps import Given, JobStep, Link, done_if, form_link, standing, step
from ledger.web.request import PageRequest
from ledger.web.routing import Routes
from ledger.web.tables import table

routes = Routes()
_LOT = ("participant", "name", "round", "tranche", "cause", "quantity", "resolved")


@routes.get("/jobs/repurchase", "viewer")
def repurchase(request: PageRequest) -> Response:
    found = [
        (plan, part)
        for plan in request.overview.plans
        for part in plan.parts
        if request.query("plan") in (None, plan.id) and request.query("part") in (None, part.name)
    ]
    if len(found) != 1:
        return steps.choice_page(request, "repurchase", [_choice(request, *pair) for pair in found])
    plan, part = found[0]
    where: Given = {"plan": plan.id, "part": part.name}
    words = steps.own_words(request, part)
    kind, lapsed = part.instrument.retired_by, part.pool["lapsed"]
    resolutions, completions = (standing(request, name, **where) for name in ("resolution", kind))
    meeting = read_date("date", request.query("meeting"))
    is_resolved = any(row.date == meeting for row in resolutions)
    meeting = None if is_resolved else meeting  # what is left to do is then today's
    resolving = request.say("enter_resolution")
    resolve = [form_link(request, "resolution", resolving, **where, date=meeting)]
    complete = [form_link(request, kind, request.say("enter_completion", **words), **where)]
    stages = {"proposed": part.unresolved, "resolved": resolutions, "completed": completions}
    documents = [
        steps.filing_link(
            request,
            kind,
            request.say(f"choice_stage_{stage}"),
            stage=stage,
            **where,
            until=meeting if stage == "proposed" else None,
        )
        for stage, reached in stages.items()
        if reached
    ]
    # What a resolution has set going is finished before what merely expired asks for another.
    to_resolve = part.unresolved - part.expired if part.resolved else part.awaits_board
    listed = [
        *_lapsed(request, plan, part, meeting),
        step(
            request,
            "resolution",
            "due" if to_resolve and not is_resolved else done_if(resolutions, "optional"),
            resolve * bool(part.unresolved),
            steps.facts_of(request, resolutions[-3:], *where),
            **words,
        ),
        step(
            request,
            kind,
            "due"
            if part.resolved or (to_resolve and not is_resolved)
            else done_if(completions, "optional"),
            complete * bool(lapsed),
            steps.facts_of(request, completions[-3:], *where),
            **words,
        ),
        step(request, "documents", "optional", documents),
    ]
    subject = _title(request, plan, part)
    return steps.job_page(request, "repurchase", listed, subject=subject, title=words["retire"])


def _title(request: PageRequest, plan: PlanStatus, part: PartStatus) -> str:
    return f"{steps.plan_title(plan)} · {steps.part_title(request, plan, part)}"


def _choice(request: PageRequest, plan: PlanStatus, part: PartStatus) -> tuple[Link, str]:
    lapsed, href = part.pool["lapsed"], request.here(plan=plan.id, part=part.name)
    about = request.say("lapsed_fact", quantity=f"{lapsed:,}", **steps.own_words(request, part))
    return Link(_title(request, plan, part), href, bool(lapsed)), about


def _lapsed(
    request: PageRequest, plan: PlanStatus, part: PartStatus, meeting: date | None
) -> Iterator[JobStep]:
    """List what waits on the day of the meeting, and apart from it what merely expired."""
    where: Given = {"plan": plan.id, "part": part.name}
    words = steps.own_words(request, part)
    found = step(request, "lapsed", "optional", **words)
    if not part.pool["lapsed"]:
        found.text = request.say("nothing_lapsed")
        yield found
        return
    times: Given = request.times.asked | ({"as_of": meeting} if meeting else {})
    rows = request.site.ledger.report("lapsed", **times, **where).rows
    waiting = [row for row in rows if not row.completed]
    expired = [row for row in waiting if row.cause == "expired" and not row.resolved]
    others = [row for row in waiting if row.cause != "expired" or row.resolved]
    found.panel = {"meeting": meeting, "where": where}
    found.table = table(request, grid_for(others, _LOT), main=True)
    if part.instrument.issued_up_front:
        found.links = [steps.report_link(request, "repurchase", **where)]
    yield found
    if expired:
        catch_up = Link(request.say("job_tranche"), request.url("/jobs/tranche", **where), False)
        apart = step(request, "expired", "optional", [catch_up], **words)
        apart.table = table(request, grid_for(expired, _LOT), main=not others)
        yield apart
