"""Rules for a later round: where its windows count from, and a reserve's own price."""

from collections.abc import Iterator
from datetime import date

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import add_months
from ledger.domain.entries.awards import Grant
from ledger.domain.events import Event
from ledger.domain.rules.limits import at_least_reference
from ledger.problems import Problem, problem


def waits_long_enough(award: Award) -> Iterator[Problem]:
    """Keep a window that counts from the first round from opening too soon after a later grant."""
    least, opens = award.pool.plan.terms.limits.min_wait_months, award.tranches[0].window.opens
    if award.schedule.shared_start and opens and opens < add_months(award.granted_on, least):
        yield problem("opens_too_soon", "date", opens=opens, least=least)


def counts_from_the_first_round(book: Book, event: Event, entry: Grant) -> Iterator[Problem]:
    """Compare the day stored with the grant, which a correction can outdate, with today's."""
    pool = book.pool(entry.plan, entry.part)
    start = book.award(entry.participant, pool, entry.round_name).schedule.shared_start
    if not start or not book.complete:
        return
    rounds = (round_ for round_ in pool.rounds.values() if not round_.reserve)
    days = (r.granted_on if start == "first_grant" else r.registered_on for r in rounds)
    first: date | None = min(filter(None, days), default=None)
    stored = entry.counted_from or entry.date
    if first and first != stored and (entry.counted_from or first < stored):
        details = {"participant": entry.participant, "stored": stored, "first": first}
        yield problem("first_round_differs", "counted_from", **details)


def priced_as_the_plan_says(award: Award, entry: Grant) -> Iterator[Problem]:
    part = award.pool.terms
    if entry.reserve and part.reserve_price == "afresh" and entry.price is None:
        yield problem("reserve_price_needed", "price", part=entry.part, price=award.price)
        return
    usual = award.pool.plan.regulations.price_floors[part.instrument]
    share = part.floor_share(usual, reserve=entry.reserve)
    yield from at_least_reference(
        award.pool.plan, award.price, entry.reference_price, share, "price"
    )
