"""The order in which events take effect."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from ledger.domain.entries.base import Entry
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event

PLACE = {name: declared.place for name, declared in ENTRY_TYPES.items()}


def sort_key(event: Event) -> tuple[date, int, int]:
    """Order events by date, place in the day and id. A batch's ids follow `in_batch_order`."""
    entry = event.entry
    return entry.date, PLACE[entry.type], event.id


def in_batch_order(entries: Sequence[Entry], positions: Mapping[str, int]) -> Iterator[int]:
    """Order a batch by content, never by typing. `positions` has the entries by their identity.

    An entry for one person, or for a stated quantity, goes before one that takes the rest.
    """
    alike: dict[tuple[date, int, bool, bool], list[str]] = defaultdict(list)
    for identity, position in positions.items():
        said = entries[position].__dict__
        of_all, unstated = said.get("participant") is None, said.get("quantity") is None
        alike[said["date"], PLACE[said["type"]], of_all, unstated].append(identity)
    for key in sorted(alike):
        yield from map(positions.__getitem__, sorted(alike[key]))
