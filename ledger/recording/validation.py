"""Trying a draft against everything before and after it, by replaying it."""

from collections.abc import Iterable, Iterator
from functools import cache, reduce
from operator import or_

from ledger.domain.book import Book
from ledger.domain.breaches import Breaches
from ledger.domain.declaration import Replayed
from ledger.domain.entries.awards import NewAward
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.fold import Watcher, replay
from ledger.domain.rules.closing import closed_period_breaches
from ledger.intake.submission import Gap, Place
from ledger.problems import Problem, Refused, problem
from ledger.recording.closures import closure_notices
from ledger.recording.drafting import Draft

Found = tuple[Event, Problem]

_SHARED_LIMITS = ("over_pool", "over_reserve", "over_person_cap")


class Onlooker(Watcher):
    """Watches a batch's validation, to spare a replay of its own, and is then left the book."""

    book: Book | None = None


class _Watched(Watcher):
    def __init__(self, breaches: Breaches, onlooker: Onlooker) -> None:
        self._breaches, self._onlooker = breaches, onlooker
        self.concerns = breaches.concerns | onlooker.concerns
        self.pauses_on = onlooker.pauses_on

    def before(self, book: Book, event: Event) -> None:
        self._breaches.before(book, event)
        self._onlooker.before(book, event)

    def after(self, book: Book, event: Event) -> None:
        self._breaches.after(book, event)
        self._onlooker.after(book, event)

    def paused(self, book: Book) -> None:
        self._onlooker.paused(book)


def validate(
    draft: Draft, problems: list[Problem], gaps: set[Gap], onlooker: Onlooker | None = None
) -> list[Problem]:
    """Work out the new decisions. Return the overridden breaches, or refuse with all else."""
    new, places, grants = draft.places.ids, draft.places, draft.new_of(NewAward)
    # A back-dated grant can use up what a later one, already recorded, relied on.
    earliest = min((event.entry.date for event in grants), default=None)
    later = {
        event.id
        for event in (draft.before.live() if earliest else ())
        if isinstance(event.entry, NewAward) and earliest and event.entry.date > earliest
    }
    breaches = Breaches(only={*new, *later} if later else new)
    breaches.concerns = reduce(or_, (ENTRY_TYPES[name].model for name in draft.types), NewAward)
    watcher = _Watched(breaches, onlooker) if onlooker else breaches
    live = draft.after.live()
    usable = [event for event in live if event.id not in draft.unusable] if draft.unusable else live
    revise = _decided if any(ENTRY_TYPES[name].decide for name in draft.types) else None
    book = replay(usable, complete=draft.after.complete, watcher=watcher, revise=revise)
    if onlooker:
        onlooker.book = book

    impossible = [pair for pair in book.impossible if pair[0].id in new]
    broken = [pair for pair in breaches.found if pair[0].id in new]
    broken += [pair for pair in closed_period_breaches(draft.after) if pair[0].id in new]
    knock_on = [pair for pair in book.impossible if pair[0].id not in new]
    crowded = [(e, p) for e, p in breaches.found if e.id in later and p.code in _SHARED_LIMITS]
    if knock_on or crowded:
        knock_on, crowded = _caused_by_batch(draft, knock_on, crowded, later)
    broken += [_blame(draft, grants, "later_grant_over_limit", *pair) for pair in crowded[:1]]

    failed = {event for event, _ in impossible} | {draft.after.events[n] for n in draft.unusable}
    by_person = _by_person(gaps | {Gap.of(event.entry.__dict__) for event in failed})
    refused = impossible + [pair for pair in broken if pair[0].entry.override is None]
    found = [
        draft.refusal_at(event, item)
        for event, item in refused
        if not _follows(event, item, by_person)
    ]
    found = problems + draft.problems + found
    if not found:
        # Only a batch that is sound in itself can fairly be blamed for what comes after it.
        refused += [_blame(draft, draft.new, "later_event_impossible", *pair) for pair in knock_on]
        found = [draft.refusal_at(event, item) for event, item in refused]
    if found:
        # Entries that the ledger restated have no places, so their problems can be identical.
        distinct = {repr(item): item for item in found}.values() if _restates(draft) else found
        raise Refused(
            sorted(distinct, key=lambda item: (item.file or "", item.line or item.entry or 0))
        )
    draft.notices += _notices(draft, Replayed(live, book))
    draft.notices += [
        places[event.id].locate(item) for event, item in breaches.soft if event.id in new
    ]
    return [places[event.id].locate(item) for event, item in broken]


def _decided(book: Book, event: Event) -> Event:
    """Work out a new decision in place: a copy of each would weigh on a large batch."""
    if event.outcomes is None and (decide := ENTRY_TYPES[event.entry.type].decide):
        try:
            decided = decide(book, event, event.entry)
        except Refused:  # the fold meets the same refusal, and lists it
            return event
        event.outcomes, event.evidence = decided.outcomes, decided.evidence
    return event


def _restates(draft: Draft) -> bool:
    return Place() in draft.places.values()


def _notices(draft: Draft, replayed: Replayed) -> Iterator[Problem]:
    for event, notice in closure_notices(draft.new, replayed.book.calendar.trading):
        yield draft.places[event.id].locate(notice)
    asked = {name for name in draft.types if ENTRY_TYPES[name].notices}
    for event in (event for event in draft.new if event.entry.type in asked):
        for ask in ENTRY_TYPES[event.entry.type].notices:
            if event.id not in draft.after.withdrawn:
                yield from map(draft.places[event.id].locate, ask(replayed, event, event.entry))


def _caused_by_batch(
    draft: Draft, knock_on: list[Found], crowded: list[Found], later: set[int]
) -> tuple[list[Found], list[Found]]:
    """Drop the problems that the ledger already had, which must not bar every further entry."""
    breaches = Breaches(only=later)
    book = replay(draft.before.live(), complete=draft.before.complete, watcher=breaches)
    known = {_gist(*pair) for pair in book.impossible + breaches.found}

    def fresh(findings: Iterable[Found]) -> list[Found]:
        return [pair for pair in findings if _gist(*pair) not in known]

    return fresh(knock_on), fresh(crowded)


def _gist(event: Event, found: Problem) -> tuple[int, str, object]:
    return event.id, found.code, found.details.get("participant")


def _blame(draft: Draft, suspects: list[Event], code: str, victim: Event, why: Problem) -> Found:
    """Report a recorded event's trouble at the new entry that most likely caused it."""
    participant = why.details.get("participant") or victim.entry.owner
    targets = {draft.after.withdrawn[target.id]: target for target in draft.newly_withdrawn}

    def likelihood(event: Event) -> tuple[bool, bool, bool, bool]:
        entry = targets.get(event.id, event).entry
        same_plan = entry.__dict__.get("plan") == victim.entry.__dict__.get("plan")
        earlier = min(entry.date, event.entry.date) <= victim.entry.date
        return earlier, entry.owner == participant, entry.owner is None, same_plan

    details = {"event": victim.name, "type": victim.entry.type, "date": victim.entry.date}
    ref = f" ({victim.entry.ref})" if victim.entry.ref else ""
    return max(suspects, key=likelihood), problem(code, **details, ref=ref, because=why)


@cache
def _preventing(code: str) -> set[str]:
    return {name for name, declared in ENTRY_TYPES.items() if code in declared.prevents}


def _by_person(gaps: set[Gap]) -> dict[str | None, list[Gap]]:
    """Index the gaps, or refusing many rows would compare each with all the others."""
    indexed: dict[str | None, list[Gap]] = {}
    for gap in gaps:
        indexed.setdefault(gap.participant, []).append(gap)
    return indexed


def _follows(event: Event, found: Problem, gaps: dict[str | None, list[Gap]]) -> bool:
    """Whether the problem may come only of another entry of the batch being unusable."""
    types = _preventing(found.code)
    own = Gap.of(event.entry.__dict__)
    participant = found.details.get("participant") or own.participant
    people = (None, str(participant)) if participant else gaps
    return bool(types) and any(
        (gap.type in types or gap.type is None)
        and (gap.plan is None or own.plan is None or gap.plan == own.plan)
        for person in people
        for gap in gaps.get(person, ())
        if gap != own
    )
