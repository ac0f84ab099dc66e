"""A new ledger's first batch: the exchanges' closures.

They are copied into the ledger, so no later answer depends on the holiday library's version.
"""

from collections import Counter, defaultdict
from datetime import date

from ledger.domain.history import History, KnownAt
from ledger.intake.entries import submit_all
from ledger.intake.submission import Submission
from ledger.recording.batches import Clock, prepare, rows_for
from ledger.store.chain import Provenance
from ledger.store.recorder import Row
from ledger.store.store import Streams

_FIRST_YEAR = 2007  # before this, the exchanges' closures differ from the public holidays
_EXCHANGES_ONLY = (date(2024, 2, 9),)


def first_batch(actor: str, clock: Clock) -> list[Row]:
    from chinese_calendar.constants import holidays

    closures = defaultdict(list)
    for day in [*holidays, *_EXCHANGES_ONLY]:
        if day.year >= _FIRST_YEAR and day.weekday() < 5:
            closures[day.year].append(day)
    submission = Submission()
    submit_all(
        submission,
        (
            {"type": "calendar", "date": date(year, 1, 1), "year": year, "closed": days}
            for year, days in closures.items()
        ),
    )
    nothing = Streams(None, History(KnownAt(0, None, None), complete=True), Counter())
    batch, _ = prepare(nothing, submission)
    return rows_for(nothing, batch, Provenance(actor, "init"), clock)
