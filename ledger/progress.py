"""A way for long loops to say how far they are, without knowing who listens."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
# Told the stage, how many are done, and the total. A stage ends with the two equal.
Listener = Callable[[str, int, int], None]

_EVERY = 5000
_listener: ContextVar[Listener | None] = ContextVar("progress", default=None)


@contextmanager
def reporting_to(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tracked(items: Iterable[T], stage: str, total: int) -> Iterable[T]:
    listener = _listener.get()
    return items if listener is None or total < _EVERY else _told(items, stage, total, listener)


def tell(stage: str, done: int, total: int) -> None:
    """Report on work that goes in large steps."""
    if (listener := _listener.get()) and total >= _EVERY:
        listener(stage, done, total)


def _told(items: Iterable[T], stage: str, total: int, listener: Listener) -> Iterator[T]:
    for done, item in enumerate(items):
        if not done % _EVERY and done < total:
            listener(stage, done, total)
        yield item
    listener(stage, total, total)
