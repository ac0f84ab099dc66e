"""Finding the stored decisions that rest on what a batch changes, and working them out again.

It asks each type's own `decide`, so it holds for any decision. A person's outcome is replaced only
if this batch changes what it would come to: a difference that was there before is left alone.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from ledger.domain.book import Book
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.fold import replay
from ledger.domain.history import History
from ledger.problems import Problem, Refused, problem

_MOST_NAMED = 10


@dataclass
class Rework:
    """The decisions concerned, each by the event that is stored."""

    redone: dict[Event, Event] = field(default_factory=dict)
    emptied: list[Event] = field(default_factory=list)  # nothing is left for them to do
    stuck: dict[Event, Problem] = field(default_factory=dict)  # they cannot be worked out now

    @property
    def outdated(self) -> tuple[str, ...]:
        return tuple(e.name for e in sorted([*self.redone, *self.emptied], key=lambda e: e.id))

    def notices(self) -> Iterator[Problem]:
        """Say what was reworked or voided, a line for each type, and what could not be."""
        for code, events in (("reworked", self.redone), ("reworked_to_nothing", self.emptied)):
            names = defaultdict(list)
            for event in events:
                names[event.entry.type].append(event.name)
            for kind, listed in names.items():
                shown = listed[:_MOST_NAMED] + ["…"] * (len(listed) > _MOST_NAMED)
                yield problem(code, type=kind, count=len(listed), events=shown)
        for event, why in self.stuck.items():
            yield problem("not_reworked", event=event.name, type=event.entry.type, because=why)


def rework_of(before: History, after: History) -> Rework:
    """Work out again each decision of `before` that `after` would decide otherwise."""
    since, result = _first_day_changed(before, after), Rework()
    later = {
        event.id
        for event in after.live()
        if event.id in before.events and event.outcomes is not None and event.entry.date >= since
    }
    if not later:
        return result
    formerly: dict[int, Event | Problem] = {}

    def note(book: Book, event: Event) -> Event:
        if event.id in later:
            formerly[event.id] = _afresh(book, event)
        return event

    def redo(book: Book, event: Event) -> Event | None:
        if event.id not in later:
            return event
        was, now = formerly[event.id], _afresh(book, event)
        if isinstance(now, Problem):
            if isinstance(was, Event):
                result.stuck[event] = now
            return event
        merged = _merged(event, was if isinstance(was, Event) else event, now)
        if merged is event:
            return event
        if not merged.outcomes and not merged.evidence:
            result.emptied.append(event)
            return None
        result.redone[event] = merged
        return merged

    replay(before.live(), complete=before.complete, revise=note)
    replay(after.live(), complete=after.complete, revise=redo)
    return result


def _first_day_changed(before: History, after: History) -> date:
    added = after.events.keys() - before.events.keys()
    withdrawn = after.withdrawn.keys() - before.withdrawn.keys()
    entries = (after.events[number].entry for number in added | withdrawn)
    days = (date.min if ENTRY_TYPES[entry.type].timeless else entry.date for entry in entries)
    return min(days, default=date.max)


def _afresh(book: Book, event: Event) -> Event | Problem:
    decide = ENTRY_TYPES[event.entry.type].decide
    assert decide
    try:
        return decide(book, event, event.entry)
    except Refused as refused:
        why = refused.problems[0]
        # A decision that finds nothing to act on says so with a code of this form.
        return Event(event.id, event.entry, {}) if why.code.startswith("nothing_") else why


def _merged(stored: Event, was: Event, now: Event) -> Event:
    """Return `stored` with what moved from `was` to `now`, or itself if that changes nothing."""
    outcomes, old, new = dict(stored.outcomes or {}), was.outcomes or {}, now.outcomes or {}
    for name in sorted(old.keys() | new.keys()):
        if name not in new:
            outcomes.pop(name, None)
        elif old.get(name) != new[name]:
            outcomes[name] = new[name]
    moved = _evidence(now) not in (_evidence(was), _evidence(stored))
    if outcomes == stored.outcomes and not moved:
        return stored
    return replace(now, outcomes=outcomes, evidence=now.evidence if moved else stored.evidence)


def _evidence(event: Event) -> object:
    return event.evidence and event.evidence.model_dump()
