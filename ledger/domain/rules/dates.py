"""Rules on when a grant, registration, exercise or release may happen."""

from collections.abc import Iterator
from datetime import date

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import Grant, Repurchase
from ledger.domain.events import Event
from ledger.domain.plan import PlanState
from ledger.domain.rules import deadlines
from ledger.domain.steps.decisions import covered
from ledger.domain.steps.grants import schedule_fits
from ledger.problems import Problem, problem


def on_trading_day(book: Book) -> Iterator[Problem]:
    calendar = book.almanac.calendar
    if not calendar.is_open(book.today):
        yield problem(
            "not_trading_day", "date", date=book.today, next=calendar.on_or_after(book.today)
        )


def outside_blackout(book: Book, award: Award) -> Iterator[Problem]:
    if bar := deadlines.blackout_on(book, award.pool.plan, book.today):
        span = {"first": bar.first, "last": None if bar.last == date.max else bar.last}
        yield problem(
            "blackout", "date", date=book.today, kind=bar.kind, event=bar.event.name, **span
        )


def not_deferred(book: Book, award: Award) -> Iterator[Problem]:
    for sold, free in deadlines.deferrals(book, award)[-1:]:
        if book.today < free:
            yield problem(
                "sale_defers", "date", participant=award.key.participant, sold=sold, free=free
            )


def resolved_after_registration(book: Book, event: Event, entry: Repurchase) -> Iterator[Problem]:
    """Interest runs from the one to the other, so a mistyped year would cancel it unseen."""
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
    for settlement in reversed(book.people[award.key.participant].settlements):
        if settlement.event is not event:
            return
        tranche = settlement.tranche
        if not tranche.window.has_opened(book.today):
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


def conditions_met_in_time(book: Book, plan: PlanState) -> Iterator[Problem]:
    """Where the days run from the approval, it cannot revive a plan that they have ended."""
    if deadline := deadlines.missed_deadline(book, plan):
        days = plan.terms.limits.grant_days
        yield problem("grant_deadline", "date", plan=plan.id, deadline=deadline, days=days)


def within_grant_days(book: Book, award: Award, last: date | None) -> Iterator[Problem]:
    if deadlines.is_first_round(award) and last and last < book.today:
        days = award.pool.plan.terms.limits.grant_days
        yield problem("grant_deadline", "date", plan=award.key.plan, deadline=last, days=days)


def reserve_in_time(book: Book, award: Award, entry: Grant) -> Iterator[Problem]:
    plan = award.pool.plan
    if entry.reserve and deadlines.reserve_has_lapsed(book, plan):
        yield problem("reserve_lapsed", "date", plan=plan.id, deadline=plan.reserve_deadline)


def schedule_is_due(book: Book, award: Award, entry: Grant) -> Iterator[Problem]:
    if schedule_fits(book, award.schedule, book.today, reserve=entry.reserve) is False:
        yield problem("wrong_schedule", "schedule", schedule=award.schedule_name, date=book.today)


def within_plan_life(award: Award) -> Iterator[Problem]:
    last_day = award.pool.last_day
    closes = max(tranche.window.closes or date.min for tranche in award.tranches)
    if last_day and closes > last_day:
        yield problem(
            "outlives_plan", "date", plan=award.key.plan, closes=closes, last_day=last_day
        )
