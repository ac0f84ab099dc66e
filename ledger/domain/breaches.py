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
            self.found += _ask(ENTRY_TYPES[event.entry.type].rules_before, book, event)

    def after(self, book: Book, event: Event) -> None:
        if self._only is None or event.id in self._only:
            declared = ENTRY_TYPES[event.entry.type]
            self.found += _ask(declared.rules_after, book, event)
            self.soft += _ask(declared.soft_rules, book, event)


def _ask(rules: Iterable[Rule[Any]], book: Book, event: Event) -> list[tuple[Event, Problem]]:
    if not rules:
        return []
    # An entry for many people breaks a rule once, not once a person.
    distinct = {repr(item): item for rule in rules for item in rule(book, event, event.entry)}
    return [(event, item) for item in distinct.values()]
