"""Notices of terms that are allowed, but are more often slips than meant."""

from collections.abc import Iterator

from ledger.domain.arithmetic import approximately, percent
from ledger.domain.conditions import Condition
from ledger.domain.declaration import Replayed
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.events import Event
from ledger.problems import Problem, problem


def growth_targets_are_plausible(
    replayed: Replayed, event: Event, entry: Plan | Amendment
) -> Iterator[Problem]:
    found = {(name, n) for name, _, item in _conditions(entry) for n in item.high_growth_targets()}
    for name, target in sorted(found, key=lambda pair: (list(entry.parts).index(pair[0]), pair[1])):
        shown = {"written": approximately(target), "read": percent(target)}
        yield problem("growth_target_high", plan=entry.plan, part=name, **shown)


def _conditions(entry: Plan | Amendment) -> Iterator[tuple[str, str, Condition]]:
    """Yield each condition with its part and its field."""
    for name, part in entry.parts.items():
        for key, schedule in part.schedules.items():
            for number, tranche in enumerate(schedule.tranches, 1):
                if tranche.condition:
                    field = f"parts.{name}.schedules.{key}.tranches[{number}].condition"
                    yield name, field, tranche.condition


def readings_are_stated(
    replayed: Replayed, event: Event, entry: Plan | Amendment
) -> Iterator[Problem]:
    """Name the first place at which the terms leave each of the two-way phrases unsettled."""
    first: dict[str, Problem] = {}
    for _, field, condition in _conditions(entry):
        for notice in condition.notices(field):
            first.setdefault(notice.code, notice)
    return iter(first.values())
