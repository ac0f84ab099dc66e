"""Telling new entries from those that are already recorded."""

from dataclasses import dataclass, field
from datetime import date

from ledger.domain.entries.base import Entry
from ledger.domain.entries.company import Void
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event, event_name, identity
from ledger.domain.history import History
from ledger.intake.submission import Place, Submissions
from ledger.problems import Problem, problem
from ledger.recording.chains import last_of_chain, says_the_same
from ledger.recording.citing import citation


@dataclass(frozen=True)
class Repeat:
    """An entry that was skipped, and the event that it repeats."""

    event: str | None  # None if it repeats an entry in another file of the same batch
    withdrawn: bool
    file: str | None
    line: int | None


@dataclass
class Sorted:
    entries: list[Entry]  # as submitted, but for a correction that had to be aimed afresh
    fresh: dict[str, int] = field(default_factory=dict)  # their positions, by identity
    repeats: list[Repeat] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def sort_out(history: History, submitted: Submissions, *, typed: bool) -> Sorted:
    """Set the repeats aside.

    A file may be an old one, so whatever it repeats is skipped. What is `typed` is meant now, so
    it is skipped only if the ledger says the same today.
    """
    recorded, result = _candidates(history, submitted.bare), Sorted(submitted.bare.copy())
    seen: dict[str, int] = {}
    for index, content in enumerate(map(identity, submitted.bare)):
        earliest, event = seen.setdefault(content, index), recorded.get(content)
        if earliest == index and event is None:
            result.fresh[content] = index
            continue
        first, place = submitted[earliest].place, submitted[index].place
        if first.file == place.file and first != place:
            twin = {"other": first.line or first.entry, "at": citation(first)}
            result.problems.append(place.locate(problem("identical_entries", **twin)))
        elif event and typed:
            _typed_again(history, index, place, event, result)
        elif event:
            result.repeats.append(
                Repeat(event.name, event.id in history.withdrawn, place.file, place.line)
            )
        else:
            result.repeats.append(Repeat(None, False, place.file, place.line))
    return result


def _candidates(history: History, entries: list[Entry]) -> dict[str, Event]:
    """Return by identity the events that the entries may repeat."""
    events = list(history.events.values())
    if len(events) > len(entries):
        wanted, days = set(map(_bucket, entries)), {entry.date for entry in entries}
        events = [e for e in events if e.entry.date in days and _bucket(e.entry) in wanted]
    return {identity(event.entry): event for event in events}


def _typed_again(history: History, index: int, place: Place, event: Event, result: Sorted) -> None:
    entry, last = result.entries[index], last_of_chain(history, event)
    link = "event" if isinstance(entry, Void) else "corrects"
    named = getattr(entry, link)
    stands = last.id not in history.withdrawn and says_the_same(entry, last.entry)
    # The same words can give a decision another outcome, so correcting one is never idle.
    if named and named == last.entry.ref and (not stands or ENTRY_TYPES[entry.type].decide):
        # Its ref now means a later event. Naming that one by its id makes this a new entry.
        entry = result.entries[index] = entry.model_copy(update={link: last.name})
        result.fresh[identity(entry)] = index
    elif stands or isinstance(entry, Void):
        repeated = last if stands else event
        result.repeats.append(Repeat(repeated.name, not stands, place.file, place.line))
    else:
        found = problem(
            "repeats_withdrawn", event=event.name, by=event_name(history.withdrawn[event.id])
        )
        result.problems.append(place.locate(found))


def _bucket(entry: Entry) -> tuple[str, date, str | None]:
    return entry.type, entry.date, entry.owner
