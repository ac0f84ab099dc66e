"""What a comparison of holdings cannot show: a decision that stands, and the entries corrected."""

from typing import Any

from ledger.web.differences import Differences
from ledger.web.jobs.steps import facts_of
from ledger.web.request import PageRequest

_MOST_LISTED = 20


def behind_comparison(request: PageRequest, earlier: int, *, is_empty: bool) -> dict[str, Any]:
    """Return the differences that arose after a batch, and the corrections made since."""
    ledger, batch = request.site.ledger, request.times.known_at.batch
    if not 0 < earlier < batch:
        return {"standing": [], "corrections": []}
    asked = request.queries("plan", "part", "participant")

    def wanted(row: Any) -> bool:
        return all(value in (None, getattr(row, name)) for name, value in asked.items())

    def key(row: Any) -> tuple[object, ...]:
        return row.event, row.participant, row.round, row.should_pass

    standing = list(filter(wanted, Differences(request).rows))
    if standing:
        before = ledger.report("differences", as_of=request.times.as_of, known_at=earlier).rows
        known = set(map(key, before))
        standing = [row for row in standing if key(row) not in known]
    log = {row.id: row for row in ledger.log(known_at=batch).rows} if is_empty else {}
    pairs = [
        (log[row.withdraws], row)
        for row in log.values()
        if row.batch > earlier and row.withdraws
        if asked.get("participant") in (None, log[row.withdraws].participant)
    ]
    corrections = [facts_of(request, pair) for pair in pairs[-_MOST_LISTED:]]
    return {"standing": standing, "corrections": corrections}
