"""One person's events, with the company's events that moved their figures."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from ledger import LogEntry
from ledger.api.internal.values import read_date
from ledger.web.request import PageRequest


def events_of(request: PageRequest, participant: str) -> list[LogEntry]:
    """List them as recorded. A corrected or voided one is there with what withdrew it."""
    ledger, batch = request.site.ledger, request.times.known_at.batch
    own = ledger.log(participant, known_at=batch).rows
    company = {row.id: row for row in request.site.lookups.company_log(batch)}
    until: date = max([request.times.as_of, *(row.date for row in company.values())])

    def movers(known_at: int) -> set[str | None]:
        steps = ledger.explain(participant, as_of=until, known_at=known_at).rows
        return {step.event for step in steps}

    # What a withdrawn event moved shows only in the ledger as it was just before that.
    withdrawals = {row.batch for row in company.values() if row.withdraws}
    moved = movers(batch).union(*(movers(number - 1) for number in withdrawals))
    related = [
        row
        for row in company.values()
        if row.id in moved or row.withdraws in moved - {None} or row.withdrawn_by in moved - {None}
    ]
    return _as_recorded((*related, *own))


def with_company_events(
    request: PageRequest, own: Iterable[LogEntry], filters: dict[str, Any]
) -> tuple[LogEntry, ...]:
    """Add to a person's log the company's events that bear on them and pass the same filters."""
    since, until = (read_date(name, request.query(name)) for name in ("since", "as_of"))
    related = [
        row
        for row in events_of(request, filters["participant"])
        if row.participant is None and (since or date.min) <= row.date <= (until or date.max)
        if filters["type"] in (None, row.type) and filters["batch"] in (None, str(row.batch))
        if row.plan is None or filters["plan"] in (None, row.plan)
    ]
    return tuple(_as_recorded((*related, *own)))


def _as_recorded(rows: Iterable[LogEntry]) -> list[LogEntry]:
    unique = {row.id: row for row in rows}
    return sorted(unique.values(), key=lambda row: int(row.id.removeprefix("ev-")))
