"""What is recorded of a person beside their awards: profile, ratings, sales and clawbacks."""

from fractions import Fraction

from ledger.domain.arithmetic import fen, yuan
from ledger.domain.assessments import Assessment
from ledger.domain.book import Book
from ledger.domain.entries.people import (
    Clawback,
    ClawbackRepayment,
    Participant,
    Rating,
    ShareSale,
)
from ledger.domain.events import Event
from ledger.domain.person import Claim, Person
from ledger.problems import refusal


def describe(book: Book, event: Event, entry: Participant) -> None:
    person = book.people.setdefault(entry.participant, Person(entry.participant))
    person.update(entry, entry.date)


def assess(book: Book, event: Event, entry: Assessment) -> None:
    book.assessments.add(entry)


def rate(book: Book, event: Event, entry: Rating) -> None:
    pools = [award.pool for award in book.person(entry.participant).awards]
    if entry.plan is not None:
        pools = list(book.plan(entry.plan).pools.values())
    known: dict[str, Fraction] = {}
    for pool in pools:
        known |= pool.plan.terms.ratings_for(pool.terms)
    if known and entry.grade not in known:
        details = {"participant": entry.participant, "grade": entry.grade, "known": list(known)}
        raise refusal("unknown_grade", "grade", **details)
    book.assessments.add(entry)


def sell(book: Book, event: Event, entry: ShareSale) -> None:
    book.sales.setdefault(entry.participant, []).append(event)


def claw_back(book: Book, event: Event, entry: Clawback) -> None:
    plan, person = book.plan(entry.plan), book.person(entry.participant)
    if not any(award.pool.plan is plan for award in person.awards):
        raise refusal("not_in_plan", "participant", participants=[person.id], plan=plan.id)
    person.claims.append(Claim(event, plan.id, fen(entry.amount) + fen(entry.penalty)))


def repay(book: Book, event: Event, entry: ClawbackRepayment) -> None:
    plan, person = book.plan(entry.plan), book.person(entry.participant)
    claims = [claim for claim in person.claims if claim.plan == plan.id]
    left, owed = fen(entry.amount), sum(claim.owed for claim in claims)
    if left > owed:
        raise refusal(
            "repays_too_much", "amount", participant=person.id, amount=yuan(left), owed=yuan(owed)
        )
    for claim in claims:  # the oldest first
        paid = min(left, claim.owed)
        claim.repaid += paid
        left -= paid
