"""The days on which a director or officer may not sell: blackouts, and just after buying."""

from collections.abc import Iterator
from datetime import date

from ledger.domain.book import Book
from ledger.domain.company_calendar import BlackoutPeriod
from ledger.domain.dates import DAY, add_months
from ledger.domain.entries.people import ShareSale
from ledger.domain.events import Event
from ledger.domain.person import Person
from ledger.domain.rules import deadlines
from ledger.problems import Problem, problem


def sale_outside_blackout(book: Book, event: Event, entry: ShareSale) -> Iterator[Problem]:
    person = book.people.get(entry.participant)
    if person and (period := _blackout(book, person)):
        span = {"first": period.first, "last": None if period.last == date.max else period.last}
        yield problem("sale_in_blackout", "date", participant=person.id, date=entry.date, **span)


def sale_bar(book: Book, person: Person) -> tuple[str, date | None] | None:
    """Return why the person may sell nothing today and until which day, if that is known."""
    bars = []
    if person.was_insider(book.today):
        bars = [(free - DAY, "short_swing") for _, free in purchases(person) if book.today < free]
    if period := _blackout(book, person):
        bars.append((period.last, "blackout"))
    if not bars:
        return None
    last, cause = max(bars)
    return cause, None if last == date.max else last


def _blackout(book: Book, person: Person) -> BlackoutPeriod | None:
    """Return today's blackout for an officer, by the rule of the newest plan that they are in."""
    if not (person.is_officer and book.plans):
        return None
    plan = person.awards[-1].pool.plan if person.awards else [*book.plans.values()][-1]
    return deadlines.blackout_on(book, plan, book.today)


def purchases(person: Person) -> Iterator[tuple[date, date]]:
    """Yield each day on which plan shares were bought, with the first that is free for a sale."""
    bought = [(award, award.granted_on) for award in person.awards if award.holds_shares]
    bought += [
        (item.award, item.event.entry.date)
        for item in person.settlements
        # An opening balance does not say when its shares were bought.
        if not item.award.holds_shares and item.event.entry.type != "opening_balance"
    ]
    for award, day in bought:
        yield day, add_months(day, award.pool.terms.sale_deferral_months)
