"""Applying a decision's stored outcomes, person by person."""

from collections.abc import Iterator

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import Decision, VestingCheck
from ledger.domain.events import Event, Outcome, Payment
from ledger.domain.plan import Pool
from ledger.domain.steps import payments, settlement, vesting
from ledger.problems import Refused


def apply(book: Book, event: Event, entry: Decision) -> None:
    """Apply each person's stored outcome. One that is impossible stops no one else's."""
    pool = book.pool(entry.plan, entry.part)
    check = entry if isinstance(entry, VestingCheck) else None
    if check is None:
        payments.fits_instrument(book, entry)
    for participant, outcome in (event.outcomes or {}).items():
        # One person's trouble must not change another's position.
        try:
            if outcome.verdict and check is not None:
                award = book.award(participant, pool, outcome.verdict.round)
                vesting.apply(book, event, check, award, outcome.verdict)
            if outcome.payments:
                for award, paid in by_award(book, pool, participant, outcome):
                    settlement.apply(book, event, entry, award, paid)
        except Refused as refused:
            book.impossible.extend((event, item) for item in refused.problems)


def by_award(
    book: Book, pool: Pool, participant: str, outcome: Outcome
) -> Iterator[tuple[Award, list[Payment]]]:
    """Group one person's payments by the award that they belong to."""
    rounds: dict[str, list[Payment]] = {}
    for payment in outcome.payments:
        rounds.setdefault(payment.round, []).append(payment)
    for name, paid in rounds.items():
        yield book.award(participant, pool, name), paid


def covered(book: Book, event: Event, entry: Decision) -> list[Award]:
    """Return the awards for which the event has an outcome."""
    pool = book.pool(entry.plan, entry.part)
    awards = []
    for participant, outcome in (event.outcomes or {}).items():
        own: list[Award] = []
        if outcome.verdict:
            awards.append(book.award(participant, pool, outcome.verdict.round))
        for payment in outcome.payments:
            if (award := book.award(participant, pool, payment.round)) not in own:
                own.append(award)
        awards += own
    return awards
