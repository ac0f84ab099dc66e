"""Registrations, exercises and releases: working out each payment, and applying the stored one."""

from .exact import half_up
from .state import OPTION, TYPE1, TYPE2, Award, Data, World, require


def _payment(award: Award, quantity: int, *, paid: bool, **more: object) -> Data:
    payment = {"participant": award.participant, "round": award.round, "quantity": quantity}
    cash = {"price": award.price, "cash": half_up(quantity * award.price)} if paid else {}
    return payment | cash | more


def decide_registration(world: World, entry: Data) -> list[Data]:
    waiting = [award for award in world.one_round(entry) if award.live and not award.registered_on]
    require(waiting, "nothing to register")
    return [_payment(award, award.live, paid=award.instrument == TYPE1) for award in waiting]


def register(world: World, award: Award, entry: Data, payment: Data) -> None:
    require(award.instrument != TYPE2, "wrong instrument")
    require(not award.registered_on, "already registered")
    require(payment["quantity"] <= award.live, "not enough is live")
    award.registered_on = world.today
    award.paid_in += payment.get("cash", 0)


def decide_exercise(world: World, entry: Data) -> list[Data]:
    (award,) = world.one_round(entry)
    return [_payment(award, entry["quantity"], paid=True)]


def exercise(world: World, award: Award, entry: Data, payment: Data) -> None:
    require(award.instrument == OPTION, "wrong instrument")
    left = payment["quantity"]
    for tranche in award.tranches:
        taken = tranche.live.take(min(left, tranche.vested)).quantity
        tranche.settled += taken
        left -= taken
    require(not left, "not enough is vested")
    award.paid_in += payment["cash"]


def decide_release(world: World, entry: Data) -> list[Data]:
    awards, number = world.one_round(entry), entry["tranche"]
    require(len({award.schedule for award in awards}) == 1, "the schedule must be named")
    payments = [
        _payment(
            award, entry.get("quantity", vested), paid=award.instrument == TYPE2, tranche=number
        )
        for award in awards
        if (vested := award.tranche(number).vested)
    ]
    require(payments, "nothing is vested")
    return payments


def release(world: World, award: Award, entry: Data, payment: Data) -> None:
    require(award.instrument == TYPE2 or award.holds_shares, "not stock, or not registered")
    tranche = award.tranche(payment["tranche"])
    require(payment["quantity"] <= tranche.vested, "not enough is vested")
    award.dividends_released += tranche.live.take(payment["quantity"]).cash
    tranche.settled += payment["quantity"]
    award.paid_in += payment.get("cash", 0)
