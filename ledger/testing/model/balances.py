"""The entries with which a company would move in, at the end of the model's day."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from .exact import DAY
from .lots import Lot
from .prices import carried, price_at
from .state import Award, Data, Plan, Tranche, World


def _entry(world: World, type_: str, fields: Data) -> Data:
    """Leave out what is nothing, and write the rest as an entry does."""
    entry: Data = {"type": type_, "date": str(world.today)}
    for name, value in fields.items():
        if isinstance(value, Fraction):
            whole, part = divmod(int(value * 10**5), 10**5)
            value = f"{whole}.{part:05}".rstrip("0").rstrip(".") if value else None
        if value is not None and value is not False:
            entry[name] = str(value) if isinstance(value, date) else value
    return entry


def balances(world: World, award: Award) -> Iterator[Data]:
    """Yield an award's balances, each followed by its lots."""
    where = {"plan": award.plan.name, "part": award.part, "round": award.round}
    where["participant"] = award.participant
    same = ("schedule", "reserve", "granted_on", "registered_on", "counted_from", "price")
    shared = {name: getattr(award, name) for name in (*same, "rating_waived")}
    shared |= {k: v for k, v in world.people[award.participant].items() if k != "left"}
    shared["grant_price"] = award.price_on(award.granted_on)
    shared["has_left"] = world.has_left(award.participant)
    cash = ("paid_in", "paid_out", "dividends_released", "dividends_kept")
    for tranche in award.tranches:
        place = where | {"tranche": tranche.number}
        paid = {name: getattr(award, name) for name in cash if tranche.number == 1}
        row = _entry(world, "opening_balance", place | shared | paid | _figures(tranche))
        yield row | {"own_price": award.own_price}
        for lot in tranche.lapsed:
            if lot.quantity:
                yield _entry(world, "opening_lot", place | _lot(world, award, lot))


def _figures(tranche: Tranche) -> Data:
    states = ("granted", "unvested", "vested", "settled", "cancelled", "repurchased")
    row: Data = {name: getattr(tranche, name) for name in states}
    lots = [lot for lot in tranche.lapsed if lot.quantity]
    row["lapsed"] = sum(lot.quantity for lot in lots)
    row["cause"] = lots[0].cause if lots else None
    row["dividends_withheld"] = sum((lot.cash for lot in lots), tranche.live.cash)
    row["dividends_received"] = sum((lot.received for lot in lots), tranche.live.received)
    # A holding that has been rounded to nothing keeps its cost.
    row["live_units"] = tranche.units if tranche.live.quantity else 0
    row["earned_units"] = int(tranche.earned) + tranche.units - row["live_units"]
    if tranche.graces and tranche.live.quantity:
        lapses, cause, basis = min(tranche.graces, key=lambda grace: grace[0])
        row |= {"grace_ends": lapses - DAY, "grace_cause": cause, "repurchase": basis}
    return row


def _lot(world: World, award: Award, lot: Lot) -> Data:
    row: Data = {"quantity": lot.quantity, "cause": lot.cause, "lapsed_on": lot.lapsed_on}
    row["repurchase"] = lot.basis
    if award.terms.get("dividends") == "withheld":
        row["dividends_withheld"] = lot.cash or "0"
    if award.terms.get("dividends") == "deducted":
        row["dividends_received"] = lot.received or "0"
    if resolution := lot.resolution:
        row["resolved"] = resolution.day
        if award.holds_shares and award.plan.terms.get("repurchase_priced_at") == "resolution":
            row["resolved_price"] = price_at(world, award, resolution)
        if market := resolution.market_price:
            row["market_price"] = carried(world, award, market, resolution.priced_on)
    return row


def opening_pool(world: World, plan: Plan, part: str, *, quantities: bool) -> Data:
    pool, row = plan.pools[part], {"plan": plan.name, "part": part, "price": plan.prices[part]}
    left = {"quantity": pool.size, "ungranted": pool.ungranted, "reserve_left": pool.reserve_left}
    return _entry(world, "opening_pool", row | (left if quantities else {}))
