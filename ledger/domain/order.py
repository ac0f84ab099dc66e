"""The order in which events take effect."""

from datetime import date

from ledger.domain.entries.base import Entry
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event

PLACE = {name: declared.place for name, declared in ENTRY_TYPES.items()}


def sort_key(event: Event) -> tuple[date, int, int]:
    """Order events by date, place in the day and id. Ids within a batch follow `batch_key`."""
    entry = event.entry
    return entry.date, PLACE[entry.type], event.id


def batch_key(entry: Entry, identity: str) -> tuple[date, int, bool, bool, str]:
    """Order a batch by content, never by typing.

    An entry for one person, or for a stated quantity, goes before one that takes the rest.
    """
    unstated = getattr(entry, "quantity", None) is None
    return entry.date, PLACE[entry.type], entry.owner is None, unstated, identity
