"""Tables for a terminal. A figure is never cut short or wrapped to fit."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any
from unicodedata import combining, east_asian_width

from ledger.domain.parsing import printable
from ledger.language import Language, say, wording
from ledger.output.cells import Grid, is_number, text_of
from ledger.output.columns import each_once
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
    return sum(map(_width_of, text))


@cache
def _width_of(char: str) -> int:
    return 0 if combining(char) else 2 if east_asian_width(char) in "WF" else 1


def table(grid: Grid, language: Language) -> Iterator[str]:
    if not grid.rows:
        yield say("output.no_rows", language)
        return
    totals = grid.totals() if len(grid.rows) > 1 else []
    values = zip(*grid.rows, strict=True)
    columns: list[list[str]] = []
    for name, heading, own in zip(grid.columns, grid.headings(language), values, strict=True):
        write = partial(_cell, name, language)
        foot = [write(total.sums.get(name)) for total in totals]
        if not columns:
            foot = [cell or total.title(language) for cell, total in zip(foot, totals, strict=True)]
        cells = [heading, *each_once(write, own), *foot]
        columns.append(_aligned(cells, len(foot), right=any(map(is_number, own))))
    for line in zip(*columns, strict=True):
        yield "  ".join(line).rstrip()


def _cell(column: str, language: Language, value: object) -> str:
    return printable(text_of(column, value, language, grouped=True)).replace("\t", " ")


def _aligned(cells: list[str], totals: int, *, right: bool) -> list[str]:
    """Pad a column to one width, and rule off its heading and its totals."""
    widths = {cell: width(cell) for cell in set(cells)}
    room, pad = max(widths.values()), str.rjust if right else str.ljust
    padded = {cell: pad(cell, room + len(cell) - own) for cell, own in widths.items()}
    lines = list(map(padded.__getitem__, cells))
    if totals:
        lines.insert(-totals, "-" * room)
    lines.insert(1, "-" * room)
    return lines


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
