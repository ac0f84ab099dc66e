"""The audit trail of a replay: each quantity moved and each price changed, with its cause."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import repeat
from typing import Literal, NamedTuple

from ledger.domain.events import Event

# `granted` and `adjusted` are where quantity comes from; the others are where it lies.
State = Literal[
    "granted", "adjusted", "unvested", "vested", "lapsed", "settled", "cancelled", "repurchased"
]
Working = str | None  # a sum's left-hand side
DividendState = Literal["withheld", "lapsed", "released", "kept"]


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
    working: Working = None

    @property
    def formula(self) -> str | None:
        return self.working and f"{self.working} = {self.quantity}"


@dataclass(frozen=True, slots=True)
class PriceChange:
    date: date
    event: Event | None
    award: AwardKey
    before: Decimal | None
    after: Decimal
    formula: str | None = None


@dataclass(frozen=True, slots=True)
class DividendMovement:
    """Withheld cash, in fen: taken in, following shares that lapse, or leaving the lot."""

    date: date
    event: Event | None
    award: AwardKey
    tranche: int
    state: DividendState
    amount: int
    working: Working


TrailLine = Movement | PriceChange


@dataclass(slots=True)
class Trail:
    """The day and event being replayed, and the lines so far. Most views need no lines kept."""

    keeps_lines: bool = False
    today: date = date.min
    event: Event | None = None
    lines: list[TrailLine] = field(default_factory=list)
    dividends: list[DividendMovement] = field(default_factory=list)
    # A part's price before it is granted. The key names no participant and no round.
    pool_prices: list[PriceChange] = field(default_factory=list)

    def written(self, write: Callable[..., Iterable[str]], *numbers: object) -> Iterable[Working]:
        """Return the workings, or blanks if no lines are kept, since they are slow to write."""
        return write(*numbers) if self.keeps_lines else repeat(None)

    def note_pool_price(
        self,
        plan: str,
        part: str,
        before: Decimal | None,
        after: Decimal,
        formula: str | None = None,
    ) -> None:
        if self.keeps_lines and before != after:
            key = AwardKey("", plan, part, "")
            self.pool_prices.append(
                PriceChange(self.today, self.event, key, before, after, formula)
            )
