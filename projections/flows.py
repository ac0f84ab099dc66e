"""What went into and out of each award over a period, summed from the fold's own movements."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import rounded
from ledger.domain.book import Book
from ledger.domain.trail import AwardKey, Movement, State

LIVE: tuple[State, ...] = ("unvested", "vested")
OUTSTANDING: tuple[State, ...] = (*LIVE, "lapsed")


@dataclass(slots=True)
class Flow:
    """Balances by state, and the period's movements."""

    opening: Counter[State] = field(default_factory=Counter)
    # Opening balances dated in the period. They happened earlier, outside this ledger.
    brought_in: Counter[State] = field(default_factory=Counter)
    movements: list[Movement] = field(default_factory=list)

    def moved(self, sources: tuple[State, ...], targets: tuple[State, ...]) -> int:
        """Sum the period's movements from any of these states to any of those."""
        return sum(
            m.quantity for m in self.movements if m.source in sources and m.target in targets
        )

    def into(self, target: State) -> int:
        return sum(m.quantity for m in self.movements if m.target == target)

    @property
    def settled_late(self) -> int:
        return self.moved(("lapsed",), ("settled",))

    def add(self, movement: Movement, since: date) -> None:
        if movement.date < since:
            balances = self.opening
        elif movement.event and movement.event.entry.type == "opening_balance":
            balances = self.brought_in
        else:
            self.movements.append(movement)
            return
        balances[movement.source] -= movement.quantity
        balances[movement.target] += movement.quantity


def flows(book: Book, since: date) -> dict[AwardKey, Flow]:
    """Return each award's balances before `since`, and its movements from then on."""
    found: dict[AwardKey, Flow] = defaultdict(Flow)
    for line in book.trail.lines:
        if isinstance(line, Movement):
            found[line.award].add(line, since)
    return found


def held(balances: Counter[State], states: tuple[State, ...]) -> int:
    return sum(balances[state] for state in states)


def settled_prices(movements: Iterable[Movement]) -> list[tuple[Decimal, int]]:
    """Return the stored price and the quantity of each exercise or delivery among these."""
    settled = {(m.event, m.award): None for m in movements if m.target == "settled" and m.event}
    return [
        (payment.price, payment.quantity)
        for event, award in settled
        for payment in (event.outcomes or {})[award.participant].payments
        if payment.round == award.round and payment.price is not None
    ]


def weighted_mean(pairs: list[tuple[Decimal, int]], decimals: int) -> Decimal | None:
    total = sum(quantity for _, quantity in pairs)
    if not total:
        return None
    at_price: dict[Decimal, int] = defaultdict(int)
    for price, quantity in pairs:
        at_price[price] += quantity
    worth = sum((Fraction(price) * quantity for price, quantity in at_price.items()), Fraction(0))
    return rounded(worth / total, decimals)


def new_year(day: date) -> date:
    return day.replace(month=1, day=1)
