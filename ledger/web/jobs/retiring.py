"""A repurchase or a cancellation, from the board's resolution to its completion."""

from starlette.responses import Response

from ledger.api.internal.plan_status import PartStatus, PlanStatus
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
    resolve = [form_link(request, "resolution", request.say("enter_resolution"), **where)]
    complete = [form_link(request, kind, request.say("enter_completion", **words), **where)]
    stages = {"proposed": part.unresolved, "resolved": resolutions, "completed": completions}
    documents = [
        steps.filing_link(request, kind, request.say(f"choice_stage_{stage}"), stage=stage, **where)
        for stage, reached in stages.items()
        if reached
    ]
    listed = [
        _lapsed(request, plan, part),
        step(
            request,
            "resolution",
            "due" if part.unresolved else done_if(resolutions, "optional"),
            resolve * bool(part.unresolved),
            steps.facts_of(request, resolutions[-3:], *where),
            **words,
        ),
        step(
            request,
            kind,
            "due" if lapsed else done_if(completions, "optional"),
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


def _lapsed(request: PageRequest, plan: PlanStatus, part: PartStatus) -> JobStep:
    where: Given = {"plan": plan.id, "part": part.name}
    found = step(request, "lapsed", "optional", **steps.own_words(request, part))
    if not part.pool["lapsed"]:
        found.text = request.say("nothing_lapsed")
        return found
    rows = request.site.ledger.report("lapsed", **request.times.asked, **where).rows
    found.table = table(
        request, grid_for([row for row in rows if not row.completed], _LOT), main=True
    )
    if part.instrument.issued_up_front:
        found.links = [steps.report_link(request, "repurchase", **where)]
    tranches = [tranche for round_ in part.rounds for tranche in round_.tranches]
    if any(t.expired_unchecked or (t.expired_vested and not t.settled) for t in tranches):
        found.warning = request.say("expired_may_be_unrecorded")
    return found
