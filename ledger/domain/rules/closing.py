"""Closed periods. Unlike the other rules, this one turns on the order of recording."""

from collections.abc import Iterator
from datetime import date

from ledger.domain.entries.company import PeriodClose, Void
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.history import History
from ledger.domain.restatement import Restatement
from ledger.problems import Problem, problem


def last_close(history: History) -> Event | None:
    """Return the standing close with the latest date."""
    closes = (event for event in history.live() if isinstance(event.entry, PeriodClose))
    return max(closes, key=lambda close: close.entry.date, default=None)


def closed_period_breaches(history: History) -> Iterator[tuple[Event, Problem]]:
    """Yield the events that were recorded into a closed period, or moved one of its figures."""
    closes = [event for event in history.events.values() if isinstance(event.entry, PeriodClose)]
    if not closes:
        return
    targets = {by: history.events[target] for target, by in history.withdrawn.items()}
    for event in history.events.values():
        standing = [
            close
            for close in closes
            if close.id < event.id <= history.withdrawn.get(close.id, event.id)
        ]
        close = max(standing, key=lambda close: close.entry.date, default=None)
        if close and (day := _first_day(event, targets.get(event.id))) <= close.entry.date:
            yield event, _breach(day, close, "")
        elif moved := history.restatements.get(event.id):
            yield event, restatement_breach(moved, history.events[moved.close])


def restatement_breach(moved: Restatement, close: Event) -> Problem:
    """Return the breach of an entry that is dated after a close, and moved a figure within it."""
    figures = {name: getattr(moved, name) for name in ("subject", "figure", "before", "after")}
    return _breach(
        moved.date, close, problem("moves_closed_figure", **figures, count=moved.figures)
    )


def _breach(day: date, close: Event, how: Problem | str) -> Problem:
    details = {"date": day, "through": close.entry.date, "event": close.name, "how": how}
    return problem("period_closed", None if how else "date", **details)


def _first_day(event: Event, target: Event | None) -> date:
    """Return the earliest date that a close guards, of an event's own and its target's."""
    days = [date.max]
    entry = event.entry
    if not isinstance(entry, Void | PeriodClose) and not ENTRY_TYPES[entry.type].after_close:
        days.append(entry.date)
    withdrawn = target.entry if target and not isinstance(target.entry, Void) else None
    if withdrawn and ENTRY_TYPES[withdrawn.type].after_close != "anything":
        days.append(withdrawn.date)
    return min(days)
