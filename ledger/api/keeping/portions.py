"""Replaying everyone a few hundred people at a time.

One person's position depends on the company's stream and their own. So only one portion's events
need be in memory at once, and a second process can take some of the portions.
"""

from collections import deque
from collections.abc import Iterator
from datetime import date
from itertools import chain

from ledger.api.keeping.second_process import SecondProcess
from ledger.progress import reporting_to, tell
from ledger.store.chain import Batch
from ledger.store.codec import COMPANY_STREAM
from ledger.store.recorder import Row
from ledger.store.seals import Seals, seals_of
from ledger.store.store import Store
from projections.position_lines import Holdings, holdings_in

PORTION_ROWS = 3000
_TIMES_THE_COMPANYS = 10  # each portion replays the company's events again


def replay_in_portions(store: Store, batch: Batch, as_of: date) -> tuple[Holdings, Seals]:
    """Check every hash, and then return everyone's holdings and each stream's seal."""
    holdings: Holdings = {}
    seals: Seals = {}
    with SecondProcess(batch.last_id) as second:  # it starts up while the rows are read
        waiting = deque(_portions(store.rows_by_stream(batch)))
        total = sum(map(len, waiting))

        def work_through() -> None:
            while (rows := _next(waiting)) is not None:
                tell("replaying", total - len(rows) - sum(map(len, waiting.copy())), total)
                with reporting_to(None):
                    holdings.update(holdings_in(store.history_of(rows, batch), as_of))
                seals.update(seals_of(rows))

        second.take_from(waiting, as_of)
        work_through()
        second.hand_over(holdings, seals, waiting)
        work_through()  # whatever it took and could not finish
    tell("replaying", total, total)
    return holdings, seals


def _next(waiting: deque[list[Row]]) -> list[Row] | None:
    try:
        return waiting.popleft()
    except IndexError:  # asking first would race with the thread that feeds the second process
        return None


def _portions(streams: dict[str, list[Row]]) -> Iterator[list[Row]]:
    company = streams.pop(COMPANY_STREAM, [])
    size = max(PORTION_ROWS, _TIMES_THE_COMPANYS * len(company))
    people: list[list[Row]] = []
    count = 0
    for rows in streams.values():
        if count >= size:
            yield list(chain(company, *people))
            people, count = [], 0
        people.append(rows)
        count += len(rows)
    yield list(chain(company, *people))
