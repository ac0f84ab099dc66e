"""Entries that change no award, and that the book only keeps for the reports to read."""

from collections.abc import Iterable
from datetime import date
from typing import Any, TypeVar, cast

from ledger.domain.book import Book
from ledger.domain.entries.base import Entry
from ledger.domain.events import Event

E = TypeVar("E", bound=Entry)


class _Memoranda(dict[tuple[type, str | None], list[Event]]):
    """By model and participant, in the order of the fold."""


def keep(book: Book, event: Event, entry: Entry) -> None:
    """Keep the event, or refuse it if it names a plan or a person that is not known."""
    if (plan := entry.__dict__.get("plan")) is not None:
        book.plan(plan)
    if entry.owner is not None:
        book.person(entry.owner)
    book.state(_Memoranda).setdefault((type(entry), entry.owner), []).append(event)


def kept_events(book: Book, model: type[Entry], participant: str | None = None) -> list[Event]:
    """Return the company's events of one type, or one person's, oldest first."""
    return book.state(_Memoranda).get((model, participant), [])


def kept(book: Book, model: type[E], participant: str | None = None) -> list[E]:
    """Return the entries of `kept_events`."""
    return [cast(E, event.entry) for event in kept_events(book, model, participant)]


def named_in(book: Book, *models: type[Entry]) -> set[str]:
    """Return the people for whom an entry of one of these types is kept."""
    return {name for model, name in book.state(_Memoranda) if name is not None and model in models}


def in_force(
    entries: Iterable[Entry], name: str, day: date, plan: str | None = None, part: str | None = None
) -> Any:
    """Return the last value given to a setting by `day`, for the part, plan or company."""
    values = {
        (entry.__dict__.get("plan"), entry.__dict__.get("part")): value
        for entry in entries
        if entry.date <= day and (value := getattr(entry, name)) is not None
    }
    return values.get((plan, part), values.get((plan, None), values.get((None, None))))
