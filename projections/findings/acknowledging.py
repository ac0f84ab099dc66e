"""Matching acknowledgements to findings. One holds only while the finding's figures stay."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache

from ledger.domain.arithmetic import plain
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.entry_types.acknowledgements import Acknowledgement
from ledger.domain.events import Event, Explained, event_id
from ledger.domain.history import History
from ledger.problems import Problem, Refused, problem
from ledger.recording.drafting import Draft
from projections.findings.gathering import Found, gather


class Explanations:
    """The acknowledgements in force at the end of one day."""

    def __init__(self, history: History, as_of: date) -> None:
        self._notes = {
            (entry.code, explained): entry.note
            for event in history.live()
            if event.explains
            if isinstance(entry := event.entry, Acknowledgement) and entry.date <= as_of
            for explained in event.explains
        }

    def note_on(self, found: Found) -> str | None:
        return self._notes.get((found.problem.code, _as_it_stands(found))) if self._notes else None


def note_findings(draft: Draft) -> None:
    """Store with each new acknowledgement the findings that it explains, or refuse it."""
    new = draft.new_of(Acknowledgement)
    if not new:
        return
    history, problems = draft.after, []
    last_day = max(e.entry.date for e in history.live() if not ENTRY_TYPES[e.entry.type].timeless)
    found_on = cache(
        lambda day: [item for item in gather(history, day).found if item.kind != "impossible"]
    )
    for event in new:
        entry = event.entry
        assert isinstance(entry, Acknowledgement)
        # What a later entry brought to light is dated by the event that it concerns.
        for day in (entry.date, last_day):
            of_event = [item for item in found_on(day) if _is_named(item.event, entry.event, draft)]
            if matching := [item for item in of_event if item.problem.code == entry.code]:
                explains = tuple(dict.fromkeys(map(_as_it_stands, matching)))
                draft.adopt({event.id: replace(event, explains=explains)})
                break
        else:
            known = sorted({item.problem.code for item in of_event})
            found = problem(
                "no_such_finding", "code", wanted=entry.code, target=entry.event, known=known
            )
            problems.append(draft.refusal_at(event, found))
    if problems:
        raise Refused(problems)


def _is_named(event: Event, name: str, draft: Draft) -> bool:
    # The ids of this batch's own entries are not yet anyone's to name.
    return name == event.entry.ref or (event_id(name) == event.id and event.id not in draft.places)


def _as_it_stands(found: Found) -> Explained:
    figures = tuple(_figures(found.problem))
    return Explained.model_construct(
        event=found.event.id, participant=found.participant, figures=figures
    )


def _figures(found: Problem) -> Iterator[str]:
    """Yield a finding's numbers, and nothing of its wording, which a later release may change."""
    for value in found.details.values():
        if isinstance(value, Problem):
            yield from _figures(value)
        elif isinstance(value, int | Decimal | Fraction):
            yield plain(value)
        elif isinstance(value, str) and value.endswith("%"):
            yield value
