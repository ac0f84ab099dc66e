"""Turning a page's content into HTML, or a view into a file to download."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.responses import HTMLResponse, Response

from ledger import View
from ledger.api.internal.filings import company_name
from ledger.language import Language, label, term
from ledger.output.delimited import csv_of
from ledger.output.file_names import view_stem
from ledger.output.grouping import grouped
from ledger.output.usual_names import named
from ledger.output.vouchers import layouts_of
from ledger.problems import LedgerError, Problem, Refused
from ledger.web.differences import CODES, Differences
from ledger.web.own_words import reworded_view
from ledger.web.plan_links import PlanLinks
from ledger.web.request import Denied, PageRequest
from ledger.web.wording import cell_text, field_path, in_own_words, say_problem, state_label

_LISTED_BATCHES = 30  # the rest are on a page of their own
# The routine jobs, by the name that their text has in the catalogue.
JOBS = {
    "grant": "/jobs/grant",
    "distribution": "/jobs/distribution",
    "tranche": "/jobs/tranche",
    "leaver": "/jobs/leaver",
    "repurchase": "/jobs/repurchase",
    "year_end": "/jobs/year-end",
    "mending": "/jobs/mending",
}
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader("ledger.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )


def page(
    request: PageRequest, template: str, title: str, /, *, status: int = 200, **content: Any
) -> Response:
    frame = _frame(request) if request.user else {}
    return _html(request, template, status, title=title, **frame | content)


def error_page(
    request: PageRequest, status: int, title: str, problems: Sequence[Problem] = ()
) -> Response:
    try:
        try:
            return page(request, "error", title, status=status, problems=problems)
        except Refused:  # one of the two times is mistyped, and its control is where to mend it
            request.fall_back_on_the_present()
            return page(request, "error", title, status=status, problems=problems)
    except LedgerError:  # the ledger itself is the trouble
        return _html(request, "error", status, title=title, problems=problems)


def _frame(request: PageRequest) -> dict[str, Any]:
    site, times = request.site, request.times
    last = times.head.batch
    waiting = len(site.proposals.waiting()) if request.signed_in.may("recorder") else 0
    return {
        "company": site.backend.company(times.head),
        "batches": site.lookups.batches(
            times.head, range(last, max(last - _LISTED_BATCHES, 0), -1)
        ),
        "times": times,
        "waiting": waiting,
        "four_eyes": site.users.four_eyes,
        "jobs": JOBS,
        "job_in_hand": _job_in_hand(request),
    }


def _job_in_hand(request: PageRequest) -> tuple[str, str] | None:
    """Return the title and the address of the job that this browser last opened."""
    known = JOBS | {"start": "/jobs/start", "moving_in": "/jobs/moving-in"}
    known["difference"] = "/jobs/difference"
    href = request.cookie("job") or ""
    names = [name for name, path in known.items() if path == href.partition("?")[0]]
    return (request.say(f"job_{names[0]}"), href) if names else None


def _html(request: PageRequest, template: str, status: int, /, **content: Any) -> Response:
    language = request.language

    def person(participant: str) -> str:
        try:
            return request.people.with_name(participant) if request.user else participant
        except LedgerError:  # the page may be about that very trouble
            return participant

    helpers = {
        "request": request,
        "template": template,
        "language": language,
        "t": request.say,
        "url": request.url,
        "label": partial(label, language=language),
        "term": partial(term, language=language),
        "shown": lambda value, column="": cell_text(column, value, language),
        "named": partial(named, language=language),
        "state_label": partial(state_label, language=language),
        "in_own_words": partial(in_own_words, language=language),
        "type_of": lambda row: in_own_words(
            row.type, request.instrument_of(row.entry.get("plan"), row.entry.get("part")), language
        ),
        "batch_types": lambda batch: " ".join(
            [*(term(name, language) for name in batch.types[:3]), *"…" * (len(batch.types) > 3)]
        ),
        "grouped": grouped,
        "differences": Differences(request),
        "difference_codes": CODES,
        "said": lambda item: say_problem(item, language, person),
        "plan_links": PlanLinks(request).of,
        "field_path": partial(field_path, language=language),
        "place_of": partial(_place, language=language),
        "times": None,
        "company": None,
    }
    html = _environment().get_template(f"{template}.html").render(helpers | content)
    return HTMLResponse(html.encode(errors="replace"), status)


def _place(problem: Problem, language: Language) -> str:
    """The file, sheet, row and column, as the command line words them."""
    field = problem.field and field_path(problem.field, language)
    problem = replace(problem, field=field) if language == "zh" else problem
    return problem.describe(language).partition(f": [{problem.code}] ")[0]


def download(request: PageRequest, view: View[Any], name: str, about: str = "") -> Response | None:
    """Return the view as a file, if the address asks for one."""
    kind = request.query("format")
    return file_of(request, view, name, kind, about) if kind else None


def file_of(
    request: PageRequest, view: View[Any], name: str, kind: str, about: str = ""
) -> Response:
    language, company = request.language, company_name(request.site.ledger, view)
    batch = "" if language == "zh" else f"-batch{view.known_at.batch}"
    filename = f"{view_stem(view, name, language, company)}{batch}.{kind}"
    if kind in ("csv", "xlsx"):
        view = reworded_view(request, view)
    if kind == "csv":
        return attachment(csv_of(view, request.language).encode(), filename, "text/csv")
    if kind == "xlsx":
        from ledger.output.workbook import workbook_of

        return attachment(workbook_of(view, name, language, company, about), filename, WORKBOOK)
    if layout := layouts_of(name).get(kind):
        media_type = WORKBOOK if layout.suffix == "xlsx" else "text/plain; charset=gbk"
        filename = f"{name}-{kind}-{view.as_of}-batch{view.known_at.batch}.{layout.suffix}"
        return attachment(layout.write(view, request.language), filename, media_type)
    raise Denied(404, "not_found")


def attachment(content: bytes, filename: str, media_type: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(filename, safe='')}"
    return Response(content, headers={"Content-Disposition": disposition}, media_type=media_type)
