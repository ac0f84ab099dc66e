"""Placing new entries in a history: repeats are set aside, and corrections find their targets."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import islice
from types import UnionType

from ledger.domain.entries.awards import NewAward
from ledger.domain.entries.company import Void
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event, event_id, event_name
from ledger.domain.history import History
from ledger.domain.order import in_batch_order
from ledger.domain.regulations import FORMAT_1, IN_FORCE
from ledger.intake.submission import Place, Submissions
from ledger.problems import Problem, Refused, problem, refusal
from ledger.recording.chains import earlier_in_chain, targets_of
from ledger.recording.citing import by_place, citation
from ledger.recording.first_grants import note_first_grants
from ledger.recording.repeats import Repeat, sort_out
from ledger.recording.restating import Restated


class Places(Mapping[int, Place]):
    """Where each new event came from, by its id."""

    def __init__(self, submitted: Submissions, order: "array[int]", first_id: int) -> None:
        self._submitted, self._order = submitted, order
        self.ids = range(first_id, first_id + len(order))

    def __getitem__(self, number: int) -> Place:
        if not self.ids.start <= number < self.ids.stop:
            raise KeyError(number)
        return self._submitted[self._order[number - self.ids.start]].place

    def __iter__(self) -> Iterator[int]:
        return iter(self.ids)

    def __len__(self) -> int:
        return len(self.ids)


@dataclass
class Draft:
    """`after` is the history as it would be, were the batch recorded."""

    before: History
    after: History
    new: list[Event]
    places: Places
    types: set[str]  # of the new events; most work concerns only a few types
    repeats: list[Repeat] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    unusable: set[int] = field(default_factory=set)
    inferred: int = 0  # how many of the new events the ledger added by itself

    def new_of(self, model: type | UnionType) -> list[Event]:
        """Return the new events whose entries are of a model."""
        types = {name for name in self.types if issubclass(ENTRY_TYPES[name].model, model)}
        return [event for event in self.new if event.entry.type in types] if types else []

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

    @property
    def last_day(self) -> date | None:
        """The latest date of what it adds or withdraws. A void's own does not count."""
        latest = (event for event in reversed(self.new) if event.entry.type != "void")
        entries = [event.entry for event in (*islice(latest, 1), *self.newly_withdrawn)]
        return max((entry.date for entry in entries if entry.type != "void"), default=None)


def draft(history: History, submitted: Submissions, first_id: int, *, typed: bool = False) -> Draft:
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
    order = array("I", in_batch_order(found.entries, found.fresh))
    found.fresh.clear()  # the identities outweigh the events
    places = Places(submitted, order, first_id)
    new = list(map(Event, places.ids, map(found.entries.__getitem__, order)))
    stored = {n: item.decided for n, item in submitted.whole.items() if isinstance(item, Restated)}
    for at, index in enumerate(order) if stored else ():
        if index in stored:
            new[at] = replace(stored[index], id=new[at].id, entry=new[at].entry)
    types = set()
    for event in new:
        after.events[event.id] = event
        types.add(name := event.entry.type)
        if ENTRY_TYPES[name].keeps_regulations:
            event.regulations = IN_FORCE
    result = Draft(history, after, new, places, types, found.repeats, found.problems)
    _link(result)
    note_first_grants(after, result.new_of(NewAward))
    return result


def _link(result: Draft) -> None:
    history = result.after
    refs: dict[str, list[Event]] = defaultdict(list)
    for event in history.events.values():
        if event.entry.ref is not None:
            refs[event.entry.ref].append(event)
    targets = targets_of(history)
    linking = [e for e in result.new if e.entry.corrects or e.entry.type == "void"]
    for event in linking:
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
    for event in linking:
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
