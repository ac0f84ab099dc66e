"""An answer as JSON and back, with every type as it was. It can hold data only, never code."""

import json
from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from operator import attrgetter
from typing import Any

_PLAIN = frozenset({str, int, bool, type(None)})
_AS_TEXT: dict[type, str] = {Decimal: "decimal", date: "date", Fraction: "fraction"}
_FROM_TEXT: dict[str, Callable[[str], object]] = {
    "decimal": Decimal,
    "date": date.fromisoformat,
    "fraction": Fraction,
}


def dumps(answer: object) -> bytes:
    """Write dataclasses, containers and exact values on one line, or raise TypeError."""
    return json.dumps(_packed([answer]), separators=(",", ":")).encode()


def loads(written: bytes) -> Any:
    return _unpacked(json.loads(written))[0]


def _packed(values: Sequence[Any]) -> list[Any]:
    """Pack a column. Most hold one type, and so need no look at each value."""
    kinds = set(map(type, values))
    if kinds <= _PLAIN:
        return ["plain", values]
    (kind, *others) = kinds - {type(None)}
    if kind in _AS_TEXT and not others:
        return [_AS_TEXT[kind], [None if value is None else str(value) for value in values]]
    if len(kinds) > 1:
        return ["mixed", [_packed([value]) for value in values]]
    if kind in (list, tuple):
        items = [item for value in values for item in value]
        return [kind.__name__, list(map(len, values)), _packed(items)]
    if kind is dict:
        return ["dict", _packed([list(value.items()) for value in values])]
    if is_dataclass(kind) and (columns := fields(kind)) and all(item.init for item in columns):
        packed = {item.name: _packed(list(map(attrgetter(item.name), values))) for item in columns}
        return ["rows", *_name_of(kind), packed]
    raise TypeError(kind)


def _unpacked(packed: list[Any]) -> list[Any]:
    match packed:
        case ["plain", values]:
            return list(values)
        case ["mixed", each]:
            return [_unpacked(item)[0] for item in each]
        case ["list" | "tuple" as name, lengths, column]:
            make, items = list if name == "list" else tuple, iter(_unpacked(column))
            return [make(next(items) for _ in range(length)) for length in lengths]
        case ["dict", pairs]:
            return list(map(dict, _unpacked(pairs)))
        case ["rows", module, name, columns]:
            kind, rows = (
                _row_type(module, name),
                zip(*map(_unpacked, columns.values()), strict=True),
            )
            return [kind(**dict(zip(columns, row, strict=True))) for row in rows]
    name, texts = packed
    return [None if text is None else _FROM_TEXT[name](text) for text in texts]


def _name_of(kind: Any) -> tuple[str, str]:
    if _row_type(kind.__module__, kind.__name__) is not kind:
        raise TypeError(kind)
    return kind.__module__, kind.__name__


def _row_type(module: str, name: str) -> Any:
    """Return one of this program's own dataclasses, or raise TypeError."""
    is_ours = module.startswith(("projections.", "ledger.api.internal.", "ledger.domain."))
    kind = getattr(import_module(module), name, None) if is_ours else None
    if not is_dataclass(kind):
        raise TypeError(name)
    return kind
