"""What the first page shows, in a form that can be kept and caught up."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date
from typing import Any

from ledger.api.internal.plan_status import PlanStatus, plan_statuses
from ledger.domain.book import Book
from projections.catching_up import CannotCatchUp, Footing, footing_of, moved
from projections.findings import Finding
from projections.findings.gathering import Gathered
from projections.positions import QUANTITIES, Position, positions
from projections.reporting import Request
from projections.reports.calendar import REPORT, Upcoming

_MOST_LISTED = 10
_ROUND = ("plan", "part", "round", "price")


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
class Totals:
    """The overview without the findings, and with nothing cut short."""

    plans: list[PlanStatus]
    closed_through: date | None
    rounds: dict[tuple[Any, ...], list[int]]  # the number of awards, and then their quantities
    coming: list[Upcoming]
    footing: Footing

    def overview(self, findings: Sequence[Finding]) -> Overview:
        rounds = [
            dict(zip((*_ROUND, *QUANTITIES), (*key, *self.rounds[key][1:]), strict=True))
            for key in sorted(self.rounds)
        ]
        coming = sorted(self.coming, key=_in_full)[:_MOST_LISTED]
        latest = findings[-_MOST_LISTED:][::-1]
        return Overview(
            self.plans, self.closed_through, rounds, coming, len(self.coming), latest, len(findings)
        )

    def caught_up(self, before: Gathered, after: Gathered, people: set[str]) -> "Totals":
        were, are = totals_of(before), totals_of(after)
        if were.rounds.keys() != are.rounds.keys():
            raise CannotCatchUp
        return replace(
            self,
            plans=moved(self.plans, were.plans, are.plans),
            rounds=moved(self.rounds, were.rounds, are.rounds),
            coming=_moved_calendar(self.coming, were.coming, are.coming, people),
        )


@dataclass(frozen=True)
class _SharedBookRequest(Request):
    """For reports that need only the plain book, and so can share one."""

    shared: Book = field(kw_only=True)

    def book(self, **_: Any) -> Book:
        return self.shared


def totals_of(gathered: Gathered) -> Totals:
    _, book, history = gathered
    live = history.live()
    return Totals(
        plan_statuses(book, [event for event in live if event.entry.date <= book.today]),
        max((e.entry.date for e in live if e.entry.type == "period_close"), default=None),
        _rounds(positions(book)),
        list(REPORT.rows(_SharedBookRequest(history, book.today, "en", shared=book))),
        footing_of(history, book),
    )


def _rounds(awards: Iterable[Position]) -> dict[tuple[Any, ...], list[int]]:
    """Sum awards by round and price, since an award's price can part from its pool's."""
    groups: dict[tuple[Any, ...], list[Position]] = defaultdict(list)
    for row in awards:
        groups[row.plan, row.part, row.round, row.price].append(row)
    return {
        key: [len(rows), *(sum(getattr(row, name) for row in rows) for name in QUANTITIES)]
        for key, rows in groups.items()
    }


def _in_full(row: Upcoming) -> list[tuple[bool, Any]]:
    """Order rows by all that they say, so that the order does not depend on who was replayed."""
    names = dict.fromkeys(("date", "kind", "plan", "part", *(item.name for item in fields(row))))
    return [(getattr(row, name) is not None, getattr(row, name)) for name in names]


def _moved_calendar(
    whole: list[Upcoming], before: list[Upcoming], after: list[Upcoming], people: set[str]
) -> list[Upcoming]:
    """Replace these people's own rows, and move the rows that count holders."""

    def is_theirs(row: Upcoming) -> bool:
        return row.holders is None and row.participant in people

    def others(rows: list[Upcoming]) -> list[Upcoming]:
        return [row for row in rows if row.holders is None and not is_theirs(row)]

    def counted(rows: list[Upcoming]) -> dict[Upcoming, Upcoming]:
        return {replace(r, participant=None, holders=0, quantity=0): r for r in rows if r.holders}

    if others(before) != others(after):
        raise CannotCatchUp
    sums, were, are = counted(whole), counted(before), counted(after)
    for none in were | are:
        row, was, now = (rows.get(none, none) for rows in (sums, were, are))
        holders = (row.holders or 0) - (was.holders or 0) + (now.holders or 0)
        quantity = (row.quantity or 0) - (was.quantity or 0) + (now.quantity or 0)
        if was == now:
            continue
        if holders == 1 and not now.holders:
            raise CannotCatchUp  # the one who is left was not read, and may have to be named
        named = now.participant if holders == 1 else None
        sums[none] = replace(none, participant=named, holders=holders, quantity=quantity or None)
    return [*others(whole), *filter(is_theirs, after), *(r for r in sums.values() if r.holders)]
