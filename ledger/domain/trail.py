"""The audit trail of a replay: each quantity moved and each price changed, with its cause."""

from collections.abc import Callable, Container, Iterable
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
_BLANKS = repeat(None)
DividendState = Literal["withheld", "lapsed", "released", "kept"]


class AwardKey(NamedTuple):
    participant: str
    plan: str
    part: str
    round: str


# A report can need millions of these two, and a frozen dataclass is several times slower to make.
@dataclass(slots=True)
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


@dataclass(slots=True)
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


@dataclass(frozen=True)
class Wanted:
    """The lines that a reader needs. Making all of them takes as long as the fold itself."""

    # Asked at each event, and with None on the way to each day, when time alone moves things.
    when: Callable[[date, Event | None], bool] = lambda day, event: True
    holders: Container[str] | None = None  # the people whose lines are wanted, if not all
    workings: bool = False


EVERY_LINE = Wanted(workings=True)


@dataclass(slots=True)
class Trail:
    """The day and event being replayed, and the lines so far. Most views need no lines kept."""

    wanted: Wanted | None = None
    keeps_lines: bool = False  # of the event in hand
    today: date = date.min
    event: Event | None = None
    lines: list[TrailLine] = field(default_factory=list)
    dividends: list[DividendMovement] = field(default_factory=list)
    # A part's price before it is granted. The key names no participant and no round.
    pool_prices: list[PriceChange] = field(default_factory=list)

    def follows(self, award: AwardKey) -> bool:
        """Tell whether an award's lines are being kept."""
        if not self.keeps_lines or self.wanted is None:
            return False
        holders = self.wanted.holders
        return holders is None or award.participant in holders

    @property
    def writes_workings(self) -> bool:
        return self.keeps_lines and self.wanted is not None and self.wanted.workings

    def written(self, write: Callable[..., Iterable[str]], *numbers: object) -> Iterable[Working]:
        """Return the workings, or blanks if they are not wanted, since they are slow to write."""
        return write(*numbers) if self.keeps_lines and self.writes_workings else _BLANKS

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
