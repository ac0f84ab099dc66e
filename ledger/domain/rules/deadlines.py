"""Blackouts, an officer's deferral, and the days allowed for the first grant."""

from collections.abc import Sequence
from datetime import date

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.company_calendar import BlackoutPeriod
from ledger.domain.dates import DAY, add_months
from ledger.domain.plan import PlanState, Pool
from ledger.domain.terms import Blackout


def blackout_rule(book: Book, plan: PlanState, day: date) -> Blackout:
    """Return the latest rule that reaches this plan: its own terms, or an entry since."""
    own = plan.terms.blackout
    rule = own or plan.regulations.blackout
    for entry in book.blackout_rules:
        since = plan.origin.entry.date if own else date.min
        if entry.plan in (None, plan.id) and since <= entry.date <= day:
            rule = entry
    return rule


class _Blackouts(dict[tuple[int, date], tuple[Blackout, BlackoutPeriod | None]]):
    """Each day's blackout under each rule. The rule is held so that its id stays its own."""


def blackout_on(book: Book, plan: PlanState, day: date) -> BlackoutPeriod | None:
    """Return the blackout that covers a day and ends last, if any does."""
    rule, known = blackout_rule(book, plan, day), book.state(_Blackouts)
    if (key := (id(rule), day)) not in known:
        periods = book.calendar.blackouts(rule)
        covering = [period for period in periods if period.first <= day <= period.last]
        known[key] = rule, max(covering, key=lambda period: period.last, default=None)
    return known[key][1]


def deferrals(book: Book, award: Award) -> list[tuple[date, date]]:
    """Return each sale by an officer, with the first day on which they may acquire again."""
    if award.key.participant not in book.sales:
        return []
    months, person = award.pool.terms.sale_deferral_months, book.people[award.key.participant]
    if not months or not (person.is_officer or "officer_relative" in person.roles):
        return []
    sold = [event.entry.date for event in book.sales[person.id]]
    return [(day, add_months(day, months)) for day in sold]


def grant_deadline(
    book: Book, plan: PlanState, deferred: Sequence[tuple[date, date]] = ()
) -> date | None:
    """Return the last day to grant and register, or None while the days are not running."""
    limits = plan.terms.limits
    met = None if limits.grant_days_from == "approval" else plan.conditions_met
    if plan.approval is None or (limits.grant_days_from == "conditions_met" and not met):
        return None
    day, left = max(plan.approval.entry.date, met or date.min), limits.grant_days
    while left:
        day += DAY
        period = blackout_on(book, plan, day)
        if period and period.last == date.max:
            return None
        if not period and not any(sold <= day < free for sold, free in deferred):
            left -= 1
    return day


def award_deferrals(book: Book, award: Award) -> list[tuple[date, date]]:
    """Return the deferrals that extend an award's deadline. Only Type I is bought at grant."""
    return deferrals(book, award) if award.pool.instrument.issued_up_front else []


class _Deadlines(dict[tuple[str, date], date | None]):
    """Each plan's deadline as last counted, since a roster asks for it once a person."""


def award_deadline(book: Book, award: Award) -> date | None:
    """Return the last day on which this award could be granted and registered."""
    plan, counted = award.pool.plan, book.state(_Deadlines)
    if deferred := award_deferrals(book, award):
        return grant_deadline(book, plan, deferred)
    if (key := (plan.id, book.today)) not in counted:
        counted[key] = grant_deadline(book, plan)
    return counted[key]


def is_first_round(award: Award) -> bool:
    first = next((item for item in award.pool.rounds.values() if not item.reserve), None)
    return first is not None and first.name == award.key.round


def missed_deadline(book: Book, plan: PlanState) -> date | None:
    """Return the deadline if it has passed with nothing granted, which ends the plan."""
    if plan.rounds or plan.ending or plan.id in book.moved_in:
        return None
    deadline = grant_deadline(book, plan)
    return deadline if deadline and deadline < book.today else None


def is_live(book: Book, plan: PlanState) -> bool:
    """Tell whether a plan still counts toward the caps (在有效期内)."""
    if plan.ending or missed_deadline(book, plan) or (plan.last_day or date.max) < book.today:
        return False
    pools = plan.pools.values()
    if not plan.rounds or any(award.outstanding for pool in pools for award in book.awards[pool]):
        return True
    return any(pool.reserve > 0 for pool in pools) and not reserve_has_lapsed(book, plan)


def left_to_grant(book: Book, pool: Pool) -> tuple[int, int]:
    """Return the ungranted quantity and the reserve, without what has lapsed."""
    if not is_live(book, pool.plan):
        return 0, 0
    return pool.ungranted, 0 if reserve_has_lapsed(book, pool.plan) else pool.reserve


def reserve_has_lapsed(book: Book, plan: PlanState) -> bool:
    return (plan.reserve_deadline or date.max) < book.today
