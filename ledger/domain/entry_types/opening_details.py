"""What an opening balance has no room for: the part's own figures, and each lapsed lot."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from typing import Literal

from ledger.domain.arithmetic import fen, scaled, yuan
from ledger.domain.book import Book, one_round
from ledger.domain.declaration import NO_LAPSE, EntryType
from ledger.domain.entries.base import PartEntry, PlanEntry
from ledger.domain.events import Event
from ledger.domain.fields import Balance, Cash, Day, Flag, Key, Ordinal, Price, Quantity
from ledger.domain.rules import causes
from ledger.domain.steps.unrecorded import Inferences
from ledger.domain.supply import Counts
from ledger.domain.terms import Basis
from ledger.domain.tranche import Lot, Resolved
from ledger.problems import Problem, problem, refusal


class OpeningPool(PlanEntry):
    """A part's price and quantities on the day of moving in, after that day's balances."""

    type: Literal["opening_pool"]
    part: Key
    price: Price
    quantity: Quantity | None = None
    ungranted: Balance | None = None
    reserve_left: Balance | None = None
    inferred: Flag | None = None  # the ledger added it, from the first round's balances


class OpeningLot(PartEntry):
    """So much of an opening balance's `lapsed` has its own cause, or is already resolved."""

    type: Literal["opening_lot"]
    participant: Key
    tranche: Ordinal
    quantity: Quantity
    cause: Key
    repurchase: Basis | None = None
    lapsed_on: Day | None = None
    resolved: Day | None = None
    resolved_price: Price | None = None
    market_price: Price | None = None
    dividends_withheld: Cash | None = None
    dividends_received: Cash | None = None

    def problems(self) -> Iterator[Problem]:
        for name in ("lapsed_on", "resolved"):
            if (getattr(self, name) or self.date) > self.date:
                yield problem("dates_out_of_order", name, earlier=name, later="date")
        if (self.resolved_price or self.market_price) and not self.resolved:
            yield problem("missing_field", "resolved")


class _Stated(set[Lot]):
    """The lots that an `opening_lot` has set apart."""


def open_pool(book: Book, event: Event, entry: OpeningPool) -> None:
    """Set a part's price, and each quantity that the entry states."""
    pool = book.pool(entry.plan, entry.part)
    book.set_pool_price(pool, pool.exact_price(entry.price))
    stated, now = (entry.quantity, entry.ungranted, entry.reserve_left), pool.supply.now
    more = [0 if new is None else new - old for new, old in zip(stated, now, strict=False)]
    factor = Fraction(now.planned + more[0], now.planned or 1) or Fraction(1)
    pool.restated_by *= factor
    reserve = scaled(now.planned_reserve, factor) - now.planned_reserve
    pool.supply.change(entry.date, Counts(*more)._replace(planned=more[0], planned_reserve=reserve))
    found = book.state(Inferences)[pool]
    for award in found.reserves:
        if (award.origin.entry.date, award.price) == (entry.date, pool.price):
            award.own_price = False
    found.opening_pool, found.price_differs, found.price_unknown = event, False, False
    found.growth_unknown &= entry.ungranted is None and entry.reserve_left is None


def open_lot(book: Book, event: Event, entry: OpeningLot) -> None:
    """Cut a lot from a balance's lapsed quantity, and give it its own particulars."""
    awards = book.awards_under(entry)
    one_round(awards)
    award, stated = awards[0], book.state(_Stated)
    if (award.origin.entry.type, award.origin.entry.date) != ("opening_balance", entry.date):
        raise refusal("no_opening_balance", "date", participant=entry.participant, date=entry.date)
    tranche = award.tranche(entry.tranche)
    rest = next((lot for lot in tranche.lapsed_lots if lot not in stated), Lot())
    if entry.quantity > rest.quantity:
        raise award.shortfall("not_enough_lapsed", entry.quantity, rest.quantity)
    given = {"withheld": entry.dividends_withheld, "received": entry.dividends_received}
    cash = {name: fen(amount) for name, amount in given.items() if amount is not None}
    # Cash that the lot does not take stays with the lots that are not yet stated.
    others = [lot for lot in (tranche.live, rest) if lot.quantity > entry.quantity * (lot is rest)]
    for name, amount in cash.items():
        there = getattr(tranche.live, name) + getattr(rest, name)
        if amount > there or (amount < there and not others):
            raise refusal("opening_cash_differs", f"dividends_{name}", left=yuan(there))
    lot = award.set_apart(tranche, rest, entry.quantity)
    for name, amount in cash.items():
        _share_out(name, getattr(lot, name) - amount, others)
        setattr(lot, name, amount)
    stated.add(lot)
    lot.cause, lot.basis, lot.lapsed_on = entry.cause, entry.repurchase, entry.lapsed_on or date.min
    if entry.resolved:
        price = entry.resolved_price or award.price
        lot.resolution = Resolved(entry.date, entry.resolved, price, entry.market_price)


def _share_out(name: str, more: int, lots: list[Lot]) -> None:
    """Add to the cash of these lots, and divide it among them by their quantities."""
    cash = more + sum(getattr(lot, name) for lot in lots)
    whole = Lot(sum(lot.quantity for lot in lots))
    for lot in lots:
        share = whole.share_of(cash, lot.quantity)
        setattr(lot, name, share)
        cash, whole.quantity = cash - share, whole.quantity - lot.quantity


TYPES = (
    EntryType(
        model=OpeningLot,
        place=133,
        group="granting",
        step=open_lot,
        soft_rules=(causes.is_well_spelt,),
        notices=(causes.is_priced,),
        prevents=(*NO_LAPSE, "no_such_resolution"),
    ),
    EntryType(model=OpeningPool, place=136, group="granting", step=open_pool),
)
