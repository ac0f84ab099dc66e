"""Pages that take a file: recording it, blank templates for it, and reconciling with it."""

from collections.abc import Sequence
from dataclasses import replace

from starlette.datastructures import UploadFile
from starlette.responses import Response

from ledger.intake.files import MAX_MEGABYTES, TABLE_MEGABYTES
from ledger.intake.tables.fitting import ROW_TYPES
from ledger.intake.tables.holdings import MEASURES
from ledger.language import label, term
from ledger.output.cells import grid_of
from ledger.problems import Problem, Refused
from ledger.web import forms
from ledger.web.access.proposals import Proposal, Typed, Write
from ledger.web.offers import offers
from ledger.web.pages.entering import REASON, faults_of, own_proposal, reason_of, retyped
from ledger.web.rendering import WORKBOOK, attachment, file_of, page
from ledger.web.routing import Routes
from ledger.web.tables import table
from ledger.web.uploads import on_disk, safe_name, with_own_names
from ledger.web.visit import Denied, Visit, redirect
from ledger.web.writing import FILLED

routes = Routes()
_TABLE_OPTIONS = ("type", "sheet", *FILLED, "fill")
_RECONCILE_OPTIONS = ("compare", "plan", "part", "sheet")
_DIFFERENCES_SHOWN = 500
_USUAL_TEMPLATES = ("grant", "rating", "exercise", "status_change", "opening_balance")


@routes.get("/upload", "recorder")
def upload_form(visit: Visit) -> Response:
    return _upload_form(visit, retyped(visit), own_proposal(visit, visit.query("draft")))


@routes.post("/upload", "recorder", takes_files=True)
def upload(visit: Visit) -> Response:
    store, typed = visit.site.proposals, forms.posted_fields(visit, _TABLE_OPTIONS)
    names, contents = _posted_files(visit)
    # A browser cannot show a chosen file again, so the last one is kept for the next try.
    if not names and (earlier := own_proposal(visit, visit.posted("draft"))):
        contents = store.uploads(earlier)
        names = earlier.write.files[: len(contents)]
    reason, problems = reason_of(visit, required=False)
    write = Write("upload", None, typed, reason, names)
    proposal = store.draft(visit.signed_in.name, write, contents)
    if not (problems := faults_of(visit, proposal) + problems):
        return redirect(f"/proposals/{proposal.id}")
    return _upload_form(visit, typed | {REASON: [visit.posted(REASON)]}, proposal, problems)


@routes.get("/template", "recorder")
def template(visit: Visit) -> Response:
    from ledger.output.templates import template_of

    if (entry_type := visit.query("type") or "") not in ROW_TYPES:
        raise Denied(404, "not_found")
    return attachment(template_of(entry_type, visit.language), f"{entry_type}.xlsx", WORKBOOK)


@routes.get("/reconcile", "viewer")
def reconcile_form(visit: Visit) -> Response:
    return _reconcile_form(visit, {})


@routes.post("/reconcile", "viewer", takes_files=True)
def reconcile(visit: Visit) -> Response:
    typed, times = forms.posted_fields(visit, _RECONCILE_OPTIONS), visit.times
    options = {name: values[0] for name, values in typed.items()}
    try:
        with on_disk(*_posted_files(visit)) as paths:
            view = visit.site.ledger.reconcile(
                paths[0], as_of=times.as_of, known_at=times.known_at.batch, **options
            )
    except Refused as refused:
        return _reconcile_form(visit, typed, refused.problems)
    if visit.posted("format"):
        return file_of(visit, view, "reconcile", "xlsx")
    differing = tuple(row for row in view.rows if row.difference)
    shown = grid_of(replace(view, rows=differing[:_DIFFERENCES_SHOWN]))
    return _reconcile_form(
        visit,
        typed,
        compared=len(view.rows),
        differing=len(differing),
        notices=with_own_names(view.notices),
        table=table(visit, shown),
    )


def _posted_files(visit: Visit) -> tuple[list[str], list[bytes]]:
    files = [f for f in visit.form.getlist("files") if isinstance(f, UploadFile) and f.filename]
    return [safe_name(f.filename or "") for f in files], [f.file.read() for f in files]


def _fields(
    visit: Visit, topic: str, names: Sequence[str], typed: Typed, problems: Sequence[Problem]
) -> tuple[dict[str, forms.Field], list[Problem]]:
    """The form's fields with their own problems, and those problems that lie in a file."""

    def is_beside(item: Problem) -> bool:
        if item.file:  # a value typed for every row is reported against the file, but no row
            return item.line is None and forms.field_of(item) in typed
        return forms.field_of(item) in ("files", *names)

    beside = list(filter(is_beside, problems))
    fields = {n: forms.plain_field(visit, topic, n, typed, beside) for n in ("files", *names)}
    for name in ("plan", "part"):
        forms.offer(visit, fields[name], offers(visit, company_only=True), closed=True)
    fields["files"].required = True
    return fields, [item for item in problems if item not in beside]


def _upload_form(
    visit: Visit, typed: Typed, draft: Proposal | None, problems: Sequence[Problem] = ()
) -> Response:
    fields, in_files = _fields(visit, "upload", [*_TABLE_OPTIONS, REASON], typed, problems)
    files, types = fields.pop("files"), {name: term(name, visit.language) for name in ROW_TYPES}
    files.widget, files.options = "files", dict.fromkeys(TABLE_MEGABYTES | MAX_MEGABYTES, "")
    kept = draft.write.files if draft and draft.state == "draft" else []
    limit = visit.site.settings.upload_megabytes
    files.hint = visit.say("files_kept" if kept else "files_taken", names=", ".join(kept), mb=limit)
    forms.as_select(fields["type"], types)
    fields["fill"].widget, fields["date"].placeholder = "textarea", visit.say("shape_date")
    return page(
        visit,
        "upload",
        visit.say("upload"),
        status=422 if problems else 200,
        first=[files, fields.pop(REASON)],
        for_tables=fields.values(),
        draft=draft,
        templates={name: types[name] for name in [*_USUAL_TEMPLATES, *types]},
        refused=len(problems),
        problems=in_files,
    )


def _reconcile_form(
    visit: Visit, typed: Typed, problems: Sequence[Problem] = (), **result: object
) -> Response:
    fields, in_files = _fields(visit, "reconcile", _RECONCILE_OPTIONS, typed, problems)
    fields["files"].widget, fields["files"].options = "file", dict.fromkeys(TABLE_MEGABYTES, "")
    forms.as_select(fields["compare"], {name: label(name, visit.language) for name in MEASURES[1:]})
    return page(
        visit,
        "reconcile",
        visit.say("reconcile"),
        status=422 if problems else 200,
        fields=fields.values(),
        problems=in_files,
        **result,
    )
