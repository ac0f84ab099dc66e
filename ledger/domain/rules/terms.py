"""Notices of terms that are allowed, but are more often slips than meant."""

from collections.abc import Iterator
from datetime import date

from ledger.domain.arithmetic import approximately, percent
from ledger.domain.conditions import Condition
from ledger.domain.declaration import Replayed
from ledger.domain.entries.company import BlackoutRule
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.events import Event
from ledger.domain.instruments import INSTRUMENTS
from ledger.domain.regulations import FORMAT_1
from ledger.problems import Problem, problem

_BLACKOUTS_SHORTENED = date(2024, 5, 24)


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
    for notice in _unsettled_settings(entry):
        first.setdefault(notice.code, notice)
    return iter(first.values())


def _unsettled_settings(entry: Plan | Amendment) -> Iterator[Problem]:
    for name, part in entry.parts.items():
        exercised = INSTRUMENTS[part.instrument].settled_by == "exercise"
        if exercised and entry.officer_term_hold and not entry.officer_hold_bars:
            yield problem("hold_assumed", "officer_term_hold")
        for key, schedule in part.schedules.items() if entry.cutoff_day is None else ():
            for setting in ("granted_before", "granted_after"):
                cutoff, field = (
                    getattr(schedule, setting),
                    f"parts.{name}.schedules.{key}.{setting}",
                )
                if cutoff and cutoff.isdigit():
                    yield problem("year_means_report", field, year=cutoff, later=int(cutoff) + 1)
                elif cutoff and "-" in cutoff:
                    yield problem("cutoff_day_assumed", field, date=cutoff)


def blackout_is_stated(replayed: Replayed, event: Event, entry: Plan) -> Iterator[Problem]:
    """Point out a plan that takes the long blackouts, though it dates from after they were cut."""
    rules = (e.entry for e in replayed.events if isinstance(e.entry, BlackoutRule))
    covered = entry.blackout or any(rule.plan in (None, entry.plan) for rule in rules)
    if not covered and entry.date >= _BLACKOUTS_SHORTENED:
        usual = (event.regulations or FORMAT_1).blackout
        yield problem("blackout_assumed", "blackout", annual=usual.annual, other=usual.quarterly)


def windows_fit_the_life(
    replayed: Replayed, event: Event, entry: Plan | Amendment
) -> Iterator[Problem]:
    """Point out a last window that takes the whole life, yet counts from a later day."""
    for name, part in entry.parts.items():
        life, life_from = entry.life_for(part)
        for_reserve = {key for key, item in part.schedules.items() if item.rounds == "reserve"}
        for key, schedule in part.schedules.items():
            if max(tranche.months[1] for tranche in schedule.tranches) != life:
                continue
            own = f"parts.{name}."
            details = {"part": name, "schedule": key, "months": life}
            takes_reserve = key in for_reserve or (schedule.rounds == "any" and not for_reserve)
            if life_from == "grant" and schedule.own_start == "registration":
                field = own * bool(part.life_from) + "life_from"
                yield problem("life_starts_sooner", field, **details)
            elif part.reserve and takes_reserve and not schedule.shared_start:
                field = own * bool(part.life_months) + "life_months"
                yield problem("reserve_outlives_plan", field, **details)
