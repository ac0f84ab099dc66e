"""Each award's price and quantities."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from ledger.domain.arithmetic import yuan
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.journal import AwardKey, State
from ledger.domain.terms import Instrument
from ledger.domain.tranche import Tranche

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
    instrument: Instrument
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
        return AwardKey(self.participant, self.plan, self.part, self.round)


def awards_in(book: Book, plan: str | None = None, part: str | None = None) -> Iterator[Award]:
    """In the order of every view: by participant, plan, part and round."""
    for participant in sorted(book.people):
        for award in sorted(book.people[participant].awards, key=lambda award: award.key):
            if plan in (None, award.key.plan) and part in (None, award.key.part):
                yield award


def positions(book: Book, plan: str | None = None, part: str | None = None) -> tuple[Position, ...]:
    return tuple(position(book, award) for award in awards_in(book, plan, part))


def position(book: Book, award: Award) -> Position:
    quantities = [_quantities(tranche) for tranche in award.tranches]
    tranches = tuple(
        TranchePosition(t.number, t.window.opens, t.window.closes, t.window.provisional, *counts)
        for t, counts in zip(award.tranches, quantities, strict=True)
    )
    sums = map(sum, zip(*quantities, strict=True))
    totals: dict[str, Any] = dict(zip(QUANTITIES, sums, strict=True))
    return Position(
        **award.key._asdict(),
        name=book.people[award.key.participant].name,
        schedule=award.schedule_name,
        instrument=award.pool.instrument,
        granted_on=award.granted_on,
        registered_on=award.registered_on,
        price=award.price,
        **totals,
        paid_in=yuan(award.paid_in),
        paid_out=yuan(award.paid_out),
        dividends_withheld=yuan(award.dividends_withheld),
        dividends_released=yuan(award.dividends_released),
        dividends_kept=yuan(award.dividends_kept),
        tranches=tranches,
    )


def _quantities(tranche: Tranche) -> list[int]:
    return [getattr(tranche, name) for name in QUANTITIES]
