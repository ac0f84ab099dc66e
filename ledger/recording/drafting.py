"""Placing new entries in a history: repeats are set aside, and corrections find their targets."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

from ledger.domain.entries.base import Entry
from ledger.domain.entries.company import Void
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event, event_id, event_name, identity
from ledger.domain.history import History
from ledger.domain.order import batch_key
from ledger.domain.regulations import FORMAT_1, IN_FORCE
from ledger.intake.submission import Place, Submitted
from ledger.problems import Problem, Refused, problem, refusal
from ledger.recording.first_grants import note_first_grants


@dataclass(frozen=True)
class Repeat:
    """An entry that was skipped, and the event that it repeats."""

    event: str | None  # None if it repeats an entry in another file of the same batch
    withdrawn: bool
    file: str | None
    line: int | None


@dataclass
class Draft:
    """`after` is the history as it would be, were the batch recorded."""

    before: History
    after: History
    new: list[Event] = field(default_factory=list)
    places: dict[int, Place] = field(default_factory=dict)
    repeats: list[Repeat] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    unusable: set[int] = field(default_factory=set)

    def refuse(self, event: Event, found: Problem) -> None:
        self.problems.append(self.places[event.id].locate(found))
        self.unusable.add(event.id)

    def adopt(self, decided: dict[int, Event]) -> None:
        """Put the new decisions, as the fold worked them out, in place of the bare entries."""
        self.new = [decided.get(event.id, event) for event in self.new]
        self.after.events.update(decided)

    @property
    def newly_withdrawn(self) -> list[Event]:
        targets = self.after.withdrawn.keys() - self.before.withdrawn.keys()
        return [self.after.events[target] for target in sorted(targets)]


def draft(history: History, submitted: list[Submitted], first_id: int) -> Draft:
    after = History(
        history.known_at,
        history.complete,
        dict(history.events),
        dict(history.withdrawn),
        dict(history.void_owners),
    )
    result = Draft(history, after)
    fresh = _without_repeats(result, submitted)
    ordered = sorted(fresh.items(), key=lambda pair: batch_key(pair[1].entry, pair[0]))
    for number, (_, item) in enumerate(ordered, first_id):
        event = after.events[number] = Event(number, item.entry)
        if ENTRY_TYPES[item.entry.type].keeps_regulations:
            event.regulations = IN_FORCE
        result.new.append(event)
        result.places[number] = item.place
    _link(result)
    note_first_grants(after, result.new)
    return result


def _without_repeats(result: Draft, submitted: list[Submitted]) -> dict[str, Submitted]:
    history = result.before
    wanted = {_bucket(item.entry) for item in submitted}
    recorded = {
        identity(event.entry): event
        for event in history.events.values()
        if _bucket(event.entry) in wanted
    }
    seen: dict[str, Submitted] = {}
    for item in submitted:
        content, place = identity(item.entry), item.place
        first = seen.setdefault(content, item)
        if first is not item and first.place.file == place.file and first.place != place:
            twin = first.place.line or first.place.entry
            result.problems.append(place.locate(problem("identical_entries", other=twin)))
        elif event := recorded.get(content):
            result.repeats.append(
                Repeat(event.name, event.id in history.withdrawn, place.file, place.line)
            )
        elif first is not item:
            result.repeats.append(Repeat(None, False, place.file, place.line))
    return {content: item for content, item in seen.items() if content not in recorded}


def _bucket(entry: Entry) -> tuple[str, date, str | None]:
    return entry.type, entry.date, entry.owner


def _link(result: Draft) -> None:
    history = result.after
    refs: dict[str, list[Event]] = defaultdict(list)
    for event in history.events.values():
        if event.entry.ref is not None:
            refs[event.entry.ref].append(event)
    targets: dict[int, Event] = {}
    for event in result.new:
        try:
            if name := event.entry.event if isinstance(event.entry, Void) else event.entry.corrects:
                targets[event.id] = target = _target(result, event, name, refs.get(name, []))
                history.withdrawn[target.id] = event.id
                if event.regulations:  # mending a typo must not bring a plan under newer rules
                    event.regulations = target.regulations or FORMAT_1
                if isinstance(event.entry, Void) and (owner := target.entry.owner):
                    history.void_owners[event.id] = owner
        except Refused as refused:
            result.refuse(event, refused.problems[0])
    for event in result.new:
        if event.id in targets and _leads_back(event, targets):
            result.refuse(event, problem("corrects_in_a_circle", "corrects"))
    _refs_are_unique(result, refs, targets)


def _leads_back(event: Event, targets: dict[int, Event]) -> bool:
    # Each event is withdrawn at most once, so a chain either ends or returns to its start.
    target = targets.get(event.id)
    while target is not None and target is not event:
        target = targets.get(target.id)
    return target is event


def _refs_are_unique(
    result: Draft, refs: dict[str, list[Event]], targets: dict[int, Event]
) -> None:
    """A correction may carry on the ref of the event that it replaces. Nothing else shares one."""
    history = result.after
    for ref, events in refs.items():
        holders: dict[str | None, Event] = {}
        for event in events:
            target = targets.get(event.id)
            if event.id in result.unusable or (target and target.entry.ref == ref):
                continue
            holder = holders.setdefault(history.owner(event), event)
            if holder is not event and event.id in result.places:
                place = result.places.get(holder.id)
                code = "ref_twice" if place else "ref_taken"
                other = (place.line or place.entry) if place else holder.name
                result.refuse(event, problem(code, "ref", ref=ref, other=other))


def _target(result: Draft, event: Event, name: str, holders: list[Event]) -> Event:
    history, entry = result.after, event.entry
    field_name = "event" if isinstance(entry, Void) else "corrects"
    number = event_id(name) if holders or not name.isdigit() else event_id(f"ev-{name}")
    if number is not None:
        # The ids of this batch's own entries are not yet anyone's to name.
        found = [result.before.events[number]] if number in result.before.events else []
    else:
        found = [other for other in holders if other is not event]
        if not isinstance(entry, Void):
            found = [other for other in found if history.owner(other) == entry.owner] or found
    if not found:
        raise refusal("unknown_event", field_name, event=name)
    if len({history.owner(other) for other in found}) > 1:
        raise refusal(
            "ambiguous_ref", field_name, ref=name, events=[other.name for other in found[:10]]
        )
    standing = [other for other in found if other.id not in history.withdrawn]
    if not standing:
        raise refusal(
            "already_withdrawn",
            field_name,
            event=name,
            by=event_name(history.withdrawn[found[-1].id]),
        )
    target = standing[0]
    if isinstance(target.entry, Void):
        raise refusal("void_is_final", field_name, event=name)
    families = {ENTRY_TYPES[kind].family or kind for kind in (entry.type, target.entry.type)}
    if not isinstance(entry, Void) and len(families) > 1:
        raise refusal("corrects_other_type", field_name, event=name, type=target.entry.type)
    return target
