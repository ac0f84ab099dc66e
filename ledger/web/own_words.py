"""A Chinese table's rows in the words of each row's own instrument."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from ledger import View
from ledger.output.usual_names import named
from ledger.web.request import PageRequest
from ledger.web.wording import OWN_WORDS, in_own_words, state_label

_STATES = ("field", "source", "target")
_EVENTS = ("type", "kind", "cause")
_OWN_STATES = ("vested", "lapsed", "settled", "cancelled")


def reworded(request: PageRequest, row: Mapping[str, Any]) -> dict[str, str]:
    """Return the cells of a row that its instrument has its own words for."""
    instrument = row.get("part") and request.instrument_of(row.get("plan"), row["part"])
    if not instrument or request.language != "zh":
        return {}
    states = (name for name in _STATES if row.get(name) in _OWN_STATES)
    events = (name for name in _EVENTS if row.get(name) in OWN_WORDS)
    return {name: state_label(row[name], instrument, "zh") for name in states} | {
        name: in_own_words(row[name], instrument, "zh") for name in events
    }


def reworded_view(request: PageRequest, view: View[Any]) -> View[Any]:
    """Word a view for a download as its page is worded."""
    columns = {"plan", "part", "reason", *_STATES, *_EVENTS}
    columns &= {column.name for column in fields(view.row_type)}
    if request.language != "zh" or columns <= {"plan", "part"}:
        return view

    def worded(row: Any) -> Any:
        cells = {name: getattr(row, name) for name in columns}
        words = reworded(request, cells)
        if cells.get("reason"):
            words["reason"] = named("reason", cells["reason"], "zh")
        return replace(row, **words) if words else row

    return replace(view, rows=tuple(map(worded, view.rows)))
