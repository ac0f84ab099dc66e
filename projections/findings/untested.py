"""The rules that `check` could not test, since the ledger lacks their data."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ledger.domain.book import Book
from ledger.domain.entries.company import ReportDate
from ledger.domain.events import Event
from ledger.problems import Problem, problem


@dataclass(frozen=True)
class Coverage:
    """What the ledger holds for the rules to test. Whatever concerns people is a count."""

    has_plans: bool
    has_company: bool
    unpriced_plans: tuple[str, ...]
    reported_years: tuple[int, ...]
    dealings: dict[int, int]  # by year: the grants, exercises, deliveries and sales
    people: int
    with_roles: int
    without_hiring_date: int
    filed_figures: int


def coverage_of(book: Book, events: Sequence[Event]) -> Coverage:
    people = book.people.values()
    types = Counter([event.entry.type for event in events])
    reports = [e for e in events if isinstance(e.entry, ReportDate)] if types["report_date"] else []
    return Coverage(
        bool(book.plans),
        book.company is not None,
        tuple(plan.id for plan in book.plans.values() if not plan.terms.reference_prices),
        tuple(sorted({event.entry.date.year for event in reports})),
        _dealings(book),
        len(people),
        sum(bool(person.roles) for person in people),
        sum(
            person.hired is None and any(a.pool.terms.min_service_months for a in person.awards)
            for person in people
        ),
        types["filed_figure"],
    )


def untested(held: Coverage, this_year: int) -> Iterator[Problem]:
    """Yield each rule that had nothing to test, with what to record for it."""
    if not held.has_plans:
        return
    dealt = {year for year, count in held.dealings.items() if count}
    years = sorted(dealt - set(held.reported_years))
    if years or not held.reported_years:
        yield problem("untested_blackouts", years=years or [this_year])
    if not held.has_company:
        yield problem("untested_caps")
    if held.unpriced_plans:
        yield problem("untested_prices", plans=list(held.unpriced_plans))
    if held.people and not held.with_roles:
        yield problem("untested_roles")
    if held.without_hiring_date:
        yield problem("untested_service", count=held.without_hiring_date)
    if held.people and not held.filed_figures:
        yield problem("untested_filings")


def _dealings(book: Book) -> dict[int, int]:
    """Count each year's grants, exercises, deliveries and sales that a blackout could bar."""
    events = [sale for sales in book.sales.values() for sale in sales]
    for person in book.people.values():
        events += [a.origin for a in person.awards if a.pool.instrument.issued_up_front]
        events += [item.event for item in person.settlements if not item.award.holds_shares]
    return dict(Counter([e.entry.date.year for e in events if e.entry.type != "opening_balance"]))
