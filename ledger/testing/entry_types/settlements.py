"""Registrations, exercises and releases: working out each payment, and applying the stored one."""

from dataclasses import replace
from fractions import Fraction

from ledger.testing.declaration import Decision, EntryRule
from ledger.testing.invent.scene import Scene
from ledger.testing.model.breaches import (
    Breaches,
    any_of,
    is_first_round,
    is_late,
    of_dealing,
    of_window,
    outlives_plan,
)
from ledger.testing.model.exact import half_up
from ledger.testing.model.lots import Lot
from ledger.testing.model.payments import as_stated, of_payment
from ledger.testing.model.state import (
    OPTION,
    TYPE1,
    TYPE2,
    ZERO,
    Award,
    Data,
    Tranche,
    World,
    require,
)


def _payment(award: Award, entry: Data, lots: list[int], *, paid: bool) -> Data:
    payment = {"participant": award.participant, "round": award.round, "quantity": sum(lots)}
    price = Fraction(entry.get("price", award.price))
    cash = {"price": price, "cash": sum((half_up(lot * price) for lot in lots), ZERO)}
    return payment | (cash if paid else {})


def decide_registration(world: World, entry: Data) -> list[Data]:
    waiting = [award for award in world.named(entry) if award.live and not award.registered_on]
    require(len({award.round for award in waiting}) == 1, "no one round awaits registration")
    payments = [_payment(a, entry, [a.live], paid=a.instrument == TYPE1) for a in waiting]
    return as_stated(entry, payments)


def register(world: World, award: Award, entry: Data, stored: list[Data]) -> None:
    (payment,) = stored
    require(award.instrument != TYPE2, "wrong instrument")
    require(not award.registered_on, "already registered")
    require(payment["quantity"] <= award.live, "not enough is live")
    award.registered_on = world.today
    award.paid_in += payment.get("cash", 0)


def _expired(tranche: Tranche) -> list[Lot]:
    """Return the lots that had vested and then expired, and are in no resolution."""
    lots = tranche.lapsed if tranche.checked else []
    return [lot for lot in lots if lot.cause == "expired" and lot.quantity and not lot.resolution]


def _late(tranche: Tranche) -> int:
    return sum(lot.quantity for lot in _expired(tranche))


def _drawn(award: Award, entry: Data, quantity: int) -> list[tuple[Tranche, Lot, int]]:
    """Take what is live from the earliest tranche, and then what expired from the latest."""
    tranches = [award.tranche(entry["tranche"])] if "tranche" in entry else award.tranches
    lots = [(tranche, tranche.live) for tranche in tranches if tranche.vested]
    if entry.get("override"):
        lots += [(tranche, lot) for tranche in reversed(tranches) for lot in _expired(tranche)]
    drawn = []
    for tranche, lot in lots:
        drawn.append((tranche, lot, min(quantity, lot.quantity)))
        quantity -= drawn[-1][2]
    require(not quantity, "not enough is vested")
    return drawn


def _if_late(award: Award, entry: Data, quantity: int) -> Data:
    drawn = _drawn(award, entry, quantity)
    return {"late": True} if any(share and lot is not one.live for one, lot, share in drawn) else {}


def decide_exercise(world: World, entry: Data) -> list[Data]:
    (award,) = world.one_round(entry)
    lots = [share for _, _, share in _drawn(award, entry, entry["quantity"])]
    payment = _payment(award, entry, lots, paid=True) | _if_late(award, entry, sum(lots))
    return as_stated(entry, [payment])


def decide_release(world: World, entry: Data) -> list[Data]:
    payments = []
    for award in world.one_schedule(entry):
        tranche = award.tranche(entry["tranche"])
        passed_over = world.has_left(award.participant) and "participant" not in entry
        if due := tranche.vested or (
            0 if passed_over or not entry.get("override") else _late(tranche)
        ):
            lots, paid = [entry.get("quantity", due)], award.instrument == TYPE2
            payment = _payment(award, entry, lots, paid=paid) | _if_late(award, entry, sum(lots))
            payments.append(payment | {"tranche": tranche.number})
    require(payments, "nothing is vested")
    return as_stated(entry, payments)


def settle(world: World, award: Award, entry: Data, stored: list[Data]) -> None:
    (payment,) = stored
    require((award.instrument == OPTION) == (entry["type"] == "exercise"), "wrong instrument")
    require(award.instrument != TYPE1 or award.holds_shares, "not registered")
    # One that was in time when it was recorded cannot be made late by another entry.
    as_recorded = entry | {"override": payment.get("late")}
    for tranche, lot, share in _drawn(award, as_recorded, payment["quantity"]):
        taken = tranche.take(share, earned=True) if lot is tranche.live else lot.take(share)
        award.dividends_released += taken.cash
        tranche.settled += share
    award.paid_in += payment.get("cash", 0)


def _of_registration(world: World, entry: Data) -> Breaches:
    found = [of_payment(decide_registration, world, entry)]
    for award in (one for one in world.named(entry) if one.live and not one.registered_on):
        if not award.reserve and is_first_round(world, entry | {"round": award.round}):
            name = award.participant
            found.append(
                {
                    "grant_deadline": is_late(
                        world, award.plan, award.terms, name, world.people[name]
                    )
                }
            )
        if not outlives_plan(world, award):  # or the grant has already broken the rule
            found.append(
                {"outlives_plan": outlives_plan(world, replace(award, registered_on=world.today))}
            )
    return any_of(found)


def _of_settlement(world: World, entry: Data) -> Breaches:
    decide = decide_exercise if entry["type"] == "exercise" else decide_release
    found = [of_payment(decide, world, entry)]
    for payment in decide(world, entry):
        name = payment["participant"]
        (award,) = world.named(entry | {"participant": name, "round": payment["round"]})
        buys = award.instrument != TYPE1
        found.append(
            of_dealing(world, award.plan, award.terms, name, world.people[name], buys=buys)
        )
        for tranche, lot, share in _drawn(award, entry, payment["quantity"]):
            if share and lot is tranche.live:
                found.append(of_window(world, award, tranche))
            elif share:
                found.append({"after_window": True})
    return any_of(found)


def registrations(scene: Scene) -> list[Data]:
    award = scene.award(lambda a: a.live and a.instrument != TYPE2 and not a.registered_on)
    entry = scene.about("registration", award, "round", scene.anyone())
    return [scene.really_paid(entry) if award.instrument == TYPE1 else entry]


def exercises(scene: Scene) -> list[Data]:
    dice, count = scene.dice, scene.dice.pick([1, 1, 2])
    award, tranche = scene.tranche(lambda a, t: a.instrument == OPTION and (t.vested or _late(t)))
    named = [tranche] if dice.one_in(4) else award.tranches
    late = dice.one_in(3) or not tranche.vested
    held = sum(one.vested + late * _late(one) for one in named)
    where = {} if named is award.tranches else {"tranche": tranche.number}
    quantities = [dice.up_to(held // count) for _ in range(count)]
    return [
        scene.really_paid(
            scene.about("exercise", award, "participant", "round", quantity=one, **where)
        )
        for one in quantities
    ]


def releases(scene: Scene) -> list[Data]:
    award, tranche = scene.tranche(lambda a, t: a.instrument != OPTION and (t.vested or _late(t)))
    entry = scene.about(
        "release", award, "round", "schedule", scene.anyone(), tranche=tranche.number
    )
    if "participant" in entry:
        entry |= scene.dice.sometimes(
            2, quantity=[scene.dice.up_to(tranche.vested or _late(tranche))]
        )
    return [scene.really_paid(entry) if award.instrument == TYPE2 else entry]


TYPES = [
    EntryRule(
        "registration",
        180,
        Decision(decide_registration, register),
        {registrations: 34},
        breaches=_of_registration,
        moves_deadlines=True,
        moving_in="in_balances",
    ),
    EntryRule(
        "exercise",
        210,
        Decision(decide_exercise, settle),
        {exercises: 13},
        breaches=_of_settlement,
        moving_in="in_balances",
    ),
    EntryRule(
        "release",
        210,
        Decision(decide_release, settle),
        {releases: 10},
        breaches=_of_settlement,
        moving_in="in_balances",
    ),
]
