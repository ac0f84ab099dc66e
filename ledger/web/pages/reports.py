"""Every named report, with its options and its files to download."""

from collections.abc import Callable, Sequence
from typing import Any

from starlette.responses import Response

from ledger.domain.parsing import BadValue
from ledger.language import catalogue
from ledger.output import text
from ledger.output.cells import grid_of
from ledger.problems import Problem, Refused
from ledger.web import forms
from ledger.web.filters import filter_fields
from ledger.web.rendering import download, page
from ledger.web.routing import Routes
from ledger.web.tables import table
from ledger.web.visit import Denied, Visit
from projections.reports import NAMES, report_named

routes = Routes()


def _described(visit: Visit, name: str) -> tuple[str, str]:
    summary = visit.say(f"help.report_{name.replace('-', '_')}").partition("\n")[0]
    return text.title(name, visit.language), summary


@routes.get("/reports", "viewer")
def reports(visit: Visit) -> Response:
    listed = {name: _described(visit, name) for name in NAMES}
    return page(visit, "reports", visit.say("reports"), reports=listed)


@routes.get("/reports/{name}", "viewer")
def report(visit: Visit, name: str) -> Response:
    if name not in NAMES:
        raise Denied(404, "not_found")
    declared, (title, lead) = report_named(name), _described(visit, name)

    def listing(problems: Sequence[Problem] = (), **content: Any) -> Response:
        return page(
            visit,
            "listing",
            title,
            status=400 if problems else 200,
            filters=_options(visit, name, problems),
            lead=lead,
            problems=[item for item in problems if item.field not in declared.options],
            **content,
        )

    if not all(map(visit.query, declared.required)):
        return listing()
    try:
        view = visit.view("report", name, lang=visit.language, **visit.queries(*declared.options))
    except Refused as refused:
        return listing(refused.problems)
    return download(visit, view, name) or listing(
        table=table(visit, grid_of(view), main=True), note=text.note(name, visit.language)
    )


def _options(visit: Visit, name: str, problems: Sequence[Problem]) -> list[forms.Field]:
    declared = report_named(name)
    fields = filter_fields(visit, declared.options, problems)
    for box in fields:
        key = f"option_report_{name.replace('-', '_')}_{box.name}"
        box.hint = visit.say(f"help.{key}") if key in catalogue("help") else None
        if box.name in declared.own and (values := _choices(declared.own[box.name])):
            forms.as_select(box, {value: forms.choice(visit, box.name, value) for value in values})
    return fields


def _choices(reader: Callable[[object], object]) -> Any:
    """An option's reader lists its choices, if it has any, when it refuses a value."""
    try:
        reader("?")
    except BadValue as bad:
        return bad.problem.details.get("choices")
    return None
