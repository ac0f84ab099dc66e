"""What is due, and what to do next."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from ledger.api.internal.plan_status import PartStatus, PlanStatus, RoundStatus, TrancheStatus
from ledger.web.differences import open_findings, unsettled_checks
from ledger.web.jobs import steps
from ledger.web.request import PageRequest

Urgency = Literal["late", "now", "soon"]
_ORDER: tuple[Urgency, ...] = ("late", "now", "soon")
_NOTICE = timedelta(days=60)  # a board meets some weeks before a window opens


@dataclass(frozen=True)
class Task:
    urgency: Urgency
    title: str
    detail: str
    href: str
    about: str = ""
    plan: str | None = None


def agenda(request: PageRequest) -> list[Task]:
    """List the tasks at this page's two times, the most pressing first."""
    plans = request.overview.plans
    if not plans:
        return [_task(request, "now", "start", request.url("/jobs/start"))]
    tasks = [task for plan in plans for task in _of_plan(request, plan)]
    tasks += _of_company(request)
    return sorted(tasks, key=lambda task: _ORDER.index(task.urgency))


def _task(request: PageRequest, urgency: Urgency, key: str, href: str, **words: object) -> Task:
    shown = {k: f"{v:,}" if k in ("quantity", "count") else v for k, v in words.items()}
    title, detail = (request.say(f"task_{key}{end}", **shown) for end in ("", "_text"))
    return Task(urgency, title, detail, href)


def _of_plan(request: PageRequest, plan: PlanStatus) -> Iterator[Task]:
    def about(task: Task, *words: str) -> Task:
        subject = " · ".join((steps.plan_title(plan), *words))
        return Task(task.urgency, task.title, task.detail, task.href, subject, plan.id)

    granting = request.url("/jobs/grant", plan=plan.id)
    if not plan.approved_on and not plan.moved_in and plan.live:
        yield about(_task(request, "now", "approval", granting))
    for part in plan.parts:
        for task in _of_part(request, plan, part):
            yield about(task, steps.part_title(request, plan, part))


def _of_part(request: PageRequest, plan: PlanStatus, part: PartStatus) -> Iterator[Task]:
    today, words = request.times.as_of, steps.own_words(request, part)
    granting = request.url("/jobs/grant", plan=plan.id)
    if plan.approved_on and not part.rounds and not plan.moved_in and not plan.terminated:
        late = (plan.grant_deadline or today) < today
        key = "grant" if plan.grant_deadline else "grant_open"
        yield _task(request, "late" if late else "now", key, granting, date=plan.grant_deadline)
    for round_ in part.rounds:
        href = request.url("/jobs/grant", plan=plan.id, round=round_.name)
        name = steps.round_title(request, round_.name)
        if round_.unregistered and not round_.moved_in:
            yield _task(request, "now", "registration", href, round=name, count=round_.unregistered)
        if not round_.valued and plan.live:
            yield _task(request, "soon", "valuation", href, round=name)
        for tranche in round_.tranches:
            if found := tranche_task(request, plan, part, round_, tranche):
                yield found
    retiring = request.url("/jobs/repurchase", plan=plan.id, part=part.name)
    if part.awaits_board:
        yield _task(request, "now", "resolution", retiring, quantity=part.awaits_board, **words)
    if part.resolved:
        yield _task(request, "now", "completion", retiring, quantity=part.resolved, **words)
    if part.pool["reserve"] > 0 and part.rounds and plan.reserve_deadline:
        href = request.url("/jobs/grant", plan=plan.id, round="reserve")
        urgency: Urgency = "now" if plan.reserve_deadline - _NOTICE <= today else "soon"
        left = {"quantity": part.pool["reserve"], "date": plan.reserve_deadline}
        yield _task(request, urgency, "reserve", href, **left, **words)


def tranche_task(
    request: PageRequest,
    plan: PlanStatus,
    part: PartStatus,
    round_: RoundStatus,
    tranche: TrancheStatus,
) -> Task | None:
    """Return what a tranche awaits, if its window is open, nearly open or was missed."""
    today = request.times.as_of
    if tranche.opens is None:
        return None
    is_open, exercised = tranche.opens <= today, part.instrument.settled_by == "exercise"
    states: list[tuple[int, Urgency, str]] = [
        (tranche.expired_unchecked, "late", "missed_check"),
        (tranche.unvested * is_open, "now", "check"),
        (tranche.unvested * (tranche.opens - _NOTICE <= today), "soon", "coming_check"),
        (tranche.vested * exercised, "soon", "exercise"),
        (tranche.vested, "now" if is_open else "soon", "release"),
        (tranche.expired_vested * (not exercised), "late", "missed_release"),
    ]
    for quantity, urgency, key in states:
        if quantity:
            return _task(
                request,
                urgency,
                key,
                steps.tranche_address(request, plan, part, round_, tranche),
                tranche=steps.tranche_title(request, part, round_, tranche),
                quantity=quantity,
                opens=tranche.opens,
                closes=tranche.closes,
                **steps.own_words(request, part),
            )
    return None


def year_to_close(request: PageRequest) -> int:
    """Return the year whose accounts are in hand: last year until it is closed, or until July."""
    today, closed = request.times.as_of, request.overview.closed_through or date.min
    still_open = closed < date(today.year - 1, 12, 31)
    return today.year - 1 if today.month < 7 and still_open else today.year


def _of_company(request: PageRequest) -> Iterator[Task]:
    overview, today, year = request.overview, request.times.as_of, year_to_close(request)
    if overview.finding_count and (checks := unsettled_checks(open_findings(request))):
        yield _task(
            request, "now", "difference", request.url("/jobs/difference"), count=len(checks)
        )
    if overview.finding_count:
        yield _task(
            request, "now", "findings", request.url("/findings"), count=overview.finding_count
        )
    if request.signed_in.may("recorder") and (waiting := request.site.proposals.waiting()):
        yield _task(request, "now", "approvals", "/proposals", count=len(waiting))
    rounds = [r for plan in overview.plans if plan.live for p in plan.parts for r in p.rounds]
    is_open = (overview.closed_through or date.min) < date(year, 12, 31)
    in_season = year < today.year or today.month == 12
    if is_open and in_season and any(round_.granted_on.year <= year for round_ in rounds):
        href = request.url("/jobs/year-end", year=year)
        yield _task(request, "now" if year < today.year else "soon", "year_end", href, year=year)
