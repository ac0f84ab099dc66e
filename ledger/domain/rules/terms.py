"""Notices of terms that are allowed, but are more often slips than meant."""

from collections.abc import Iterator
from fractions import Fraction

from ledger.domain.arithmetic import approximately, percent
from ledger.domain.condition import Condition
from ledger.domain.declaration import Replayed
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.events import Event
from ledger.problems import Problem, problem

# Real plans ask for 100% or 200%. From here up, a lost percent sign is the likelier cause.
_HIGH_GROWTH = 3


def growth_targets_are_plausible(
    replayed: Replayed, event: Event, entry: Plan | Amendment
) -> Iterator[Problem]:
    for name, part in entry.parts.items():
        tranches = (t for schedule in part.schedules.values() for t in schedule.tranches)
        targets = {n for t in tranches if t.condition for n in _growth_targets(t.condition)}
        for target in sorted(n for n in targets if n >= _HIGH_GROWTH):
            shown = {"written": approximately(target), "read": percent(target)}
            yield problem("growth_target_high", plan=entry.plan, part=name, **shown)


def _growth_targets(condition: Condition) -> Iterator[Fraction]:
    for child in condition.children:
        yield from _growth_targets(child)
    if condition.growth_over or condition.compound_growth_over:
        yield from (n for n in (condition.at_least, condition.at_most) if n is not None)
        yield from (step.at_least for step in condition.steps or ())
        if condition.line:
            yield from (condition.line.trigger, condition.line.target)
