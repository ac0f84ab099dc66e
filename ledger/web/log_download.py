"""The log as a Chinese file: each entry in the words of its form, and not as it is stored."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ledger import LogEntry, View
from ledger.api.internal.plan_forms import CAUSES
from ledger.language import label, term
from ledger.output.cells import text_of
from ledger.output.outcomes import outcome_grid
from ledger.progress import tracked
from ledger.web import forms
from ledger.web.plan_form.wording import Words
from ledger.web.plan_form.work import TERMS_TYPES
from ledger.web.request import PageRequest
from ledger.web.wording import word_for

_OWN_WORDS = ("plan", "name", "ref", "note", "override", "corrects")  # never a key


def in_page_words(request: PageRequest, view: View[LogEntry]) -> View[LogEntry]:
    request.people.names(row.participant for row in view.rows)  # in one reading
    rows = (
        replace(row, entry=_entry(request, row), outcomes=_outcomes(row))
        for row in tracked(view.rows, "wording", len(view.rows))
    )
    return replace(view, rows=tuple(rows))


def _entry(request: PageRequest, row: LogEntry) -> dict[str, Any]:
    if row.type in TERMS_TYPES:
        words = Words("zh", (part["instrument"] for part in row.entry["parts"].values()))
        return _settings(words, {k: v for k, v in row.entry.items() if k not in ("type", "date")})
    stated = forms.stated(request, row.type, forms.typed_from(row.type, row.entry))
    return {name: value.replace("\n", "、") for name, value in stated}


def _settings(words: Words, terms: Mapping[str, Any]) -> dict[str, Any]:
    def value_of(name: str, value: Any) -> Any:
        if isinstance(value, dict):
            return _settings(words, value)
        if isinstance(value, list):
            return [value_of(name, item) for item in value]
        if not isinstance(value, str) or name in _OWN_WORDS:
            return value
        return word_for(words.choice(name, value), "zh")

    worded: dict[str, Any] = {}
    for name, value in terms.items():
        said = _heading(words, name)
        # Two settings with one label must not overwrite each other.
        worded[name if said in worded else said] = value_of(name, value)
    return worded


def _heading(words: Words, name: str) -> str:
    if name in CAUSES:
        return term(name, "zh")
    # The form's `year` is the rare one of a condition, and here it is mostly a tranche's.
    own = name != "year" and words.find(f"label_{name}", f"choice_{name}")
    return own or word_for(name, "zh")


def _outcomes(row: LogEntry) -> dict[str, Any]:
    """Give each person's payments or ratios, as the event's own page does."""
    grid = outcome_grid(row)
    people: dict[str, list[dict[str, str]]] = {}
    for values in grid.rows:
        cells = {name: v for name, v in zip(grid.columns, values, strict=True) if v is not None}
        people.setdefault(cells.pop("participant"), []).append(
            {label(name, "zh"): text_of(name, value, "zh") for name, value in cells.items()}
        )
    return people
