"""One person's award, and the only operations that move its quantity."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from ledger.domain import workings
from ledger.domain.arithmetic import fen, round_down_cumulatively, yuan
from ledger.domain.entries.people import StatusChange
from ledger.domain.events import Event
from ledger.domain.plan import Pool
from ledger.domain.terms import Basis, Schedule
from ledger.domain.trail import (
    AwardKey,
    DividendMovement,
    DividendState,
    Movement,
    PriceChange,
    State,
    Trail,
    Working,
)
from ledger.domain.tranche import Lot, Tranche
from ledger.problems import Refused, refusal


@dataclass(slots=True, eq=False)
class Award:
    """What one person was granted in one round of one part. Cash is in fen."""

    key: AwardKey
    pool: Pool
    schedule_name: str
    granted_on: date
    origin: Event
    trail: Trail
    price: Decimal
    tranches: list[Tranche]
    grant_price: Decimal | None = None  # None if it moved in, and nothing tells it
    grant_price_assumed: bool = False  # it moved in, and the plan's price was taken
    own_price: bool = False  # its round was priced afresh, so the part's price is not its own
    opening_growth: Fraction = Fraction(1)  # what one share had become when it moved in
    # Type I only: each price with the day from which it held, for a repurchase resolved then.
    prices: tuple[tuple[date, Decimal], ...] = ()
    registered_on: date | None = None
    counted_from: date | None = None  # the first round's day, for a schedule that counts from it
    rating_waived: bool = False
    in_grace: bool = False
    last_change: StatusChange | None = None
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
        return self.registered_on is not None and self.pool.instrument.issued_up_front

    @property
    def live(self) -> int:
        total = 0
        for tranche in self.tranches:
            total += tranche.live.quantity
        return total

    @property
    def outstanding(self) -> int:
        total = 0
        for tranche in self.tranches:
            total += tranche.live.quantity
            for lot in tranche.lapsed_lots:
                total += lot.quantity
        return total

    @property
    def dividends_withheld(self) -> int:
        return sum([lot.withheld for _, lot in self.lots()])

    def total(self, state: State) -> int:
        """Return the quantity in one state, over all tranches."""
        return sum([getattr(tranche, state) for tranche in self.tranches])

    def tranche(self, number: int) -> Tranche:
        """Return the tranche of that number, counted from 1, or refuse."""
        if number > len(self.tranches):
            raise refusal("unknown_tranche", "tranche", tranche=number, count=len(self.tranches))
        return self.tranches[number - 1]

    def shortfall(self, code: str, wanted: int, held: int) -> Refused:
        """Return the refusal of an entry that wants more than the award holds."""
        amounts = {"wanted": wanted, "held": held, "short": wanted - held}
        return refusal(code, "quantity", **self.key._asdict(), **amounts, date=self.trail.today)

    def lots(self) -> list[tuple[Tranche, Lot]]:
        """Return the lots that a capital event adjusts, in rounding order."""
        lots = []
        for tranche in self.tranches:
            lots.append((tranche, tranche.live))
            for lot in tranche.lapsed_lots:
                lots.append((tranche, lot))
        return lots

    def set_price(self, price: Decimal, formula: str | None = None, *, first: bool = False) -> None:
        """Change the price, and note it in the trail. `first` is for a new award."""
        trail = self.trail
        if trail.keeps_lines and (first or price != self.price) and trail.follows(self.key):
            before = None if first else self.price
            line = PriceChange(trail.today, trail.event, self.key, before, price, formula)
            trail.lines.append(line)
        self.price = price
        if self.pool.instrument.issued_up_front:
            self.prices += ((trail.today, price),)

    def grant(self, tranche: Tranche, quantity: int, cause: str, working: Working = None) -> None:
        tranche.granted += quantity
        tranche.live.quantity += quantity
        self._note(tranche, "granted", "unvested", quantity, cause, working)

    def adjust(self, factor: tuple[int, int], cause: str, written_factor: str) -> None:
        """Multiply every outstanding lot by a numerator and denominator, as a capital event does.

        Each running total is rounded down, as in `round_down_cumulatively`.
        """
        (times, over), trail = factor, self.trail
        followed = trail.keeps_lines and trail.follows(self.key)
        written = followed and trail.writes_workings
        running = given = 0
        for tranche in self.tranches:
            for lot in (tranche.live, *tranche.lapsed_lots):
                if not (held := lot.quantity):
                    continue
                running += held
                quantity = running * times // over - given
                if quantity and not followed:  # all that `resize` would do
                    lot.quantity = quantity
                    tranche.adjusted += quantity - held
                elif written:
                    working = workings.adjusted_lot(running, written_factor, given, held)
                    self.resize(tranche, lot, quantity, cause, working)
                else:
                    self.resize(tranche, lot, quantity, cause)
                given += quantity

    def resize(
        self, tranche: Tranche, lot: Lot, quantity: int, cause: str, working: Working = None
    ) -> None:
        """Give a lot a new quantity, and count the difference as adjusted."""
        change = quantity - lot.quantity
        lot.quantity = quantity
        tranche.adjusted += change
        if not quantity and lot.withheld:  # no share is left to hand its dividends over with
            self._note_dividend(tranche, "kept", lot.withheld, None)
            self.dividends_kept += lot.withheld
            lot.withheld = 0
        if self.trail.keeps_lines:
            held_as = tranche.state if lot is tranche.live else "lapsed"
            self._note(tranche, "adjusted", held_as, change, cause, working)

    def withhold(self, cash_per_share: Fraction) -> None:
        """Hold back a dividend on every outstanding lot."""
        written = workings.operand(cash_per_share)
        for tranche, lot in self.lots():
            self.hold_cash(
                tranche, lot, fen(cash_per_share, lot.quantity), f"{lot.quantity} × {written}"
            )

    def receive(self, cash_per_share: Fraction) -> None:
        """Note a dividend that was paid, and that a repurchase will deduct."""
        for _, lot in self.lots():
            lot.received += fen(cash_per_share, lot.quantity)

    def pass_dividends(
        self, tranche: Tranche, state: Literal["released", "kept"], amount: int
    ) -> None:
        """Count dividends that no lot held: deducted at a repurchase, or from before moving in."""
        self._note_dividend(tranche, "withheld", amount, None)
        self._note_dividend(tranche, state, amount, None)
        if state == "kept":
            self.dividends_kept += amount
        else:
            self.dividends_released += amount

    def hold_cash(self, tranche: Tranche, lot: Lot, amount: int, working: Working = None) -> None:
        """Add so many fen to the dividends withheld on a lot."""
        lot.withheld += amount
        self._note_dividend(tranche, "withheld", amount, working)

    def vest(self, tranche: Tranche, cause: str, working: Working = None) -> None:
        """Mark a tranche as checked, so that what is live in it is vested."""
        tranche.checked = True
        self._note(tranche, "unvested", "vested", tranche.live.quantity, cause, working)

    def lapse(
        self,
        tranche: Tranche,
        quantity: int,
        cause: str,
        basis: Basis | None = None,
        working: Working = None,
    ) -> None:
        """Move so much of a tranche's live lot into a new lapsed lot."""
        if not quantity:
            return
        if self.pool.instrument.issued_up_front and not self.holds_shares:
            self.withdraw(tranche, quantity, cause, working)  # never issued, so not bought back
            return
        live, trail = tranche.live, self.trail
        received = live.received and live.share_of(live.received, quantity)
        cash = self._take(tranche, live, quantity, "lapsed")
        tranche.lapsed_lots.append(Lot(quantity, cash, cause, basis, received, trail.today))
        if trail.keeps_lines:
            self._note(tranche, tranche.state, "lapsed", quantity, cause, working)

    def withdraw(
        self, tranche: Tranche, quantity: int, cause: str, working: Working = None
    ) -> None:
        """Cancel at once what was never registered."""
        if quantity:
            self.dividends_kept += self._take(tranche, tranche.live, quantity, "kept")
            tranche.cancelled += quantity
            self._note(tranche, tranche.state, "cancelled", quantity, cause, working)

    def in_proportion(self, quantity: int) -> list[tuple[Tranche, int, Working]]:
        """Spread a quantity over the live lots. Return each tranche's share and its working."""
        held = [tranche.live.quantity for tranche in self.tranches]
        shares = round_down_cumulatively(held, Fraction(quantity, sum(held) or 1))
        written = self.trail.written(workings.spread, quantity, held, shares)
        return list(zip(self.tranches, shares, written, strict=False))

    def settle(self, tranche: Tranche, quantity: int, cause: str) -> None:
        """Exercise or release so much of what is vested."""
        if quantity:
            assert tranche.checked
            self.dividends_released += self._take(tranche, tranche.live, quantity, "released")
            tranche.settled += quantity
            if self.trail.keeps_lines:
                self._note(tranche, "vested", "settled", quantity, cause)

    def settle_late(self, tranche: Tranche, lot: Lot, quantity: int, cause: str) -> None:
        """Settle what had expired, as if its window were still open."""
        self.dividends_released += self._take(tranche, lot, quantity, "released")
        if not lot.quantity:
            tranche.lapsed_lots.remove(lot)
        tranche.settled += quantity
        self._note(tranche, "lapsed", "settled", quantity, cause)

    def set_apart(self, tranche: Tranche, lot: Lot, quantity: int) -> Lot:
        """Return so much of a lapsed lot as a lot of its own, just ahead of the rest."""
        if quantity == lot.quantity:
            return lot
        withheld, received = (lot.share_of(cash, quantity) for cash in (lot.withheld, lot.received))
        apart = replace(lot, quantity=quantity, withheld=withheld, received=received)
        tranche.lapsed_lots.insert(tranche.lapsed_lots.index(lot), apart)
        lot.quantity -= quantity
        lot.withheld -= withheld
        lot.received -= received
        return apart

    def retire(self, tranche: Tranche, lot: Lot, quantity: int) -> None:
        """Repurchase lapsed Type I, or cancel anything else that has lapsed."""
        if not quantity:
            return
        self.dividends_kept += self._take(tranche, lot, quantity, "kept")
        if not lot.quantity:
            tranche.lapsed_lots.remove(lot)
        if self.holds_shares:
            tranche.repurchased += quantity
        else:
            tranche.cancelled += quantity
        target: State = "repurchased" if self.holds_shares else "cancelled"
        self._note(tranche, "lapsed", target, quantity, lot.cause)

    def _take(self, tranche: Tranche, lot: Lot, quantity: int, state: DividendState) -> int:
        """Remove shares from a lot, and return the withheld cash that goes with them."""
        assert 0 < quantity <= lot.quantity
        cash = 0
        if lot.withheld:
            cash = lot.share_of(lot.withheld, quantity)
            self._note_dividend(
                tranche, state, cash, f"{yuan(lot.withheld)} × {quantity} ÷ {lot.quantity}"
            )
        if lot.received:
            lot.received -= lot.share_of(lot.received, quantity)
        lot.quantity -= quantity
        lot.withheld -= cash
        return cash

    def _note(
        self,
        tranche: Tranche,
        source: State,
        target: State,
        quantity: int,
        cause: str,
        working: Working = None,
    ) -> None:
        trail = self.trail
        if trail.keeps_lines and quantity and trail.follows(key := self.key):
            day, event, number = trail.today, trail.event, tranche.number
            line = Movement(day, event, key, number, source, target, quantity, cause, working)
            trail.lines.append(line)

    def _note_dividend(
        self, tranche: Tranche, state: DividendState, amount: int, working: Working
    ) -> None:
        trail = self.trail
        if amount and trail.follows(self.key):
            where = (trail.today, trail.event, self.key, tranche.number)
            trail.dividends.append(DividendMovement(*where, state, amount, working))
