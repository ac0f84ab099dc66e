"""Whose positions can have moved since an earlier batch and date."""

from datetime import date

from ledger.domain.book import Book
from ledger.domain.entries.awards import Decision
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.history import History


def reaches_everyone(history: History, last_id: int, was_as_of: date, as_of: date) -> bool:
    """Say whether a company event that moves awards has begun or ceased to count."""

    def counts(event: Event, day: date) -> bool:
        return ENTRY_TYPES[event.entry.type].timeless or event.entry.date <= day

    for event in history.events.values():
        if event.entry.owner or not ENTRY_TYPES[event.entry.type].moves_awards:
            continue
        withdrawn_by = history.withdrawn.get(event.id)
        was_live = event.id <= last_id and (withdrawn_by or last_id + 1) > last_id
        if isinstance(event.entry, Decision):
            # Its outcomes lie in the streams of those it covers, but its withdrawal does not.
            if was_live and withdrawn_by:
                return True
        elif (was_live and counts(event, was_as_of)) != (not withdrawn_by and counts(event, as_of)):
            return True
    return False


def next_changes(history: History, book: Book) -> dict[str, date]:
    """Return each person's next event or expiry, so that a new day replays only those due."""
    coming = [(day, d.award.key.participant) for day, d in book.expiries if d.tranche.live.quantity]
    today = book.today
    for event in history.live():
        entry = event.entry
        if entry.date > today and entry.type != "void":
            people = [entry.owner] if entry.owner else list(event.outcomes or ())
            coming += [(entry.date, participant) for participant in people]
    return {participant: day for day, participant in sorted(coming, reverse=True)}
