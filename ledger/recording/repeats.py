"""Telling new entries from those that are already recorded."""

from dataclasses import dataclass, field, replace
from datetime import date

from ledger.domain.entries.base import Entry
from ledger.domain.entries.company import Void
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event, event_name, identity
from ledger.domain.history import History
from ledger.intake.submission import Submitted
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
    fresh: dict[str, Submitted] = field(default_factory=dict)  # by identity
    repeats: list[Repeat] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def sort_out(history: History, submitted: list[Submitted], *, typed: bool) -> Sorted:
    """Set the repeats aside.

    A file may be an old one, so whatever it repeats is skipped. What is `typed` is meant now, so
    it is skipped only if the ledger says the same today.
    """
    wanted = {_bucket(item.entry) for item in submitted}
    recorded = {
        identity(event.entry): event
        for event in history.events.values()
        if _bucket(event.entry) in wanted
    }
    result = Sorted()
    seen: dict[str, Submitted] = {}
    for item in submitted:
        content, place = identity(item.entry), item.place
        first = seen.setdefault(content, item)
        if first is not item and first.place.file == place.file and first.place != place:
            twin = {"other": first.place.line or first.place.entry, "at": citation(first.place)}
            result.problems.append(place.locate(problem("identical_entries", **twin)))
        elif (event := recorded.get(content)) and typed:
            _typed_again(history, item, event, result)
        elif event:
            result.repeats.append(
                Repeat(event.name, event.id in history.withdrawn, place.file, place.line)
            )
        elif first is not item:
            result.repeats.append(Repeat(None, False, place.file, place.line))
        else:
            result.fresh[content] = item
    return result


def _typed_again(history: History, item: Submitted, event: Event, result: Sorted) -> None:
    entry, last = item.entry, last_of_chain(history, event)
    link = "event" if isinstance(entry, Void) else "corrects"
    named = getattr(entry, link)
    stands = last.id not in history.withdrawn and says_the_same(entry, last.entry)
    # The same words can give a decision another outcome, so correcting one is never idle.
    if named and named == last.entry.ref and (not stands or ENTRY_TYPES[entry.type].decide):
        # Its ref now means a later event. Naming that one by its id makes this a new entry.
        entry = entry.model_copy(update={link: last.name})
        result.fresh[identity(entry)] = replace(item, entry=entry)
    elif stands or isinstance(entry, Void):
        repeated = last if stands else event
        result.repeats.append(Repeat(repeated.name, not stands, item.place.file, item.place.line))
    else:
        found = problem(
            "repeats_withdrawn", event=event.name, by=event_name(history.withdrawn[event.id])
        )
        result.problems.append(item.place.locate(found))


def _bucket(entry: Entry) -> tuple[str, date, str | None]:
    return entry.type, entry.date, entry.owner
