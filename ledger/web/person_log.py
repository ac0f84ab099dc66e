"""One person's events, with the company's events that moved their figures."""

from datetime import date

from ledger import LogEntry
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
    rows = {row.id: row for row in (*related, *own)}
    return sorted(rows.values(), key=lambda row: int(row.id.removeprefix("ev-")))
