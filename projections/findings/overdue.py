"""What should have happened by the as-of date, and has not. Each is dated from when it fell due."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from ledger.domain.arithmetic import plain
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.events import Event
from ledger.domain.plan import PlanState, Pool
from ledger.domain.rules import deadlines, eligibility
from ledger.domain.steps.vesting import keeps_failing
from ledger.problems import Problem, problem

Found = Iterator[tuple[Event, Problem]]


def overdue(book: Book) -> Found:
    """Yield what should have happened by the book's day, and has not."""
    for plan in book.plans.values():
        yield from _first_grant(book, plan)
    for pool in book.pools():
        yield from _registration(book, pool)
        yield from _late_rounds(book, pool)
        yield from _floor(book, pool)
        yield from _unchecked(book, pool)
        yield from _past_life(book, pool)
    for person in book.people.values():
        for award in person.awards:
            yield from _failed_ratings(book, award)
            yield from _opening(award)
        if person.left or person.roles_changed:
            bars = (eligibility.bar_on(person, award) for award in person.awards if award.live)
            yield from {repr(bar[1]): bar for bar in bars if bar}.values()
    for participant, sales in book.sales.items():
        if participant not in book.people:
            yield sales[0], problem("unknown_seller", participant=participant)


def _where(pool: Pool) -> dict[str, str]:
    return {"plan": pool.plan.id, "part": pool.name}


def _first_grant(book: Book, plan: PlanState) -> Found:
    if plan.approval and (deadline := deadlines.missed_deadline(book, plan)):
        yield (
            plan.approval,
            problem("grant_overdue", plan=plan.id, deadline=deadline, date=deadline + DAY),
        )


def _registration(book: Book, pool: Pool) -> Found:
    if not pool.instrument.registered:
        return
    late: dict[str, list[Award]] = {}
    dues = {}
    for award in book.awards[pool]:
        if award.registered_on or not award.live or isinstance(award.origin.entry, OpeningBalance):
            continue
        # No rule dates a later round's registration. It is given the same days from its grant.
        due = award.granted_on + DAY * pool.plan.terms.limits.grant_days
        if deadlines.is_first_round(award) and pool.plan.approval:
            due = max(deadlines.award_deadline(book, award) or book.today, award.granted_on)
        if due < book.today:
            late.setdefault(award.key.round, []).append(award)
            dues[award.key.round] = due
    for name, awards in late.items():
        details = {
            "round": name,
            "count": len(awards),
            "deadline": dues[name],
            "date": dues[name] + DAY,
        }
        yield awards[0].origin, problem("registration_overdue", **_where(pool), **details)


def _late_rounds(book: Book, pool: Pool) -> Found:
    """Yield later rounds outside the reserve that missed the first round's deadline."""
    reported = set()
    for award in book.awards[pool]:
        name = award.key.round
        if name in reported or pool.rounds[name].reserve or deadlines.is_first_round(award):
            continue
        deadline = deadlines.award_deadline(book, award)
        if deadline and deadline < award.granted_on and award.origin.entry.type == "grant":
            reported.add(name)
            yield award.origin, problem("late_round", **_where(pool), round=name, deadline=deadline)


def _floor(book: Book, pool: Pool) -> Found:
    held = {award.key.round for award in book.awards[pool] if award.outstanding}
    grantable = not pool.rounds or (
        pool.reserve > 0 and not deadlines.reserve_has_lapsed(book, pool.plan)
    )
    grantable = grantable and deadlines.is_live(book, pool.plan)
    open_ = {met for name, met in pool.floored.items() if (name in held if name else grantable)}
    for event, floor in sorted(open_, key=lambda met: met[0].id):
        yield event, problem("price_floor", **_where(pool), floor=plain(floor))


def _unchecked(book: Book, pool: Pool) -> Found:
    quantities: Counter[tuple[str, int, date]] = Counter()
    origins: dict[tuple[str, int, date], Event] = {}
    for award in book.awards[pool]:
        for tranche, lot in award.lots():
            if (
                lot.cause == "expired"
                and lot.quantity
                and not tranche.checked
                and tranche.window.closes
            ):
                key = (award.key.round, tranche.number, tranche.window.closes + DAY)
                quantities[key] += lot.quantity
                origins.setdefault(key, award.origin)
    for (name, number, day), origin in origins.items():
        details = {
            "round": name,
            "tranche": number,
            "quantity": quantities[name, number, day],
            "date": day,
        }
        yield origin, problem("expired_unchecked", **_where(pool), **details)


def _past_life(book: Book, pool: Pool) -> Found:
    last_day = pool.last_day
    if (
        last_day
        and last_day < book.today
        and (left := sum(a.outstanding for a in book.awards[pool]))
    ):
        details = {"quantity": left, "last_day": last_day, "date": last_day + DAY}
        yield pool.plan.origin, problem("outstanding_after_life", **_where(pool), **details)


def _failed_ratings(book: Book, award: Award) -> Found:
    rule = award.pool.plan.terms.failed_ratings
    if rule is None or not rule.board_decides or not award.live:
        return
    checked = [
        t.year
        for t, held in zip(award.schedule.tranches, award.tranches, strict=True)
        if held.checked
    ]
    if (year := max(filter(None, checked), default=None)) and keeps_failing(
        book.assessments, award, year
    ):
        details = {"participant": award.key.participant, "years": rule.years, "date": book.today}
        yield award.origin, problem("failed_ratings", **_where(award.pool), **details)


def _opening(award: Award) -> Found:
    absent = [
        tranche.number for tranche in award.tranches if not (tranche.granted or tranche.checked)
    ]
    if absent and isinstance(award.origin.entry, OpeningBalance):
        yield (
            award.origin,
            problem("opening_incomplete", participant=award.key.participant, tranches=absent),
        )
