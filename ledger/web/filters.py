"""The boxes above a table that narrow it."""

from collections.abc import Callable, Iterable, Sequence

from starlette.responses import Response

from ledger.api.internal.entry_forms import entry_types
from ledger.language import term
from ledger.problems import Problem, Refused
from ledger.web.forms import Field, add_known_names, as_select, field_of, plain_field
from ledger.web.rendering import page
from ledger.web.request import PageRequest

Page = Callable[[PageRequest], Response]
_LISTED_BATCHES = 500
_DATE_FILTERS = ("since", "resolved", "from_as_of", "approved_on")


def filter_fields(
    request: PageRequest, names: Iterable[str], problems: Sequence[Problem] = ()
) -> list[Field]:
    typed = {name: [value] for name in names if (value := request.query(name))}
    fields = [plain_field(request, "filter", name, typed, problems) for name in names]
    for box in fields:
        box.hint = None
        if box.name in ("plan", "part"):
            add_known_names(request, box, request.known_names(company_only=True), closed=True)
        elif box.name == "type":
            as_select(box, {name: term(name, request.language) for name in entry_types()})
        elif box.name in _DATE_FILTERS:
            box.placeholder = request.say("shape_date")
        elif box.name == "from_known_at":
            as_select(box, _batches(request))
        elif box.name == "round":
            add_known_names(request, box, request.known_names(), closed=True)
    return fields


def _batches(request: PageRequest) -> dict[str, str]:
    head = request.times.head
    listed = request.site.lookups.batches(head, range(head.batch, 0, -1)[:_LISTED_BATCHES])
    return {
        f"batch:{b.number}": f"{request.say('batch', batch=b.number)} {b.time:%Y-%m-%d %H:%M}"
        for b in listed
    }


def filtered(title: str, names: Sequence[str]) -> Callable[[Page], Page]:
    """Make a page show its filters again when one is refused, with the reason beside it."""

    def decorate(show: Page) -> Page:
        def show_or_ask(request: PageRequest) -> Response:
            try:
                return show(request)
            except Refused as refused:
                if any(field_of(item) not in names for item in refused.problems):
                    raise
                boxes = filter_fields(request, names, refused.problems)
                return page(
                    request, "listing", request.say(title), status=400, filters=boxes, problems=()
                )

        return show_or_ask

    return decorate
