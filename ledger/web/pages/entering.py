"""The forms that record or correct one entry. Each leads to a preview."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from starlette.responses import Response

from ledger import Finding, LogEntry
from ledger.api.internal.entry_forms import fields_of, form_groups, typed_entry_types
from ledger.api.internal.values import read_text
from ledger.problems import LedgerError, Problem, Refused, problem
from ledger.web import forms
from ledger.web.access.proposals import Proposal, Typed, Write
from ledger.web.pages.audit import logged
from ledger.web.plan_form.work import TERMS_TYPES
from ledger.web.rendering import page
from ledger.web.request import Denied, PageRequest, address, redirect
from ledger.web.routing import Routes
from ledger.web.writing import preview

routes = Routes()
REASON = "batch_reason"  # some entries have a `reason` of their own
_USUAL_PER = ["10"]  # announcements state a distribution for every ten shares
_REMARKS = ("ref", "note", "override")


@routes.get("/record", "recorder")
def menu(request: PageRequest) -> Response:
    return page(request, "record", request.say("record"), groups=form_groups())


@routes.get("/record/{entry_type}", "recorder")
def entry_form(request: PageRequest, entry_type: str) -> Response:
    names = _field_names(entry_type)
    if _is_guided(request, entry_type):
        amended = request.query("plan") if entry_type == "amendment" else None
        return redirect(address("/plans/new", amends=amended))
    typed = retyped(request) or {name: [value] for name in names if (value := request.query(name))}
    if entry_type == "distribution" and not typed.keys() & {"per", "cash", "bonus", "wording"}:
        typed["per"] = _USUAL_PER
    return _form(request, entry_type, typed)


@routes.post("/record/{entry_type}", "recorder")
def enter(request: PageRequest, entry_type: str) -> Response:
    typed = forms.posted_fields(request, _field_names(entry_type))
    if "wording" in typed and typed.get("per") == _USUAL_PER:
        del typed["per"]  # the form filled it in, and the announcement's words give their own
    return _propose(request, entry_type, typed)


@routes.get("/log/{event}/correct", "recorder")
def correction_form(request: PageRequest, event: str) -> Response:
    target = standing(request, event)
    if _is_guided(request, target.type):
        return redirect(address("/plans/new", corrects=target.id))
    typed = retyped(request) or forms.typed_from(target.type, target.entry)
    typed = suggested_reason(request) | typed
    return _form(request, target.type, typed, target)


@routes.post("/log/{event}/correct", "recorder")
def correct(request: PageRequest, event: str) -> Response:
    target = standing(request, event)
    typed = forms.posted_fields(request, _field_names(target.type)) | {"corrects": [target.id]}
    return _propose(request, target.type, typed, target)


def _is_guided(request: PageRequest, entry_type: str) -> bool:
    """Tell whether to open a plan's own form. `as_text` asks for the one that takes its YAML."""
    return entry_type in TERMS_TYPES and not (request.query("as_text") or request.query("draft"))


def _field_names(entry_type: str) -> list[str]:
    if entry_type not in typed_entry_types():
        raise Denied(404, "not_found")
    return [name for name in fields_of(entry_type) if name != "corrects"]


def standing(request: PageRequest, event: str) -> LogEntry:
    """Find the event to withdraw, in the ledger as it stands now and not in a past view."""
    target = logged(request, event, known_at=request.times.head.batch)
    if target.type == "void":
        raise Refused([problem("void_is_final", event=target.id)])
    if target.withdrawn_by and request.http.method == "GET":
        raise Refused([problem("already_withdrawn", event=target.id, by=target.withdrawn_by)])
    return target


def own_proposal(request: PageRequest, name: str | None) -> Proposal | None:
    """Find a proposal, if the signed-in user is its author."""
    proposal = request.site.proposals.find(name) if name else None
    return proposal if proposal and request.signed_in.is_named(proposal.actor) else None


def retyped(request: PageRequest) -> Typed:
    """Return what was typed before, for someone who comes back from the preview to change it."""
    if (proposal := own_proposal(request, request.query("draft"))) is None:
        return {}
    write = proposal.write
    return write.typed | {REASON: [write.reason or ""]}


def suggested_reason(request: PageRequest) -> Typed:
    """Return the reason that a job's link proposes."""
    return {REASON: [reason]} if (reason := request.query(REASON)) else {}


def edit_url(proposal: Proposal) -> str:
    """Return the address of the form that a proposal came from, filled in again."""
    write = proposal.write
    if write.form:
        return f"{write.form}&draft={proposal.id}"
    if write.kind == "upload":
        path = "/upload"
    elif write.kind == "void_batch":
        path = f"/batches/{write.typed['batch'][0]}/void"
    elif write.kind != "entry":
        path = f"/log/{write.typed['event'][0]}/{write.kind}"
    elif "corrects" in write.typed:
        path = f"/log/{write.typed['corrects'][0]}/correct"
    else:
        path = f"/record/{write.type}"
    return address(path, draft=proposal.id)


def reason_of(request: PageRequest, *, required: bool) -> tuple[str | None, list[Problem]]:
    """Read the batch's reason from the form, with any problems in it."""
    written = request.posted(REASON).strip() or None
    if required and not written:
        return None, [problem("reason_needed", REASON)]
    try:
        return read_text(REASON, written), []
    except Refused as refused:
        return None, list(refused.problems)


def refusals_of(request: PageRequest, proposal: Proposal) -> list[Problem]:
    """Make a dry run of a proposal, and return why it is refused, if it is."""
    try:
        preview(request.site, proposal, request.language)
    except LedgerError as error:  # a busy ledger too, so that what was typed is not lost
        return [replace(item, entry=None) for item in error.problems]
    return []


def asks_rework(request: PageRequest) -> bool:
    """Tell whether the form was sent by the button that also reworks later decisions."""
    return bool(request.posted("rework"))


def ways_out(request: PageRequest, problems: Sequence[Problem]) -> dict[str, Any]:
    """Return what a refused form can offer: to rework later decisions, or to reinstate an event."""
    codes = {item.code: item for item in problems}
    repeated = codes.get("repeats_withdrawn")
    return {
        "offers_rework": "later_event_impossible" in codes or asks_rework(request),
        "to_reinstate": repeated and repeated.details["event"],
    }


def _propose(
    request: PageRequest, entry_type: str, typed: Typed, target: LogEntry | None = None
) -> Response:
    reason, problems = reason_of(request, required=target is not None)
    write = Write("entry", entry_type, typed, reason, rework=asks_rework(request))
    proposal = request.site.proposals.draft(request.signed_in.name, write)
    if not (problems := refusals_of(request, proposal) + problems):
        return redirect(f"/proposals/{proposal.id}")
    return _form(request, entry_type, typed | {REASON: [request.posted(REASON)]}, target, problems)


def _form(
    request: PageRequest,
    entry_type: str,
    typed: Typed,
    target: LogEntry | None = None,
    problems: Sequence[Problem] = (),
) -> Response:
    names = _field_names(entry_type)
    fields = [
        f for f in forms.entry_fields(request, entry_type, typed, problems) if f.name in names
    ]
    for box in fields:
        if box.name == "date" and request.query("date") == str(request.times.today):
            box.hint = " ".join(filter(None, (box.hint, request.say("hint_date_is_today"))))
    reason = forms.plain_field(request, entry_type, REASON, typed, problems)
    if target:
        reason.required, reason.hint = True, request.say("hint_revision_reason")
    remarks = [box for box in fields if box.name in _REMARKS and not box.required]
    title = forms.entry_title(request, entry_type, typed)
    if target:
        title = request.say("correct_title", event=target.id, type=title)
    return page(
        request,
        "entry",
        title,
        status=422 if problems else 200,
        entry_type=entry_type,
        target=target,
        **ways_out(request, problems),
        fields=[box for box in fields if box not in remarks],
        reason=reason,
        remarks=remarks,
        finding=_finding(request, typed) if entry_type == "acknowledgement" else None,
        refused=len(problems),
        closures={
            boxes["year"]: address(request.path, **boxes)
            for boxes in request.site.backend.closures_to_take()
        }
        if entry_type == "calendar" and not typed
        else {},
        problems=[item for item in problems if forms.field_of(item) not in [*names, REASON]],
    )


def _finding(request: PageRequest, typed: Typed) -> Finding | None:
    """Return the finding that an acknowledgement's form is about."""
    rows = request.site.ledger.check(lang=request.language, all=True).rows
    about = (typed.get("code"), typed.get("event"))
    return next((row for row in rows if ([row.code], [row.event]) == about), None)
