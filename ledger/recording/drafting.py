"""Placing new entries in a history: repeats are set aside, and corrections find their targets."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from ledger.domain.entries.company import Void
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event, event_id, event_name
from ledger.domain.history import History
from ledger.domain.order import batch_key
from ledger.domain.regulations import FORMAT_1, IN_FORCE
from ledger.intake.submission import Place, Submitted
from ledger.problems import Problem, Refused, problem, refusal
from ledger.recording.chains import earlier_in_chain, targets_of
from ledger.recording.citing import by_place, citation
from ledger.recording.first_grants import note_first_grants
from ledger.recording.repeats import Repeat, sort_out
from ledger.recording.restating import Restated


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
    inferred: int = 0  # how many of the new events the ledger added by itself

    def refusal_at(self, event: Event, found: Problem) -> Problem:
        """Give a new event's problem its place, and name by theirs any others that it cites."""
        return self.places[event.id].locate(by_place(found, event.entry, self.places))

    def refuse(self, event: Event, found: Problem) -> None:
        self.problems.append(self.refusal_at(event, found))
        self.unusable.add(event.id)

    def adopt(self, decided: dict[int, Event]) -> None:
        """Put the new decisions, as the fold worked them out, in place of the bare entries."""
        self.new = [decided.get(event.id, event) for event in self.new]
        self.after.events.update(decided)

    @property
    def newly_withdrawn(self) -> list[Event]:
        targets = self.after.withdrawn.keys() - self.before.withdrawn.keys()
        return [self.after.events[target] for target in sorted(targets)]


def draft(
    history: History, submitted: list[Submitted], first_id: int, *, typed: bool = False
) -> Draft:
    """Give each new entry its id and its target. `typed` is for one from a form or from flags."""
    after = History(
        history.known_at,
        history.complete,
        dict(history.events),
        dict(history.withdrawn),
        dict(history.void_owners),
        dict(history.restatements),
    )
    found = sort_out(history, submitted, typed=typed)
    result = Draft(history, after, repeats=found.repeats, problems=found.problems)
    ordered = sorted(found.fresh.items(), key=lambda pair: batch_key(pair[1].entry, pair[0]))
    for number, (_, item) in enumerate(ordered, first_id):
        event = Event(number, item.entry)
        if isinstance(item, Restated):
            event = replace(item.decided, id=number, entry=item.entry)
        after.events[number] = event
        if ENTRY_TYPES[item.entry.type].keeps_regulations:
            event.regulations = IN_FORCE
        result.new.append(event)
        result.places[number] = item.place
    _link(result)
    note_first_grants(after, result.new)
    return result


def _link(result: Draft) -> None:
    history = result.after
    refs: dict[str, list[Event]] = defaultdict(list)
    for event in history.events.values():
        if event.entry.ref is not None:
            refs[event.entry.ref].append(event)
    targets = targets_of(history)
    for event in result.new:
        try:
            if name := event.entry.event if isinstance(event.entry, Void) else event.entry.corrects:
                target = _target(result, event, name, refs.get(name, []), targets)
                targets[event.id] = target
                history.withdrawn[target.id] = event.id
                if event.regulations:  # mending a typo must not bring a plan under newer rules
                    event.regulations = _replaced(target, targets).regulations or FORMAT_1
                if isinstance(event.entry, Void) and (owner := target.entry.owner):
                    history.void_owners[event.id] = owner
        except Refused as refused:
            result.refuse(event, refused.problems[0])
    for event in result.new:
        if event in earlier_in_chain(event, targets):
            result.refuse(event, problem("corrects_in_a_circle", "corrects"))
    _refs_are_unique(result, refs, targets)


def _refs_are_unique(
    result: Draft, refs: dict[str, list[Event]], targets: dict[int, Event]
) -> None:
    """Refuse a ref that is taken. A correction may carry on any ref of its own chain."""
    history = result.after
    for ref, events in refs.items():
        holders: dict[str | None, Event] = {}
        for event in events:
            carried = event.id in result.places and any(
                earlier.entry.ref == ref for earlier in earlier_in_chain(event, targets)
            )
            if event.id in result.unusable or carried:
                continue
            holder = holders.setdefault(history.owner(event), event)
            if holder is not event and event.id in result.places:
                found = problem("ref_taken", "ref", ref=ref, other=holder.name)
                if place := result.places.get(holder.id):
                    twin = {"other": place.line or place.entry, "at": citation(place)}
                    found = problem("ref_twice", "ref", ref=ref, **twin)
                result.refuse(event, found)


def _replaced(target: Event, targets: dict[int, Event]) -> Event:
    """Return what a correction replaces. Correcting a void reinstates what the void withdrew."""
    return targets.get(target.id, target) if isinstance(target.entry, Void) else target


def _target(
    result: Draft, event: Event, name: str, holders: list[Event], targets: dict[int, Event]
) -> Event:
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
    other_type = _replaced(target, targets).entry.type
    families = {ENTRY_TYPES[kind].family or kind for kind in (entry.type, other_type)}
    if isinstance(target.entry, Void) and (isinstance(entry, Void) or len(families) > 1):
        raise refusal("void_is_final", field_name, event=name)
    if not isinstance(entry, Void) and len(families) > 1:
        raise refusal("corrects_other_type", field_name, event=name, type=other_type)
    return target
