"""Asking each event's declared rules as the fold passes it."""

from collections.abc import Container, Iterable
from typing import Any

from ledger.domain.book import Book
from ledger.domain.declaration import Rule
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.fold import Watcher
from ledger.problems import Problem


class Breaches(Watcher):
    """Gathers what the rules find in every event, or in those whose ids are in `only`."""

    def __init__(self, only: Container[int] | None = None) -> None:
        self.found: list[tuple[Event, Problem]] = []
        self.soft: list[tuple[Event, Problem]] = []  # these need no `override`
        self._only = only

    def before(self, book: Book, event: Event) -> None:
        if self._only is None or event.id in self._only:
            _ask(ENTRY_TYPES[event.entry.type].rules_before, book, event, self.found)

    def after(self, book: Book, event: Event) -> None:
        if self._only is None or event.id in self._only:
            declared = ENTRY_TYPES[event.entry.type]
            _ask(declared.rules_after, book, event, self.found)
            _ask(declared.soft_rules, book, event, self.soft)


def _ask(
    rules: Iterable[Rule[Any]], book: Book, event: Event, into: list[tuple[Event, Problem]]
) -> None:
    found: list[Problem] = []
    for rule in rules:
        found += rule(book, event, event.entry)
    if found:  # an entry for many people breaks a rule once, not once a person
        into += [(event, item) for item in {repr(item): item for item in found}.values()]
