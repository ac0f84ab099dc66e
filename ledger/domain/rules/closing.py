"""Closed periods. Unlike the other rules, this one turns on the order of recording."""

from collections.abc import Iterator

from ledger.domain.events import Event
from ledger.domain.history import History
from ledger.problems import Problem, problem


def closed_period_breaches(history: History) -> Iterator[tuple[Event, Problem]]:
    closes = [event for event in history.events.values() if event.entry.type == "period_close"]
    if not closes:
        return
    targets = {by: history.events[target] for target, by in history.withdrawn.items()}
    for event in history.events.values():
        dates = [] if event.entry.type in ("void", "period_close") else [event.entry.date]
        dates += [targets[event.id].entry.date] if event.id in targets else []
        standing = [
            close
            for close in closes
            if close.id < event.id <= history.withdrawn.get(close.id, event.id)
        ]
        close = max(standing, key=lambda close: close.entry.date, default=None)
        if close and dates and min(dates) <= close.entry.date:
            details = {"date": min(dates), "through": close.entry.date, "event": close.name}
            yield event, problem("period_closed", "date", **details)
