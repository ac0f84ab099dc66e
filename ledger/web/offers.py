"""The names that a ledger already knows, which forms offer so that few need be typed."""

from collections import defaultdict
from collections.abc import Iterable

from ledger.domain.entries.awards import NewAward
from ledger.domain.entries.base import Entry
from ledger.domain.terms import Terms
from ledger.web.visit import Visit

Offers = dict[str, dict[str, str]]  # by field, each value with any words to show beside it
_MOST_PEOPLE = 500  # past this the list would outweigh the page, and help no one
_MOST_ROWS = 10_000  # past this, reading everyone would hold up the form after every write


def offers(visit: Visit, *, company_only: bool = False) -> Offers:
    ledger, head = visit.site.ledger, visit.times.head
    company_only = company_only or ledger.stored_rows(head.batch) > _MOST_ROWS
    return visit.site.summaries.get(
        ("offers", head.head, company_only),
        lambda: _offers(ledger.entries(head.batch, company_only=company_only)),
    )


def _offers(entries: Iterable[Entry]) -> Offers:
    found: Offers = defaultdict(dict)

    def offer(field: str, values: Iterable[str | None]) -> None:
        found[field].update(dict.fromkeys(filter(None, values), ""))

    for entry in entries:
        given = entry.__dict__
        if isinstance(entry, Terms):
            found["plan"][given["plan"]] = entry.name or ""
            offer("part", entry.parts)
            for part in entry.parts.values():
                offer("schedule", part.schedules)
                offer("grade", entry.ratings_for(part))
                offer("reason", entry.leavers_for(part))
        if isinstance(entry, NewAward):
            offer("round", [entry.round_name])
        for field in ("unit", "benchmark"):
            if given.get(field):
                offer(field, [given[field]])
        if entry.owner:
            people = found["participant"]
            people[entry.owner] = given.get("name") or people.get(entry.owner, "")
    if len(found["participant"]) > _MOST_PEOPLE:
        del found["participant"]
    return dict(found)
