"""Noting in a later round the day of the first, where its windows count from that.

One person's position reads no one else's grants, so the day has to be stored with their own.
"""

from collections.abc import Iterable
from datetime import date
from itertools import product

from ledger.domain.entries.awards import NewAward, OpeningBalance, Registration
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.events import Event
from ledger.domain.history import History
from ledger.domain.order import sort_key


def note_first_grants(history: History, new: Iterable[Event]) -> None:
    """Fill in `counted_from` on the new awards that may need it and do not state it."""
    awards = [e for e in new if isinstance(e.entry, NewAward) and e.entry.counted_from is None]
    days = _first_days(history.live()) if awards else {}
    for event in awards if days else ():
        entry = event.entry
        assert isinstance(entry, NewAward)
        day = days.get((entry.plan, entry.part))
        if day and (entry.reserve or day < entry.grant_date):
            event.entry = entry.model_copy(update={"counted_from": day})


def _first_days(events: list[Event]) -> dict[tuple[str, str], date]:
    """Return the day of the first grant or registration, for each part that counts from one."""
    terms = [event for event in events if event.entry.type in ("plan", "amendment")]
    starts = {
        (entry.plan, name): part.shared_start
        for event in sorted(terms, key=sort_key)
        if isinstance(entry := event.entry, Plan | Amendment)
        for name, part in entry.parts.items()
        if part.shared_start
    }
    found: dict[tuple[str, str], list[date]] = {}
    # Each way in which a registration can name an award outside the reserve.
    first_rounds: set[tuple[tuple[str, str], str | None, str | None]] = set()
    for entry in (event.entry for event in sorted(events if starts else (), key=sort_key)):
        if not isinstance(entry, NewAward | Registration):
            continue
        key, day = (entry.plan, entry.part), None
        if isinstance(entry, Registration):
            of_first = (key, entry.round, entry.participant) in first_rounds
            day = entry.date if of_first and starts.get(key) == "first_registration" else None
        elif not entry.reserve:
            first_rounds.update(product([key], (entry.round_name, None), (entry.participant, None)))
            if starts.get(key) == "first_grant":
                day = entry.grant_date
            elif key in starts and isinstance(entry, OpeningBalance):
                day = entry.registered_on
        if day:
            found.setdefault(key, []).append(day)
    return {key: min(days) for key, days in found.items()}
