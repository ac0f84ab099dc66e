"""Holding a closed period's figures still, whatever the dates of the entries in a batch.

An entry dated inside the period is caught by `rules.closing`. One dated after it can still reach
back, as a late valuation does. That is found by comparing the figures, and not by its type.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from functools import cache
from typing import NamedTuple

from ledger.domain.events import Event
from ledger.domain.history import History
from ledger.domain.restatement import Restatement
from ledger.domain.rules.closing import closed_period_breaches, last_close, restatement_breach
from ledger.problems import Problem
from ledger.recording.drafting import Draft


class FigureKey(NamedTuple):
    date: date
    subject: str  # the part, award or tranche
    figure: str


# From a history, the last day closed and the last day to replay. Nil figures are left out.
FiguresOf = Callable[[History, date, date], Mapping[FigureKey, object]]
_MOST_TRIED_SINGLY = 16  # each trial is a replay, so a larger batch is tried by type and part


def restatements(draft: Draft, figures_of: FiguresOf) -> Iterator[tuple[Event, Problem]]:
    """Yield a breach for each new event that moves closed figures from outside, and note it."""
    if (close := last_close(draft.before)) is None:
        return
    inside = {event.id for event, _ in closed_period_breaches(draft.after)}
    groups = _groups([event for event in draft.new if event.id not in inside])
    last_day = max(event.entry.date for event in draft.after.events.values())

    @cache
    def figures(count: int) -> Mapping[FigureKey, object]:
        """The figures with only the first so many groups."""
        left_out = {event.id for group in groups[count:] for event in group}
        history = replace(
            draft.after,
            events={n: event for n, event in draft.after.events.items() if n not in left_out},
            withdrawn={n: by for n, by in draft.after.withdrawn.items() if by not in left_out},
        )
        return figures_of(history, close.entry.date, last_day)

    def search(low: int, high: int) -> Iterator[tuple[Event, Problem]]:
        if low == high or figures(low) == figures(high):
            return
        if high - low > 1:
            yield from search(low, middle := (low + high) // 2)
            yield from search(middle, high)
            return
        moved = _first_move(close, figures(low), figures(high))
        for event in groups[low]:
            draft.after.restatements[event.id] = moved
            yield event, restatement_breach(moved, close)

    yield from search(0, len(groups))


def _groups(events: list[Event]) -> list[list[Event]]:
    if len(events) <= _MOST_TRIED_SINGLY:
        return [[event] for event in events]
    groups = defaultdict(list)
    for event in events:
        groups[tuple(map(event.entry.__dict__.get, ("type", "plan", "part")))].append(event)
    return list(groups.values())


def _first_move(
    close: Event, old: Mapping[FigureKey, object], new: Mapping[FigureKey, object]
) -> Restatement:
    moved = [key for key in {**old, **new} if old.get(key) != new.get(key)]
    first = min(moved, key=lambda key: key.date)
    before, after = (str(figures[first]) if first in figures else None for figures in (old, new))
    return Restatement(
        close=close.id, **first._asdict(), before=before, after=after, figures=len(moved)
    )
