"""Setting up a new ledger, a grant from approval to registration, and moving in halfway."""

from starlette.responses import Response

from ledger.api.internal.plan_status import PartStatus, PlanStatus
from ledger.web.addresses import address
from ledger.web.jobs import steps
from ledger.web.jobs.steps import Fact, Given, JobStep, Link, done_if, form_link, standing, step
from ledger.web.request import PageRequest, redirect
from ledger.web.routing import Routes

routes = Routes()
_WITH_ROLES = {"accept_roles": 1}  # the preview then lists the roles that posts suggest, as taken


@routes.get("/jobs/start", "viewer")
def start(request: PageRequest) -> Response:
    plan = _latest_plan(request)
    if plan and plan.moved_in:
        return redirect(request.url("/jobs/moving-in", plan=plan.id))
    listed = [*_company_and_plan(request, plan), *_grant_steps(request, plan, "first")]
    return steps.job_page(request, "start", listed, tabs=_ways_in(request, "start"))


@routes.get("/jobs/moving-in", "viewer")
def moving_in(request: PageRequest) -> Response:
    plan = _latest_plan(request)
    parts, where = plan.parts if plan else [], {"plan": plan.id if plan else None}
    balances = [
        Link(
            _for_part(request, "upload_balances", plan, part),
            address("/upload", type="opening_balance", **where, part=part.name, **_WITH_ROLES),
        )
        for part in parts
    ]
    balances += [
        Link(request.say("blank_balances"), address("/template", type="opening_balance"), False),
        form_link(request, "opening_pool", main=False, **where),
        form_link(request, "opening_balance", request.say("one_by_one"), main=False, **where),
    ]
    moved = _round_facts(request, plan, None) if plan else []
    earlier = steps.facts_of(request, standing(request, "distribution", "split", "rights_issue"))
    checks = [Link(request.say("reconcile"), request.url("/reconcile"), False)]
    listed = [
        *_company_and_plan(request, plan),
        _approval(request, plan),
        step(request, "earlier_events", "optional", [form_link(request, "distribution")], earlier),
        step(
            request,
            "balances",
            done_if(parts and all(p.rounds for p in parts)),
            balances * bool(plan),
            moved,
        ),
        _valuation(request, plan, None),
        step(request, "agree", "optional", checks * bool(moved)),
    ]
    return steps.job_page(request, "moving_in", listed, tabs=_ways_in(request, "moving_in"))


@routes.get("/jobs/grant", "viewer")
def grant(request: PageRequest) -> Response:
    if (plan := steps.chosen_plan(request)) is None:
        choices = [
            (
                Link(steps.plan_title(item), request.here(plan=item.id)),
                request.say(f"terms.{item.status}"),
            )
            for item in request.overview.plans
        ]
        return steps.choice_page(request, "grant", choices)
    name = request.query("round") or "first"
    offered = ["first", *(item.name for part in plan.parts for item in part.rounds)]
    offered += ["reserve", "deferred", name]
    tabs = [
        (Link(steps.round_title(request, item), request.here(round=item)), item == name)
        for item in dict.fromkeys(offered)
    ]
    if not any(part.rounds for part in plan.parts):
        moving = request.url("/jobs/moving-in", plan=plan.id)
        tabs.append((Link(request.say("way_moving_in"), moving), False))
    listed = _grant_steps(request, plan, name)
    return steps.job_page(request, "grant", listed, subject=steps.plan_title(plan), tabs=tabs)


def _latest_plan(request: PageRequest) -> PlanStatus | None:
    return steps.chosen_plan(request) or next(iter(request.overview.plans), None)


def _ways_in(request: PageRequest, current: str) -> list[tuple[Link, bool]]:
    paths = {"start": "/jobs/start", "moving_in": "/jobs/moving-in"}
    return [(Link(request.say(f"way_{k}"), request.url(p)), k == current) for k, p in paths.items()]


def _company_and_plan(request: PageRequest, plan: PlanStatus | None) -> list[JobStep]:
    companies = standing(request, "company")[-1:]
    ways = [
        Link(request.say("enter_plan"), "/plans/new", plan is None),
        steps.upload_link(request, "upload_plan", main=False),
    ]
    known = []
    if plan:
        known = [Fact(f"{plan.announced_on}　{steps.plan_title(plan)}", plan.event)]
        ways = [Link(request.say("plan_terms"), request.url("/plans/terms", plan=plan.id), False)]
        ways += [Link(request.say("another_plan"), "/plans/new", False)]
    company = [] if companies else [form_link(request, "company")]
    return [
        step(request, "company", done_if(companies), company, steps.facts_of(request, companies)),
        step(request, "plan", done_if(plan), ways, known),
    ]


def _approval(request: PageRequest, plan: PlanStatus | None) -> JobStep:
    found = standing(request, "plan_approved", plan=plan.id) if plan else []
    links = [form_link(request, "plan_approved", plan=plan.id)] if plan and not found else []
    return step(request, "approval", done_if(found), links, steps.facts_of(request, found, "plan"))


def _for_part(request: PageRequest, key: str, plan: PlanStatus | None, part: PartStatus) -> str:
    """Say which part a button is for, if the plan has more than one."""
    if plan is None or len(plan.parts) == 1:
        return request.say(key)
    return f"{request.say(key)} · {steps.part_title(request, plan, part)}"


def _round_facts(request: PageRequest, plan: PlanStatus, name: str | None) -> list[Fact]:
    return [
        Fact(
            request.say(
                "granted_fact",
                date=round_.granted_on,
                part=steps.part_title(request, plan, part),
                round=steps.round_title(request, round_.name),
                people=f"{round_.people:,}",
                officers=round_.officers,
                quantity=f"{round_.granted:,}",
                **steps.own_words(request, part),
            )
        )
        for part in plan.parts
        for round_ in part.rounds
        if name in (None, round_.name)
    ]


def _grant_steps(request: PageRequest, plan: PlanStatus | None, name: str) -> list[JobStep]:
    listed = [_approval(request, plan)] if name == "first" else []
    if name == "deferred":
        listed.append(step(request, "sale", "optional", [form_link(request, "share_sale")]))
    dates = steps.facts_of(request, standing(request, "report_date")[-4:])
    listed += [
        step(request, "report_dates", "optional", [form_link(request, "report_date")], dates),
        _roster(request, plan, name),
    ]
    if plan is None or any(part.instrument.registered for part in plan.parts):
        listed += _registration(request, plan, name)
    documents = [
        steps.filing_link(
            request,
            "grant",
            steps.part_title(request, plan, part),
            plan=plan.id,
            part=part.name,
            round=name,
        )
        for part in (plan.parts if plan else ())
        if plan and part.round(name)
    ]
    return [
        *listed,
        _valuation(request, plan, name),
        _source(request, plan),
        step(request, "documents", "optional", documents),
    ]


def _roster(request: PageRequest, plan: PlanStatus | None, name: str) -> JobStep:
    key = f"roster_{name}" if name in ("reserve", "deferred") else "roster"
    if plan is None:
        return step(request, key, "due")
    rounds = [round_ for part in plan.parts if (round_ := part.round(name))]
    reserve = name == "reserve" or any(item.reserve for item in rounds)
    given: Given = {
        "round": None if name in ("first", "reserve") else name,
        "reserve": "true" * reserve,
    }
    links = [
        Link(
            _for_part(
                request, "add_to_roster" if part.round(name) else "upload_roster", plan, part
            ),
            address("/upload", type="grant", plan=plan.id, part=part.name, **given, **_WITH_ROLES),
            not part.round(name),
        )
        for part in plan.parts
    ]
    links.append(
        form_link(request, "grant", request.say("one_by_one"), main=False, plan=plan.id, **given)
    )
    if rounds:
        links.append(
            Link(request.say("see_roster"), request.url("/participants", plan=plan.id), False)
        )
    whole = len(rounds) == len(plan.parts) or (rounds and name != "first")
    found = step(request, key, done_if(whole), links, _round_facts(request, plan, name))
    if rounds and not any(item.officers for item in rounds):
        found.warning = request.say("no_officers")
        found.links = [*links, form_link(request, "participant", main=False)]
    elif reserve and not rounds and not any(part.has_reserve for part in plan.parts):
        found.warning = request.say("no_reserve_left")
    return found


def _registration(request: PageRequest, plan: PlanStatus | None, name: str) -> list[JobStep]:
    waivers, links, recorded = [], [], []
    for part in plan.parts if plan else ():
        if plan and (round_ := part.round(name)):
            where: Given = {"plan": plan.id, "part": part.name, "round": name}
            rows = standing(request, "registration", **where)
            recorded += [
                row for row in rows if row.date >= round_.granted_on and round_.registered_on
            ]
            if round_.unregistered:
                words = _for_part(request, "enter_waiver", plan, part)
                waivers.append(form_link(request, "waiver", words, **where))
                words = _for_part(request, "enter_registration", plan, part)
                links.append(form_link(request, "registration", words, **where))
    facts = steps.facts_of(request, recorded, "plan", "round")
    return [
        step(request, "waivers", "optional", waivers),
        step(request, "registration", done_if(recorded and not links), links, facts),
    ]


def _source(request: PageRequest, plan: PlanStatus | None) -> JobStep:
    if plan is None:
        return step(request, "source", "optional")
    facts = steps.facts_of(request, standing(request, "share_source", plan=plan.id), "plan")
    link = form_link(request, "share_source", main=False, plan=plan.id, date=plan.announced_on)
    return step(request, "source", done_if(facts, "optional"), [link] * (not facts), facts)


def _valuation(request: PageRequest, plan: PlanStatus | None, name: str | None) -> JobStep:
    links, rounds, recorded = [], 0, []
    for part in plan.parts if plan else ():
        for round_ in part.rounds:
            if plan and name in (None, round_.name):
                rounds += 1
                where: Given = {"plan": plan.id, "part": part.name, "round": round_.name}
                method = "intrinsic" if part.instrument.issued_up_front else "black_scholes"
                words = _for_part(request, "enter_valuation", plan, part)
                if round_.valued:
                    recorded += standing(request, "valuation", **where)
                else:
                    given: Given = where | {"method": method, "date": round_.granted_on}
                    links.append(form_link(request, "valuation", words, **given))
    facts = steps.facts_of(request, recorded, "plan", "round")
    return step(request, "valuation", done_if(rounds and not links), links, facts)
