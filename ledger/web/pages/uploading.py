"""Pages that take a file: recording it, blank templates for it, and reconciling with it."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from starlette.datastructures import UploadFile
from starlette.responses import Response

from ledger import TableReading
from ledger.api.internal.entry_forms import (
    comparable_quantities,
    fields_of,
    file_suffixes,
    table_types,
    template_types,
)
from ledger.language import label, term
from ledger.output.cells import grid_of
from ledger.problems import LedgerError, Problem, Refused, refusal
from ledger.web import forms
from ledger.web.access.proposals import Proposal, Typed, Write
from ledger.web.pages.entering import (
    REASON,
    asks_rework,
    own_proposal,
    reason_of,
    retyped,
    ways_out,
)
from ledger.web.readings import readings_of
from ledger.web.rendering import WORKBOOK, attachment, file_of, page
from ledger.web.request import Denied, PageRequest, redirect
from ledger.web.routing import Routes
from ledger.web.table_choices import arguments_of, is_choice
from ledger.web.tables import table
from ledger.web.uploads import on_disk, safe_name, with_own_names
from ledger.web.writing import FILLED, preview

routes = Routes()
_TABLE_OPTIONS = ("type", "sheet", *FILLED, "fill")
_RECONCILE_OPTIONS = ("compare", "plan", "part", "sheet")
_RECONCILE_CHOICES = ("columns", "units", "header_row", "skip_rows", "encoding")
_PASTED = "pasted"
_DIFFERENCES_SHOWN = 500


@routes.get("/upload", "recorder")
def upload_form(request: PageRequest) -> Response:
    typed = retyped(request) or _linked(request)
    draft = own_proposal(request, request.query("draft"))
    is_kept = draft and draft.state == "draft" and draft.write.kind == "upload"
    tables = _tried(request, draft)[1] if draft and is_kept else ()
    return _upload_form(request, typed, draft, (), tables)


def _linked(request: PageRequest) -> Typed:
    """Return what a link fills in, such as the plan that a roster is for."""
    return {name: [value] for name in _TABLE_OPTIONS if (value := request.query(name))}


@routes.post("/upload", "recorder", takes_files=True)
def upload(request: PageRequest) -> Response:
    store, typed = request.site.proposals, forms.posted_fields(request, _TABLE_OPTIONS)
    names, contents = _posted_files(request)
    earlier = own_proposal(request, request.posted("draft"))
    is_replaced = bool(names and request.posted("draft"))
    if not names and (pasted := request.posted(_PASTED).replace("\r\n", "\n")).strip():
        names, contents = [_pasted_name(request)], [pasted.encode("utf-8-sig", errors="replace")]
        is_replaced = earlier is not None and store.uploads(earlier) != contents
    typed |= _posted_choices(request, is_replaced=is_replaced)
    # A browser cannot show a chosen file again, so the last one is kept for the next try.
    if not names and earlier:
        contents = store.uploads(earlier)
        names = earlier.write.files[: len(contents)]
    reason, problems = reason_of(request, required=False)
    write = Write("upload", None, typed, reason, names, asks_rework(request))
    proposal = store.draft(request.signed_in.name, write, contents)
    refusals, tables = _tried(request, proposal)
    if not (problems := [*refusals, *problems]):
        return redirect(f"/proposals/{proposal.id}")
    typed |= {REASON: [request.posted(REASON)]}
    return _upload_form(request, typed, proposal, problems, tables)


def _pasted_name(request: PageRequest) -> str:
    return f"{request.say('pasted_name')}.csv"


def _pasted_box(request: PageRequest, draft: Proposal | None, entry_type: str) -> forms.Field:
    """Return the box for a pasted table, holding the last one if there was one."""
    was_pasted = draft and draft.write.files == [_pasted_name(request)]
    kept = request.site.proposals.uploads(draft) if draft and was_pasted else []
    typed = {_PASTED: [content.decode("utf-8-sig", errors="replace") for content in kept]}
    box = forms.plain_field(request, "upload", _PASTED, typed)
    box.widget = "textarea"
    if entry_type in ("grant", "rating", "exercise", "opening_balance"):
        box.placeholder = request.say(f"example_{entry_type}")
    return box


def _tried(
    request: PageRequest, proposal: Proposal
) -> tuple[Sequence[Problem], Sequence[TableReading]]:
    """Return why an upload would be refused, and how its tables are read."""
    try:
        return (), preview(request.site, proposal, request.language).receipt.tables
    except LedgerError as error:  # a busy ledger too, so that what was typed is not lost
        return error.problems, getattr(error, "tables", ())


def _posted_choices(request: PageRequest, *, is_replaced: bool) -> Typed:
    """Return the choices for reading. Those made for one file do not carry over to another."""
    return {} if is_replaced else forms.posted_fields(request, filter(is_choice, request.form))


@routes.get("/template", "recorder")
def template(request: PageRequest) -> Response:
    from ledger.output.templates import template_of

    if (entry_type := request.query("type") or "") not in table_types():
        raise Denied(404, "not_found")
    return attachment(template_of(entry_type, request.language), f"{entry_type}.xlsx", WORKBOOK)


@routes.get("/reconcile", "viewer")
def reconcile_form(request: PageRequest) -> Response:
    return _reconcile_form(request, {})


@routes.post("/reconcile", "viewer", takes_files=True)
def reconcile(request: PageRequest) -> Response:
    typed, times = forms.posted_fields(request, _RECONCILE_OPTIONS), request.times
    options: dict[str, Any] = {name: values[0] for name, values in typed.items()}
    kept = None
    try:
        kept = _kept_list(request)
        is_replaced = request.posted("kept") not in ("", kept.token)
        typed |= _posted_choices(request, is_replaced=is_replaced)
        chosen = arguments_of(typed)
        options |= {name: chosen[name] for name in _RECONCILE_CHOICES if name in chosen}
        options["save_layout"] = "save_layout" in chosen and request.signed_in.may("recorder")
        with on_disk([kept.name], [kept.content]) as paths:
            view = request.site.ledger.reconcile(
                paths[0], as_of=times.as_of, known_at=times.known_at.batch, **options
            )
    except Refused as refused:
        tables = getattr(refused, "tables", ())
        return _reconcile_form(request, typed, refused.problems, tables, kept)
    if request.posted("format"):
        return file_of(request, view, "reconcile", "xlsx")
    differing = tuple(row for row in view.rows if row.difference)
    shown = grid_of(replace(view, rows=differing[:_DIFFERENCES_SHOWN]))
    return _reconcile_form(
        request,
        typed,
        (),
        with_own_names(view.tables),
        kept,
        compared=len(view.rows),
        differing=len(differing),
        notices=with_own_names(view.notices),
        table=table(request, shown),
    )


@dataclass(frozen=True)
class _KeptList:
    """A list held in memory, so that it can be read another way without being chosen again."""

    token: str
    name: str
    content: bytes

    @property
    def rows(self) -> range:
        """What the cache weighs it by."""
        return range(len(self.content) // 500)


def _kept_list(request: PageRequest) -> _KeptList:
    names, contents = _posted_files(request)
    token = secrets.token_hex(8) if names else request.posted("kept")

    def keep() -> _KeptList:
        if not names:
            raise refusal("file_needed", "files")
        return _KeptList(token, names[0], contents[0])

    return request.site.cache.views.get(("list", request.signed_in.name, token), keep)


def _posted_files(request: PageRequest) -> tuple[list[str], list[bytes]]:
    files = [f for f in request.form.getlist("files") if isinstance(f, UploadFile) and f.filename]
    return [safe_name(f.filename or "") for f in files], [f.file.read() for f in files]


def _fields(
    request: PageRequest,
    topic: str,
    names: Sequence[str],
    typed: Typed,
    problems: Sequence[Problem],
) -> tuple[dict[str, forms.Field], list[Problem]]:
    """Return the form's fields with their own problems, and the problems that lie in a file."""

    def is_beside(item: Problem) -> bool:
        if item.file:  # a value typed for every row is reported against the file, but no row
            return item.line is None and forms.field_of(item) in typed
        return forms.field_of(item) in ("files", *names)

    beside = list(filter(is_beside, problems))
    fields = {n: forms.plain_field(request, topic, n, typed, beside) for n in ("files", *names)}
    for name in ("plan", "part"):
        forms.add_known_names(
            request, fields[name], request.known_names(company_only=True), closed=True
        )
    fields["files"].required = True
    return fields, [item for item in problems if item not in beside]


def _upload_form(
    request: PageRequest,
    typed: Typed,
    draft: Proposal | None,
    problems: Sequence[Problem] = (),
    tables: Sequence[TableReading] = (),
) -> Response:
    fields, in_files = _fields(request, "upload", [*_TABLE_OPTIONS, REASON], typed, problems)
    files, types = (
        fields.pop("files"),
        {name: term(name, request.language) for name in table_types()},
    )
    files.widget, files.options = "files", dict.fromkeys(file_suffixes(), "")
    files.required = False  # a table can be pasted instead
    kept = draft.write.files if draft and draft.state == "draft" else []
    limit = request.site.settings.upload_megabytes
    files.hint = request.say(
        "files_kept" if kept else "files_taken", names=", ".join(kept), mb=limit
    )
    forms.as_select(fields["type"], types)
    fields["fill"].widget, fields["date"].placeholder = "textarea", request.say("shape_date")
    forms.add_known_names(request, fields["round"], request.known_names(), closed=False)
    forms.as_select(fields["reserve"], {v: request.say(f"choice_{v}") for v in ("true", "false")})
    entry_type = fields["type"].value
    if entry_type in types:
        fields["date"].label = forms.plain_field(request, entry_type, "date", {}).label
    for name, box in fields.items():
        is_relevant = entry_type not in types or name in fields_of(entry_type) or name == "type"
        box.is_usual = is_relevant and name not in ("sheet", "fill", "round", "reserve")
    return page(
        request,
        "upload",
        request.say("upload_of", type=types[entry_type])
        if entry_type in types
        else request.say("upload"),
        status=422 if problems else 200,
        first=[files, _pasted_box(request, draft, entry_type)],
        reason=fields.pop(REASON),
        for_tables=fields.values(),
        draft=draft,
        readings=readings_of(request, tables, typed, problems),
        **ways_out(request, problems),
        templates={name: types[name] for name in (entry_type, *template_types()) if name in types},
        refused=len(problems),
        problems=in_files,
    )


def _reconcile_form(
    request: PageRequest,
    typed: Typed,
    problems: Sequence[Problem] = (),
    tables: Sequence[TableReading] = (),
    kept: _KeptList | None = None,
    **result: object,
) -> Response:
    fields, in_files = _fields(request, "reconcile", _RECONCILE_OPTIONS, typed, problems)
    fields["files"].widget, fields["files"].options = (
        "file",
        dict.fromkeys(file_suffixes(tables_only=True), ""),
    )
    if kept:
        fields["files"].hint = request.say("list_kept", names=kept.name)
    forms.as_select(
        fields["compare"],
        {name: label(name, request.language) for name in comparable_quantities()[1:]},
    )
    return page(
        request,
        "reconcile",
        request.say("reconcile"),
        status=422 if problems else 200,
        fields=fields.values(),
        problems=in_files,
        readings=readings_of(request, tables, typed, problems),
        kept=kept and kept.token,
        **result,
    )
