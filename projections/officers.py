"""Who appears in the annual report's tables of directors and officers, and with which awards."""

from collections.abc import Iterator

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.person import Person
from projections.flows import Flow, flows, new_year
from projections.positions import awards_in
from projections.reporting import Request


def officers_awards(request: Request, book: Book) -> Iterator[tuple[Person, Award, Flow]]:
    """Yield each award held during the period by someone in office during it."""
    since = request.since(new_year(request.as_of))
    by_award = flows(book, since)
    for award in awards_in(book, request.plan, request.part):
        person, flow = book.people[award.key.participant], by_award[award.key]
        served = person.is_officer or (person.left_office and person.left_office >= since)
        if served and (award.outstanding or flow.movements):
            yield person, award, flow
