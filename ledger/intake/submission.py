"""Entries on their way in, each with the place that it came from."""

import re
from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ledger.domain.entries.base import Entry
from ledger.intake.readings import TableReading
from ledger.intake.tables.choices import Layout
from ledger.problems import Problem

MAX_DEPTH = 32


class LinedMapping(dict[str, Any]):
    """Remembers the line of each key."""

    __slots__ = ("lines",)

    def __init__(self) -> None:
        self.lines: dict[str, int] = {}


class LinedList(list[Any]):
    __slots__ = ("lines",)

    def __init__(self) -> None:
        self.lines: list[int] = []


@dataclass(frozen=True, slots=True)
class TablePlace:
    sheet: str | None
    headings: Mapping[str, str]  # of the column that each field came from


@dataclass(slots=True)  # not frozen, which would be far slower to make for each entry
class Place:
    file: str | None = None
    line: int | None = None
    entry: int | None = None
    document: LinedMapping | None = field(default=None, compare=False)
    table: TablePlace | None = field(default=None, compare=False)

    def locate(self, problem: Problem) -> Problem:
        if self.table:
            column = self.table.headings.get(re.split(r"[.\[]", problem.field or "")[0])
            problem = replace(problem, in_table=True, sheet=self.table.sheet, column=column)
        line = _line_of(self.document, problem.field or "") or self.line
        return replace(problem, file=self.file, line=line, entry=self.entry)


def _line_of(node: object, path: str) -> int | None:
    """The line of the deepest part of a path such as `parts.stock.tranches[2].share`."""
    if isinstance(node, LinedMapping):
        for key in sorted(node.lines, key=len, reverse=True):
            rest = path.removeprefix(key)
            if rest != path and rest[:1] in ("", ".", "["):
                return _line_of(node[key], rest.removeprefix(".")) or node.lines[key]
    elif isinstance(node, LinedList) and path.startswith("["):
        position, _, rest = path[1:].partition("]")
        if position.isdigit() and 0 < (number := int(position)) <= len(node):
            return _line_of(node[number - 1], rest.removeprefix(".")) or node.lines[number - 1]
    return None


@dataclass(frozen=True, slots=True)
class Submitted:
    entry: Entry
    place: Place


class Submissions:
    """Entries in the order given. A long file's share one place, and keep only their lines."""

    def __init__(self) -> None:
        self.bare: list[Entry] = []
        self._lines = array("I")
        self._sources: list[Place] = []
        self.whole: dict[int, Submitted] = {}  # those of which a line does not tell all

    def add(self, entry: Entry, place: Place) -> None:
        source = self._sources[-1] if self._sources else place
        line = place.line or 0
        if not 0 < line < 2**32 or place.entry or place.document is not None:
            self.whole[len(self.bare)], line = Submitted(entry, place), 0
        elif source.file != place.file or source.table is not place.table:
            source = place
        self.bare.append(entry)
        self._lines.append(line)
        self._sources.append(source)

    def followed_by(self, more: Sequence[Submitted]) -> "Submissions":
        if not more:
            return self
        joined = Submissions()
        joined.bare = self.bare + [item.entry for item in more]
        joined._lines, joined._sources = self._lines, self._sources
        joined.whole = self.whole | dict(enumerate(more, len(self)))
        return joined

    def __getitem__(self, index: int) -> Submitted:
        if index in self.whole:
            return self.whole[index]
        source = self._sources[index]
        place = Place(source.file, self._lines[index], table=source.table)
        return Submitted(self.bare[index], place)

    def __iter__(self) -> Iterator[Submitted]:
        return map(self.__getitem__, range(len(self)))

    def __len__(self) -> int:
        return len(self.bare)


@dataclass(frozen=True, slots=True)
class Gap:
    """As much as can be told of an entry that is unusable. None could be anything."""

    type: str | None = None
    plan: str | None = None
    participant: str | None = None

    @classmethod
    def of(cls, content: Mapping[Any, object]) -> "Gap":
        values = (content.get(name) for name in ("type", "plan", "participant"))
        return cls(*(value.strip() if isinstance(value, str) else None for value in values))


@dataclass(slots=True)
class Submission:
    """All that was handed in for one batch."""

    entries: Submissions = field(default_factory=Submissions)
    problems: list[Problem] = field(default_factory=list)
    gaps: set[Gap] = field(default_factory=set)
    notices: list[Problem] = field(default_factory=list)
    tables: list[TableReading] = field(default_factory=list)
    layouts: list[Layout] = field(default_factory=list)  # to be saved once it is recorded
    digests: list[tuple[str, str]] = field(default_factory=list)  # each file's name and SHA-256
