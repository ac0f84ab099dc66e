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
    """Drops the least recently used beyond so many answers, or so many rows in all."""

    def __init__(self, answers: int = 128, rows: int = 250_000) -> None:
        self._answers, self._rows = answers, rows
        self._slots: OrderedDict[Hashable, _Slot] = OrderedDict()
        self._turn = threading.Lock()

    def get(self, key: Hashable, work: Callable[[], T]) -> T:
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
