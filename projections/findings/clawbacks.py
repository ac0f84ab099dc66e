"""Gains that should go back to the company, and have not been claimed or repaid."""

from datetime import date

from ledger.domain.arithmetic import yuan
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.entries.people import Clawback
from ledger.domain.person import Person
from ledger.domain.rules.dealing import purchases
from ledger.problems import problem
from projections.findings.overdue import Found


def clawbacks(book: Book) -> Found:
    """Yield the gains that are unclaimed or overdue."""
    for person in book.people.values():
        yield from _unpaid(book, person)
        yield from _unclaimed(person)
        if person.id in book.sales:
            yield from _short_swings(book, person)


def _unpaid(book: Book, person: Person) -> Found:
    for claim in person.claims:
        entry = claim.event.entry
        if claim.owed and isinstance(entry, Clawback) and entry.due and entry.due < book.today:
            details = {"amount": yuan(claim.owed), "due": entry.due, "date": entry.due + DAY}
            yield claim.event, problem("clawback_overdue", participant=person.id, **details)


def _unclaimed(person: Person) -> Found:
    for plan, event in person.liable.items():
        gained = any(item.award.key.plan == plan for item in person.settlements)
        # A claim for shares passed in error is not the one that the plan calls for.
        entries = (claim.event.entry for claim in person.claims if claim.plan == plan)
        claimed = any(isinstance(e, Clawback) and e.cause != "wrong_assessment" for e in entries)
        if gained and not claimed:
            yield event, problem("clawback_not_claimed", participant=person.id, plan=plan)


def _short_swings(book: Book, person: Person) -> Found:
    """Yield an insider's sales soon after buying (短线交易)."""
    entries = (claim.event.entry for claim in person.claims)
    claims = [e.date for e in entries if isinstance(e, Clawback) and e.cause == "short_swing"]
    for sale in book.sales[person.id]:
        sold = sale.entry.date
        if max(claims, default=date.min) >= sold or not person.was_insider(sold):
            continue
        if recent := [bought for bought, free in purchases(person) if bought <= sold < free]:
            details = {"participant": person.id, "sold": sold, "bought": max(recent)}
            yield sale, problem("short_swing_sale", **details)
