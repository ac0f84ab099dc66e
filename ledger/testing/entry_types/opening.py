"""Balances, lots and pools as they stood when the company moved in."""

from datetime import date, timedelta
from fractions import Fraction
from math import floor

from ledger.testing.declaration import EntryRule
from ledger.testing.invent.dice import BASES, PEOPLE, Dice
from ledger.testing.invent.scene import NothingFits, Scene
from ledger.testing.model.awards import existing, first_round, new_award
from ledger.testing.model.exact import DAY, day, half_up
from ledger.testing.model.lots import Lot, Resolution
from ledger.testing.model.state import TYPE1, TYPE2, Award, Data, World, require

_GONE = ("settled", "cancelled", "repurchased")
_CASH = ("paid_in", "paid_out", "dividends_released", "dividends_kept")
_SHARED = ("date", "granted_on", "registered_on", "price", "schedule", "rating_waived")
_POOL = {"quantity": "size", "ungranted": "ungranted", "reserve_left": "reserve_left"}


def _amount(entry: Data, name: str) -> Fraction | None:
    return Fraction(entry[name]) if name in entry else None


def _award(world: World, entry: Data) -> Award:
    if found := existing(world, entry):
        (award,) = found
        require(award.opening_rows, "granted twice")
    else:
        award = new_award(world, entry, Fraction(entry["price"]))
        award.registered_on = day(entry["registered_on"]) if "registered_on" in entry else None
        stated = award.reserve and "grant_price" in entry
        own = stated and award.price != award.plan.prices[award.part]
        award.own_price = entry.get("own_price", own)
        if entry.get("has_left"):
            world.people[award.participant]["left"] = entry["date"]
    for row in award.opening_rows:
        require(row["tranche"] != entry["tranche"], "the tranche is stated twice")
        require(all(row.get(name) == entry.get(name) for name in _SHARED), "rows differ")
    award.opening_rows.append(entry)
    for part in (award.part, award.terms.get("reserve_from", award.part)):
        award.plan.pools[part].moved_in = award.plan.pools[part].inferred = True
    return award


def opening_balance(world: World, entry: Data) -> None:
    award = _award(world, entry)
    tranche, basis = award.tranche(entry["tranche"]), entry.get("repurchase")
    live, lapsed = entry.get("unvested", 0) + entry.get("vested", 0), entry.get("lapsed", 0)
    tranche.granted = entry["granted"]
    tranche.checked = not entry.get("unvested")
    tranche.settled, tranche.cancelled, tranche.repurchased = (entry.get(n, 0) for n in _GONE)
    tranche.adjusted = live + lapsed + sum(entry.get(n, 0) for n in _GONE) - entry["granted"]
    withheld, received = (entry.get(f"dividends_{n}", 0) for n in ("withheld", "received"))
    tranche.live = Lot(live + lapsed, Fraction(withheld), Fraction(received))
    if lapsed:
        award.lapse(date.min, tranche, lapsed, entry["cause"], basis)
    if "grace_ends" in entry:
        tranche.graces.append((day(entry["grace_ends"]) + DAY, entry["grace_cause"], basis))
    for name in _CASH:
        setattr(award, name, getattr(award, name) + Fraction(entry.get(name, 0)))
    award.rating_waived |= entry.get("rating_waived", False)


def opening_lot(world: World, entry: Data) -> None:
    (award,) = world.one_round(entry)
    tranche = award.tranche(entry["tranche"])
    rows = [row for row in award.opening_rows if row["tranche"] == tranche.number]
    require(rows and rows[0]["date"] == entry["date"], "no balance of that day")
    cut = world.lookup("opening_lots", id(tranche)) or 0
    require(rows[0].get("lapsed") and entry["quantity"] <= tranche.lapsed[cut].quantity, "too many")
    world.stated["opening_lots", id(tranche)] = world.today, cut + 1

    lot = tranche.lapsed[cut].take(entry["quantity"])
    lot.cause, lot.basis = entry["cause"], entry.get("repurchase")
    lot.lapsed_on = day(entry["lapsed_on"]) if "lapsed_on" in entry else date.min
    if "resolved" in entry:
        prices = _amount(entry, "market_price"), _amount(entry, "resolved_price")
        lot.resolution = Resolution(day(entry["resolved"]), world.today, *prices)
    tranche.lapsed.insert(cut, lot)


def opening_pool(world: World, entry: Data) -> None:
    plan, price = world.plan(entry["plan"]), Fraction(entry["price"])
    plan.part(entry["part"])
    require(price == half_up(price, plan.decimals), "too many decimals")
    plan.prices[entry["part"]], pool = price, plan.pools[entry["part"]]
    for field in entry.keys() & _POOL.keys():
        setattr(pool, _POOL[field], entry[field])
    if "quantity" in entry and (factor := Fraction(pool.size, pool.quantity)):
        pool.factor *= factor
        pool.quantity, pool.reserve = pool.size, floor(pool.reserve * factor)
    pool.moved_in = True
    pool.inferred &= not entry.keys() >= _POOL.keys()


def balances(scene: Scene) -> list[Data]:
    dice, (where, part), today = scene.dice, scene.new_round(), scene.world.today
    schedule, kind = dice.pick(list(part["schedules"])), part["instrument"]
    granted_on = today - timedelta(dice.between(30, 900))
    counts_from = {one.get("from", "") for one in part["schedules"].values()}
    if "round" in where and any(start.startswith("first_") for start in counts_from):
        raise NothingFits  # it would become the first round of those already granted
    award = where | {"participant": dice.pick(PEOPLE), "schedule": schedule, "price": dice.price()}
    award |= {"granted_on": str(granted_on)} | dice.sometimes(
        4, rating_waived=[True], grant_price=[dice.price()], own_price=[True], has_left=[True]
    )
    if kind != TYPE2:
        award["registered_on"] = str(granted_on + timedelta(20))
    if dice.one_in(5):
        award |= {"grace_ends": str(today + timedelta(90)), "grace_cause": "resigned"}
    rows = []
    for number in range(1, len(part["schedules"][schedule]["tranches"]) + 1):
        row = scene.entry("opening_balance", tranche=number, **award, **_figures(dice, part))
        rows += [row, *(_lot(scene, row, kind) if "lapsed" in row and dice.one_in(2) else ())]
    if dice.one_in(2):
        left = {
            "quantity": 900_000,
            "ungranted": 500_001,
            "reserve_left": part.get("reserve", 0) // 2,
        }
        pool = scene.entry(
            "opening_pool", plan=where["plan"], part=where["part"], price=dice.price()
        )
        rows.append(pool | dice.pick([{}, left, left]))
    return rows


def _figures(dice: Dice, part: Data) -> Data:
    states = dice.pick([["unvested"], ["vested", "settled"], ["vested", "lapsed"]])
    gone = "repurchased" if part["instrument"] == TYPE1 else "cancelled"
    row: Data = {state: dice.quantity() for state in ("granted", *states)}
    row |= dice.sometimes(3, paid_in=["1234.50"], **{gone: [7]})
    if "lapsed" in row:
        row["cause"] = "rating"
        row |= dice.sometimes(3, repurchase=BASES) if part["instrument"] == TYPE1 else {}
    if part.get("dividends") == "withheld":
        row["dividends_withheld"] = dice.price()
        row |= dice.sometimes(3, dividends_released=["8.10"], dividends_kept=["0.70"])
    if part.get("dividends") == "deducted":
        row["dividends_received"] = dice.price()
    return row


def _lot(scene: Scene, row: Data, kind: str) -> list[Data]:
    dice, lost = scene.dice, scene.world.today - timedelta(9)
    lot = {name: row[name] for name in ("plan", "part", "participant", "tranche")}
    lot |= {"round": row.get("round", "reserve" if "reserve" in row else "first")}
    lot |= {"quantity": dice.up_to(row["lapsed"]), "cause": "company_target"}
    lot |= dice.sometimes(2, lapsed_on=[str(lost)], resolved=[str(lost + DAY)])
    if kind == TYPE1:
        lot["repurchase"] = dice.pick(BASES)
        if "resolved" in lot:
            lot |= {"resolved_price": dice.price()} | dice.sometimes(2, market_price=[dice.price()])
    return [scene.entry("opening_lot", **lot)]


TYPES = [
    EntryRule(
        "opening_balance",
        130,
        opening_balance,
        {balances: 2},
        fill_in=first_round,
        breaches=None,
        moves_deadlines=True,
        commutes=True,
        moving_in="left_out",
    ),
    EntryRule("opening_lot", 132, opening_lot, {balances: 2}, commutes=True, moving_in="left_out"),
    EntryRule("opening_pool", 134, opening_pool, {balances: 2}, moving_in="left_out"),
]
