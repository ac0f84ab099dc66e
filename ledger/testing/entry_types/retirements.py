"""Resolving on what has lapsed, and repurchasing or cancelling it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from typing import NamedTuple

from ledger.testing.declaration import Decision, EntryRule
from ledger.testing.invent.scene import NothingFits, Scene
from ledger.testing.model.breaches import Breaches
from ledger.testing.model.exact import DAY, anniversary, day, half_up
from ledger.testing.model.lots import Lot, Resolution
from ledger.testing.model.payments import as_stated, of_payment
from ledger.testing.model.prices import basis_of, repurchase_price
from ledger.testing.model.state import (
    TYPE1,
    Award,
    Data,
    Tranche,
    World,
    require,
)


class _Held(NamedTuple):
    award: Award
    tranche: Tranche
    lot: Lot


def _lapsed(awards: list[Award]) -> list[_Held]:
    return [
        _Held(a, tranche, lot) for a in awards for tranche, lot in a.lots if lot is not tranche.live
    ]


def _resolved_on(lot: Lot) -> str | None:
    return str(lot.resolution.day) if lot.resolution else None


def _covered(world: World, entry: Data) -> list[_Held]:
    fitting = [
        held
        for held in _lapsed(world.named(entry))
        if entry.get("tranche") in (None, held.tranche.number)
        and entry.get("cause") in (None, held.lot.cause)
    ]
    unresolved = [held for held in fitting if not held.lot.resolution]
    if entry["type"] == "resolution":
        return unresolved
    if "resolved" not in entry:
        return [held for held in fitting if held.lot.resolution] or fitting
    own = [held for held in fitting if _resolved_on(held.lot) == entry["resolved"]]
    if all(str(award.registered_on or "") > entry["resolved"] for award in world.named(entry)):
        return own or unresolved  # so early a day can only be a slip, and narrows nothing
    return own or [held for held in unresolved if held.lot.lapsed_on <= day(entry["resolved"])]


def decide(world: World, entry: Data) -> list[Data]:
    covered = _covered(world, entry)
    require(covered, "nothing has lapsed")
    left = entry.get("quantity", sum(held.lot.quantity for held in covered))
    if "quantity" in entry:
        kinds = {(a.round, lot.cause, basis_of(a, lot), _resolved_on(lot)) for a, _, lot in covered}
        require("participant" in entry and len(kinds) == 1, "the lots differ")
    facts = []
    for held in covered:
        if quantity := min(left, held.lot.quantity):
            facts.append(_fact(world, held, quantity, entry))
            left -= quantity
    require(not left, "not enough has lapsed")
    return as_stated(entry, facts)


def _fact(world: World, held: _Held, quantity: int, entry: Data) -> Data:
    award, tranche, lot = held
    fact: Data = {"participant": award.participant, "round": award.round, "tranche": tranche.number}
    fact |= {"quantity": quantity, "cause": lot.cause}
    fact |= {"resolved": _resolved_on(lot)} if lot.resolution else {}
    if entry["type"] != "repurchase" or not award.holds_shares:
        return fact
    # The rules' own price must be known even if another is stated, to show the difference.
    price = Fraction(entry.get("price", repurchase_price(world, award, lot, entry)))
    cash = half_up(quantity * price)
    deducted = min(replace(lot).take(quantity).received, cash)
    return fact | {"price": price, "cash": cash - deducted, "deducted": deducted}


def _draw(
    award: Award, facts: list[Data], *, free_only: bool
) -> Iterator[tuple[Tranche, Lot, Lot]]:
    """Yield each lot drawn on, with what is taken from it.

    A stored fact takes the lots that it was worked out from. If a late entry has changed those, it
    takes others of its cause, and then any in its tranche.
    """
    owing = [dict(fact) for fact in facts]
    for alike in (("cause", "resolved"), ("cause",), ()):
        for fact in owing:
            tranche = award.tranche(fact["tranche"])
            for lot in list(tranche.lapsed):
                its = {"cause": lot.cause, "resolved": _resolved_on(lot)}
                fits = all(its[name] == fact.get(name) for name in alike)
                quantity = min(fact["quantity"], lot.quantity)
                if fits and quantity and not (free_only and lot.resolution):
                    fact["quantity"] -= quantity
                    yield tranche, lot, lot.take(quantity)
    require(not any(fact["quantity"] for fact in owing), "not enough has lapsed")


def resolve(world: World, award: Award, entry: Data, facts: list[Data]) -> None:
    market = Fraction(entry["market_price"]) if "market_price" in entry else None
    for tranche, rest, taken in _draw(award, facts, free_only=True):
        taken.resolution = Resolution(world.today, world.today, market)
        tranche.lapsed.insert(tranche.lapsed.index(rest), taken)


def retire(world: World, award: Award, entry: Data, facts: list[Data]) -> None:
    bought = entry["type"] == "repurchase"
    require(bought == (award.instrument == TYPE1), "wrong instrument")
    for tranche, _, taken in _draw(award, facts, free_only=False):
        award.dividends_kept += taken.cash
        tranche.repurchased += taken.quantity if bought else 0
        tranche.cancelled += 0 if bought else taken.quantity
    award.paid_out += sum(fact.get("cash", 0) for fact in facts)
    award.dividends_kept += sum(fact.get("deducted", 0) for fact in facts)


def _of_repurchase(world: World, entry: Data) -> Breaches:
    early = (
        day(entry["resolved"]) < (award.registered_on or date.min)
        for award, _, lot in _covered(world, entry)
        if "resolved" in entry and basis_of(award, lot) == "with_interest"
    )
    unknown = (
        day(entry["resolved"]) < day(award.opening_rows[0]["date"])
        for award, _, lot in _covered(world, entry)
        if "resolved" in entry and award.opening_rows and not lot.resolution
        if award.setting("repurchase_priced_at") == "resolution"
    )
    return {
        "resolved_before_registration": any(early),
        "resolution_price_unknown": any(unknown) and not entry.keys() & {"price", "cash"},
    } | of_payment(decide, world, entry)


def _about(scene: Scene, type_: str, fits: Callable[[Award, Lot], object]) -> tuple[Data, _Held]:
    """Return an entry that covers a lot that fits, often with filters, and that lot."""
    dice = scene.dice
    found = [held for held in _lapsed(scene.world.awards) if fits(held.award, held.lot)]
    if not found:
        raise NothingFits
    award, tranche, lot = held = dice.pick(found)
    entry = scene.about(type_, award, scene.anyone())
    entry |= dice.sometimes(4, round=[award.round], tranche=[tranche.number], cause=[lot.cause])
    if "participant" in entry:
        entry |= dice.sometimes(2, quantity=[dice.up_to(lot.quantity)])
    return entry, held


def resolutions(scene: Scene) -> list[Data]:
    entry, held = _about(scene, "resolution", lambda _, lot: not lot.resolution)
    priced = held.award.instrument == TYPE1 and not scene.dice.one_in(3)
    return [entry | ({"market_price": scene.dice.price()} if priced else {})]


def _resolved(scene: Scene, held: _Held) -> Data:
    today, lot = scene.world.today, held.lot
    # The rate of interest changes on an anniversary of the registration.
    turns = [anniversary(held.award.registered_on or today, months) for months in (24, 36)]
    days = [today - timedelta(scene.dice.between(0, 90)), *turns, *(one - DAY for one in turns)]
    days += [lot.lapsed_on, lot.lapsed_on - DAY] if lot.lapsed_on != date.min else []
    days += [held.award.registered_on - DAY] * 3 if held.award.registered_on else []
    days += [lot.resolution.day] * 5 if lot.resolution else []
    return scene.dice.sometimes(2, resolved=[str(one) for one in days if one <= today])


def repurchases(scene: Scene) -> list[Data]:
    entry, held = _about(scene, "repurchase", lambda award, _: award.instrument == TYPE1)
    open_ = [one.lot.resolution for one in _lapsed(scene.world.named(entry))]
    if not any(one and one.market_price for one in open_) and not scene.dice.one_in(8):
        entry["market_price"] = scene.dice.price()
    return [scene.really_paid(entry | _resolved(scene, held))]


def cancellations(scene: Scene) -> list[Data]:
    entry, held = _about(scene, "cancellation", lambda award, _: award.instrument != TYPE1)
    return [entry | _resolved(scene, held)]


TYPES = [
    EntryRule(
        "resolution", 275, Decision(decide, resolve), {resolutions: 8}, moving_in="in_balances"
    ),
    EntryRule(
        "repurchase",
        280,
        Decision(decide, retire),
        {repurchases: 11},
        breaches=_of_repurchase,
        moving_in="in_balances",
    ),
    EntryRule(
        "cancellation", 280, Decision(decide, retire), {cancellations: 4}, moving_in="in_balances"
    ),
]
