"""Gains claimed back, and how much of each has been repaid."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ledger.domain.arithmetic import yuan
from ledger.domain.entries.people import Clawback
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class ClawbackBalance:
    """`claimed` includes any penalty."""

    participant: str
    name: str | None
    plan: str
    date: datetime.date
    event: str
    cause: str
    due: datetime.date | None
    claimed: Decimal
    repaid: Decimal
    owed: Decimal


def _rows(request: Request) -> Iterator[ClawbackBalance]:
    for participant, person in sorted(request.book().people.items()):
        for claim in person.claims:
            entry = claim.event.entry
            if isinstance(entry, Clawback) and request.wants(claim.plan):
                claimed = (entry.date, claim.event.name, entry.cause, entry.due)
                amounts = map(yuan, (claim.amount, claim.repaid, claim.owed))
                yield ClawbackBalance(participant, person.name, claim.plan, *claimed, *amounts)


REPORT = Report(ClawbackBalance, _rows, ("plan", "participant"))
