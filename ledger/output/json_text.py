"""JSON with one row a line: easy to search, and far quicker to write than full indentation."""

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from projections.view import View

_dump = json.JSONEncoder(ensure_ascii=False).encode
_BETWEEN = ",\n    "


def json_text(content: dict[str, Any]) -> str:
    return _document({key: _member(value) for key, value in content.items()})


def record_text(record: object, **replaced: object) -> str:
    """Write a dataclass as JSON, with any fields in `replaced` given as plain data instead."""
    from projections.view import to_json

    return json_text(to_json(record) | replaced)


def view_text(view: "View[Any]") -> str:
    """Write what `view.to_json()` gives, without holding all of that in memory."""
    import pydantic_core

    from projections.position_lines import WrittenPositions
    from projections.positions import Position
    from projections.view import to_json

    rows = (_dump(to_json(row)) for row in view.rows)
    if view.row_type is Position:  # the longest view holds only types that pydantic writes alike
        rows = (pydantic_core.to_json(row).decode() for row in view.rows)
    members = {key: _dump(value) for key, value in replace(view, rows=()).to_json().items()}
    if isinstance(view, WrittenPositions) and view.lines:
        return _document(members | {"rows": _lines([_BETWEEN.encode().join(view.lines).decode()])})
    return _document(members | {"rows": _lines(rows) if view.rows else "[]"})


def _member(value: object) -> str:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return _lines(map(_dump, value))
    return _dump(value)


def _lines(rows: Iterable[str]) -> str:
    return "[\n    " + _BETWEEN.join(rows) + "\n  ]"


def _document(members: dict[str, str]) -> str:
    return "{\n" + ",\n".join(f"  {_dump(key)}: {text}" for key, text in members.items()) + "\n}\n"
