"""Tables for a terminal. A figure is never cut short or wrapped to fit."""

from collections.abc import Iterator
from typing import Any
from unicodedata import combining, east_asian_width

from ledger.domain.parsing import printable
from ledger.language import Language, label, say
from ledger.output.cells import Grid, is_number, text_of
from projections.view import View


def width(text: str) -> int:
    """Columns on a terminal, where a Chinese character takes two."""
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(char) in "WF" else 1 for char in text if not combining(char))


def table(grid: Grid, language: Language) -> Iterator[str]:
    if not grid.rows:
        yield say("output.no_rows", language)
        return
    headings = [label(name, language) for name in grid.columns]
    body = [
        [
            printable(text_of(name, value, language, grouped=True))
            for name, value in zip(grid.columns, row, strict=True)
        ]
        for row in grid.rows
    ]
    widths = [max(map(width, column)) for column in zip(headings, *body, strict=True)]
    right = [any(map(is_number, column)) for column in zip(*grid.rows, strict=True)]
    for cells in [headings, ["-" * count for count in widths], *body]:
        padded = (
            " " * (room - width(cell)) + cell if numeric else cell + " " * (room - width(cell))
            for cell, room, numeric in zip(cells, widths, right, strict=True)
        )
        yield "  ".join(padded).rstrip()


def caption(view: View[Any], language: Language) -> str:
    known_at = view.known_at
    if known_at.time is None:
        return say("output.caption_before_ledger", language, as_of=view.as_of)
    time = text_of("time", known_at.time, language)
    return say(
        "output.caption",
        language,
        as_of=view.as_of,
        batch=known_at.batch,
        time=time,
        head=known_at.head,
    )
