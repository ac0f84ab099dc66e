"""Registrations, exercises and releases: working out each payment, and applying the stored one."""

from .exact import half_up
from .state import OPTION, TYPE1, TYPE2, Award, Data, World, require


def _payment(award: Award, quantity: int, *, paid: bool, **more: object) -> Data:
    payment = {"participant": award.participant, "round": award.round, "quantity": quantity}
    cash = {"price": award.price, "cash": half_up(quantity * award.price)} if paid else {}
    return payment | cash | more


def decide_registration(world: World, entry: Data) -> list[Data]:
    waiting = [award for award in world.named(entry) if award.live and not award.registered_on]
    require(len({award.round for award in waiting}) == 1, "no one round awaits registration")
    return [_payment(award, award.live, paid=award.instrument == TYPE1) for award in waiting]


def register(world: World, award: Award, entry: Data, stored: list[Data]) -> None:
    (payment,) = stored
    require(award.instrument != TYPE2, "wrong instrument")
    require(not award.registered_on, "already registered")
    require(payment["quantity"] <= award.live, "not enough is live")
    award.registered_on = world.today
    award.paid_in += payment.get("cash", 0)


def _earliest_first(award: Award, quantity: int) -> list[int]:
    lots: list[int] = []
    for tranche in award.tranches:
        lots.append(min(quantity - sum(lots), tranche.vested))
    require(sum(lots) == quantity, "not enough is vested")
    return lots


def decide_exercise(world: World, entry: Data) -> list[Data]:
    (award,) = world.one_round(entry)
    cash = sum(half_up(lot * award.price) for lot in _earliest_first(award, entry["quantity"]))
    return [_payment(award, entry["quantity"], paid=True, cash=cash)]


def exercise(world: World, award: Award, entry: Data, stored: list[Data]) -> None:
    (payment,) = stored
    require(award.instrument == OPTION, "wrong instrument")
    lots = _earliest_first(award, payment["quantity"])
    for tranche, lot in zip(award.tranches, lots, strict=True):
        tranche.settled += tranche.live.take(lot).quantity
    award.paid_in += payment["cash"]


def decide_release(world: World, entry: Data) -> list[Data]:
    awards, number = world.one_schedule(entry), entry["tranche"]
    payments = [
        _payment(
            award, entry.get("quantity", vested), paid=award.instrument == TYPE2, tranche=number
        )
        for award in awards
        if (vested := award.tranche(number).vested)
    ]
    require(payments, "nothing is vested")
    return payments


def release(world: World, award: Award, entry: Data, stored: list[Data]) -> None:
    (payment,) = stored
    require(award.instrument == TYPE2 or award.holds_shares, "not stock, or not registered")
    tranche = award.tranche(payment["tranche"])
    require(payment["quantity"] <= tranche.vested, "not enough is vested")
    award.dividends_released += tranche.live.take(payment["quantity"]).cash
    tranche.settled += payment["quantity"]
    award.paid_in += payment.get("cash", 0)
