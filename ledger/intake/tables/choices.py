"""What the user says about how to read a table, where its own words are wrong or not enough."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ledger.domain.parsing import narrow, quoted
from ledger.problems import refusal

IGNORE, AUTO = "ignore", "auto"  # in place of a field: leave the column out; forget a saved choice
# The questions whose answer may be "yes, read it as it stands". Each is a problem's code.
CONFIRMABLE = ("title_differs", "under_reserve", "may_be_group", "name_known", "row_marked")


class Layout(NamedTuple):
    """Choices for one arrangement of headings, by column letter."""

    purpose: str  # the entries' type, or `holdings`
    header_row: int
    headings: dict[str, str]
    stated_units: list[str]  # by the titles and notes. A file that states others is another layout
    columns: dict[str, str]
    units: dict[str, str]

    def is_like(self, other: "Layout") -> bool:
        return (self.purpose, self.headings, self.stated_units) == (
            other.purpose,
            other.headings,
            other.stated_units,
        )


@dataclass(frozen=True)
class Choices:
    """`columns` and `units` are by letter (`D`), heading, heading's cell (`D7`) or `file!D`."""

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    header_row: int | None = None
    skip_rows: tuple[range, ...] = ()
    confirm: frozenset[str] = frozenset()
    known_only: bool = False
    accept_roles: bool = False
    encoding: str | None = None
    saved: tuple[Layout, ...] = ()
    unasked: frozenset[str] = frozenset()  # of a rating's score and ratio, what no plan asks for

    def skips(self, row: int) -> bool:
        return any(row in rows for rows in self.skip_rows)


def row_ranges(given: str | int | Iterable[int | str] | None) -> tuple[range, ...]:
    """Read rows given as numbers, or as text such as `5,7-9`."""
    items = [given] if isinstance(given, str | int) else given or ()
    ranges = []
    for piece in re.split("[,、;]", narrow(",".join(map(str, items)))):
        match = re.fullmatch(r"([0-9]{1,7})(?: ?[-~至] ?([0-9]{1,7}))?", piece.strip())
        rows = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if rows:
            ranges.append(rows)
        elif piece.strip():
            raise refusal("not_rows", "skip_rows", value=quoted(piece))
    return tuple(ranges)


def confirmations(given: str | Iterable[str] | None) -> frozenset[str]:
    items = [given] if isinstance(given, str) else given or ()
    codes = frozenset(code.strip() for item in items for code in str(item).split(","))
    for code in sorted(codes - {*CONFIRMABLE, ""}):
        raise refusal("not_a_choice", "confirm", value=quoted(code), choices=CONFIRMABLE)
    return codes
