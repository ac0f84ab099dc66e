"""The forms that void, reinstate or rework what is recorded. Each asks only why, and previews."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from starlette.responses import Response

from ledger import LogEntry
from ledger.api.internal.backend import Revision
from ledger.language import label, term
from ledger.output.usual_names import named
from ledger.problems import Problem
from ledger.web import forms
from ledger.web.access.proposals import Typed, Write
from ledger.web.pages.audit import logged
from ledger.web.pages.entering import (
    REASON,
    asks_rework,
    reason_of,
    refusals_of,
    retyped,
    standing,
    suggested_reason,
    ways_out,
)
from ledger.web.rendering import page
from ledger.web.request import Denied, PageRequest, redirect
from ledger.web.routing import Routes

routes = Routes()


@dataclass(frozen=True)
class _Subject:
    """The event or batch that a form is about."""

    action: Revision
    type: str | None
    named: Typed
    title: str
    stated: list[tuple[str, str]]


@routes.get("/log/{event}/void", "recorder")
@routes.post("/log/{event}/void", "recorder")
def void(request: PageRequest, event: str) -> Response:
    return _answer(request, _event(request, "void", standing(request, event)))


@routes.get("/log/{event}/rework", "recorder")
@routes.post("/log/{event}/rework", "recorder")
def rework(request: PageRequest, event: str) -> Response:
    return _answer(request, _event(request, "rework", standing(request, event)))


@routes.get("/log/{event}/reinstate", "recorder")
@routes.post("/log/{event}/reinstate", "recorder")
def reinstate(request: PageRequest, event: str) -> Response:
    row = logged(request, event, known_at=request.times.head.batch)
    return _answer(request, _event(request, "reinstate", row))


@routes.get("/batches/{number}/void", "recorder")
@routes.post("/batches/{number}/void", "recorder")
def void_batch(request: PageRequest, number: str) -> Response:
    if not (number.isascii() and number.isdecimal() and len(number) < 19):
        raise Denied(404, "not_found")
    rows, language = request.site.ledger.log(batch=number).rows, request.language
    if not rows:
        raise Denied(404, "not_found")
    stated = [
        (label("actor", language), rows[0].actor),
        (request.say("field_batch_reason"), named("reason", rows[0].reason, language)),
        (request.say("files_read"), ", ".join(rows[0].files)),
        *((term(kind, language), f"× {n:,}") for kind, n in Counter(r.type for r in rows).items()),
    ]
    title = request.say("void_batch_title", batch=number)
    return _answer(request, _Subject("void_batch", None, {"batch": [number]}, title, stated))


def _event(request: PageRequest, action: Revision, row: LogEntry) -> _Subject:
    typed = forms.typed_from(row.type, row.entry)
    return _Subject(
        action,
        "void" if action == "void" else row.type,
        {"event": [row.id]},
        request.say(
            f"{action}_title", event=row.id, type=forms.entry_title(request, row.type, typed)
        ),
        forms.stated(request, row.type, typed),
    )


def _answer(request: PageRequest, subject: _Subject) -> Response:
    if request.http.method == "GET":
        return _form(request, subject, retyped(request) or suggested_reason(request))
    typed = subject.named | forms.posted_fields(request, ["override"])
    reason, problems = reason_of(request, required=True)
    if not problems:
        write = Write(subject.action, subject.type, typed, reason, rework=asks_rework(request))
        proposal = request.site.proposals.draft(request.signed_in.name, write)
        if not (problems := refusals_of(request, proposal)):
            return redirect(f"/proposals/{proposal.id}")
    return _form(request, subject, typed | {REASON: [request.posted(REASON)]}, problems)


def _form(
    request: PageRequest, subject: _Subject, typed: Typed, problems: Sequence[Problem] = ()
) -> Response:
    names = (REASON, "override")
    reason, override = (forms.plain_field(request, "void", n, typed, problems) for n in names)
    reason.required, reason.hint = True, request.say("hint_revision_reason")
    return page(
        request,
        "revise",
        subject.title,
        status=422 if problems else 200,
        action=subject.action,
        stated=subject.stated,
        remarks=[reason, override],
        refused=len(problems),
        problems=[item for item in problems if forms.field_of(item) not in names],
        **ways_out(request, problems),
    )
