"""Rows as JSON text, written a column at a time, since a column seldom has more than one type."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import is_dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from itertools import chain, islice, repeat
from json.encoder import encode_basestring
from operator import attrgetter
from typing import Any

from ledger.domain.events import Payment, Verdict
from ledger.output.columns import each_once
from projections.view import field_names, rare_names, to_json

Separators = tuple[str, str]  # after an item, and after a key
AT_ONCE = 1000


def row_texts(rows: Sequence[Any], separators: Separators) -> Iterator[list[str]]:
    """Yield, some at a time, each row's `to_json` as the standard library would write it."""
    for start in range(0, len(rows), AT_ONCE):
        yield list(_texts(rows[start : start + AT_ONCE], separators))


def _texts(values: Sequence[Any], separators: Separators) -> Iterable[str]:
    kinds = set(map(type, values))
    if len(kinds) == 1:
        return _writer(kinds.pop(), separators)(values)
    # Each type's values are written together, and then dealt back into their places.
    written = {
        kind: iter(_writer(kind, separators)([value for value in values if type(value) is kind]))
        for kind in kinds
    }
    return [next(written[type(value)]) for value in values]


@cache
def _writer(kind: type, separators: Separators) -> Callable[[Sequence[Any]], Iterable[str]]:
    dump = json.JSONEncoder(ensure_ascii=False, separators=separators).encode
    if kind is str:
        return lambda values: map(encode_basestring, values)
    if kind is int:
        return lambda values: map(repr, values)
    if kind is Decimal:
        return _decimals
    if kind in (bool, date, Fraction, type(None)):
        return partial(each_once, lambda value: dump(to_json(value)))
    if kind is tuple:
        return lambda values: _arrays(values, separators)
    if is_dataclass(kind) and field_names(kind) and kind not in (Payment, Verdict):
        return lambda values: _objects(values, kind, separators)
    return lambda values: (dump(to_json(value)) for value in values)


def _decimals(values: Sequence[Decimal]) -> Iterable[str]:
    # `str` is the quicker, and differs only in writing an exponent.
    texts = [f'"{value!s}"' for value in values]
    return map('"{:f}"'.format, values) if "E" in "".join(texts).upper() else texts


def _arrays(values: Sequence[tuple[Any, ...]], separators: Separators) -> Iterable[str]:
    items = iter(_texts(list(chain.from_iterable(values)), separators))
    return [f"[{separators[0].join(islice(items, len(value)))}]" for value in values]


def _objects(rows: Sequence[Any], kind: type, separators: Separators) -> Iterable[str]:
    (comma, colon), rare = separators, rare_names(kind)
    pieces: list[Iterable[str]] = []
    for name in field_names(kind):
        values = list(map(attrgetter(name), rows))
        key, texts = f'{comma if pieces else "{"}"{name}"{colon}', _texts(values, separators)
        if name in rare:  # never the first, as it has a default
            pieces.append(["" if text == "null" else key + text for text in texts])
        else:
            pieces += repeat(key), texts
    return map("".join, zip(*pieces, repeat("}"), strict=False))
