"""Each award's price and quantities."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any

from ledger.domain.arithmetic import yuan
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.instruments import InstrumentName
from ledger.domain.trail import AwardKey, State
from projections.view import maker

QUANTITIES: tuple[State, ...] = (
    "granted",
    "adjusted",
    "unvested",
    "vested",
    "lapsed",
    "settled",
    "cancelled",
    "repurchased",
)


@dataclass(frozen=True, slots=True)
class TranchePosition:
    """`opens` and `closes` are None until the registration that they count from."""

    tranche: int
    opens: date | None
    closes: date | None
    provisional: bool
    granted: int
    adjusted: int
    unvested: int
    vested: int
    lapsed: int
    settled: int
    cancelled: int
    repurchased: int


@dataclass(frozen=True, slots=True)
class Position:
    """One award. `granted + adjusted` always equals the sum of the six other quantities."""

    participant: str
    name: str | None
    plan: str
    part: str
    round: str
    schedule: str
    instrument: InstrumentName
    granted_on: date
    registered_on: date | None
    price: Decimal
    granted: int
    adjusted: int
    unvested: int
    vested: int
    lapsed: int
    settled: int
    cancelled: int
    repurchased: int
    paid_in: Decimal
    paid_out: Decimal
    dividends_withheld: Decimal
    dividends_released: Decimal
    dividends_kept: Decimal
    tranches: tuple[TranchePosition, ...]

    @property
    def key(self) -> AwardKey:
        """The tuple of participant, plan, part and round, which names the award."""
        return AwardKey(self.participant, self.plan, self.part, self.round)


def awards_in(book: Book, plan: str | None = None, part: str | None = None) -> Iterator[Award]:
    """Yield awards in the order of every view: by participant, plan, part and round."""
    for participant in sorted(book.people):
        for award in sorted(book.people[participant].awards, key=lambda award: award.key):
            if plan in (None, award.key.plan) and part in (None, award.key.part):
                yield award


def positions(book: Book, plan: str | None = None, part: str | None = None) -> tuple[Position, ...]:
    return tuple(position(book, award) for award in awards_in(book, plan, part))


_quantities = attrgetter(*QUANTITIES)
_new_tranche, _new_position = maker(TranchePosition), maker(Position)


def position(book: Book, award: Award) -> Position:
    quantities = list(map(_quantities, award.tranches))
    tranches = [
        _new_tranche(t.number, t.window.opens, t.window.closes, t.window.provisional, *counts)
        for t, counts in zip(award.tranches, quantities, strict=True)
    ]
    participant, plan, part, round_name = award.key
    who = (participant, book.people[participant].name, plan, part, round_name)
    terms = (award.schedule_name, award.pool.instrument.name, award.granted_on, award.registered_on)
    dividends = (award.dividends_withheld, award.dividends_released, award.dividends_kept)
    figures: list[Any] = [
        award.price,
        *map(sum, zip(*quantities, strict=True)),
        *map(yuan, (award.paid_in, award.paid_out, *dividends)),
        tuple(tranches),
    ]
    return _new_position(*who, *terms, *figures)
