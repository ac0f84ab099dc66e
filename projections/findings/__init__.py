"""What `check` reports: breaches, disagreements with stored facts, and what is overdue."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from ledger.domain.history import History
from ledger.language import Language
from ledger.problems import Problem
from projections.findings.acknowledging import Explanations
from projections.findings.gathering import Found, Kind, gather
from projections.findings.untested import untested
from projections.view import View, rare


@dataclass(frozen=True, slots=True)
class Finding:
    """One row of `check`.

    `amount` is what was due less what was paid, a sum still owed, or the ledger's figure less the
    one filed. `acknowledged` is the note that explains it, if there is one.
    """

    date: date
    kind: Kind
    code: str
    event: str
    participant: str | None
    amount: Decimal | None
    message: str
    override: str | None
    remedy: str
    acknowledged: str | None = rare()


@dataclass(frozen=True)
class Check(View[Finding]):
    """The findings. If none is open, `untested` says which rules had no data to test."""

    untested: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | ({"untested": list(self.untested)} if self.untested else {})


def check(history: History, as_of: date, language: Language, *, everything: bool = False) -> Check:
    """Return the open findings, and with `everything` the acknowledged ones too."""
    found, book = gather(history, as_of)
    rows = _rows(history, found, as_of, language)
    standing = tuple(row for row in rows if row.acknowledged is None)
    gaps: Iterable[Problem] = () if standing else untested(book, history.live())
    notes = tuple(gap.message(language) for gap in gaps)
    return Check(as_of, history.known_at, rows if everything else standing, Finding, notes)


def findings(history: History, as_of: date, language: Language) -> tuple[Finding, ...]:
    """Return the open findings alone."""
    rows = _rows(history, gather(history, as_of)[0], as_of, language)
    return tuple(row for row in rows if row.acknowledged is None)


def _rows(
    history: History, found: list[Found], as_of: date, language: Language
) -> tuple[Finding, ...]:
    explanations = Explanations(history, as_of)
    rows = [_row(item, explanations.note_on(item), language) for item in found]
    return tuple(sorted(rows, key=lambda row: (row.date, row.code, row.participant or "")))


def _row(found: Found, note: str | None, language: Language) -> Finding:
    kind, event, problem = found
    amount = problem.details.get("amount")
    return Finding(
        found.day,
        kind,
        problem.code,
        event.name,
        found.participant,
        amount if isinstance(amount, Decimal) else None,
        problem.message(language),
        event.entry.override if kind == "breach" else None,
        problem.remedy(language),
        note,
    )
