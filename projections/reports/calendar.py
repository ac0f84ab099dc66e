"""What is coming: windows, expiries, blackouts and deadlines."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.entries.people import Clawback
from ledger.domain.entry_types.prices import Closes
from ledger.domain.events import Event
from ledger.domain.plan import PlanState
from ledger.domain.rules import deadlines
from ledger.domain.tranche import Tranche
from projections.reporting import Report, Request
from projections.tax.liabilities import tax_accounts


@dataclass(frozen=True, slots=True)
class Upcoming:
    """`date` is the first day of an opening or a blackout, and the last day of anything else."""

    date: datetime.date
    kind: str
    until: datetime.date | None = None
    plan: str | None = None
    part: str | None = None
    round: str | None = None
    schedule: str | None = None
    tranche: int | None = None
    participant: str | None = None
    holders: int | None = None
    quantity: int | None = None
    cause: str | None = None
    provisional: bool = False


def _rows(request: Request) -> list[Upcoming]:
    book = request.book()
    rows = [*_windows(book), *_graces(book), *_clawbacks(book), *_calendar_end(book)]
    rows += _taxes(book, request.history.live())
    for plan in book.plans.values():
        if deadlines.is_live(book, plan):
            rows += [*_blackouts(book, plan), *_plan_deadlines(book, plan)]
    coming = [
        row for row in rows if (row.until or row.date) >= book.today or row.kind in _OPEN_ENDED
    ]
    wanted = [row for row in coming if request.wants(row.plan, row.part)]
    return sorted(wanted, key=lambda row: (row.date, row.kind, row.plan or "", row.part or ""))


_OPEN_ENDED = ("open_blackout", "calendar_ends")


def _of_tranche(day: datetime.date, kind: str, award: Award, tranche: Tranche) -> Upcoming:
    _, plan, part, round_name = award.key
    return Upcoming(day, kind, None, plan, part, round_name, award.schedule_name, tranche.number)


def _windows(book: Book) -> Iterator[Upcoming]:
    alike: dict[tuple[datetime.date | None, str, object], list[tuple[Award, Tranche]]] = (
        defaultdict(list)
    )
    for award in (award for awards in book.awards.values() for award in awards):
        for tranche in (tranche for tranche in award.tranches if tranche.live.quantity):
            unexercised = tranche.checked and award.pool.instrument.settled_by == "exercise"
            where = (award.pool, award.key.round, award.schedule_name, tranche.number)
            closing = "options_expire" if unexercised else "window_closes"
            alike[tranche.window.opens, "window_opens", where].append((award, tranche))
            alike[tranche.window.closes, closing, where].append((award, tranche))
    for (day, kind, _), held in alike.items():
        if day:
            yield replace(
                _of_tranche(day, kind, *held[0]),
                holders=len(held),
                quantity=sum(tranche.live.quantity for _, tranche in held),
                provisional=book.calendar.trading.is_provisional(day),
            )


def _graces(book: Book) -> Iterator[Upcoming]:
    for day, (award, tranche, cause, _) in book.expiries:
        if cause != "expired" and tranche.live.quantity:
            row = _of_tranche(day - DAY, "grace_ends", award, tranche)
            yield replace(
                row, participant=award.key.participant, quantity=tranche.live.quantity, cause=cause
            )


def _blackouts(book: Book, plan: PlanState) -> Iterator[Upcoming]:
    for period in book.calendar.blackouts(deadlines.blackout_rule(book, plan, book.today)):
        if period.last == datetime.date.max:
            yield Upcoming(period.first, "open_blackout", None, plan.id, cause=period.kind)
        else:
            yield Upcoming(period.first, "blackout", period.last, plan.id, cause=period.kind)


def _plan_deadlines(book: Book, plan: PlanState) -> Iterator[Upcoming]:
    deadline = deadlines.grant_deadline(book, plan)
    for pool in plan.pools.values():
        registers = pool.instrument.registered
        first = [award for award in book.awards[pool] if deadlines.is_first_round(award)]
        waiting = sum(award.live for award in first if registers and not award.registered_on)
        if deadline and (waiting or not first):
            yield Upcoming(
                deadline,
                "grant_deadline",
                None,
                plan.id,
                pool.name,
                quantity=waiting or pool.ungranted,
            )
        if plan.reserve_deadline and pool.reserve > 0:
            yield Upcoming(
                plan.reserve_deadline,
                "reserve_deadline",
                None,
                plan.id,
                pool.name,
                quantity=pool.reserve,
            )
    if plan.last_day:
        yield Upcoming(plan.last_day, "plan_ends", None, plan.id)


def _clawbacks(book: Book) -> Iterator[Upcoming]:
    for person in book.people.values():
        for claim in person.claims:
            entry = claim.event.entry
            if claim.owed and isinstance(entry, Clawback) and entry.due:
                yield Upcoming(
                    entry.due,
                    "clawback_due",
                    None,
                    claim.plan,
                    participant=person.id,
                    cause=entry.cause,
                )


def _taxes(book: Book, events: list[Event]) -> Iterator[Upcoming]:
    """Like the tax findings, these are only for a company that records prices."""
    owing: dict[Upcoming, set[str]] = defaultdict(set)
    for account in tax_accounts(book, events, due_from=book.today) if book.state(Closes) else ():
        for item in account.liabilities:
            if item.due and item.due >= book.today and (item.owed is None or item.owed > 0):
                kind = "deferred_tax_due" if item.deferred else "tax_due"
                owing[Upcoming(item.due, kind, None, item.plan, item.part)].add(account.person.id)
    for row, people in owing.items():
        yield replace(
            row, holders=len(people), participant=min(people) if len(people) == 1 else None
        )


def _calendar_end(book: Book) -> Iterator[Upcoming]:
    held = book.calendar.trading.years
    year = max((year for year in held if year <= book.today.year), default=book.today.year)
    while year in held:
        year += 1
    yield Upcoming(datetime.date(year - 1, 12, 31), "calendar_ends")


REPORT = Report(Upcoming, _rows, ("plan", "part"))
