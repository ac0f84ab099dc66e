"""Following an entry through its corrections, voids and reinstatements.

Each event is withdrawn at most once, so they form chains. Only the last of a chain stands.
"""

from collections.abc import Iterator, Mapping

from ledger.domain.entries.base import Entry
from ledger.domain.events import Event, identity
from ledger.domain.history import History


def last_of_chain(history: History, event: Event) -> Event:
    """Return the entry that stands in this event's place, or the void that ended it."""
    while (by := history.withdrawn.get(event.id)) in history.events:
        event = history.events[by]
    return event


def targets_of(history: History) -> dict[int, Event]:
    """Map the id of each correction and void to the event that it withdrew."""
    return {by: history.events[target] for target, by in history.withdrawn.items()}


def earlier_in_chain(event: Event, targets: Mapping[int, Event]) -> Iterator[Event]:
    """Yield what an event withdrew, what that one withdrew, and so on, round a circle once."""
    earlier = targets.get(event.id)
    while earlier is not None:
        yield earlier
        earlier = None if earlier is event else targets.get(earlier.id)


def says_the_same(first: Entry, second: Entry) -> bool:
    """Tell whether two entries state the same facts, whatever their refs and targets."""
    unlinked = {"ref": None, "corrects": None}
    return identity(first.model_copy(update=unlinked)) == identity(
        second.model_copy(update=unlinked)
    )
