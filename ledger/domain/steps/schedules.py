"""Choosing the schedule that a new award takes."""

from datetime import date

from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.entries.awards import NewAward
from ledger.domain.plan import Pool
from ledger.domain.terms import Schedule
from ledger.problems import refusal


def schedule_for(book: Book, pool: Pool, entry: NewAward, granted_on: date) -> str:
    """Return the name of the schedule that the entry names, or else of the only one that fits."""
    schedules = pool.terms.schedules
    if entry.schedule is not None:
        if entry.schedule not in schedules:
            known = list(schedules)
            raise refusal("unknown_schedule", "schedule", schedule=entry.schedule, known=known)
        return entry.schedule
    fitting = []
    for name, schedule in schedules.items():
        fit = schedule_fits(book, pool, schedule, granted_on, reserve=entry.reserve)
        if fit is None:
            cutoffs = (schedule.granted_before, schedule.granted_after)
            period = next(c for c in cutoffs if c and _is_past(book, pool, c, granted_on) is None)
            raise refusal("report_date_needed", "schedule", period=period)
        if fit:
            fitting.append(name)
    # A schedule written for just this case outranks a general one.
    fitting = [name for name in fitting if _is_special(schedules[name])] or fitting
    if len(fitting) != 1:
        raise refusal("schedule_needed", "schedule", known=fitting or list(schedules))
    return fitting[0]


def _is_special(schedule: Schedule) -> bool:
    return bool(schedule.granted_before or schedule.granted_after or schedule.rounds == "reserve")


def schedule_fits(
    book: Book, pool: Pool, schedule: Schedule, day: date, *, reserve: bool
) -> bool | None:
    """Tell whether a grant on `day` may take this schedule. None if a report date is lacking."""
    if schedule.rounds == ("first" if reserve else "reserve"):
        return False
    for cutoff, wanted in ((schedule.granted_before, False), (schedule.granted_after, True)):
        if cutoff and (past := _is_past(book, pool, cutoff, day)) is not wanted:
            return None if past is None else False
    return True


def _is_past(book: Book, pool: Pool, cutoff: str, day: date) -> bool | None:
    """Tell whether `day` is on the later side of a date, or of a report's publication."""
    if pool.plan.terms.cutoff_day == "before":
        day -= DAY
    if "-" in cutoff:
        return date.fromisoformat(cutoff) <= day
    return book.calendar.is_published(cutoff, day)
