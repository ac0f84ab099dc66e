"""A participant's statement (对账单): each award's history, balance and windows."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby

from ledger.domain import parsing
from ledger.domain.arithmetic import fen, yuan
from ledger.domain.award import Award
from ledger.domain.entries.awards import Registration
from ledger.domain.events import Event, Payment
from ledger.domain.order import PLACE
from ledger.domain.trail import Movement, PriceChange, State, TrailLine
from ledger.problems import refusal
from projections.flows import OUTSTANDING
from projections.positions import awards_in
from projections.presentation import Presentation
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class StatementLine:
    """The last three columns are the award's balances after the line.

    A `window` line is a tranche still live: `date` is when it opens, and `until` when it closes.
    """

    participant: str
    name: str | None
    plan: str
    part: str
    round: str
    date: datetime.date | None
    kind: str
    cause: str | None = None
    tranche: int | None = None
    until: datetime.date | None = None
    provisional: bool | None = None
    quantity: int | None = None
    price: Decimal | None = None
    paid_in: Decimal | None = None
    paid_out: Decimal | None = None
    unvested: int | None = None
    vested: int | None = None
    lapsed: int | None = None

    presentation = Presentation(seldom=("provisional",), strong=("opening", "closing"))


def _rows(request: Request) -> Iterator[StatementLine]:
    if request.participant is None:
        raise refusal("missing_field", "participant")
    since, book = request.since(), request.book(keep_lines=True)
    for award in awards_in(book, request.plan, request.part):
        name = book.people[award.key.participant].name
        blank = StatementLine(**award.key._asdict(), name=name, date=None, kind="")
        lines = [line for line in book.trail.lines if line.award == award.key]
        history = list(_history(request, award, lines, blank))
        earlier = [row for row in history if row.date and row.date < since]
        if earlier:
            balances = {state: getattr(earlier[-1], state) for state in OUTSTANDING}
            yield replace(
                blank, date=since, kind="opening", quantity=sum(balances.values()), **balances
            )
        yield from history[len(earlier) :]
        yield from _standing(award, replace(blank, date=request.as_of))


def _history(
    request: Request, award: Award, lines: list[TrailLine], blank: StatementLine
) -> Iterator[StatementLine]:
    steps = [(*key, list(same)) for key, same in groupby(lines, lambda x: (x.date, x.event))]
    # A registration moves no quantity, so the trail has no line for it.
    for event in request.history.live():
        entry = event.entry
        if isinstance(entry, Registration) and entry.date <= request.as_of and _paid(award, event):
            steps.append((entry.date, event, []))
    steps.sort(key=lambda step: (step[0], PLACE[step[1].entry.type] if step[1] else -1))

    balances: Counter[State] = Counter()
    for day, cause_event, same in steps:
        for row, movements in _step(award, cause_event, same, replace(blank, date=day)):
            for movement in movements:
                balances[movement.source] -= movement.quantity
                balances[movement.target] += movement.quantity
            unvested, vested, lapsed = (balances[state] for state in OUTSTANDING)
            yield replace(row, unvested=unvested, vested=vested, lapsed=lapsed)


def _step(
    award: Award, event: Event | None, lines: list[TrailLine], blank: StatementLine
) -> Iterator[tuple[StatementLine, list[Movement]]]:
    """Yield a line for each kind of thing that an event did, with the movements that it sums."""
    if event and event.entry.type == "opening_balance":
        yield _brought_in(lines, blank)
        return
    payments = _paid(award, event)
    price = next((line.after for line in lines if isinstance(line, PriceChange)), None)
    groups: dict[tuple[str, str], list[Movement]] = defaultdict(list)
    for line in lines:
        if isinstance(line, Movement):
            kind = line.source if line.source in ("granted", "adjusted") else line.target
            groups[kind, line.cause].append(line)
    if not lines:
        row = replace(blank, kind="registration", quantity=payments[0].quantity)
        yield _with_cash(row, payments), []
    elif not groups and event:
        yield replace(blank, kind="adjusted", cause=event.entry.type, price=price), []
    for (name, cause), movements in groups.items():
        tranches = {movement.tranche for movement in movements}
        row = replace(
            blank,
            kind=name,
            cause=cause,
            tranche=min(tranches) if len(tranches) == 1 else None,
            quantity=sum(movement.quantity for movement in movements),
            price=price,
        )
        # A correction can change a lot's cause after it was paid for; its cash must still show.
        causes = {cause for _, cause in groups}
        own = [p for p in payments if (p.cause if p.cause in causes else min(causes)) == cause]
        yield _with_cash(row, own), movements


def _brought_in(
    lines: list[TrailLine], blank: StatementLine
) -> tuple[StatementLine, list[Movement]]:
    """Return an opening balance as one line, since its movements never happened as such."""
    movements = [line for line in lines if isinstance(line, Movement)]
    quantity = sum(
        m.quantity * ((m.target in OUTSTANDING) - (m.source in OUTSTANDING)) for m in movements
    )
    tranche = movements[0].tranche if movements else None
    return replace(blank, kind="opening_balance", tranche=tranche, quantity=quantity), movements


def _paid(award: Award, event: Event | None) -> list[Payment]:
    if event is None or not (outcome := (event.outcomes or {}).get(award.key.participant)):
        return []
    if (getattr(event.entry, "plan", None), getattr(event.entry, "part", None)) != award.key[1:3]:
        return []
    return [payment for payment in outcome.payments if payment.round == award.key.round]


def _with_cash(row: StatementLine, payments: list[Payment]) -> StatementLine:
    prices = {payment.price for payment in payments if payment.price is not None}
    if not prices:
        return row
    cash = yuan(sum(fen(payment.amount) for payment in payments))
    row = replace(row, price=min(prices) if len(prices) == 1 else None)
    return replace(row, paid_out=cash) if row.kind == "repurchased" else replace(row, paid_in=cash)


def _standing(award: Award, blank: StatementLine) -> Iterator[StatementLine]:
    yield replace(
        blank,
        kind="closing",
        quantity=award.outstanding,
        price=award.price if award.outstanding else None,
        paid_in=yuan(award.paid_in),
        paid_out=yuan(award.paid_out),
        unvested=award.total("unvested"),
        vested=award.total("vested"),
        lapsed=award.total("lapsed"),
    )
    for tranche in award.tranches:
        if tranche.live.quantity:
            yield replace(
                blank,
                date=tranche.window.opens,
                kind="window",
                tranche=tranche.number,
                until=tranche.window.closes,
                provisional=tranche.window.provisional,
                quantity=tranche.live.quantity,
            )


REPORT = Report(
    StatementLine,
    _rows,
    ("participant", "plan", "part"),
    {"since": parsing.day},
    required=("participant",),
)
