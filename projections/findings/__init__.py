"""What `check` reports: breaches, disagreements with stored facts, and what is overdue."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from ledger.domain.history import History
from ledger.language import Language
from projections.findings.acknowledging import Explanations
from projections.findings.gathering import Found, Gathered, Kind, gather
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


Owned = tuple[str | None, Finding]  # with the participant whose own entries tell it, if any


@dataclass(frozen=True)
class Check(View[Finding]):
    """The findings. If none is open, `untested` says which rules had no data to test."""

    untested: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | ({"untested": list(self.untested)} if self.untested else {})


def findings(history: History, as_of: date, language: Language) -> list[Owned]:
    """Return the open findings alone."""
    return standing(gather(history, as_of), language)


def standing(gathered: Gathered, language: Language) -> list[Owned]:
    return [pair for pair in worded(gathered, language) if pair[1].acknowledged is None]


def worded(gathered: Gathered, language: Language) -> list[Owned]:
    """Return every finding, acknowledged or not, in the order of `check`."""
    note_on = Explanations(gathered.history, gathered.book.today).note_on
    return in_order([(item.owner, _row(item, note_on(item), language)) for item in gathered.found])


def in_order(rows: list[Owned]) -> list[Owned]:
    return sorted(rows, key=lambda pair: (pair[1].date, pair[1].code, pair[1].participant or ""))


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
