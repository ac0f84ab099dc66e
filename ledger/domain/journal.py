"""The fold's account of itself: each quantity moved and each price changed, with its cause."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from ledger.domain.events import Event

# `granted` and `adjusted` are where quantity comes from; the others are where it lies.
State = Literal[
    "granted", "adjusted", "unvested", "vested", "lapsed", "settled", "cancelled", "repurchased"
]


class AwardKey(NamedTuple):
    participant: str
    plan: str
    part: str
    round: str


@dataclass(frozen=True, slots=True)
class Movement:
    date: date
    event: Event | None  # None when time alone caused it
    award: AwardKey
    tranche: int
    source: State
    target: State
    quantity: int  # negative only from `adjusted`
    cause: str


@dataclass(frozen=True, slots=True)
class PriceChange:
    date: date
    event: Event | None
    award: AwardKey
    before: Decimal | None
    after: Decimal


@dataclass(slots=True)
class Journal:
    """Where the fold has got to. It keeps lines only on request, as most views need none."""

    keeps_lines: bool = False
    today: date = date.min
    event: Event | None = None
    lines: list[Movement | PriceChange] = field(default_factory=list)
