"""The preview that every write passes through, and its confirmation or approval."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from starlette.responses import Response

from ledger import LogEntry, Receipt, TableReading
from ledger.api.internal.filings import draft_offers
from ledger.api.internal.preview import decisions
from ledger.api.internal.workings import Workings, workings_of
from ledger.language import term
from ledger.output.cells import grid_for, grid_of
from ledger.output.outcomes import outcome_grid
from ledger.problems import Problem, Refused
from ledger.web import forms
from ledger.web.access.proposals import Proposal
from ledger.web.differences import Differences, open_findings, unsettled_checks
from ledger.web.jobs.assessing import outlook_of
from ledger.web.pages.audit import logged
from ledger.web.pages.entering import REASON, edit_url, reason_of
from ledger.web.readings import readings_of
from ledger.web.rendering import attachment, page
from ledger.web.request import Denied, PageRequest, address, redirect
from ledger.web.routing import Routes
from ledger.web.table_choices import is_choice, without_choices
from ledger.web.tables import table
from ledger.web.writing import EffectOnDay, Preview, carry_out, preview

routes = Routes()
_DECIDED_SHOWN = 50
_OUTDATED_SHOWN = 20
_ASSESSMENTS = ("results", "peer_results", "unit_result", "rating")
_ADJUSTED = ("plan", "part", "kind", "round", "price_formula", "quantity_before", "quantity_after")
_LOT = ("participant", "tranche", "cause", "basis", "quantity", "price", "interest", "cash")


@routes.get("/proposals", "recorder")
def proposals(request: PageRequest) -> Response:
    store = request.site.proposals
    return page(
        request,
        "proposals",
        request.say("approvals"),
        lists={"waiting": store.waiting(), "decided": store.decided(_DECIDED_SHOWN)},
        subject=lambda proposal: _subject(request, proposal),
    )


@routes.get("/proposals/{name}", "recorder")
def review(request: PageRequest, name: str) -> Response:
    return _review(request, visible_proposal(request, name))


@routes.get("/proposals/{name}/files/{number}", "recorder")
def uploaded_file(request: PageRequest, name: str, number: str) -> Response:
    proposal = visible_proposal(request, name)
    for index, content in enumerate(request.site.proposals.uploads(proposal)):
        if number == str(index):
            return attachment(content, proposal.write.files[index], "application/octet-stream")
    raise Denied(404, "not_found")


@routes.post("/proposals/{name}/confirm", "recorder")
def confirm(request: PageRequest, name: str) -> Response:
    with request.site.deciding:
        proposal = visible_proposal(request, name)
        if proposal.state != "draft":
            return _back(proposal)
        if request.posted("readings"):
            proposal, is_changed = _with_posted_choices(request, proposal)
            if is_changed or request.posted("reread"):  # it must be seen before it is recorded
                return redirect(address(f"/proposals/{proposal.id}", reread=1))
        return _proceed(request, proposal, wait=request.site.users.four_eyes)


def _with_posted_choices(request: PageRequest, proposal: Proposal) -> tuple[Proposal, bool]:
    """Return the upload with the choices now on its page, and whether it would read otherwise."""
    store, before = request.site.proposals, proposal.write.typed
    typed = without_choices(before) | forms.posted_fields(request, filter(is_choice, request.form))
    changed = {name for name in {*typed, *before} if typed.get(name) != before.get(name)}
    if changed and proposal.write.kind == "upload":
        write = replace(proposal.write, typed=typed)
        proposal = store.draft(proposal.actor, write, store.uploads(proposal))
    return proposal, bool(changed - {"save_layout", "accept_roles"})  # the roles were on show


@routes.post("/proposals/{name}/rework", "recorder")
def switch_rework(request: PageRequest, name: str) -> Response:
    """Preview the same write with later decisions worked out again, or without if it had that."""
    proposal, store = visible_proposal(request, name), request.site.proposals
    if proposal.state != "draft":
        return _back(proposal)
    write = replace(proposal.write, rework=not proposal.write.rework)
    return _back(store.draft(proposal.actor, write, store.uploads(proposal)))


@routes.post("/proposals/{name}/approve", "approver")
def approve(request: PageRequest, name: str) -> Response:
    with request.site.deciding:
        proposal = visible_proposal(request, name)
        if request.signed_in.is_named(proposal.actor):
            raise Denied(403, "own_proposal")
        if proposal.state != "waiting":
            return _back(proposal)
        return _proceed(request, proposal, approver=request.signed_in.name)


@routes.post("/proposals/{name}/reject", "approver")
def reject(request: PageRequest, name: str) -> Response:
    remark, problems = reason_of(request, required=True)
    with request.site.deciding:
        proposal = visible_proposal(request, name)
        if proposal.state == "waiting" and not problems:
            request.site.proposals.move(proposal, "rejected", request.signed_in.name, remark=remark)
    return _review(request, proposal, problems) if problems else _back(proposal)


@routes.post("/proposals/{name}/withdraw", "recorder")
def withdraw(request: PageRequest, name: str) -> Response:
    with request.site.deciding:
        proposal = visible_proposal(request, name)
        if not request.signed_in.is_named(proposal.actor):
            raise Denied(403, "not_own_proposal")
        if proposal.state == "waiting":
            request.site.proposals.move(proposal, "withdrawn", request.signed_in.name)
    return _back(proposal)


def visible_proposal(request: PageRequest, name: str) -> Proposal:
    """Find a proposal. Only its author may see a draft."""
    proposal = request.site.proposals.find(name)
    if not proposal or (
        proposal.state == "draft" and not request.signed_in.is_named(proposal.actor)
    ):
        raise Denied(404, "no_such_proposal")
    return proposal


def _back(proposal: Proposal, *, moved: bool = False) -> Response:
    return redirect(address(f"/proposals/{proposal.id}", moved=1 if moved else None))


def _proceed(
    request: PageRequest, proposal: Proposal, *, wait: bool = False, approver: str | None = None
) -> Response:
    """Record or send for approval, if the ledger is still at the batch that was previewed."""
    site, seen = request.site, request.posted("batch")
    if not (seen.isdecimal() and len(seen) < 19):
        raise Denied(400, "bad_request")
    try:
        done, _ = carry_out(site, proposal, expect_batch=int(seen), dry_run=wait, approver=approver)
    except Refused as refused:
        return _back(proposal, moved=refused.problems[0].code == "ledger_moved")
    if done.recorded and wait:
        site.proposals.move(proposal, "waiting")
    elif done.recorded:
        site.proposals.move(proposal, "recorded", approver, batch=done.batch)
    return _back(proposal)


def _subject(request: PageRequest, proposal: Proposal) -> str:
    write = proposal.write
    if write.kind == "upload":
        return ", ".join(write.files)
    if write.kind == "entries" and "corrects" not in write.typed:
        return f"{term(str(write.type), request.language)} {write.typed.get('date', [''])[0]}"
    if write.kind == "void_batch":
        return request.say("void_batch_title", batch=write.typed["batch"][0])
    if write.kind in ("reinstate", "rework"):
        named = {"event": write.typed["event"][0], "type": term(str(write.type), request.language)}
        return request.say(f"{write.kind}_title", **named)
    subject = [forms.entry_title(request, str(write.type), write.typed)]
    subject += [write.typed[name][0] for name in ("event", "date") if name in write.typed]
    subject += map(request.people.with_name, write.typed.get("participant", ()))
    if "corrects" in write.typed:
        subject.append(request.say("output.corrects", event=write.typed["corrects"][0]))
    return " ".join(subject)


def _effect_tables(request: PageRequest, effect: EffectOnDay) -> dict[str, object]:
    return {
        "day": effect.day,
        "pools": table(request, grid_for(effect.pools)),
        "totals": table(request, grid_for(effect.totals)),
        "prices": table(request, grid_for(effect.prices)),
        "count": len(effect.awards),
        "awards": table(request, grid_for(effect.awards), main=True),
    }


def _workings(request: PageRequest, found: Workings) -> dict[str, object]:
    return {
        "dividend": found.dividend,
        "adjusted": table(request, grid_for(found.adjusted, _ADJUSTED)),
        "to_repurchase": table(request, grid_for(found.to_repurchase, _LOT), main=True),
    }


def _outdated(request: PageRequest, receipt: Receipt) -> Sequence[LogEntry]:
    named = receipt.outdated[:_OUTDATED_SHOWN]
    return request.site.ledger.log(events=named, known_at=receipt.batch).rows if named else ()


def _findings(receipt: Receipt) -> dict[str, object]:
    """Set apart what falls due after the batch: a ledger that is catching up lacks it still."""
    last = receipt.as_of or date.max
    later = [row for row in receipt.findings if row.kind == "overdue" and row.date > last]
    return {"caused": [r for r in receipt.findings if r not in later], "still_to_enter": later}


def _shortfall(effect: Preview) -> int:
    """Return by how much opening balances fall short of their grants, as an unread column does."""
    if not (effect.read and effect.read.counts["opening_balance"] and effect.effects):
        return 0
    totals = effect.effects[0].totals
    return sum(-int(row.change) for row in totals if row.field == "adjusted" and row.change < 0)


def _unsettled(request: PageRequest, proposal: Proposal) -> list[str]:
    """After a write that may have changed results or ratings, list the checks now at odds."""
    write = proposal.write
    entry_type = write.typed.get("type", [None])[0] if write.kind == "upload" else write.type
    if proposal.state != "recorded" or entry_type not in (None, "void", *_ASSESSMENTS):
        return []
    return unsettled_checks(open_findings(request))


def _review(
    request: PageRequest, proposal: Proposal, complaints: Sequence[Problem] = ()
) -> Response:
    write, request.path = proposal.write, f"/proposals/{proposal.id}"
    content: dict[str, object] = {"receipt": None, "problems": (), "replaced": None}
    content |= {"terms": None, "outlook": None, "decided": (), "drafts": ()}
    if {"participant", "name"} <= write.typed.keys():
        request.people.add({write.typed["participant"][0]: write.typed["name"][0]})
    tables: Sequence[TableReading] = ()
    problems: Sequence[Problem] = ()
    if proposal.state in ("draft", "waiting"):
        try:
            effect = preview(request.site, proposal, request.language)
        except Refused as refused:
            content["problems"] = problems = refused.problems
            tables = getattr(refused, "tables", ())
        else:
            tables = effect.receipt.tables
            request.people.add(effect.read.names if effect.read else {})
            workings = workings_of(effect.receipt, request.language)
            content |= {
                "receipt": effect.receipt,
                "shortfall": _shortfall(effect),
                **_findings(effect.receipt),
                "differences": Differences(request, effect.receipt),
                "today": effect.today,
                "effects": [_effect_tables(request, on_day) for on_day in effect.effects],
                "outdated": _outdated(request, effect.receipt),
                "read": effect.read,
                "workings": _workings(request, workings),
                "outlook": outlook_of(request, write),
                "decided": [
                    (item, table(request, outcome_grid(item), main=True))
                    for item in decisions(effect.receipt)
                ],
                "drafts": draft_offers(effect.receipt, request.language, workings.adjusted),
                "summary": lambda row: forms.summary(request, row.type, row.entry),
            }
            backend = request.site.backend
            if terms := effect.read and backend.terms_of(effect.read, request.language):
                content["terms"] = table(request, grid_of(terms))
    if named := write.typed.get("corrects" if write.kind == "entry" else "event"):
        old = logged(request, named[0], known_at=request.times.head.batch)
        content["replaced"] = (
            old,
            forms.stated(request, old.type, forms.typed_from(old.type, old.entry)),
        )
    return page(
        request,
        "proposal",
        request.say(f"state_{proposal.state}"),
        status=422 if complaints else 200,
        proposal=proposal,
        unsettled=_unsettled(request, proposal),
        subject=_subject(request, proposal),
        stated=forms.stated(
            request, write.type or write.kind, {} if write.entries else without_choices(write.typed)
        ),
        readings=readings_of(
            request, tables, write.typed, problems, editable=proposal.state == "draft"
        ),
        own=request.signed_in.is_named(proposal.actor),
        edit_url=edit_url(proposal),
        remark=forms.plain_field(
            request, "reject", REASON, {REASON: [request.posted(REASON)]}, complaints
        ),
        **content,
    )
