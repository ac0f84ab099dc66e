"""JSON with one row a line: easy to search, and far quicker to write than full indentation."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from projections.view import View

_dump = json.JSONEncoder(ensure_ascii=False).encode
_BETWEEN = ",\n    "
_ROWS = "\0"  # stands for the rows. JSON never holds it unescaped


def json_text(content: dict[str, Any]) -> str:
    return _document({key: _member(value) for key, value in content.items()})


def record_text(record: object, **replaced: object) -> str:
    """Write a dataclass as JSON, with any fields in `replaced` given as plain data instead."""
    from projections.view import to_json

    return json_text(to_json(record) | replaced)


def view_text(view: "View[Any]") -> str:
    """Write what `view.to_json()` gives."""
    return "".join(view_pieces(view))


def view_pieces(view: "View[Any]") -> Iterator[str]:
    """Yield `view_text` in pieces, so that a long view's is never all in memory."""
    members = {key: _dump(value) for key, value in replace(view, rows=()).to_json().items()}
    before, _, after = _document(members | {"rows": _lines([_ROWS])}).partition(_ROWS)
    for text in _runs_of_rows(view):
        yield before + text
        before = _BETWEEN
    yield after if before == _BETWEEN else _document(members)


def _runs_of_rows(view: "View[Any]") -> Iterator[str]:
    from ledger.output.json_rows import AT_ONCE, row_texts
    from projections.position_lines import WrittenPositions
    from projections.positions import Position

    if isinstance(view, WrittenPositions) and view.lines:
        for start in range(0, len(view.lines), AT_ONCE):
            yield _BETWEEN.encode().join(view.lines[start : start + AT_ONCE]).decode()
    else:
        separators = (",", ":") if view.row_type is Position else (", ", ": ")  # it is the longest
        yield from map(_BETWEEN.join, row_texts(view.rows, separators))


def _member(value: object) -> str:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return _lines(map(_dump, value))
    return _dump(value)


def _lines(rows: Iterable[str]) -> str:
    return "[\n    " + _BETWEEN.join(rows) + "\n  ]"


def _document(members: dict[str, str]) -> str:
    return "{\n" + ",\n".join(f"  {_dump(key)}: {text}" for key, text in members.items()) + "\n}\n"
