"""What the first page shows, from one replay."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from ledger.api.internal.plan_status import PlanStatus, plan_statuses
from ledger.domain.book import Book
from ledger.domain.history import History
from ledger.language import Language
from projections.findings import Finding
from projections.positions import QUANTITIES, Position, positions
from projections.reporting import Request
from projections.reports import report_named
from projections.view import book_of

_MOST_LISTED = 10


@dataclass(frozen=True)
class Overview:
    plans: list[PlanStatus]
    closed_through: date | None
    rounds: list[dict[str, Any]]  # a round's awards at one price, with their quantities summed
    coming: list[Any]  # the first rows of the report `calendar`
    coming_count: int
    findings: Sequence[Finding]  # the latest, newest first
    finding_count: int


@dataclass(frozen=True)
class _SharedBookRequest(Request):
    """For reports that need only the plain book, and so can share one."""

    shared: Book = field(kw_only=True)

    def book(self, **_: Any) -> Book:
        return self.shared


def overview_of(
    history: History, as_of: date, language: Language, findings: Sequence[Finding]
) -> Overview:
    request = _SharedBookRequest(history, as_of, language, shared=book_of(history, as_of))
    calendar = list(report_named("calendar").rows(request))
    events = [event for event in history.live() if event.entry.date <= as_of]
    return Overview(
        plan_statuses(request.book(), events),
        max((e.entry.date for e in history.live() if e.entry.type == "period_close"), default=None),
        _rounds(positions(request.book())),
        calendar[:_MOST_LISTED],
        len(calendar),
        findings[-_MOST_LISTED:][::-1],
        len(findings),
    )


def _rounds(awards: Iterable[Position]) -> list[dict[str, Any]]:
    """Sum awards by round and price, since an award's price can part from its pool's."""
    groups: dict[tuple[Any, ...], list[Position]] = defaultdict(list)
    for row in awards:
        groups[row.plan, row.part, row.round, row.price].append(row)
    return [
        dict(zip(("plan", "part", "round", "price"), key, strict=True))
        | {name: sum(getattr(row, name) for row in groups[key]) for name in QUANTITIES}
        for key in sorted(groups)
    ]
