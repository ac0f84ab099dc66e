"""One person's award, and the only operations that move its quantity."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.almanac import Window
from ledger.domain.arithmetic import fen, half_up, round_down_cumulatively
from ledger.domain.events import Event
from ledger.domain.journal import AwardKey, Journal, Movement, PriceChange, State
from ledger.domain.plan import Pool
from ledger.domain.terms import Basis, Schedule
from ledger.problems import refusal


@dataclass(slots=True, eq=False)
class Lot:
    """Shares that have one fate, with the dividends withheld on them, in fen."""

    quantity: int = 0
    withheld: int = 0
    cause: str = ""
    basis: Basis | None = None  # the board's choice, where the plan left it one

    def take(self, quantity: int) -> int:
        """Removes shares, and returns the withheld cash that goes with them."""
        assert 0 < quantity <= self.quantity
        cash = half_up(self.withheld * quantity, self.quantity) if self.withheld else 0
        self.quantity -= quantity
        self.withheld -= cash
        return cash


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
        return sum([lot.quantity for lot in self.lapsed_lots])

    def is_conserved(self) -> bool:
        gone = self.settled + self.cancelled + self.repurchased
        return self.granted + self.adjusted == self.live.quantity + self.lapsed + gone


@dataclass(slots=True, eq=False)
class Award:
    """Cash is in fen."""

    key: AwardKey
    pool: Pool
    schedule_name: str
    granted_on: date
    origin: Event
    journal: Journal
    price: Decimal
    tranches: list[Tranche]
    registered_on: date | None = None
    rating_waived: bool = False
    paid_in: int = 0
    paid_out: int = 0
    dividends_released: int = 0
    dividends_kept: int = 0

    @property
    def schedule(self) -> Schedule:
        return self.pool.terms.schedules[self.schedule_name]

    @property
    def holds_shares(self) -> bool:
        """Registered Type I: the shares exist, and have been paid for."""
        return self.registered_on is not None and self.pool.instrument == "restricted_type1"

    @property
    def live(self) -> int:
        return sum([tranche.live.quantity for tranche in self.tranches])

    @property
    def outstanding(self) -> int:
        return sum([lot.quantity for _, lot in self.lots()])

    @property
    def dividends_withheld(self) -> int:
        return sum([lot.withheld for _, lot in self.lots()])

    def total(self, state: State) -> int:
        return sum([getattr(tranche, state) for tranche in self.tranches])

    def tranche(self, number: int) -> Tranche:
        if number > len(self.tranches):
            raise refusal("unknown_tranche", "tranche", tranche=number, count=len(self.tranches))
        return self.tranches[number - 1]

    def lots(self) -> Iterator[tuple[Tranche, Lot]]:
        """All that a capital event reaches, in the order in which it is rounded."""
        for tranche in self.tranches:
            yield tranche, tranche.live
            for lot in tranche.lapsed_lots:
                yield tranche, lot

    def set_price(self, price: Decimal, *, first: bool = False) -> None:
        journal = self.journal
        if journal.keeps_lines and (first or price != self.price):
            before = None if first else self.price
            journal.lines.append(PriceChange(journal.today, journal.event, self.key, before, price))
        self.price = price

    def grant(self, tranche: Tranche, quantity: int, cause: str = "grant") -> None:
        tranche.granted += quantity
        tranche.live.quantity += quantity
        self._note(tranche, "granted", "unvested", quantity, cause)

    def adjust(self, factor: Fraction, cause: str) -> None:
        lots = [pair for pair in self.lots() if pair[1].quantity]
        quantities = round_down_cumulatively([lot.quantity for _, lot in lots], factor)
        for (tranche, lot), quantity in zip(lots, quantities, strict=True):
            self.resize(tranche, lot, quantity, cause)

    def resize(self, tranche: Tranche, lot: Lot, quantity: int, cause: str) -> None:
        change = quantity - lot.quantity
        lot.quantity = quantity
        tranche.adjusted += change
        if not quantity:  # consolidated away: no share is left to hand its dividends over with
            self.dividends_kept += lot.withheld
            lot.withheld = 0
        if self.journal.keeps_lines:
            state = tranche.state if lot is tranche.live else "lapsed"
            self._note(tranche, "adjusted", state, change, cause)

    def withhold(self, cash_per_share: Fraction) -> None:
        for _, lot in self.lots():
            lot.withheld += fen(cash_per_share, lot.quantity)

    def vest(self, tranche: Tranche, cause: str = "vesting_check") -> None:
        tranche.checked = True
        self._note(tranche, "unvested", "vested", tranche.live.quantity, cause)

    def lapse(
        self, tranche: Tranche, quantity: int, cause: str, basis: Basis | None = None
    ) -> None:
        if not quantity:
            return
        if self.pool.instrument == "restricted_type1" and not self.holds_shares:
            self.withdraw(tranche, quantity, cause)  # never issued, so nothing to buy back
            return
        tranche.lapsed_lots.append(Lot(quantity, tranche.live.take(quantity), cause, basis))
        self._note(tranche, tranche.state, "lapsed", quantity, cause)

    def withdraw(self, tranche: Tranche, quantity: int, cause: str) -> None:
        """Cancels at once what was never registered."""
        if quantity:
            self.dividends_kept += tranche.live.take(quantity)
            tranche.cancelled += quantity
            self._note(tranche, tranche.state, "cancelled", quantity, cause)

    def in_proportion(self, quantity: int) -> list[tuple[Tranche, int]]:
        """Spreads a quantity over the live lots."""
        held = [tranche.live.quantity for tranche in self.tranches]
        shares = round_down_cumulatively(held, Fraction(quantity, sum(held) or 1))
        return list(zip(self.tranches, shares, strict=True))

    def settle(self, tranche: Tranche, quantity: int, cause: str) -> None:
        if quantity:
            assert tranche.checked
            self.dividends_released += tranche.live.take(quantity)
            tranche.settled += quantity
            self._note(tranche, "vested", "settled", quantity, cause)

    def retire(self, tranche: Tranche, lot: Lot, quantity: int) -> None:
        """Repurchases lapsed Type I, or cancels anything else that has lapsed."""
        if not quantity:
            return
        self.dividends_kept += lot.take(quantity)
        if not lot.quantity:
            tranche.lapsed_lots.remove(lot)
        if self.holds_shares:
            tranche.repurchased += quantity
        else:
            tranche.cancelled += quantity
        target: State = "repurchased" if self.holds_shares else "cancelled"
        self._note(tranche, "lapsed", target, quantity, lot.cause)

    def _note(
        self, tranche: Tranche, source: State, target: State, quantity: int, why: str
    ) -> None:
        journal = self.journal
        if journal.keeps_lines and quantity:
            when = (journal.today, journal.event)
            journal.lines.append(
                Movement(*when, self.key, tranche.number, source, target, quantity, why)
            )
