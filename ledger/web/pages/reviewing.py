"""The preview that every write passes through, and its confirmation or approval."""

from collections.abc import Sequence
from typing import Any

from starlette.responses import Response

from ledger.domain.entries.base import Entry
from ledger.language import term
from ledger.problems import Problem, Refused
from ledger.web import forms
from ledger.web.access.proposals import Proposal
from ledger.web.pages.audit import logged
from ledger.web.pages.entering import REASON, edit_url, reason_of
from ledger.web.rendering import attachment, page
from ledger.web.routing import Routes
from ledger.web.tables import grid_for, table
from ledger.web.visit import Denied, Visit, address, redirect
from ledger.web.writing import carry_out, preview

routes = Routes()
_DECIDED_SHOWN = 50


@routes.get("/proposals", "recorder")
def proposals(visit: Visit) -> Response:
    store = visit.site.proposals
    return page(
        visit,
        "proposals",
        visit.say("approvals"),
        lists={"waiting": store.waiting(), "decided": store.decided(_DECIDED_SHOWN)},
        subject=lambda proposal: _subject(visit, proposal),
    )


@routes.get("/proposals/{name}", "recorder")
def review(visit: Visit, name: str) -> Response:
    return _review(visit, _proposal(visit, name))


@routes.get("/proposals/{name}/files/{number}", "recorder")
def uploaded_file(visit: Visit, name: str, number: str) -> Response:
    proposal = _proposal(visit, name)
    for index, content in enumerate(visit.site.proposals.uploads(proposal)):
        if number == str(index):
            return attachment(content, proposal.write.files[index], "application/octet-stream")
    raise Denied(404, "not_found")


@routes.post("/proposals/{name}/confirm", "recorder")
def confirm(visit: Visit, name: str) -> Response:
    with visit.site.deciding:
        proposal = _proposal(visit, name)
        if proposal.state != "draft":
            return _back(proposal)
        return _proceed(visit, proposal, wait=visit.site.users.four_eyes)


@routes.post("/proposals/{name}/approve", "approver")
def approve(visit: Visit, name: str) -> Response:
    with visit.site.deciding:
        proposal = _proposal(visit, name)
        if visit.signed_in.is_named(proposal.actor):
            raise Denied(403, "own_proposal")
        if proposal.state != "waiting":
            return _back(proposal)
        return _proceed(visit, proposal, approver=visit.signed_in.name)


@routes.post("/proposals/{name}/reject", "approver")
def reject(visit: Visit, name: str) -> Response:
    remark, problems = reason_of(visit, required=True)
    with visit.site.deciding:
        proposal = _proposal(visit, name)
        if proposal.state == "waiting" and not problems:
            visit.site.proposals.move(proposal, "rejected", visit.signed_in.name, remark=remark)
    return _review(visit, proposal, problems) if problems else _back(proposal)


@routes.post("/proposals/{name}/withdraw", "recorder")
def withdraw(visit: Visit, name: str) -> Response:
    with visit.site.deciding:
        proposal = _proposal(visit, name)
        if not visit.signed_in.is_named(proposal.actor):
            raise Denied(403, "not_own_proposal")
        if proposal.state == "waiting":
            visit.site.proposals.move(proposal, "withdrawn", visit.signed_in.name)
    return _back(proposal)


def _proposal(visit: Visit, name: str) -> Proposal:
    """A draft is its author's alone."""
    proposal = visit.site.proposals.find(name)
    if not proposal or (proposal.state == "draft" and not visit.signed_in.is_named(proposal.actor)):
        raise Denied(404, "no_such_proposal")
    return proposal


def _back(proposal: Proposal, *, moved: bool = False) -> Response:
    return redirect(address(f"/proposals/{proposal.id}", moved=1 if moved else None))


def _proceed(
    visit: Visit, proposal: Proposal, *, wait: bool = False, approver: str | None = None
) -> Response:
    """Goes ahead only on the very batch whose effect was shown, and validates once more."""
    site, seen = visit.site, visit.posted("batch")
    if not (seen.isdecimal() and len(seen) < 19):
        raise Denied(400, "bad_request")
    try:
        done = carry_out(site, proposal, expect_batch=int(seen), dry_run=wait, approver=approver)
    except Refused as refused:
        return _back(proposal, moved=refused.problems[0].code == "ledger_moved")
    if done.recorded and wait:
        site.proposals.move(proposal, "waiting")
    elif done.recorded:
        site.proposals.move(proposal, "recorded", approver, batch=done.batch)
    return _back(proposal)


def _subject(visit: Visit, proposal: Proposal) -> str:
    write = proposal.write
    if write.kind == "upload":
        return ", ".join(write.files)
    subject = [term(str(write.type), visit.language)]
    subject += [write.typed[n][0] for n in ("event", "date", "participant") if n in write.typed]
    if "corrects" in write.typed:
        subject.append(visit.say("output.corrects", event=write.typed["corrects"][0]))
    return " ".join(subject)


def _as_logged(entry: Entry) -> dict[str, Any]:
    return entry.model_dump(mode="json", exclude_defaults=True)


def _review(visit: Visit, proposal: Proposal, complaints: Sequence[Problem] = ()) -> Response:
    write, visit.path = proposal.write, f"/proposals/{proposal.id}"
    content: dict[str, object] = {"receipt": None, "problems": (), "replaced": None}
    if proposal.state in ("draft", "waiting"):
        try:
            effect = preview(visit.site, proposal)
        except Refused as refused:
            content["problems"] = refused.problems
        else:
            content |= {
                "receipt": effect.receipt,
                "pools": table(visit, grid_for(effect.pools)),
                "totals": table(visit, grid_for(effect.totals)),
                "changes": table(visit, grid_for(effect.rows), main=True),
                "read": effect.read if write.kind == "upload" else None,
                "summary": lambda entry: forms.summary(visit, entry.type, _as_logged(entry)),
            }
    if named := write.typed.get("corrects") or write.typed.get("event"):
        old = logged(visit, named[0], known_at=visit.times.head.batch)
        content["replaced"] = (
            old,
            forms.stated(visit, old.type, forms.typed_from(old.type, old.entry)),
        )
    return page(
        visit,
        "proposal",
        visit.say(f"state_{proposal.state}"),
        status=422 if complaints else 200,
        proposal=proposal,
        subject=_subject(visit, proposal),
        stated=forms.stated(visit, write.type or "upload", write.typed),
        own=visit.signed_in.is_named(proposal.actor),
        edit_url=edit_url(proposal),
        remark=forms.plain_field(
            visit, "reject", REASON, {REASON: [visit.posted(REASON)]}, complaints
        ),
        **content,
    )
