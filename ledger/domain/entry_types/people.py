"""What is recorded of a person beside their awards: profile, sales and clawbacks."""

from ledger.domain.arithmetic import fen, yuan
from ledger.domain.book import Book
from ledger.domain.declaration import EntryType
from ledger.domain.entries.people import (
    Clawback,
    ClawbackRepayment,
    Participant,
    ShareSale,
)
from ledger.domain.events import Event
from ledger.domain.person import Claim, Person
from ledger.domain.rules import dealing, eligibility, limits
from ledger.problems import refusal


def describe(book: Book, event: Event, entry: Participant) -> None:
    """Update what is known of a person."""
    person = book.people.setdefault(entry.participant, Person(entry.participant))
    person.update(entry, event)


def sell(book: Book, event: Event, entry: ShareSale) -> None:
    book.sales.setdefault(entry.participant, []).append(event)


def claw_back(book: Book, event: Event, entry: Clawback) -> None:
    plan, person = book.plan(entry.plan), book.person(entry.participant)
    if not any(award.pool.plan is plan for award in person.awards):
        raise refusal("not_in_plan", "participant", participants=[person.id], plan=plan.id)
    person.claims += (Claim(event, plan.id, fen(entry.amount) + fen(entry.penalty)),)


def repay(book: Book, event: Event, entry: ClawbackRepayment) -> None:
    """Set a repayment against the person's clawbacks, the oldest first."""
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


TYPES = (
    EntryType(
        model=Participant,
        place=120,
        group="granting",
        step=describe,
        notices=(eligibility.role_is_allowed,),
        prevents=("unknown_participant",),
    ),
    EntryType(
        model=ShareSale,
        place=220,
        group="settling",
        step=sell,
        rules_before=(limits.sale_is_free,),
        soft_rules=(dealing.sale_outside_blackout,),
    ),
    EntryType(
        model=Clawback, place=290, group="leaving", step=claw_back, prevents=("repays_too_much",)
    ),
    EntryType(model=ClawbackRepayment, place=300, group="leaving", step=repay),
)
