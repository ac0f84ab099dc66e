"""Answers kept for reuse. One for a given batch and date never changes, so none goes stale."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

T = TypeVar("T")


@dataclass
class _Slot:
    turn: threading.Lock = field(default_factory=threading.Lock)
    value: Any = None
    rows: int = 0


class Cache:
    """Keeps up to so many answers, and so many rows in all. The least recently used go first."""

    def __init__(self, answers: int = 128, rows: int = 250_000) -> None:
        self._answers, self._rows = answers, rows
        self._slots: OrderedDict[Hashable, _Slot] = OrderedDict()
        self._turn = threading.Lock()

    def get(self, key: Hashable, work: Callable[[], T]) -> T:
        """Return the answer kept under `key`, calling `work` if there is none."""
        if not self._answers:
            return work()
        with self._turn:
            slot = self._slots.setdefault(key, _Slot())
            self._slots.move_to_end(key)
        try:
            with slot.turn:  # those who ask at once share one replay
                if slot.value is None:
                    slot.value = work()
                    slot.rows = len(getattr(slot.value, "rows", ()))
                value: T = slot.value
                return value
        finally:
            self._trim()

    def _trim(self) -> None:
        with self._turn:
            while len(self._slots) > self._answers or (
                len(self._slots) > 1 and sum(s.rows for s in self._slots.values()) > self._rows
            ):
                self._slots.popitem(last=False)


@dataclass(frozen=True)
class QueryCache:
    """Where queries keep their work. Each kind has its own room, so none pushes out another."""

    histories: Cache = field(default_factory=lambda: Cache(answers=1))  # at the last batch
    books: Cache = field(default_factory=lambda: Cache(answers=1))  # with what `check` found
    views: Cache = field(default_factory=Cache)
    summaries: Cache = field(default_factory=Cache)  # small answers that are slow to make


NO_CACHE = QueryCache(*[Cache(answers=0)] * 4)
