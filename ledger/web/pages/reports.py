"""Every named report, with its options and its files to download."""

from collections.abc import Iterator, Sequence
from typing import Any

from starlette.responses import Response

from ledger import View
from ledger.api.internal.reports import report_names, report_options
from ledger.language import catalogue
from ledger.output import text
from ledger.output.cells import Grid, grid_of
from ledger.output.vouchers import layouts_of
from ledger.problems import Problem, Refused
from ledger.web import forms
from ledger.web.filters import filter_fields
from ledger.web.rendering import download, page
from ledger.web.request import Denied, PageRequest
from ledger.web.routing import Routes
from ledger.web.tables import table

routes = Routes()
# A report that is in no group is listed with the first.
_GROUPS = {
    "awards": ("register", "statement", "pools", "allocation", "terms", "calendar", "saleable"),
    "decisions": (
        *("adjustment", "evidence", "vesting", "lapsed", "repurchase"),
        *("differences", "clawbacks"),
    ),
    "annual": (
        *("officer-options", "officer-stock", "roll-forward"),
        *("note-awards", "note-outstanding", "note-terms", "note-expense", "eps", "eps-working"),
    ),
    "accounts": ("fair-value", "expense", "expense-split", "modifications", "journal", "balances"),
    "tax": ("tax", "tax-deduction", "deferred-tax"),
}


def _described(request: PageRequest, name: str) -> tuple[str, str]:
    summary = request.say(f"help.report_{name.replace('-', '_')}").partition("\n")[0]
    return text.title(name, request.language), summary


@routes.get("/reports", "viewer")
def reports(request: PageRequest) -> Response:
    listed = {
        group: {name: _described(request, name) for name in names}
        for group, names in _GROUPS.items()
    }
    others = (name for name in report_names() if not any(name in g for g in _GROUPS.values()))
    listed["awards"] |= {name: _described(request, name) for name in others}
    return page(request, "reports", request.say("reports"), groups=listed)


@routes.get("/reports/{name}", "viewer")
def report(request: PageRequest, name: str) -> Response:
    if name not in report_names():
        raise Denied(404, "not_found")
    options, (title, lead) = report_options(name), _described(request, name)

    def listing(problems: Sequence[Problem] = (), **content: Any) -> Response:
        return page(
            request,
            "listing",
            title,
            status=400 if problems else 200,
            filters=_options(request, name, problems),
            lead=lead,
            layouts=layouts_of(name),
            problems=[item for item in problems if item.field not in options],
            **content,
        )

    if any(option.required and not request.query(key) for key, option in options.items()):
        return listing(note=request.say("report_needs"))
    try:
        asked = request.times.asked | request.filters(*options)
        view = request.site.ledger.report(name, lang=request.language, **asked)
    except Refused as refused:
        return listing(refused.problems)
    return download(request, view, name) or listing(
        table=table(request, grid := grid_of(view), main=True),
        note=text.note(name, request.language),
        remarks=_remarks(request, name, view, grid),
        by_category="category" in grid.columns,
    )


def _remarks(request: PageRequest, name: str, view: View[Any], grid: Grid) -> Iterator[str | None]:
    yield text.true_date(view, request.language)
    yield text.units(name, request.language)
    if name == "calendar" and "provisional" not in grid.blank_columns(zeros=["provisional"]):
        yield request.say("provisional")


def _options(request: PageRequest, name: str, problems: Sequence[Problem]) -> list[forms.Field]:
    options = report_options(name)
    fields = filter_fields(request, options, problems)
    for box in fields:
        key = f"option_report_{name.replace('-', '_')}_{box.name}"
        box.hint = request.say(f"help.{key}") if key in catalogue("help") else None
        box.required = options[box.name].required
        if values := options[box.name].choices:
            box.hint = None  # it would only list the keys of these choices
            forms.as_select(
                box, {value: forms.choice(request, box.name, value) for value in values}
            )
    return fields
