"""Shortening a long list of problems for people to read."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ledger.problems import Problem

_ALL_SHOWN, _EXAMPLES, _RANGES = 10, 3, 20


def grouped(problems: Sequence[Problem]) -> list[Problem]:
    """Keep a few of each fault that repeats in one file, and say where the others are."""
    alike: dict[object, list[Problem]] = defaultdict(list)
    for item in problems:
        alike[_kind(item)].append(item)
    shown, seen = [], defaultdict[object, int](int)
    for item in problems:
        group = alike[kind := _kind(item)]
        seen[kind] += 1
        if len(group) <= _ALL_SHOWN or item.line is None or seen[kind] <= _EXAMPLES:
            shown.append(item)
        elif seen[kind] == _EXAMPLES + 1:
            rest = group[_EXAMPLES:]
            details = {"count": len(rest), "places": _ranges({other.line or 0 for other in rest})}
            shown.append(replace(item, code="more_alike", details=details))
    return shown


def _kind(item: Problem) -> object:
    return item.file, item.sheet, item.code, item.field, item.line is None


def _ranges(lines: set[int]) -> list[str]:
    firsts = sorted(line for line in lines if line - 1 not in lines)
    lasts = sorted(line for line in lines if line + 1 not in lines)
    spans = [f"{a}-{b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True)]
    return spans[:_RANGES] + ["…"] * (len(spans) > _RANGES)
