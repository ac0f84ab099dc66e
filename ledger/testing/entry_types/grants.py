"""Grants, and the registrar's odd shares."""

from fractions import Fraction

from ledger.testing.declaration import EntryRule
from ledger.testing.invent.dice import PEOPLE, decimal
from ledger.testing.invent.limits import largest_grants
from ledger.testing.invent.scene import Scene
from ledger.testing.model.awards import existing, first_round, new_award
from ledger.testing.model.breaches import of_grant
from ledger.testing.model.exact import half_up, round_down_cumulatively
from ledger.testing.model.state import Data, World, require


def grant(world: World, entry: Data) -> None:
    require(not existing(world, entry), "granted twice")
    plan, quantity = world.running_plan(entry["plan"]), entry["quantity"]
    award = new_award(world, entry, Fraction(entry.get("price", plan.prices[entry["part"]])))
    award.own_price = award.price != plan.prices[award.part]
    require(award.price == half_up(award.price, plan.decimals), "too many decimals")
    shares = [Fraction(tranche["share"]) for tranche in award.timetable["tranches"]]
    split = round_down_cumulatively(quantity * share for share in shares)
    for tranche, share in zip(award.tranches, split, strict=True):
        tranche.granted = tranche.units = tranche.live.quantity = share

    pool = plan.pools[award.part]
    if not award.reserve:
        pool.ungranted -= quantity
        return
    if lender := award.terms.get("reserve_from"):
        pool.size += quantity
        pool = plan.pools[lender]
        pool.size -= quantity
    pool.reserve_left -= quantity


def holding_adjustment(world: World, entry: Data) -> None:
    holding = [award for award in world.named(entry) if award.lots]
    require(len(holding) == 1, "no one round has anything outstanding")
    (award,) = holding
    named = [award.tranche(entry["tranche"])] if "tranche" in entry else award.tranches
    held = [
        (tranche, lot) for tranche, lot in award.lots if tranche.number in [t.number for t in named]
    ]
    live = [(tranche, lot) for tranche, lot in held if lot is tranche.live]
    lots = [pair for pair in held if pair[1] is not pair[0].live] + live
    change = entry["quantity"]
    for tranche, lot in reversed(lots):
        step = max(change, -lot.quantity)
        award.resize(tranche, lot, lot.quantity + step)
        change -= step
    require(not change, "not enough is held")


def grants(scene: Scene) -> list[Data]:
    dice, (where, part) = scene.dice, scene.new_round()
    afresh = "reserve" in where and part.get("reserve_price") == "afresh"
    if dice.one_in(2 if afresh else 6):
        where |= {"price": dice.price()} | dice.sometimes(2, reference_price=[dice.price()])
    return [
        scene.entry("grant", participant=name, quantity=dice.quantity(), **where, **scene.profile())
        | ({} if dice.one_in(3) else {"schedule": dice.pick(list(part["schedules"]))})
        for name in dice.shuffled(PEOPLE)[: dice.between(1, 3)]
    ]


def largest_grant(scene: Scene) -> list[Data]:
    """As much as a pool or cap allows, or one more."""
    entry = grants(scene)[0] | scene.dice.sometimes(6, special_resolution=[True])
    most = scene.dice.pick(largest_grants(scene.world, entry) or [1])
    return [entry | {"quantity": most + scene.dice.between(0, 1)}]


def overlooked_grant(scene: Scene) -> list[Data]:
    """One more in a round that may already be registered or checked."""
    award = scene.award()
    fields = {"participant": scene.dice.pick(PEOPLE), "quantity": scene.dice.quantity()}
    same = {"round": award.round, "schedule": award.schedule, "reserve": award.reserve}
    if award.own_price:
        same["price"] = decimal(award.price_on(award.granted_on), award.plan.decimals)
    same |= scene.dice.sometimes(4, price=[scene.dice.price()])
    return [scene.about("grant", award, **fields, **same) | {"date": str(award.granted_on)}]


def odd_shares(scene: Scene) -> list[Data]:
    dice, award = scene.dice, scene.award(lambda award: award.lots)
    quantity = dice.pick([1, 2, -1, -1, -3, 150, -(award.tranches[-1].live.quantity + 1)])
    entry = scene.about("holding_adjustment", award, "participant", "round", quantity=quantity)
    return [entry | dice.sometimes(3, tranche=[tranche.number for tranche in award.tranches])]


TYPES = [
    EntryRule(
        "grant",
        140,
        grant,
        {grants: 7, largest_grant: 1, overlooked_grant: 1},
        fill_in=first_round,
        breaches=of_grant,
        moves_deadlines=True,
        commutes=True,
        moving_in="in_balances",
    ),
    EntryRule(
        "holding_adjustment", 145, holding_adjustment, {odd_shares: 2}, moving_in="in_balances"
    ),
]
