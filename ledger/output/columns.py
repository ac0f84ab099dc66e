"""Writing a long column, in which most values come again and again."""

from collections.abc import Callable, Sequence
from datetime import date
from types import NoneType
from typing import Any, TypeVar

T = TypeVar("T")
# Equal values of these are written alike. That is not so of 1.0 and 1.00, or of 1 and True.
_ALIKE_IF_EQUAL = frozenset({str, int, date, NoneType})


def each_once(write: Callable[[Any], T], values: Sequence[Any]) -> list[T]:
    """Return `write` of every value, calling it once for those that are the same."""
    keys = values if _ALIKE_IF_EQUAL.issuperset(map(type, values)) else list(map(id, values))
    written = {key: write(value) for key, value in dict(zip(keys, values, strict=True)).items()}
    return list(map(written.__getitem__, keys))
