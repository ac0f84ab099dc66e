"""Type I from registration to unlock or repurchase, by 解释第7号, question 5."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.adjustment import CapitalEvent, adjustment_for, per_share, reprice
from ledger.domain.arithmetic import fen
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.company import Distribution
from ledger.domain.entry_types.bookkeeping import Account
from ledger.domain.trail import AwardKey, Movement, PriceChange, State
from projections.expense.cohort import Cohort
from projections.expense.holding import Holding
from projections.journal.locked_lots import LockedLot, LockedTranche, shared_out
from projections.journal.vouchers import Kind, Voucher, Vouchers

_Place = tuple[int, State]  # a tranche's number, and a state


@dataclass(slots=True, eq=False)
class _Locked:
    """One award, as far as it has been posted."""

    award: Award
    price: Decimal
    lots: dict[_Place, LockedLot] = field(default_factory=lambda: defaultdict(LockedLot))
    withheld: int = 0

    @property
    def shares(self) -> int:
        return sum(lot.shares for lot in self.lots.values())


class LockedShares:
    def __init__(self, vouchers: Vouchers, holdings: Callable[[AwardKey], list[Holding]]) -> None:
        self._vouchers, self._holdings = vouchers, holdings
        self._awards: dict[AwardKey, _Locked] = {}
        self._tranches: dict[Cohort, LockedTranche] = defaultdict(LockedTranche)

    @property
    def has_awards(self) -> bool:
        return bool(self._awards)

    def lock(self, voucher: Voucher, award: Award, numbers: range) -> None:
        """Book the duty to buy these tranches back, and any dividends that they bring in."""
        locked = self._awards.setdefault(award.key, _Locked(award, award.price))
        for tranche, lot in award.lots():
            if tranche.number in numbers:
                place = (tranche.number, tranche.state if lot is tranche.live else "lapsed")
                before = locked.shares
                cost = fen(award.price, before + lot.quantity) - fen(award.price, before)
                self._add(locked, place, LockedLot(lot.quantity, cost, lot.withheld + lot.received))
                locked.withheld += lot.withheld
                voucher.post("treasury_shares", "repurchase_obligation", cost)
                voucher.post("repurchase_obligation", "dividends_payable", lot.withheld)
                voucher.post("repurchase_obligation", "other_cash", lot.received)

    def adjust(self, book: Book, entry: CapitalEvent) -> None:
        """Post a capital event, on the shares and at the prices held just before it."""
        for locked in self._awards.values():
            if not (shares := locked.shares):
                continue
            change = adjustment_for(entry, locked.award.pool.terms, holds_shares=True)
            self._remeasure(locked, entry.date, fen(change.subscription, shares))
            if isinstance(entry, Distribution) and entry.cash:
                self._pay_dividend(book, locked, entry)
        self.true_up(entry.date, "locked_dividend")

    def follow(self, book: Book, line: Movement | PriceChange) -> None:
        """Post one of the fold's lines, if it concerns locked shares."""
        if (locked := self._awards.get(line.award)) is None:
            return
        if isinstance(line, PriceChange):
            if not (line.event and isinstance(line.event.entry, CapitalEvent)):
                rise = Fraction(line.after) - Fraction(locked.price)
                self._remeasure(locked, line.date, fen(rise, locked.shares))
            locked.price = line.after
        elif line.source == "adjusted":
            self._resize(locked, line)
        else:
            lot = self._take(locked, (line.tranche, line.source), line.quantity)
            if line.target == "settled":
                self._unlock(locked, line, lot)
            elif line.target == "repurchased":
                self._cancel(book, locked, line, lot)
            else:
                self._add(locked, (line.tranche, line.target), lot)
            self._true_up(self._cohort(locked, line.tranche), line.date, "dividend_true_up")

    def true_up(self, day: date, kind: Kind) -> None:
        """Bring every tranche's dividends into line with the estimate that the expense uses."""
        for cohort in self._tranches:
            self._true_up(cohort, day, kind)

    def _true_up(self, cohort: Cohort, day: date, kind: Kind) -> None:
        booked = self._tranches[cohort]
        revocable, irrevocable = booked.expected(cohort.outlook.ratio(day))
        if (revocable, irrevocable) != (booked.revocable, booked.irrevocable):
            voucher = self._vouchers.of(day, kind, cohort.key[:2])
            # The obligation fell by the whole dividend when it was declared, so it stays out.
            voucher.post("retained_earnings", "treasury_shares", revocable - booked.revocable)
            voucher.post("retained_earnings", "dividend_expense", irrevocable - booked.irrevocable)
            booked.revocable, booked.irrevocable = revocable, irrevocable

    def _pay_dividend(self, book: Book, locked: _Locked, entry: Distribution) -> None:
        award, shares = locked.award, locked.shares
        if award.pool.terms.dividends == "withheld":
            whole = revocable = award.dividends_withheld - locked.withheld
            locked.withheld += whole
        else:
            whole = fen(per_share(entry, diluted=False)[0], shares)
            revocable = min(fen(_taken_back(book, locked, entry), shares), whole)
            paid = self._voucher(locked, entry.date, "dividend_paid")
            paid.post("dividends_payable", "other_cash", whole)
        voucher = self._voucher(locked, entry.date, "locked_dividend")
        voucher.quantity += shares
        voucher.post("repurchase_obligation", "dividends_payable", revocable)
        voucher.post("dividend_expense", "dividends_payable", whole - revocable)
        lots = list(locked.lots.values())
        parts = zip(shared_out(revocable, lots), shared_out(whole - revocable, lots), strict=True)
        for place, part in zip(list(locked.lots), parts, strict=True):
            self._add(locked, place, LockedLot(0, 0, *part))

    def _remeasure(self, locked: _Locked, day: date, amount: int) -> None:
        if amount:
            voucher = self._voucher(locked, day, "remeasurement")
            voucher.post("treasury_shares", "repurchase_obligation", amount)
            parts = shared_out(amount, list(locked.lots.values()))
            for place, part in zip(list(locked.lots), parts, strict=True):
                self._add(locked, place, LockedLot(0, part))

    def _resize(self, locked: _Locked, line: Movement) -> None:
        """Change the shares and not the amounts, unless no share is left to carry them."""
        place, voucher = (
            (line.tranche, line.target),
            self._voucher(locked, line.date, "remeasurement"),
        )
        self._add(locked, place, LockedLot(line.quantity))
        if not locked.lots[place].shares:
            lot = self._take(locked, place, 0)
            voucher.post("repurchase_obligation", "share_premium", lot.obligation)
            voucher.post("share_premium", "treasury_shares", lot.cost)
            self._true_up(self._cohort(locked, line.tranche), line.date, "dividend_true_up")
        _clear_withheld(locked, voucher, "share_premium")

    def _unlock(self, locked: _Locked, line: Movement, lot: LockedLot) -> None:
        voucher = self._voucher(locked, line.date, "unlock")
        voucher.quantity += lot.shares
        voucher.post("repurchase_obligation", "treasury_shares", lot.obligation)
        _clear_withheld(locked, voucher, "other_cash")
        booked = self._tranches[self._cohort(locked, line.tranche)]
        booked.revocable -= lot.revocable
        booked.irrevocable -= lot.irrevocable

    def _cancel(self, book: Book, locked: _Locked, line: Movement, lot: LockedLot) -> None:
        """Clear what was owed. The share premium takes its difference from the cash paid."""
        bought = self._voucher(locked, line.date, "repurchase")
        bought.quantity += lot.shares
        bought.post("repurchase_obligation", "share_premium", lot.obligation)
        _clear_withheld(locked, bought, "share_premium")
        cancelled = self._voucher(locked, line.date, "shares_cancelled")
        before = fen(book.par, cancelled.quantity)
        cancelled.quantity += lot.shares
        cancelled.post("share_premium", "treasury_shares", lot.cost)
        cancelled.post("share_capital", "share_premium", fen(book.par, cancelled.quantity) - before)

    def _add(self, locked: _Locked, place: _Place, lot: LockedLot, sign: int = 1) -> None:
        locked.lots[place].add(lot, sign)
        self._tranches[self._cohort(locked, place[0])].lots[place[1]].add(lot, sign)

    def _take(self, locked: _Locked, place: _Place, shares: int) -> LockedLot:
        lot = locked.lots[place].share(shares)
        self._add(locked, place, lot, -1)
        return lot

    def _cohort(self, locked: _Locked, tranche: int) -> Cohort:
        return self._holdings(locked.award.key)[tranche - 1].cohort

    def _voucher(self, locked: _Locked, day: date, kind: Kind) -> Voucher:
        return self._vouchers.of(day, kind, locked.award.key[1:3])


def _taken_back(book: Book, locked: _Locked, entry: Distribution) -> Fraction:
    """Return how much of a share's dividend a repurchase would take back. A floor limits that."""
    pool = locked.award.pool
    change = adjustment_for(entry, pool.terms, holds_shares=True)
    after = reprice(locked.price, change, pool.terms, book.par, pool.plan.terms.price_decimals)
    if change.dividend and after.floor is not None:
        return max(Fraction(locked.price) - Fraction(after.price) * change.factor, Fraction(0))
    return change.dividend + change.received


def _clear_withheld(locked: _Locked, voucher: Voucher, to: Account) -> None:
    """Post whatever withheld dividends have left the award since this was last asked."""
    now = locked.award.dividends_withheld
    voucher.post("dividends_payable", to, locked.withheld - now)
    locked.withheld = now
