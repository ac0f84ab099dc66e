"""The forms that record, correct or void one entry. Each leads to a preview."""

from collections.abc import Sequence
from dataclasses import replace

from starlette.responses import Response

from ledger.api.arguments import optional
from ledger.domain import parsing
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.intake.flat import flat_fields
from ledger.language import term
from ledger.problems import LedgerError, Problem, Refused, problem
from ledger.web import forms
from ledger.web.access.proposals import Proposal, Typed, Write
from ledger.web.pages.audit import logged
from ledger.web.rendering import page
from ledger.web.routing import Routes
from ledger.web.visit import Denied, Visit, address, redirect
from ledger.web.writing import preview
from projections.log import LogEntry

routes = Routes()
REASON = "batch_reason"  # some entries have a `reason` of their own
_GROUPS = {
    "capital": "distribution split rights_issue new_issue share_capital",
    "granting": "grant waiver registration price_decision participant opening_balance",
    "assessing": "results rating unit_result peer_results peer_change vesting_check",
    "settling": "exercise release repurchase cancellation share_sale",
    "leaving": "status_change forfeiture clawback clawback_repayment",
    "plans": "company plan plan_approved grant_conditions_met amendment tranche_cancellation "
    "change_of_control termination",
    "dates": "report_date material_event blackout_rule calendar",
    "accounts": "valuation estimate period_close",
}
_REMARKS = ("ref", "note", "override")


def grouped_types() -> dict[str, list[str]]:
    groups = {name: types.split() for name, types in _GROUPS.items()}
    placed = {"void", *(name for types in groups.values() for name in types)}
    groups["plans"] += [name for name in ENTRY_TYPES if name not in placed]
    return groups


@routes.get("/record", "recorder")
def menu(visit: Visit) -> Response:
    return page(visit, "record", visit.say("record"), groups=grouped_types())


@routes.get("/record/{entry_type}", "recorder")
def entry_form(visit: Visit, entry_type: str) -> Response:
    names = _field_names(entry_type)
    typed = retyped(visit) or {name: [value] for name in names if (value := visit.query(name))}
    return _form(visit, entry_type, typed)


@routes.post("/record/{entry_type}", "recorder")
def enter(visit: Visit, entry_type: str) -> Response:
    return _propose(visit, entry_type, forms.posted_fields(visit, _field_names(entry_type)))


@routes.get("/log/{event}/correct", "recorder")
def correction_form(visit: Visit, event: str) -> Response:
    target = _standing(visit, event)
    typed = retyped(visit) or forms.typed_from(target.type, target.entry)
    return _form(visit, target.type, typed, target)


@routes.post("/log/{event}/correct", "recorder")
def correct(visit: Visit, event: str) -> Response:
    target = _standing(visit, event)
    typed = forms.posted_fields(visit, _field_names(target.type)) | {"corrects": [target.id]}
    return _propose(visit, target.type, typed, target)


@routes.get("/log/{event}/void", "recorder")
def void_form(visit: Visit, event: str) -> Response:
    return _form(visit, "void", retyped(visit), _standing(visit, event))


@routes.post("/log/{event}/void", "recorder")
def void(visit: Visit, event: str) -> Response:
    target = _standing(visit, event)
    typed = {"event": [target.id]} | forms.posted_fields(visit, ["override"])
    return _propose(visit, "void", typed, target)


def _field_names(entry_type: str) -> list[str]:
    if entry_type not in ENTRY_TYPES or entry_type == "void":
        raise Denied(404, "not_found")
    return [name for name in flat_fields(entry_type) if name != "corrects"]


def _standing(visit: Visit, event: str) -> LogEntry:
    """Whichever view led here, it is the ledger as it stands now that gets written to."""
    target = logged(visit, event, known_at=visit.times.head.batch)
    if target.type == "void":
        raise Refused([problem("void_is_final", event=target.id)])
    if target.withdrawn_by and visit.request.method == "GET":
        raise Refused([problem("already_withdrawn", event=target.id, by=target.withdrawn_by)])
    return target


def own_proposal(visit: Visit, name: str | None) -> Proposal | None:
    proposal = visit.site.proposals.find(name) if name else None
    return proposal if proposal and visit.signed_in.is_named(proposal.actor) else None


def retyped(visit: Visit) -> Typed:
    """What was typed before, for someone who comes back from the preview to change it."""
    if (proposal := own_proposal(visit, visit.query("draft"))) is None:
        return {}
    write = proposal.write
    return write.typed | {REASON: [write.reason or ""]}


def edit_url(proposal: Proposal) -> str:
    write = proposal.write
    if write.kind == "upload":
        path = "/upload"
    elif write.kind == "void":
        path = f"/log/{write.typed['event'][0]}/void"
    elif "corrects" in write.typed:
        path = f"/log/{write.typed['corrects'][0]}/correct"
    else:
        path = f"/record/{write.type}"
    return address(path, draft=proposal.id)


def reason_of(visit: Visit, *, required: bool) -> tuple[str | None, list[Problem]]:
    written = visit.posted(REASON).strip() or None
    if required and not written:
        return None, [problem("reason_needed", REASON)]
    try:
        return optional(REASON, parsing.text, written), []
    except Refused as refused:
        return None, list(refused.problems)


def faults_of(visit: Visit, proposal: Proposal) -> list[Problem]:
    try:
        preview(visit.site, proposal)
    except LedgerError as error:  # a busy ledger too, so that what was typed is not lost
        return [replace(item, entry=None) for item in error.problems]
    return []


def _propose(
    visit: Visit, entry_type: str, typed: Typed, target: LogEntry | None = None
) -> Response:
    reason, problems = reason_of(visit, required=target is not None)
    if not (problems and entry_type == "void"):
        write = Write("void" if entry_type == "void" else "entry", entry_type, typed, reason)
        proposal = visit.site.proposals.draft(visit.signed_in.name, write)
        if not (problems := faults_of(visit, proposal) + problems):
            return redirect(f"/proposals/{proposal.id}")
    return _form(visit, entry_type, typed | {REASON: [visit.posted(REASON)]}, target, problems)


def _form(
    visit: Visit,
    entry_type: str,
    typed: Typed,
    target: LogEntry | None = None,
    problems: Sequence[Problem] = (),
) -> Response:
    names = ["override"] if entry_type == "void" else _field_names(entry_type)
    fields = [f for f in forms.entry_fields(visit, entry_type, typed, problems) if f.name in names]
    reason = forms.plain_field(visit, entry_type, REASON, typed, problems)
    reason.required = target is not None
    title = term(target.type if target else entry_type, visit.language)
    if target:
        action = "void_title" if entry_type == "void" else "correct_title"
        title = visit.say(action, event=target.id, type=title)
    return page(
        visit,
        "entry",
        title,
        status=422 if problems else 200,
        entry_type=entry_type,
        target=target,
        stated=target
        and forms.stated(visit, target.type, forms.typed_from(target.type, target.entry)),
        fields=[box for box in fields if box.name not in _REMARKS],
        remarks=[reason, *(box for box in fields if box.name in _REMARKS)],
        refused=len(problems),
        problems=[item for item in problems if forms.field_of(item) not in [*names, REASON]],
    )
