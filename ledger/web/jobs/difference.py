"""Settling a check whose results or ratings were corrected afterwards."""

from collections.abc import Iterator, Sequence
from typing import Any

from starlette.responses import Response

from ledger import Finding, LogEntry
from ledger.output.cells import grid_for
from ledger.web.addresses import address
from ledger.web.differences import CODES, Differences, open_findings, unsettled_checks
from ledger.web.jobs import steps
from ledger.web.jobs.steps import Fact, Given, JobStep, Link, done_if, form_link, standing, step
from ledger.web.jobs.tranche import Chosen, leftovers, tranche_of
from ledger.web.pages.audit import logged
from ledger.web.request import Denied, PageRequest
from ledger.web.routing import Routes
from ledger.web.tables import table

routes = Routes()
_COLUMNS = (
    *("participant", "name", "passed", "should_pass", "too_few"),
    *("over_waiting", "over_settled", "over_paid", "over_gain"),
)
_MOST_LINKED = 20  # the next people's buttons appear as these are done


@routes.get("/jobs/difference", "viewer")
def difference(request: PageRequest) -> Response:
    findings = [row for row in open_findings(request) if row.code in CODES]
    named = [event] if (event := request.query("event")) else unsettled_checks(findings)
    checks = [_standing_check(request, name) for name in named]
    if len(checks) != 1:
        choices = [
            (Link(chosen.title(request), request.here(event=check.id)), str(check.date))
            for check, chosen in checks
        ]
        return steps.choice_page(request, "difference", choices)
    check, chosen = checks[0]
    findings = [row for row in findings if row.event == check.id]
    rows, words = Differences(request).of_check(check.id), steps.own_words(request, chosen.part)
    listed = [_figures(request, rows, findings)]
    if findings:
        listed += _ways(request, check, chosen, rows, words)
        listed.append(_explaining(request, check, rows, findings))
    elif chosen.tranche.vested:
        where = (chosen.plan, chosen.part, chosen.round, chosen.tranche)
        link = Link(request.say("go_settle", **words), steps.tranche_address(request, *where))
        is_waiting = chosen.part.instrument.settled_by == "release"
        listed.append(step(request, "rest", "due" if is_waiting else "optional", [link], **words))
    if not findings and chosen.tranche.lapsed:
        listed.append(leftovers(request, chosen, words))
    if unpriced := [row for row in open_findings(request) if row.code == "close_missing"]:
        upload = steps.upload_link(request, "upload_prices", main=False, type="share_price")
        listed.append(step(request, "closes", "optional", [upload]))
        listed[-1].panel = {"findings": unpriced[:_MOST_LINKED]}
    listed += _repayments(request, chosen, rows)
    which: Given = {"plan": chosen.plan.id, "part": chosen.part.name, "since": check.date}
    documents = [
        steps.filing_link(request, "vesting", str(check.date), as_of=check.date, **which),
        Link(request.say("documents"), request.url("/filings"), False),
    ]
    key = "correction_notice" if rows else "mend_documents"
    listed.append(step(request, key, "optional", documents))
    subject = chosen.title(request)
    return steps.job_page(request, "difference", listed, subject=subject, event=check.id)


def _standing_check(request: PageRequest, event: str) -> tuple[LogEntry, Chosen]:
    """Find a check, or the one that has since replaced it."""
    check = logged(request, event)
    while check.withdrawn_by:
        check = logged(request, check.withdrawn_by)
    if check.type != "vesting_check" or (chosen := tranche_of(request, check)) is None:
        raise Denied(404, "no_such_tranche")
    return check, chosen


def _figures(request: PageRequest, rows: Sequence[Any], findings: Sequence[Finding]) -> JobStep:
    said = Differences(request).sentences(rows)
    if not findings:
        said.append(request.say("difference_explained" if rows else "difference_gone"))
    found = step(request, "difference", "done", facts=[Fact(text) for text in said])
    found.table = table(request, grid_for(rows, _COLUMNS), main=True) if rows else None
    if findings and not rows:  # no share turns on it, or a rating is still to be entered
        found.panel = {"findings": findings}
    return found


def _ways(
    request: PageRequest, check: LogEntry, chosen: Chosen, rows: Sequence[Any], words: Given
) -> Iterator[JobStep]:
    """Offer only what can be recorded truthfully, given what has been done since the check."""
    where: Given = {"plan": chosen.plan.id, "part": chosen.part.name}
    retirements = standing(request, "resolution", chosen.part.instrument.retired_by, **where)
    reason = request.say("difference_reason")
    rework = Link(request.say("rework"), address(f"/log/{check.id}/rework", batch_reason=reason))
    if not chosen.tranche.settled and all(row.date < check.date for row in retirements):
        yield step(request, "rework", "due", [rework], **words)
        return
    over = [row for row in rows if row.over_settled]
    if over and chosen.part.instrument.settled_by == "exercise":
        exercises = Link(request.say("terms.exercise"), request.url("/log", type="exercise"), False)
        yield step(request, "only_ledger_exercised", "optional", [exercises])
    else:
        yield step(request, "only_ledger", "optional", [rework], **words)
    if not over and not any(row.too_few and row.rest_resolved for row in rows):
        href = address(f"/log/{check.id}/correct", batch_reason=reason)
        yield step(request, "anew", "due", [Link(request.say("decide_anew"), href)], **words)
        return
    if over:
        yield _claims(request, over, words)
    if waiting := [row for row in rows if row.over_waiting]:
        links = [_withholding(request, row, words) for row in waiting[:_MOST_LINKED]]
        yield step(request, "withhold", "due", links, **words)
    if any(row.too_few for row in rows):
        log = Link(request.say("find_in_log"), request.url("/log", plan=chosen.plan.id), False)
        yield step(request, "too_few", "optional", [log], **words)


def _claims(request: PageRequest, rows: Sequence[Any], words: Given) -> JobStep:
    unclaimed = [row for row in rows if not row.claim]
    links = [
        form_link(
            request,
            "clawback",
            request.say("claim_from", person=request.people.with_name(row.participant)),
            date=request.times.today,
            plan=row.plan,
            participant=row.participant,
            cause="wrong_assessment",
            quantity=row.over_settled,
            amount=row.over_gain or None,
            note=Differences(request).sentence(row),
        )
        for row in unclaimed[:_MOST_LINKED]
    ]
    days = sorted({row.close_needed for row in unclaimed if row.close_needed})
    closes = [
        form_link(request, "share_price", request.say("enter_close", date=day), date=day)
        for day in days[:_MOST_LINKED]
    ]
    claimed = [logged(request, row.claim) for row in rows if row.claim][-_MOST_LINKED:]
    facts = steps.facts_of(request, claimed, "plan")
    return step(request, "claim", done_if(not unclaimed), closes + links, facts, **words)


def _withholding(request: PageRequest, row: Any, words: Given) -> Link:
    person, quantity = request.people.with_name(row.participant), f"{row.over_waiting:,}"
    return form_link(
        request,
        "forfeiture",
        request.say("withhold_from", person=person, quantity=quantity, **words),
        **{
            name: getattr(row, name) for name in ("plan", "part", "round", "participant", "tranche")
        },
        date=request.times.today,
        quantity=row.over_waiting,
        reason="wrong_assessment",
    )


def _explaining(
    request: PageRequest, check: LogEntry, rows: Sequence[Any], findings: Sequence[Finding]
) -> JobStep:
    claims = sum(bool(row.claim) for row in rows)
    note = Differences(request).sentences(rows)
    note += [request.say("difference_claimed", count=claims)] * bool(claims)
    codes = list(dict.fromkeys(row.code for row in findings))
    links = [
        form_link(
            request,
            "acknowledgement",
            request.say(f"explain_{code}"),
            code=code,
            event=check.id,
            date=max(check.date, request.times.today),
            note=" ".join(note),
        )
        for code in codes
    ]
    return step(request, "explain", "due", links)


def _repayments(request: PageRequest, chosen: Chosen, rows: Sequence[Any]) -> list[JobStep]:
    if not (claims := {row.claim for row in rows if row.claim}):
        return []
    balances = request.site.ledger.report("clawbacks", **request.times.asked, plan=chosen.plan.id)
    owing = [row for row in balances.rows if row.event in claims and row.owed]
    links = [
        form_link(
            request,
            "clawback_repayment",
            request.say("repaid_by", person=request.people.with_name(row.participant)),
            plan=row.plan,
            participant=row.participant,
            amount=row.owed,
        )
        for row in owing[:_MOST_LINKED]
    ]
    links.append(steps.report_link(request, "clawbacks", plan=chosen.plan.id))
    return [step(request, "repayment", done_if(not owing, "optional"), links)]
