"""One tranche of an award, and the lots in it."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ledger.domain.arithmetic import half_up
from ledger.domain.company_calendar import Window
from ledger.domain.terms import Basis
from ledger.domain.trail import State


@dataclass(frozen=True, slots=True)
class Resolved:
    """A board's resolution to retire a lot. Its prices are as they stood on `priced_on`."""

    priced_on: date
    date: date
    price: Decimal
    market_price: Decimal | None


@dataclass(slots=True, eq=False)
class Lot:
    """Shares of one tranche that are live, or that lapsed together. Cash is in fen."""

    quantity: int = 0
    withheld: int = 0  # dividends that the company holds
    cause: str = ""
    basis: Basis | None = None  # the board's choice, where the plan left it one
    received: int = 0  # dividends paid to the holder, which a repurchase will deduct
    lapsed_on: date = date.min
    resolution: Resolved | None = None

    def share_of(self, cash: int, quantity: int) -> int:
        """Return the part of some cash on this lot that goes with so many of its shares."""
        return half_up(cash * quantity, self.quantity) if cash else 0


@dataclass(slots=True, eq=False)
class Tranche:
    number: int
    window: Window = Window()  # noqa: RUF009 - immutable
    live: Lot = field(default_factory=Lot)
    checked: bool = False
    lapsed_lots: list[Lot] = field(default_factory=list)
    granted: int = 0
    adjusted: int = 0
    settled: int = 0
    cancelled: int = 0
    repurchased: int = 0

    @property
    def state(self) -> State:
        return "vested" if self.checked else "unvested"

    @property
    def unvested(self) -> int:
        return 0 if self.checked else self.live.quantity

    @property
    def vested(self) -> int:
        return self.live.quantity if self.checked else 0

    @property
    def lapsed(self) -> int:
        total = 0
        for lot in self.lapsed_lots:
            total += lot.quantity
        return total

    @property
    def expired_lots(self) -> list[Lot]:
        """What had vested when the window closed, and is not yet resolved to be retired."""
        lots = self.lapsed_lots if self.checked else []
        return [lot for lot in lots if lot.cause == "expired" and lot.resolution is None]

    def is_conserved(self) -> bool:
        """Tell whether all that was granted or adjusted is accounted for."""
        gone = self.settled + self.cancelled + self.repurchased
        return self.granted + self.adjusted == self.live.quantity + self.lapsed + gone
