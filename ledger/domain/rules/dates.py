"""Rules on when a grant, registration, exercise or release may happen."""

from collections.abc import Iterator
from datetime import date

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import Grant, Repurchase
from ledger.domain.entries.plans import GrantConditionsMet
from ledger.domain.events import Event
from ledger.domain.rules import deadlines
from ledger.domain.steps.decisions import covered
from ledger.domain.steps.schedules import schedule_fits
from ledger.problems import Problem, problem


def on_trading_day(book: Book) -> Iterator[Problem]:
    calendar = book.calendar.trading
    if not calendar.is_open(book.today):
        yield problem(
            "not_trading_day", "date", date=book.today, next=calendar.on_or_after(book.today)
        )


def outside_blackout(book: Book, award: Award) -> Iterator[Problem]:
    if period := deadlines.blackout_on(book, award.pool.plan, book.today):
        span = {"first": period.first, "last": None if period.last == date.max else period.last}
        yield problem(
            "blackout", "date", date=book.today, kind=period.kind, event=period.event.name, **span
        )


def not_deferred(book: Book, award: Award) -> Iterator[Problem]:
    """Bar an officer from acquiring shares soon after a sale."""
    for sold, free in deadlines.deferrals(book, award)[-1:]:
        if book.today < free:
            yield problem(
                "sale_defers", "date", participant=award.key.participant, sold=sold, free=free
            )


def resolved_after_registration(book: Book, event: Event, entry: Repurchase) -> Iterator[Problem]:
    """Catch a mistyped year, which would cancel the interest from registration to resolution."""
    for award in covered(book, event, entry):
        payments = (event.outcomes or {})[award.key.participant].payments
        earns = any(p.basis == "with_interest" and p.round == award.key.round for p in payments)
        if (
            earns
            and entry.resolved
            and (registered := award.registered_on)
            and entry.resolved < registered
        ):
            yield problem(
                "resolved_before_registration",
                "resolved",
                resolved=entry.resolved,
                registered=registered,
            )


def window_is_open(book: Book, event: Event, award: Award) -> Iterator[Problem]:
    """Hold each tranche that the event settled to its window."""
    for settlement in reversed(book.people[award.key.participant].settlements):
        if settlement.event is not event:
            return
        tranche = settlement.tranche
        if (closes := tranche.window.closes) and closes < book.today:
            yield problem("after_window", "date", tranche=tranche.number, closes=closes)
        elif not tranche.window.has_opened(book.today):
            code = "window_not_open" if tranche.window.opens else "window_awaits_registration"
            yield problem(
                code, "date", tranche=tranche.number, opens=tranche.window.opens, date=book.today
            )


def after_approval(book: Book, award: Award) -> Iterator[Problem]:
    if award.pool.plan.approval is None:
        yield problem("not_approved", "date", plan=award.key.plan, date=book.today)
    plan = award.pool.plan
    if plan.terms.limits.grant_days_from == "conditions_met" and not plan.conditions_met:
        yield problem("conditions_not_met", "date", plan=plan.id, date=book.today)


def conditions_met_in_time(
    book: Book, event: Event, entry: GrantConditionsMet
) -> Iterator[Problem]:
    """Keep the entry from reviving a plan whose days from approval have already run out."""
    plan = book.plan(entry.plan)
    if deadline := deadlines.missed_deadline(book, plan):
        days = plan.terms.limits.grant_days
        yield problem("grant_deadline", "date", plan=plan.id, deadline=deadline, days=days)


def within_grant_days(book: Book, award: Award) -> Iterator[Problem]:
    """Hold the first round's grant and registration to the days allowed after approval."""
    last = deadlines.award_deadline(book, award)
    if deadlines.is_first_round(award) and last and last < book.today:
        days = award.pool.plan.terms.limits.grant_days
        yield problem("grant_deadline", "date", plan=award.key.plan, deadline=last, days=days)


def reserve_in_time(book: Book, award: Award, entry: Grant) -> Iterator[Problem]:
    plan = award.pool.plan
    if entry.reserve and deadlines.reserve_has_lapsed(book, plan):
        yield problem("reserve_lapsed", "date", plan=plan.id, deadline=plan.reserve_deadline)


def schedule_is_due(book: Book, award: Award, entry: Grant) -> Iterator[Problem]:
    """Hold a grant to the schedule that the plan gives for its date."""
    if schedule_fits(book, award.pool, award.schedule, book.today, reserve=entry.reserve) is False:
        yield problem("wrong_schedule", "schedule", schedule=award.schedule_name, date=book.today)


def within_plan_life(award: Award) -> Iterator[Problem]:
    last_day = award.pool.last_day
    closes = max(tranche.window.closes or date.min for tranche in award.tranches)
    if last_day and closes > last_day:
        yield problem(
            "outlives_plan", "date", plan=award.key.plan, closes=closes, last_day=last_day
        )
