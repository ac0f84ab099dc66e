"""Tables for a terminal. A figure is never cut short or wrapped to fit."""

from collections.abc import Iterable, Iterator
from typing import Any
from unicodedata import combining, east_asian_width

from ledger.domain.parsing import printable
from ledger.language import Language, say, wording
from ledger.output.cells import Grid, is_number, text_of
from ledger.output.usual_names import with_keys_named
from projections.view import View

_WITHOUT_UNITS = (
    *("position", "tranches", "explain", "diff", "register", "statement", "pools", "calendar"),
    *("saleable", "adjustment", "vesting", "lapsed", "repurchase", "clawbacks", "roll-forward"),
    *("note-outstanding", "note-terms", "fair-value", "eps", "eps-working"),
)


def width(text: str) -> int:
    """Count the columns that text takes on a terminal, where a Chinese character takes two."""
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(char) in "WF" else 1 for char in text if not combining(char))


def table(grid: Grid, language: Language) -> Iterator[str]:
    if not grid.rows:
        yield say("output.no_rows", language)
        return
    headings = grid.headings(language)
    body = [_cells(grid, row, language) for row in grid.rows]
    totals = grid.totals() if len(grid.rows) > 1 else []
    foot = [_cells(grid, map(total.sums.get, grid.columns), language) for total in totals]
    for cells, total in zip(foot, totals, strict=True):
        cells[0] = cells[0] or total.title(language)
    widths = [max(map(width, column)) for column in zip(headings, *body, *foot, strict=True)]
    right = [any(map(is_number, column)) for column in zip(*grid.rows, strict=True)]
    rule = ["-" * count for count in widths]
    for cells in [headings, rule, *body, *([rule, *foot] if foot else [])]:
        padded = (
            " " * (room - width(cell)) + cell if numeric else cell + " " * (room - width(cell))
            for cell, room, numeric in zip(cells, widths, right, strict=True)
        )
        yield "  ".join(padded).rstrip()


def _cells(grid: Grid, values: Iterable[object], language: Language) -> list[str]:
    return [
        printable(text_of(name, value, language, grouped=True)).replace("\t", " ")
        for name, value in zip(grid.columns, values, strict=True)
    ]


def title(name: str, language: Language) -> str:
    """Return what the view or report of that name is called."""
    return _sentence("title", name, language) or name


def note(name: str, language: Language) -> str | None:
    """Some views could be misread without a sentence under them."""
    sentence = _sentence("note", name, language)
    return sentence and with_keys_named(sentence, language)


def units(name: str, language: Language) -> str | None:
    """Say what a table's figures are in, if neither its headings nor its note does."""
    return say("output.units", language) if name in _WITHOUT_UNITS else None


def _sentence(kind: str, name: str, language: Language) -> str | None:
    key = f"{kind}_{name.replace('-', '_')}"
    return say(f"output.{key}", language) if wording("output", key) else None


def true_date(view: View[Any], language: Language) -> str | None:
    """Say when a table's figures are from, if that is not its as-of date."""
    days = say("output.filing_comma", language).join(map(str, view.stands_at))
    return say("output.stands_at", language, days=days) if days else None


def caption(view: View[Any], language: Language) -> str:
    known_at = view.known_at
    if known_at.time is None:
        return say("output.caption_before_ledger", language, as_of=view.as_of)
    time = text_of("time", known_at.time, language)
    stamp = say(
        "output.caption",
        language,
        as_of=max(view.stands_at, default=view.as_of),
        batch=known_at.batch,
        time=time,
        head=known_at.head,
    )
    return "\n".join(filter(None, (stamp, true_date(view, language))))
