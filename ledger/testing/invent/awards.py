"""Entries that make an award, or move its quantity."""

from datetime import timedelta
from fractions import Fraction

from ledger.testing.invent.dice import BASES, decimal
from ledger.testing.invent.scene import NothingFits, Scene
from ledger.testing.model.exact import anniversary
from ledger.testing.model.state import OPTION, TYPE1, TYPE2, Data

PEOPLE = ("E1", "E2", "E3", "E4")
_MOST_AWARDS = 8


def _profile(scene: Scene) -> Data:
    hired = [str(anniversary(scene.world.today, -months)) for months in (0, 6, 12, 60)]
    return scene.dice.sometimes(
        2, unit=["north", "south"], hired=hired, roles=[["officer"], ["staff"]]
    )


def _new_round(scene: Scene) -> tuple[Data, Data]:
    """Where the awards go, and that part's terms."""
    if len(scene.world.awards) >= _MOST_AWARDS:
        raise NothingFits
    plan = scene.plan()
    part = scene.dice.pick(list(plan.prices))
    where: Data = {"plan": plan.name, "part": part}
    if earlier := scene.world.named(where):
        where |= scene.dice.pick([{"reserve": True}, {"round": f"round{len(earlier)}"}])
    return where, plan.part(part)


def grants(scene: Scene) -> list[Data]:
    dice, (where, part) = scene.dice, _new_round(scene)
    return [
        scene.entry("grant", participant=name, quantity=dice.quantity(), **where, **_profile(scene))
        | ({} if dice.one_in(3) else {"schedule": dice.pick(list(part["schedules"]))})
        for name in dice.shuffled(PEOPLE)[: dice.between(1, 3)]
    ]


def overlooked_grant(scene: Scene) -> list[Data]:
    """One more in a round that may already be registered or checked."""
    award = scene.award()
    fields = {"participant": scene.dice.pick(PEOPLE), "quantity": scene.dice.quantity()}
    same = {"round": award.round, "schedule": award.schedule, "reserve": award.reserve}
    return [scene.about("grant", award, **fields, **same) | {"date": str(award.granted_on)}]


def opening_balances(scene: Scene) -> list[Data]:
    dice, (where, part) = scene.dice, _new_round(scene)
    schedule, kind = dice.pick(list(part["schedules"])), part["instrument"]
    granted_on = scene.world.today - timedelta(dice.between(30, 900))
    where |= {"participant": dice.pick(PEOPLE), "schedule": schedule, "price": dice.price()}
    where |= {"granted_on": str(granted_on)} | dice.sometimes(4, rating_waived=[True])
    if kind != TYPE2:
        where["registered_on"] = str(granted_on + timedelta(20))
    rows = []
    for number in range(1, len(part["schedules"][schedule]["tranches"]) + 1):
        states = dice.pick([["unvested"], ["vested", "settled"], ["vested", "lapsed"]])
        gone = "repurchased" if kind == TYPE1 else "cancelled"
        row: Data = {state: dice.quantity() for state in ("granted", *states)}
        row |= {"cause": "rating"} if "lapsed" in row else {}
        row |= dice.sometimes(3, paid_in=["1234.50"], **{gone: [7]})
        if part.get("dividends") == "withheld":
            row["dividends_withheld"] = dice.price()
        rows.append(scene.entry("opening_balance", tranche=number, **where, **row))
    return rows


def registration(scene: Scene) -> list[Data]:
    award = scene.award(lambda a: a.live and a.instrument != TYPE2 and not a.registered_on)
    return [scene.about("registration", award, "round", scene.anyone())]


def waiver(scene: Scene) -> list[Data]:
    award = scene.award(lambda award: award.live and not award.registered_on)
    some = scene.dice.up_to(award.live)
    ways: list[Data] = [
        {},
        {"quantity": some},
        {"quantity": some},
        {"paid": decimal(some * award.price)},
    ]
    return [scene.about("waiver", award, "participant", "round", **scene.dice.pick(ways))]


def exercises(scene: Scene) -> list[Data]:
    award, _ = scene.tranche(lambda award, tranche: award.instrument == OPTION and tranche.vested)
    vested, count = sum(tranche.vested for tranche in award.tranches), scene.dice.pick([1, 1, 2])
    return [
        scene.about(
            "exercise", award, "participant", "round", quantity=scene.dice.up_to(vested // count)
        )
        for _ in range(count)
    ]


def release(scene: Scene) -> list[Data]:
    award, tranche = scene.tranche(lambda award, one: award.instrument != OPTION and one.vested)
    entry = scene.about(
        "release", award, "round", "schedule", scene.anyone(), tranche=tranche.number
    )
    if "participant" in entry:
        entry |= scene.dice.sometimes(2, quantity=[scene.dice.up_to(tranche.vested)])
    return [entry]


def forfeitures(scene: Scene) -> list[Data]:
    """Two on one day give different lots in each order."""
    dice, (award, tranche) = scene.dice, scene.tranche(lambda _, tranche: tranche.live.quantity)
    ways: list[Data] = [
        {"quantity": dice.up_to(award.live // 3), "reason": "misconduct"},
        {
            "quantity": dice.up_to(tranche.live.quantity),
            "reason": "laid_off",
            "tranche": tranche.number,
        },
    ]
    return [
        scene.about("forfeiture", award, "participant", "round", **way)
        for way in dice.shuffled(ways)[: dice.between(1, 2)]
    ]


def status_change(scene: Scene) -> list[Data]:
    dice, award = scene.dice, scene.award(lambda award: award.live)
    leavers = award.plan.table(award.part, "leavers") or {"resigned": {}}
    reason, rule = dice.pick(list(leavers.items()))
    choices: dict[str, list[object]] = {
        "keep": ["nothing", "releasable", "vested", "part", "everything"],
        "repurchase": list(BASES),
        "waive_rating": [True, False],
    }
    entry = scene.entry("status_change", participant=award.participant, reason=reason)
    for name, values in choices.items():
        if (rule.get(name) == "board") != dice.one_in(20):
            entry[name] = dice.pick(values)
    if entry.get("keep", rule.get("keep")) == "part":
        entry["cut"] = dice.pick(["0.25", "1/3", "0.5"])
    plan = {"plan": award.plan.name}
    return [entry | dice.pick([{}, {}, plan, plan | {"part": award.part}])]


def tranche_cancellation(scene: Scene) -> list[Data]:
    award, tranche = scene.tranche(lambda _, tranche: tranche.live.quantity)
    return [scene.about("tranche_cancellation", award, "round", "schedule", tranche=tranche.number)]


def taking_back(scene: Scene) -> list[Data]:
    dice, today = scene.dice, scene.world.today
    award, _ = scene.tranche(lambda _, tranche: any(lot.quantity for lot in tranche.lapsed))
    if award.instrument != TYPE1:
        return [scene.about("cancellation", award, scene.anyone())]
    # The rate of interest changes on an anniversary of the registration.
    turns = [anniversary(award.registered_on or today, months) for months in (24, 36)]
    days = [today - timedelta(dice.between(0, 60)), *turns, *(day - timedelta(1) for day in turns)]
    entry = scene.about("repurchase", award, scene.anyone(), *dice.pick([[], ["round"]]))
    entry |= dice.sometimes(2, resolved=[str(day) for day in days if day <= today])
    return [entry | ({} if dice.one_in(8) else {"market_price": dice.price()})]


def paperwork(scene: Scene) -> list[Data]:
    """What is said of a person or an award, and moves nothing."""
    dice, award = scene.dice, scene.award()
    person, plan = {"participant": award.participant}, award.plan.name
    values = [dice.price() for _ in award.tranches]
    owed = scene.world.owed.get((award.participant, plan)) or Fraction(500)
    repayment = scene.entry("clawback_repayment", **person, plan=plan, amount=decimal(owed))
    clawback = scene.entry("clawback", **person, plan=plan, cause="misconduct", amount="500")
    choices = [
        [scene.entry("participant", **person, **_profile(scene))],
        [scene.entry("share_sale", **person, quantity=dice.quantity())],
        [clawback, repayment][dice.pick([slice(0, 1), slice(0, 2), slice(0, 2), slice(1, 2)])],
        [scene.about("estimate", award, ratio="0.9")],
        [scene.about("valuation", award, method="given", unit_values=values, round=award.round)],
        [scene.about("compensation", award, cash="800", unit_values_before=dice.price())],
    ]
    for old in scene.world.named(person):
        if old is not award:
            was = {"old_plan": old.plan.name, "old_part": old.part, "old_round": old.round}
            choices.append([scene.about("replacement", award, **was, unit_values_before="1.5")])
    return dice.pick(choices)
