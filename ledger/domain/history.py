"""The events known at one point, and which of them had been withdrawn by then."""

from dataclasses import dataclass, field
from datetime import datetime

from ledger.domain.events import Event
from ledger.domain.restatement import Restatement


@dataclass(frozen=True)
class KnownAt:
    """A point in recorded time. Batch 0 is before the ledger existed."""

    batch: int
    time: datetime | None
    head: str | None


@dataclass(slots=True)
class History:
    known_at: KnownAt
    complete: bool  # False when only some participants' streams were read
    events: dict[int, Event] = field(default_factory=dict)
    # From the id of a voided or corrected event to the id of the entry that withdrew it.
    withdrawn: dict[int, int] = field(default_factory=dict)
    # The participant's stream that holds each void, as its entry names no one.
    void_owners: dict[int, str] = field(default_factory=dict)
    # By the id of each event that moved a closed period's figures from outside it.
    restatements: dict[int, Restatement] = field(default_factory=dict)

    def live(self) -> list[Event]:
        """Return the events that have been neither voided nor corrected."""
        if not (withdrawn := self.withdrawn):
            return list(self.events.values())
        return [event for number, event in self.events.items() if number not in withdrawn]

    def owner(self, event: Event) -> str | None:
        """Return the participant whose stream holds an event, or None for the company's."""
        return event.entry.owner or self.void_owners.get(event.id)
