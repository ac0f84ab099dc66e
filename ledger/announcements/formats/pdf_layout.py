"""A PDF page's characters and ruled lines, put together as lines of text and tables."""

from bisect import bisect
from dataclasses import dataclass
from typing import NamedTuple

_NEAR = 3.0  # points
_MOST_RULES = 600
_MOST_PLACES = 4000


class Glyph(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    height: float


class Rule(NamedTuple):
    is_level: bool
    at: float
    start: float
    end: float


class Line(NamedTuple):
    top: float
    text: str


@dataclass
class Table:
    top: float
    edges: list[float]  # of its columns
    rows: list[list[int]]  # each place holds the number of its cell
    cells: list[str]

    def align(self, rest: "Table") -> None:
        """Give the rest on the next page the same columns, some of which merged cells may hide."""
        if any(abs(self.edges[end] - rest.edges[end]) > _NEAR for end in (0, -1)):
            return
        edges = _positions(self.edges + rest.edges)
        if len(edges) > max(len(self.edges), len(rest.edges)):
            return
        for table in (self, rest):
            columns = [bisect(table.edges, edge + _NEAR) - 1 for edge in edges[:-1]]
            table.rows = [[row[column] for column in columns] for row in table.rows]
            table.edges = edges

    def as_json(self) -> dict[str, object]:
        return {"rows": self.rows, "cells": self.cells}


def lay_out(glyphs: list[Glyph], drawn: list[Rule]) -> list[Line | Table]:
    items: list[Line | Table] = []
    for rules in _frames(_merged(drawn)[:_MOST_RULES]):
        xs = _positions([rule.at for rule in rules if not rule.is_level])
        ys = _positions([rule.at for rule in rules if rule.is_level])
        # Some tables have no outer border, and one that a page cuts may lack a top or a bottom.
        xs = _reaching(xs, [rule for rule in rules if rule.is_level])
        ys = _reaching(ys, [rule for rule in rules if not rule.is_level])
        if len(xs) > 2 and 1 < len(ys) <= _MOST_PLACES // len(xs):
            table, glyphs = _table(rules, xs, ys, glyphs)
            items.append(table)
    return sorted([*items, *_lines(glyphs, "\t")], key=lambda item: item.top)


def _merged(drawn: list[Rule]) -> list[Rule]:
    """Join the pieces in which each cell draws its own border."""
    places = {
        flag: _positions([r.at for r in drawn if r.is_level == flag]) for flag in (True, False)
    }
    snapped = [
        rule._replace(at=places[rule.is_level][bisect(places[rule.is_level], rule.at) - 1])
        for rule in drawn
    ]
    merged: list[Rule] = []
    for rule in sorted(snapped):
        if merged and merged[-1][:2] == rule[:2] and rule.start <= merged[-1].end + _NEAR:
            merged[-1] = merged[-1]._replace(end=max(rule.end, merged[-1].end))
        else:
            merged.append(rule)
    return merged


def _positions(values: list[float]) -> list[float]:
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > _NEAR:
            kept.append(value)
    return kept


def _reaching(positions: list[float], crossing: list[Rule]) -> list[float]:
    start, end = min(rule.start for rule in crossing), max(rule.end for rule in crossing)
    return (
        [start] * (start < positions[0] - 2 * _NEAR)
        + positions
        + [end] * (end > positions[-1] + 2 * _NEAR)
    )


def _frames(rules: list[Rule]) -> list[list[Rule]]:
    """Group the rules that cross each other."""

    def crosses(one: Rule, other: Rule) -> bool:
        return one.is_level != other.is_level and all(
            a.start - _NEAR <= b.at <= a.end + _NEAR for a, b in ((one, other), (other, one))
        )

    frames, left = [], set(rules)
    for rule in rules:
        frame = [rule] if rule in left else []
        left.discard(rule)
        for member in frame:
            touching = sorted(other for other in left if crosses(member, other))
            left.difference_update(touching)
            frame += touching
        if len(frame) > 2:
            frames.append(frame)
    return frames


def _table(
    rules: list[Rule], xs: list[float], ys: list[float], glyphs: list[Glyph]
) -> tuple[Table, list[Glyph]]:
    """Return a table, and the characters that lie outside it."""

    def is_ruled(is_level: bool, at: float, along: float) -> bool:
        return any(
            rule.is_level == is_level
            and abs(rule.at - at) <= _NEAR
            and rule.start < along < rule.end
            for rule in rules
        )

    rows: list[list[int]] = []
    held: list[list[Glyph]] = []
    for row in range(len(ys) - 1):
        rows.append([])
        for column in range(len(xs) - 1):
            x, y = (xs[column] + xs[column + 1]) / 2, (ys[row] + ys[row + 1]) / 2
            if column and not is_ruled(False, xs[column], y):
                rows[row].append(rows[row][-1])
            elif row and not is_ruled(True, ys[row], x):
                rows[row].append(rows[row - 1][column])
            else:
                rows[row].append(len(held))
                held.append([])
    outside: list[Glyph] = []
    for glyph in glyphs:
        column = bisect(xs, (glyph.left + glyph.right) / 2) - 1
        row = bisect(ys, glyph.baseline - glyph.height / 4) - 1
        is_inside = 0 <= row < len(rows) and 0 <= column < len(xs) - 1
        (held[rows[row][column]] if is_inside else outside).append(glyph)
    cells = ["".join(line.text for line in _lines(each, " ")) for each in held]
    return Table(ys[0], xs, rows, cells), outside


def _lines(glyphs: list[Glyph], gap: str) -> list[Line]:
    """Gather characters into lines, with `gap` where they stand as far apart as columns do."""
    gathered: list[list[Glyph]] = []
    for glyph in sorted(glyphs, key=lambda glyph: glyph.baseline):
        first = gathered[-1][0] if gathered else None
        if first and glyph.baseline - first.baseline < max(first.height, glyph.height) * 0.45:
            gathered[-1].append(glyph)
        else:
            gathered.append([glyph])
    lines = []
    for line in gathered:
        line.sort(key=lambda glyph: glyph.left)
        text, last = [line[0].text], line[0]
        for glyph in line[1:]:
            height, apart = max(glyph.height, last.height), glyph.left - last.right
            if glyph.text == last.text and glyph.left - last.left < (last.right - last.left) / 4:
                continue  # bold that is made by printing twice
            text += [
                gap if apart > 1.5 * height else " " if apart > 0.18 * height else "",
                glyph.text,
            ]
            last = glyph
        lines.append(Line(line[0].baseline, "".join(text)))
    return lines
