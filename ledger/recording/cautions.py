"""Notices of new entries that are allowed, but are more often slips than meant."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from ledger.domain.almanac import Almanac
from ledger.domain.arithmetic import approximately, percent
from ledger.domain.condition import Condition
from ledger.domain.entries.awards import VestingCheck
from ledger.domain.entries.base import Entry
from ledger.domain.entries.company import Distribution
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.events import Event
from ledger.problems import Problem, problem
from ledger.recording.drafting import Draft

_NEAR_DAYS = 14
# Real plans ask for 100% or 200%. From here up, a lost percent sign is the likelier cause.
_HIGH_GROWTH = 3


def cautions(draft: Draft, almanac: Almanac) -> Iterator[Problem]:
    for event in draft.new:
        if (of := _CAUTIONS.get(event.entry.type)) and event.id not in draft.after.withdrawn:
            yield from map(draft.places[event.id].locate, of(draft, almanac, event, event.entry))


def _of_terms(
    draft: Draft, almanac: Almanac, event: Event, entry: Plan | Amendment
) -> Iterator[Problem]:
    for name, part in entry.parts.items():
        tranches = (t for schedule in part.schedules.values() for t in schedule.tranches)
        targets = {n for t in tranches if t.condition for n in _growth_targets(t.condition)}
        for target in sorted(n for n in targets if n >= _HIGH_GROWTH):
            shown = {"written": approximately(target), "read": percent(target)}
            yield problem("growth_target_high", plan=entry.plan, part=name, **shown)


def _of_check(
    draft: Draft, almanac: Almanac, event: Event, entry: VestingCheck
) -> Iterator[Problem]:
    verdicts = (outcome.verdict for outcome in (event.outcomes or {}).values())
    for ratio in sorted({v.company for v in verdicts if v and v.company < 1}):
        check = {"plan": entry.plan, "part": entry.part, "tranche": entry.tranche}
        yield problem("company_target_missed", **check, ratio=percent(ratio))


def _of_capital_event(
    draft: Draft, almanac: Almanac, event: Event, entry: Entry
) -> Iterator[Problem]:
    if not almanac.calendar.is_open(entry.date):
        yield problem("ex_date_closed", "date", date=entry.date)
    if not isinstance(entry, Distribution):
        return
    for twin in (other.entry for other in draft.after.live() if other.id < event.id):
        near = abs((twin.date - entry.date).days) <= _NEAR_DAYS
        if near and isinstance(twin, Distribution) and _per_share(twin) == _per_share(entry):
            yield problem("distribution_alike", date=entry.date, other=twin.date)


def _per_share(entry: Distribution) -> tuple[Fraction, Fraction]:
    return entry.cash / entry.per, entry.bonus / entry.per


def _growth_targets(condition: Condition) -> Iterator[Fraction]:
    for child in condition.children:
        yield from _growth_targets(child)
    if condition.growth_over or condition.compound_growth_over:
        yield from (n for n in (condition.at_least, condition.at_most) if n is not None)
        yield from (step.at_least for step in condition.steps or ())
        if condition.line:
            yield from (condition.line.trigger, condition.line.target)


_CAUTIONS: dict[str, Callable[[Draft, Almanac, Event, Any], Iterator[Problem]]] = {
    **dict.fromkeys(("plan", "amendment"), _of_terms),
    **dict.fromkeys(("distribution", "split", "rights_issue"), _of_capital_event),
    "vesting_check": _of_check,
}
