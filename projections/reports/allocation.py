"""The allocation table (分配情况) of a plan's announcement or of a grant's."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from ledger.domain import parsing
from ledger.domain.arithmetic import rounded, scaled
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.fields import Decimals, Quantity
from ledger.domain.person import Person
from ledger.domain.plan import PlanState, Pool
from ledger.domain.supply import Counts
from ledger.domain.trail import AwardKey, Movement, Wanted
from projections.options import like, one_of
from projections.presentation import Presentation
from projections.reporting import Report, Request
from projections.view import book_of

Kind = Literal["person", "others", "subtotal", "ungranted", "reserve", "total", "plan_total"]
_FOUNDING = frozenset({"plan", "amendment", "grant", "opening_balance"})


@dataclass(frozen=True, slots=True)
class Allocation:
    """Each percentage is rounded by itself, so a total's may differ from the sum of its lines'."""

    plan: str
    part: str | None
    kind: Kind
    participant: str | None
    name: str | None
    title: str | None
    holders: int | None
    quantity: int
    quantity_wan: Decimal  # in 万, as announcements print it
    percent_of_plan: Decimal
    percent_of_capital: Decimal | None

    presentation = Presentation(strong=("subtotal", "total", "plan_total"))


class _Row(NamedTuple):
    kind: Kind
    quantity: int
    holders: int | None = None
    person: Person | None = None


def _rows(request: Request) -> Iterator[Allocation]:
    for name, day in _days(request).items():
        book = book_of(request.history, day, keep_lines=Wanted())
        yield from _table(request, book, book.plans[name], request.round())


def _after_last_grant(request: Request) -> Book:
    """Replay only until every plan, part and award of the as-of date is there."""
    entries = (event.entry for event in request.history.live())
    days = (e.date for e in entries if e.type in _FOUNDING and e.date <= request.as_of)
    return book_of(request.history, max(days, default=request.as_of))


def _days(request: Request) -> dict[str, date]:
    """Return each plan's last grant, at which its table stands whatever happens later."""
    round_, latest, days = request.round(), _after_last_grant(request), {}
    for plan in latest.plans.values():
        awards = [a for pool in plan.pools.values() for a in _covered(latest, pool, round_)]
        if request.wants(plan.id) and (awards or round_ is None):
            days[plan.id] = max((a.origin.entry.date for a in awards), default=request.as_of)
    return days


def _stands_at(request: Request) -> list[date]:
    """Awards that moved in are shown as they were granted, not as they moved in."""
    round_, book = request.round(), _after_last_grant(request)
    plans = (plan for plan in book.plans.values() if request.wants(plan.id))
    granted = (
        max(
            (a.granted_on for p in plan.pools.values() for a in _covered(book, p, round_)),
            default=None,
        )
        for plan in plans
    )
    return sorted(set(filter(None, granted)))


def _covered(book: Book, pool: Pool, round_: str | None) -> list[Award]:
    if round_ is not None:
        return [award for award in book.awards[pool] if award.key.round == round_]
    return [award for award in book.awards[pool] if not pool.rounds[award.key.round].reserve]


def _table(
    request: Request, book: Book, plan: PlanState, round_: str | None
) -> Iterator[Allocation]:
    granted = (a.granted_on for pool in plan.pools.values() for a in _covered(book, pool, round_))
    day = max(granted, default=book.today)  # earlier than the book's, if they moved in
    capital = request.given.get("capital") or _capital(request, book, plan, day)
    decimals, quantities = request.given.get("decimals", 2), _quantities(book, day)
    pools = [pool for pool in plan.pools.values() if request.wants(plan.id, pool.name)]
    everyone = request.given.get("named") == "all"
    parts = {
        pool: lines
        for pool in pools
        if (
            lines := _lines(
                book, pool, pool.supply.on(day), round_, quantities, name_everyone=everyone
            )
        )
    }
    size = sum(pool.supply.on(day).size for pool in plan.pools.values())
    by_part = request.given.get("base") == "part"
    table: list[tuple[str | None, _Row, int]] = [
        (pool.name, line, pool.supply.on(day).size if by_part else size)
        for pool, lines in parts.items()
        for line in lines
    ]
    if len(parts) > 1:
        people = {a.key.participant for pool in parts for a in _covered(book, pool, round_)}
        whole = sum(lines[-1].quantity for lines in parts.values())
        table.append((None, _Row("plan_total", whole, len(people) or None), size))
    wan_decimals = 4 if any(line.quantity % 100 for _, line, _ in table) else 2
    for part, (kind, quantity, holders, person), base in table:
        yield Allocation(
            plan=plan.id,
            part=part,
            kind=kind,
            participant=person.id if person else None,
            name=person.name if person else None,
            title=person.title if person else None,
            holders=holders,
            quantity=quantity,
            quantity_wan=rounded(Fraction(quantity, 10_000), wan_decimals),
            percent_of_plan=_percent(quantity, base or 1, decimals),
            percent_of_capital=_percent(quantity, capital, decimals) if capital else None,
        )


def _percent(quantity: int, whole: int, decimals: int) -> Decimal:
    return rounded(Fraction(100 * quantity, whole), decimals)


def _lines(
    book: Book,
    pool: Pool,
    supply: Counts,
    round_: str | None,
    quantities: Counter[AwardKey],
    *,
    name_everyone: bool,
) -> list[_Row]:
    by_person: Counter[str] = Counter()
    for award in _covered(book, pool, round_):
        by_person[award.key.participant] += quantities[award.key]
    people = [book.people[participant] for participant in sorted(by_person)]
    named = [person for person in people if name_everyone or person.is_named]
    lines = [_Row("person", by_person[person.id], 1, person) for person in named]
    granted = by_person.total()
    if others := len(people) - len(named):
        lines.append(_Row("others", granted - sum(line.quantity for line in lines), others))
    rest = []
    if round_ is None:
        drawn = sum(quantities[award.key] for award in book.awards[pool]) - granted
        left = [_Row("ungranted", supply.ungranted), _Row("reserve", supply.reserve + drawn)]
        rest = [line for line in left if line.quantity > 0]
    if rest and len(lines) > 1:
        lines.append(_Row("subtotal", granted, len(people)))
    total = _Row("total", granted + sum(line.quantity for line in rest), len(people) or None)
    return [*lines, *rest, total] if lines or rest else []


def _quantities(book: Book, day: date) -> Counter[AwardKey]:
    """Return each award as granted and adjusted by that day, so that all rounds share one unit."""
    quantities: Counter[AwardKey] = Counter()
    for line in book.trail.lines:
        if not isinstance(line, Movement) or line.cause == "opening_balance" or line.date > day:
            continue
        if line.source in ("granted", "adjusted"):
            quantities[line.award] += line.quantity
    for award in (award for awards in book.awards.values() for award in awards):
        if award.origin.entry.type == "opening_balance" and award.granted_on <= day:
            until = min(day, award.origin.entry.date)
            growth = award.pool.supply.growth(award.granted_on, until)
            quantities[award.key] += scaled(award.total("granted"), growth)
    return quantities


def _capital(request: Request, book: Book, plan: PlanState, until: date) -> int | None:
    """Return the share capital at the announcement, restated for bonus issues until a day."""
    announced = plan.origin.entry.date
    shares = book_of(request.history, announced).shares
    if shares is None:
        return book.shares
    for day, factor in book.share_factors:
        if announced < day <= until:
            shares = scaled(shares, factor)
    return shares


REPORT = Report(
    Allocation,
    _rows,
    ("plan", "part"),
    {
        "round": parsing.key,
        "named": one_of("officers", "all"),
        "base": one_of("plan", "part"),
        "decimals": like(Decimals),
        "capital": like(Quantity),
    },
    stands_at=_stands_at,
)
