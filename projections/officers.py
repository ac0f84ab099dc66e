"""Who appears in the annual report's tables of directors and officers, and with which awards."""

from collections.abc import Iterator

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.person import Person, is_office
from ledger.domain.trail import Wanted
from projections.flows import Flow, flows, new_year
from projections.positions import awards_in
from projections.reporting import Request


def officers_book(request: Request) -> Book:
    """Replay everyone, and keep the lines of those who were ever given a role that is listed."""
    entries = (event.entry for event in request.history.live())
    officers = {
        name
        for entry in entries
        if (roles := entry.__dict__.get("roles")) and (name := entry.owner)
        if is_office(roles) or "core_technical" in roles
    }
    return request.book(keep_lines=Wanted(holders=officers))


def officers_awards(request: Request, book: Book) -> Iterator[tuple[Person, Award, Flow]]:
    """Yield each award held during the period by an officer or core technical staff of it."""
    since = request.since(new_year(request.as_of))
    by_award = flows(book, since)
    for award in awards_in(book, request.plan, request.part):
        person = book.people[award.key.participant]
        served = person.is_officer or (person.left_office and person.left_office >= since)
        listed = served or person.was_core_since(since)
        if listed and (award.outstanding or by_award[award.key].movements):
            yield person, award, by_award[award.key]
