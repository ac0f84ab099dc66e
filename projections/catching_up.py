"""Bringing an answer about everyone up to date, when only a few people's entries are new.

Those people are replayed before and after their entries, together with a few stand-ins for the
rest. A sum over everyone moves by as much as it does among these few. If anything else that is
shared moves, the answer cannot be caught up, and everyone is replayed.
"""

from collections.abc import Iterable
from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import date
from itertools import islice
from typing import Any, TypeVar

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.history import History

T = TypeVar("T")
Moment = tuple[date, int]  # a day, and a place in it


class CannotCatchUp(Exception):
    """Only a replay of everyone can give the answer."""


@dataclass(frozen=True)
class Footing:
    """What catching up must know of the people whom it does not read."""

    # With these, a book of few people has every round, and its plans are live when the real are.
    stand_ins: tuple[str, ...]
    # The last event that is judged against many people's awards, as a grant is against its pool.
    last_shared: Moment


def footing_of(history: History, book: Book) -> Footing:
    groups: dict[tuple[object, ...], list[Award]] = {}
    for pool, awards in book.awards.items():
        for award in awards:
            key = pool, award.key.round, award.schedule_name, award.registered_on
            groups.setdefault(key, []).append(award)
    chosen: set[str] = set()
    for awards in groups.values():
        holding = islice((award for award in awards if award.outstanding), 2)
        chosen.update(award.key.participant for award in (awards[0], *holding))
    return Footing(tuple(sorted(chosen)), last_shared(history.live(), book.today))


def last_shared(events: Iterable[Event], as_of: date) -> Moment:
    always = {name for name, declared in ENTRY_TYPES.items() if declared.reads_everyone}
    judged = {name for name, declared in ENTRY_TYPES.items() if declared.is_judged}
    shared = (
        _moment(event)
        for event in events
        if (kind := event.entry.type) in always or (kind in judged and event.entry.owner is None)
        if event.entry.date <= as_of
    )
    return max(shared, default=(date.min, 0))


def check_only_their_own(before: History, after: History, shared: Moment) -> None:
    """Raise unless all that differs is single people's entries, after the last shared event."""
    were, are = set(before.events) - set(before.withdrawn), set(after.events) - set(after.withdrawn)
    for event in (after.events[number] for number in were ^ are):
        if after.owner(event) is None or ENTRY_TYPES[event.entry.type].reads_everyone:
            raise CannotCatchUp
        if event.entry.type != "void" and _moment(event) <= shared:
            raise CannotCatchUp


def check_same_rounds_held(before: Book, after: Book) -> None:
    """Raise if a round has run out or come back, since a plan's life depends on that."""
    were, are = (
        {a.key[1:] for awards in book.awards.values() for a in awards if a.outstanding}
        for book in (before, after)
    )
    if were != are:
        raise CannotCatchUp


def moved(whole: T, before: T, after: T) -> T:
    """Move each count in `whole` as it moved from `before` to `after`. Nothing else may differ."""
    result: T = _moved(whole, before, after)
    return result


def _moved(whole: Any, before: Any, after: Any) -> Any:
    if before == after:
        return whole
    if type(whole) is type(before) is type(after) is int:
        return whole - before + after
    if isinstance(whole, dict):
        keys = whole | before | after
        return {k: _moved(whole.get(k, 0), before.get(k, 0), after.get(k, 0)) for k in keys}
    if isinstance(whole, list) and len(whole) == len(before) == len(after):
        return list(map(_moved, whole, before, after))
    if is_dataclass(whole) and not isinstance(whole, type):
        parts = {
            item.name: _moved(*(getattr(one, item.name) for one in (whole, before, after)))
            for item in fields(whole)
        }
        return replace(whole, **parts)
    raise CannotCatchUp


def _moment(event: Event) -> Moment:
    return event.entry.date, ENTRY_TYPES[event.entry.type].place
