"""The rules that `check` could not test, since the ledger lacks their data."""

from collections.abc import Iterator, Sequence

from ledger.domain.book import Book
from ledger.domain.entries.company import ReportDate
from ledger.domain.events import Event
from ledger.problems import Problem, problem


def untested(book: Book, events: Sequence[Event]) -> Iterator[Problem]:
    """Yield each rule that had nothing to test, with what to record for it."""
    if not book.plans:
        return
    reported = {e.entry.date.year for e in events if isinstance(e.entry, ReportDate)}
    if years := sorted(_dealing_years(book) - reported) or ([] if reported else [book.today.year]):
        yield problem("untested_blackouts", years=years)
    if book.company is None:
        yield problem("untested_caps")
    plans = book.plans.values()
    if names := [plan.id for plan in plans if not plan.terms.reference_prices]:
        yield problem("untested_prices", plans=names)
    people = book.people.values()
    if people and not any(person.roles for person in people):
        yield problem("untested_roles")
    if undated := [
        person
        for person in people
        if person.hired is None and any(a.pool.terms.min_service_months for a in person.awards)
    ]:
        yield problem("untested_service", count=len(undated))
    if people and not any(event.entry.type == "filed_figure" for event in events):
        yield problem("untested_filings")


def _dealing_years(book: Book) -> set[int]:
    """Return the years with a grant, exercise, delivery or sale that a blackout could bar."""
    events = [sale for sales in book.sales.values() for sale in sales]
    for person in book.people.values():
        events += [a.origin for a in person.awards if a.pool.instrument.issued_up_front]
        events += [item.event for item in person.settlements if not item.award.holds_shares]
    return {event.entry.date.year for event in events if event.entry.type != "opening_balance"}
