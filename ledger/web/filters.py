"""The boxes above a table that narrow it."""

from collections.abc import Callable, Iterable, Sequence

from starlette.responses import Response

from ledger.domain.entry_types import ENTRY_TYPES
from ledger.language import term
from ledger.problems import Problem, Refused
from ledger.web.forms import Field, as_select, field_of, offer, plain_field
from ledger.web.offers import offers
from ledger.web.rendering import page
from ledger.web.visit import Visit

Page = Callable[[Visit], Response]
_DATE_FILTERS = ("since", "resolved", "from_as_of")


def filter_fields(
    visit: Visit, names: Iterable[str], problems: Sequence[Problem] = ()
) -> list[Field]:
    typed = {name: [value] for name in names if (value := visit.query(name))}
    fields = [plain_field(visit, "filter", name, typed, problems) for name in names]
    for box in fields:
        box.hint = None
        if box.name in ("plan", "part"):
            offer(visit, box, offers(visit, company_only=True), closed=True)
        elif box.name == "type":
            as_select(box, {name: term(name, visit.language) for name in ENTRY_TYPES})
        elif box.name in _DATE_FILTERS:
            box.placeholder = visit.say("shape_date")
        elif box.name == "from_known_at":
            box.placeholder = visit.say("shape_known_at")
    return fields


def filtered(title: str, names: Sequence[str]) -> Callable[[Page], Page]:
    """If one of a page's filters is refused, they are all shown again with the reason beside it."""

    def decorate(show: Page) -> Page:
        def show_or_ask(visit: Visit) -> Response:
            try:
                return show(visit)
            except Refused as refused:
                if any(field_of(item) not in names for item in refused.problems):
                    raise
                boxes = filter_fields(visit, names, refused.problems)
                return page(
                    visit, "listing", visit.say(title), status=400, filters=boxes, problems=()
                )

        return show_or_ask

    return decorate
