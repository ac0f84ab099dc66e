"""Everyone's position as lines of JSON, person by person, so that one person's can be replaced."""

import json
from contextlib import suppress
from datetime import date
from itertools import islice

from ledger.api.keeping.keeper import Keeper, Recalled
from ledger.api.keeping.portions import replay_in_portions
from ledger.store.chain import Batch
from ledger.store.seals import Seals
from projections.affected import reaches_everyone
from projections.catching_up import CannotCatchUp
from projections.position_lines import Holdings, holdings_in

_PREFIX = "position-"


def position_lines(keeper: Keeper, batch: Batch, as_of: date) -> list[bytes]:
    """Return a line for each award, in the order of the view."""
    holdings = _holdings(keeper, batch, as_of)
    return [line for name in sorted(holdings) for line in holdings[name][1]]


def _holdings(keeper: Keeper, batch: Batch, as_of: date) -> Holdings:
    keeps, wanted = keeper.keeps(batch), f"{_PREFIX}{as_of}"
    names = keeper.names() if keeps else []
    # What is kept for an earlier day will do, once those with something due are replayed.
    name = max((name for name in names if _PREFIX < name <= wanted), default=None)
    found: tuple[Holdings, Seals] | None = None
    if name and (kept := keeper.recall(name, batch)):
        if kept.is_current and name == wanted:
            return _read(kept.content)
        with suppress(CannotCatchUp):
            was_as_of = date.fromisoformat(name.removeprefix(_PREFIX))
            found = _caught_up(kept, was_as_of, as_of), kept.seals
    holdings, seals = found or replay_in_portions(keeper.store, batch, as_of)
    if keeps:
        keeper.save(wanted, batch, _written(holdings), seals)
    return holdings


def _caught_up(kept: Recalled, was_as_of: date, as_of: date) -> Holdings:
    holdings, day = _read(kept.content), as_of.isoformat()
    due = {name for name, (change, _) in holdings.items() if change and change <= day}
    if len(stale := due | kept.people) > max(100, len(holdings) // 4):
        raise CannotCatchUp  # picking out so many streams is no quicker than reading them all
    _, history = kept.histories(due)
    if reaches_everyone(history, kept.since.last_id, was_as_of, as_of):
        raise CannotCatchUp
    for name in stale:
        holdings.pop(name, None)
    return holdings | holdings_in(history, as_of)


def _written(holdings: Holdings) -> bytes:
    index = [(name, change, len(lines)) for name, (change, lines) in holdings.items()]
    rows = (line for _, lines in holdings.values() for line in lines)
    return b"\n".join([json.dumps(index).encode(), *rows])


def _read(content: bytes) -> Holdings:
    lines = iter(content.split(b"\n"))
    index = json.loads(next(lines))
    return {name: (change, list(islice(lines, count))) for name, change, count in index}
