"""The Measures' limits on tranches (articles 25 and 31). Breaking one refuses nothing."""

from collections.abc import Iterator
from itertools import pairwise

from ledger.domain.arithmetic import percent
from ledger.domain.book import Book
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.events import Event
from ledger.domain.plan import PlanState, Pool
from ledger.domain.terms import Schedule
from ledger.problems import Problem, problem


def tranches_are_lawful(book: Book, event: Event, entry: Plan | Amendment) -> Iterator[Problem]:
    plan = book.plan(entry.plan)
    for pool in plan.pools.values():
        for name, schedule in pool.terms.schedules.items():
            yield from _of_schedule(plan, pool, name, schedule)


def _of_schedule(plan: PlanState, pool: Pool, name: str, schedule: Schedule) -> Iterator[Problem]:
    limits, regulations = plan.terms.limits, plan.regulations
    most = limits.max_tranche or regulations.max_tranche
    least = limits.min_period_months
    least = regulations.min_period_months if least is None else least

    def found(code: str, number: int, setting: str, **details: object) -> Problem:
        field = f"parts.{pool.name}.schedules.{name}.tranches[{number}].{setting}"
        return problem(code, field, part=pool.name, schedule=name, tranche=number, **details)

    periods = [tranche.months[1] - tranche.months[0] for tranche in schedule.tranches]
    for number, (earlier, later) in enumerate(pairwise(schedule.tranches), 1):
        if pool.instrument.settled_by != "exercise":
            # Stock is released at once, so its period lasts only until the next one opens.
            periods[number - 1] = min(periods[number - 1], later.months[0] - earlier.months[0])
        elif least and later.months[0] < earlier.months[1]:
            ends = {"opens": later.months[0], "closes": earlier.months[1]}
            yield found("periods_overlap", number + 1, "months", **ends)
    for number, (tranche, months) in enumerate(zip(schedule.tranches, periods, strict=True), 1):
        if tranche.share > most:
            shares = {"share": percent(tranche.share), "most": percent(most)}
            yield found("tranche_too_large", number, "share", **shares)
        if months < least:
            yield found("period_too_short", number, "months", months=months, least=least)
