"""Repurchasing and cancelling what has lapsed."""

from fractions import Fraction

from .exact import anniversary, day, half_up
from .state import TYPE1, Award, Data, Lot, World, require

_RATES = [
    {"under_years": 2, "rate": "0.015"},
    {"under_years": 3, "rate": "0.021"},
    {"rate": "0.0275"},
]


def decide(world: World, entry: Data) -> list[Data]:
    payments = []
    for award in world.named(entry):
        for tranche in award.tranches:
            for lot in (lot for lot in tranche.lapsed if lot.quantity):
                payment = {
                    "participant": award.participant,
                    "round": award.round,
                    "tranche": tranche.number,
                    "quantity": lot.quantity,
                    "cause": lot.cause,
                }
                if entry["type"] == "repurchase" and award.holds_shares:
                    price = _price(award, lot, entry)
                    payment |= {"price": price, "cash": half_up(lot.quantity * price)}
                payments.append(payment)
    require(payments, "nothing has lapsed")
    return payments


def _price(award: Award, lot: Lot, entry: Data) -> Fraction:
    leaver = award.plan.table(award.part, "leavers").get(lot.cause or "", {}).get("repurchase")
    tabled = award.plan.table(award.part, "repurchase").get(lot.cause or "")
    basis = lot.basis or (leaver if leaver != "board" else None) or tabled
    if basis == "lower_of_market":
        require("market_price" in entry, "the market price is needed")
        return min(award.price, Fraction(entry["market_price"]))
    if basis != "with_interest":
        return award.price
    terms, start = award.plan.terms.get("interest", {}), award.registered_on
    assert start is not None
    end = max(start, day(entry.get("resolved") or entry["date"]))
    rate = next(
        Fraction(band["rate"])
        for band in terms.get("rates", _RATES)
        if "under_years" not in band or end < anniversary(start, 12 * band["under_years"])
    )
    price: Fraction = award.price * (1 + rate * (end - start).days / terms.get("days_in_year", 365))
    return half_up(price, award.plan.decimals) if terms.get("round_price", True) else price


def apply(world: World, award: Award, entry: Data, payments: list[Data]) -> None:
    """Each payment takes from the lots of its own cause, and then from any in its tranche."""
    bought = entry["type"] == "repurchase"
    require(bought == (award.instrument == TYPE1), "wrong instrument")
    owing = [dict(payment) for payment in payments]
    for own_cause_only in (True, False):
        for payment in owing:
            tranche = award.tranche(payment["tranche"])
            for lot in tranche.lapsed:
                if lot.cause == payment["cause"] or not own_cause_only:
                    taken = lot.take(min(payment["quantity"], lot.quantity))
                    payment["quantity"] -= taken.quantity
                    award.dividends_kept += taken.cash
                    tranche.repurchased += taken.quantity if bought else 0
                    tranche.cancelled += 0 if bought else taken.quantity
    require(not any(payment["quantity"] for payment in owing), "not enough has lapsed")
    award.paid_out += sum(payment.get("cash", 0) for payment in payments)
