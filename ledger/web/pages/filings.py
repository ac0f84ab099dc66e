"""The filings: what there is to announce, each document, and marking one as filed."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from starlette.responses import Response

from ledger import Filing, Finding, Receipt, filing_bytes
from ledger.api.internal.filings import (
    KINDS,
    STAGES,
    filing_options,
    is_filed,
    offers,
    printed,
    with_findings,
)
from ledger.api.internal.reports import report_options
from ledger.api.internal.values import read_date
from ledger.output.file_names import filing_stem
from ledger.output.filings import frame_of
from ledger.problems import Problem, Refused, refusal
from ledger.web import forms
from ledger.web.access.proposals import Write
from ledger.web.differences import Differences
from ledger.web.filters import filter_fields
from ledger.web.pages.reviewing import visible_proposal
from ledger.web.rendering import WORKBOOK, attachment, page
from ledger.web.request import Denied, PageRequest, redirect
from ledger.web.routing import Routes
from ledger.web.wording import say_problem
from ledger.web.writing import preview

routes = Routes()
_ASKING = ("filing_needs_plan", "nothing_to_file")  # no mistake of the user's
_MEDIA = {
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": WORKBOOK,
}


@routes.get("/filings", "viewer")
def filings(request: PageRequest) -> Response:
    times, plan = request.times, request.query("plan")
    found = offers(request.site.ledger, times.as_of, times.known_at.batch, request.language)
    return page(
        request,
        "filings",
        request.say("documents"),
        filters=filter_fields(request, ["plan"]),
        offers=[offer for offer in found if plan is None or offer.plan in (None, plan)],
        kinds=KINDS,
    )


@routes.get("/filings/{kind}", "viewer")
def filing(request: PageRequest, kind: str) -> Response:
    return _document(request, kind)


@routes.get("/proposals/{name}/filings/{kind}", "recorder")
def draft(request: PageRequest, name: str, kind: str) -> Response:
    proposal = visible_proposal(request, name)
    if proposal.state not in ("draft", "waiting"):
        return redirect(f"/proposals/{proposal.id}")
    receipt = preview(request.site, proposal, request.language).receipt
    return _document(request, kind, receipt, back=f"/proposals/{proposal.id}")


@routes.post("/filings/{kind}", "recorder")
def mark_filed(request: PageRequest, kind: str) -> Response:
    """Lead to the preview of the key figures of the document that was shown."""
    document = _written(request, kind)
    if document.draft:
        raise refusal("draft_not_filed")
    write = Write(
        "entries",
        "filed_figure",
        {"date": [str(document.date)]},
        document.title,
        entries=list(document.figures),
        form=request.here(known_at=f"batch:{document.known_at.batch}"),
    )
    return redirect(f"/proposals/{request.site.proposals.draft(request.signed_in.name, write).id}")


def _written(request: PageRequest, kind: str, receipt: Receipt | None = None) -> Filing:
    if kind not in KINDS:
        raise Denied(404, "not_found")
    return request.site.ledger.filing(
        kind,
        # `until` ends the period without turning every other page back to that day.
        as_of=read_date("until", request.query("until")) or request.query("as_of"),
        known_at=None if receipt else request.times.known_at.batch,
        lang=request.language,
        preview=receipt,
        **request.queries(*filing_options(kind)),
    )


def _document(
    request: PageRequest, kind: str, receipt: Receipt | None = None, back: str | None = None
) -> Response:
    def shown(problems: Sequence[Problem] = (), **content: Any) -> Response:
        options = list(filing_options(kind))
        options.insert(options.index("since") + 1, "until")
        return page(
            request,
            "filing",
            request.say(f"document_{kind}"),
            status=200 if all(item.code in _ASKING for item in problems) else 400,
            filters=_boxes(request, options, problems),
            problems=[item for item in problems if item.field not in options],
            back=back,
            **content,
        )

    try:
        document = _written(request, kind, receipt)
    except Refused as refused:
        return shown(refused.problems, filing=None)
    if not request.query("public"):
        document = _with_findings(request, document)
    if chosen := request.query("format"):
        if chosen not in _MEDIA:
            raise Denied(404, "not_found")
        name = f"{filing_stem(document)}.{chosen}"
        if request.query("public"):
            sections = tuple(section for section in document.sections if not section.appendix)
            document = replace(document, sections=sections, remarks=())
            name = f"{filing_stem(document)}-{request.say('filing_public_name')}.{chosen}"
        return attachment(filing_bytes(document, chosen), name, _MEDIA[chosen])
    return shown(
        filing=document,
        lines=frame_of(document),
        printed=printed,
        asks_restricted="other_restricted" in filing_options(kind)
        and not request.query("other_restricted"),
        is_figure=lambda value: isinstance(value, int | Decimal),
        is_filed=is_filed(request.site.ledger, document),
    )


def _with_findings(request: PageRequest, document: Filing) -> Filing:
    differences = Differences(request)

    def worded(row: Finding) -> str:
        message = say_problem(row, request.language, request.people.with_name).message
        return " ".join((message, *differences.behind(row)))

    return with_findings(request.site.ledger, document, worded)


def _boxes(
    request: PageRequest, options: Sequence[str], problems: Sequence[Problem]
) -> list[forms.Field]:
    boxes = filter_fields(request, options, problems)
    listed = {name: option.choices for name, option in report_options("allocation").items()}
    for box in boxes:
        if choices := STAGES if box.name == "stage" else listed.get(box.name):
            forms.as_select(box, {key: forms.choice(request, box.name, key) for key in choices})
        if box.name in ("since", "until", "capital"):
            box.label = request.say(f"field_filing_{box.name}")
        if box.name == "until":
            box.placeholder = request.say("shape_date")
        if box.name in ("other_restricted", "officers_locked"):
            box.hint = request.say(f"help.option_filing_{box.name}")
    return boxes
