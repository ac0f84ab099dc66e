"""What happens to a plan from outside: a distribution, a leaver, and a mistake to mend."""

from starlette.responses import Response

from ledger import LogEntry
from ledger.output.cells import grid_for, grid_of_quantities
from ledger.web.differences import open_findings, unsettled_checks
from ledger.web.jobs import steps
from ledger.web.jobs.steps import JobStep, Link, done_if, form_link, standing, step
from ledger.web.request import PageRequest
from ledger.web.routing import Routes
from ledger.web.tables import table

routes = Routes()
_CAPITAL_EVENTS = ("distribution", "split", "rights_issue")
_LISTED = 5


@routes.get("/jobs/distribution", "viewer")
def distribution(request: PageRequest) -> Response:
    after, rows = steps.started_after(request), standing(request, *_CAPITAL_EVENTS)
    own = [row for row in rows if row.batch > after]
    links = [form_link(request, name, main=name == "distribution") for name in _CAPITAL_EVENTS]
    adjusted = step(request, "adjusted", "optional", [steps.report_link(request, "adjustment")])
    adjusted.table = table(request, grid_of_quantities(request.overview.rounds))
    documents = [
        steps.filing_link(
            request,
            "adjustment",
            f"{steps.plan_title(plan)} · {row.date}",
            plan=plan.id,
            since=row.date,
            as_of=row.date,
        )
        for row in (own or rows)[-1:]
        for plan in request.overview.plans
        if plan.live and plan.announced_on <= row.date
    ]
    listed = [
        step(
            request, "distribution", done_if(own), links, steps.facts_of(request, rows[-_LISTED:])
        ),
        adjusted,
        step(request, "documents", "optional", documents),
    ]
    return steps.job_page(request, "distribution", listed, after=after)


@routes.get("/jobs/leaver", "viewer")
def leaver(request: PageRequest) -> Response:
    after, batch = steps.started_after(request), request.times.known_at.batch
    rows = request.site.ledger.log(type="status_change", known_at=batch).rows
    live = [row for row in rows if row.status == "live"]
    own = [row for row in live if row.batch > after]
    links = [
        form_link(request, "status_change", participant=request.query("participant")),
        steps.upload_link(request, "upload_leavers", main=False, type="status_change"),
    ]
    listed = [
        step(request, "leaver", done_if(own), links, steps.facts_of(request, live[-_LISTED:])),
        _holdings(request, own[-_LISTED:]),
        step(request, "leaver_retire", "due", _retiring_links(request, own)),
    ]
    if own and not listed[-1].links:
        listed[-1].state = "done"
    return steps.job_page(request, "leaver", listed, after=after)


def _holdings(request: PageRequest, changes: list[LogEntry]) -> JobStep:
    people = dict.fromkeys(row.participant for row in changes)
    rows = [
        r for key in people for r in request.site.ledger.position(key, **request.times.asked).rows
    ]
    columns = ("participant", "name", "plan", "part", "round", "unvested", "vested", "lapsed")
    found = step(request, "leaver_holdings", "optional")
    found.table = table(request, grid_for(rows, (*columns, "settled"))) if rows else None
    return found


def _retiring_links(request: PageRequest, changes: list[LogEntry]) -> list[Link]:
    """Link to the repurchase or cancellation of each part in which these leavers' shares wait."""
    people = {row.participant for row in changes}
    lots = request.site.ledger.report("lapsed", **request.times.asked).rows if people else ()
    waiting = {(r.plan, r.part) for r in lots if r.participant in people and not r.completed}
    return [
        Link(
            " · ".join(
                (
                    request.say("go_retire", **steps.own_words(request, part)),
                    steps.plan_title(plan),
                    steps.part_title(request, plan, part),
                )
            ),
            request.url("/jobs/repurchase", plan=plan.id, part=part.name),
        )
        for plan in request.overview.plans
        for part in plan.parts
        if (plan.id, part.name) in waiting
    ]


@routes.get("/jobs/mending", "viewer")
def mending(request: PageRequest) -> Response:
    after, batch = steps.started_after(request), request.times.known_at.batch
    rows = request.site.ledger.log(known_at=batch).rows if batch > after else ()
    own = [row for row in rows if row.batch > after and row.withdraws]
    places = [Link(request.say("find_in_log"), request.url("/log"))]
    places += [
        Link(request.say(f"terms.{name}"), request.url("/log", type=name), False)
        for name in ("grant", "distribution", "results", "rating", "status_change")
    ]
    since = {"from_known_at": f"batch:{after}"}
    effect = [Link(request.say("see_what_changed"), request.url("/compare", **since))] * bool(own)
    disputed = [row for row in open_findings(request) if row.kind == "disagreement"]
    settle = Link(request.say("settle_difference"), request.url("/jobs/difference"))
    ways = [settle] * bool(unsettled_checks(disputed))
    findings = step(request, "mend_findings", "due" if disputed else "optional", ways)
    findings.panel = {"findings": disputed[-_LISTED:]} if own or disputed else {}
    # A difference that is still open was left by a correction made before this job was opened.
    state = done_if(own, "optional" if disputed else "due")
    listed = [
        step(request, "mend", state, places, steps.facts_of(request, own[-_LISTED:])),
        step(request, "mend_effect", "optional", effect),
        findings,
        step(
            request,
            "mend_documents",
            "optional",
            [Link(request.say("documents"), request.url("/filings"))],
        ),
    ]
    return steps.job_page(request, "mending", listed, after=after)
