"""What has lapsed, of any instrument: awaiting a resolution, resolved, or done."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from ledger.domain import parsing
from ledger.domain.book import Book
from ledger.domain.entries.awards import Completion
from ledger.domain.order import sort_key
from ledger.domain.steps.lapsed import lots_of
from projections.options import one_of
from projections.positions import awards_in
from projections.presentation import Presentation
from projections.reporting import Report, Request
from projections.view import maker

Status = Literal["unresolved", "resolved", "completed"]


@dataclass(frozen=True, slots=True)
class LapsedLot:
    """`quantity` is as adjusted by the as-of date, or by the day on which it was `completed`."""

    participant: str
    name: str | None
    plan: str
    part: str
    round: str
    tranche: int | None
    status: Status
    cause: str | None
    quantity: int
    resolved: datetime.date | None
    completed: datetime.date | None = None
    event: str | None = None

    presentation = Presentation(("quantity",), apart="status")


def _rows(request: Request) -> list[LapsedLot]:
    book, status = request.book(), request.given.get("status")
    rows = [*_pending(request, book), *_done(request, book)]
    order = get_args(Status)
    rows.sort(key=lambda row: order.index(row.status))
    return [row for row in rows if status in (None, row.status)]


def _pending(request: Request, book: Book) -> Iterator[LapsedLot]:
    new_row = maker(LapsedLot)
    for award in awards_in(book, request.plan, request.part):
        key = award.key._asdict()
        for held in lots_of(award):
            yield new_row(
                **key,
                name=book.people[award.key.participant].name,
                tranche=held.tranche.number,
                status="resolved" if held.resolved else "unresolved",
                cause=held.lot.cause,
                quantity=held.quantity,
                resolved=held.resolved,
            )


def _done(request: Request, book: Book) -> Iterator[LapsedLot]:
    since = request.since()
    completions = (e for e in request.history.live() if isinstance(e.entry, Completion))
    for event in sorted(completions, key=sort_key):
        entry = event.entry
        if not isinstance(entry, Completion) or not request.wants(entry.plan, entry.part):
            continue
        in_period = since <= entry.date <= request.as_of
        for participant, outcome in sorted((event.outcomes or {}).items()) if in_period else ():
            person = book.people.get(participant)
            for paid in outcome.payments:
                yield LapsedLot(
                    *(participant, person.name if person else None, entry.plan, entry.part),
                    round=paid.round,
                    tranche=paid.tranche,
                    status="completed",
                    cause=paid.cause,
                    quantity=paid.quantity,
                    resolved=paid.resolved or entry.resolved,
                    completed=entry.date,
                    event=event.name,
                )


REPORT = Report(
    LapsedLot,
    _rows,
    ("plan", "part", "participant"),
    {"status": one_of(*get_args(Status)), "since": parsing.day},
)
