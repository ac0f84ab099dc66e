"""What `check` reports: breaches, disagreements with stored facts, and what is overdue."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Literal

from ledger.domain.book import Book
from ledger.domain.breaches import Breaches
from ledger.domain.declaration import Replayed
from ledger.domain.events import Event
from ledger.domain.history import History
from ledger.domain.rules.closing import closed_period_breaches
from ledger.domain.rules.missed_targets import failed_but_charged
from ledger.language import Language
from ledger.problems import Problem
from projections.findings.clawbacks import clawbacks
from projections.findings.disagreements import Disagreements
from projections.findings.overdue import overdue
from projections.findings.tax import tax_findings
from projections.view import book_of

Kind = Literal["impossible", "breach", "disagreement", "overdue"]


@dataclass(frozen=True, slots=True)
class Finding:
    """`amount` is what was due less what was paid, or a sum still owed."""

    date: date
    kind: Kind
    code: str
    event: str
    participant: str | None
    amount: Decimal | None
    message: str
    override: str | None
    remedy: str


class _Auditor(Breaches):
    def __init__(self, disagreements: Disagreements) -> None:
        super().__init__()
        self._disagreements = disagreements

    def before(self, book: Book, event: Event) -> None:
        super().before(book, event)
        self._disagreements.before(book, event)


def findings(history: History, as_of: date, language: Language) -> tuple[Finding, ...]:
    disagreements = Disagreements(history.live(), as_of)
    auditor = _Auditor(disagreements)
    book = book_of(history, as_of, watcher=auditor)
    closed = [pair for pair in closed_period_breaches(history) if _dated(*pair) <= as_of]
    found: dict[Kind, Iterable[tuple[Event, Problem]]] = {
        "impossible": book.impossible,
        "breach": auditor.found + auditor.soft + closed,
        "disagreement": disagreements.standing(),
        "overdue": chain(
            overdue(book),
            clawbacks(book),
            tax_findings(book, history.live()),
            failed_but_charged(Replayed(history.live(), book)),
        ),
    }
    rows = [_row(kind, *pair, language) for kind, pairs in found.items() for pair in pairs]
    return tuple(sorted(rows, key=lambda row: (row.date, row.code, row.participant or "")))


def _dated(event: Event, found: Problem) -> date:
    day = found.details.get("date")
    return day if isinstance(day, date) else event.entry.date


def _row(kind: Kind, event: Event, found: Problem, language: Language) -> Finding:
    # What is overdue for a whole round points at its first grant, but is not that person's.
    of_round = kind == "overdue" and "round" in found.details
    participant = found.details.get("participant") or (None if of_round else event.entry.owner)
    amount = found.details.get("amount")
    own_date = kind == "overdue" or found.code == "period_closed"
    return Finding(
        _dated(event, found) if own_date else event.entry.date,
        kind,
        found.code,
        event.name,
        str(participant) if participant else None,
        amount if isinstance(amount, Decimal) else None,
        found.message(language),
        event.entry.override if kind == "breach" else None,
        found.remedy(language),
    )
