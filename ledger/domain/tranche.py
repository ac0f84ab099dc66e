"""One tranche of an award, and the lots in it."""

from dataclasses import dataclass, field

from ledger.domain.company_calendar import Window
from ledger.domain.terms import Basis
from ledger.domain.trail import State


@dataclass(slots=True, eq=False)
class Lot:
    """Shares of one tranche that are live, or that lapsed together. `withheld` is in fen."""

    quantity: int = 0
    withheld: int = 0
    cause: str = ""
    basis: Basis | None = None  # the board's choice, where the plan left it one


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
        return sum([lot.quantity for lot in self.lapsed_lots]) if self.lapsed_lots else 0

    def is_conserved(self) -> bool:
        gone = self.settled + self.cancelled + self.repurchased
        return self.granted + self.adjusted == self.live.quantity + self.lapsed + gone
