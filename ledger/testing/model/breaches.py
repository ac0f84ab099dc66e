"""The rules that refuse an entry unless it has `override`.

Each function looks at the world just before an entry takes effect. It says of each code whether
the entry breaks that rule: yes, no, or None where the model cannot tell.
"""

from dataclasses import replace
from datetime import date
from fractions import Fraction
from math import floor

from .awards import fits, schedule_of
from .deadlines import (
    awaits_conditions,
    blackouts,
    deferrals,
    grant_deadline,
    is_live,
    life_ends,
    missed_first_grant,
    reserve_deadline,
    within,
)
from .exact import anniversary, day, half_up
from .state import OPTION, TYPE1, Award, Data, Plan, Tranche, World
from .windows import trading_day, window

Breaches = dict[str, bool | None]

_ALL_PLANS = {"sse_main": "0.1", "szse_main": "0.1", "chinext": "0.2", "star": "0.2"}
_LONGEST_LIFE = 120


def no_rules(world: World, entry: Data) -> Breaches:
    return {}


def any_of(several: list[Breaches]) -> Breaches:
    """Merge several: a yes outranks a doubt, and a doubt outranks a no."""
    merged: Breaches = {}
    for breaches in several:
        for code, broken in breaches.items():
            merged[code] = max(merged.get(code, False), broken, key=[False, None, True].index)
    return merged


def of_dealing(
    world: World, plan: Plan, part: Data, name: str, person: Data, *, buys: bool
) -> Breaches:
    today = world.today
    deferred = buys and within(today, deferrals(world, name, person, part))
    return {
        "not_trading_day": trading_day(world, today, +1) != today,
        "blackout": buys and within(today, blackouts(world, plan, today)),
        "sale_defers": None if deferred and _has_left_before(world, name) else deferred,
    }


def of_window(world: World, award: Award, tranche: Tranche) -> Breaches:
    opens = window(world, award, tranche).opens
    return {
        "window_awaits_registration": opens is None,
        "window_not_open": opens is not None and world.today < opens,
    }


def is_first_round(world: World, entry: Data) -> bool:
    """Whether a grant is in its part's earliest round outside the reserve."""
    awards = [
        a for a in world.named({"plan": entry["plan"], "part": entry["part"]}) if not a.reserve
    ]
    return not entry.get("reserve") and (
        not awards or awards[0].round == entry.get("round", "first")
    )


def is_late(world: World, plan: Plan, part: Data, name: str, person: Data) -> bool | None:
    if world.today <= (grant_deadline(world, plan, []) or date.max):
        return False
    deferred = list(deferrals(world, name, person, part)) if part["instrument"] == TYPE1 else []
    late = world.today > (grant_deadline(world, plan, deferred) or date.max)
    return late or (None if _has_left_before(world, name) else False)


def _has_left_before(world: World, name: str) -> bool:
    """The rules do not say whether someone who left and is dealt with again still holds office."""
    return any(change["participant"] == name for change in world.past("status_change"))


def of_conditions_met(world: World, entry: Data) -> Breaches:
    """They cannot start the days again once those have run out with no grant."""
    return {"grant_deadline": bool(missed_first_grant(world, world.plan(entry["plan"])))}


def most_of_capital(world: World, terms: Data, name: str) -> int | None:
    """Return the shares that a cap allows: the plan's own, or else that of today's board."""
    board = next((company["board"] for company in reversed(world.past("company"))), "")
    usual = {"all_plans": _ALL_PLANS.get(board, "0.3"), "person": board != "neeq" and "0.01"}
    cap = terms.get("limits", {}).get(name, board and usual[name])
    return floor(world.shares * Fraction(cap)) if world.shares and cap else None


def held_under_live_plans(world: World, participant: str, granting: Plan) -> int:
    awards = world.named({"participant": participant})
    live = [award for award in awards if award.plan is granting or is_live(world, award.plan)]
    return sum(floor(sum(one.granted for one in a.tranches) * a.growth) for a in live)


def of_grant(world: World, entry: Data) -> Breaches:
    plan, name, reserve = world.plan(entry["plan"]), entry["participant"], entry.get("reserve")
    part, person = plan.part(entry["part"]), world.people.get(name, {}) | entry
    excluded = plan.limit("excluded_roles", ["independent_director", "supervisor"])
    schedule = schedule_of(world, entry)[1]
    return {
        **of_dealing(world, plan, part, name, person, buys=part["instrument"] == TYPE1),
        **_of_quantity(world, plan, entry),
        **_of_price(world, plan, entry),
        **_of_timetable(world, plan, entry),
        "not_approved": not plan.approved_on,
        "conditions_not_met": awaits_conditions(world, plan),
        "grant_deadline": is_first_round(world, entry) and is_late(world, plan, part, name, person),
        "reserve_lapsed": bool(reserve) and world.today > (reserve_deadline(plan) or date.max),
        "wrong_schedule": fits(world, entry, schedule) is False,
        "role_excluded": bool(set(person.get("roles", ())) & set(excluded)),
    }


def _of_quantity(world: World, plan: Plan, entry: Data) -> Breaches:
    quantity, own = entry["quantity"], plan.pools[entry["part"]]
    lender = plan.pools[plan.part(entry["part"]).get("reserve_from") or entry["part"]]
    most = most_of_capital(world, plan.terms, "person")
    total = quantity + held_under_live_plans(world, entry["participant"], plan)
    over = most is not None and total > most and not entry.get("special_resolution")
    moved_in = any(a.opening_rows for a in world.named({"participant": entry["participant"]}))
    if entry.get("reserve"):
        drawn = {"over_reserve": None if lender.inferred else quantity > lender.reserve_left}
    else:
        drawn = {"over_pool": None if own.inferred else quantity > own.ungranted}
    return drawn | {"over_person_cap": None if moved_in else over}


def _least_price(plan: Data, part: Data, reference: str | None, *, reserve: bool) -> Fraction:
    usual = None if part.get("self_priced") else "1" if part["instrument"] == OPTION else "0.5"
    share = (reserve and part.get("reserve_reference_share")) or part.get("reference_share", usual)
    least = Fraction(reference or 0) * Fraction(share or 0)
    rounds = plan.get("reference_rounding") == "half_up"
    return half_up(least, plan.get("price_decimals", 2)) if rounds else least


def _of_price(world: World, plan: Plan, entry: Data) -> Breaches:
    part, reserve = plan.part(entry["part"]), bool(entry.get("reserve"))
    price = Fraction(entry.get("price", plan.prices[entry["part"]]))
    where = {"plan": plan.name, "part": entry["part"]}
    others = world.named(where | {"round": entry.get("round", "reserve" if reserve else "first")})
    least = _least_price(plan.terms, part, entry.get("reference_price"), reserve=reserve)
    afresh = reserve and part.get("reserve_price") == "afresh"
    return {
        "round_has_other_price": any(other.price != price for other in others[:1]),
        "reserve_price_needed": afresh and "price" not in entry,
        "price_under_reference": price < least,
        "price_under_par": price != plan.prices[entry["part"]] and price < world.par,
    }


def _of_timetable(world: World, plan: Plan, entry: Data) -> Breaches:
    name, schedule = schedule_of(world, entry)
    tranches = [Tranche(n + 1) for n in range(len(schedule["tranches"]))]
    reserve = bool(entry.get("reserve"))
    award = Award("", plan, entry["part"], "", name, reserve, world.today, Fraction(1), tranches)
    award.counted_from = day(entry["counted_from"]) if "counted_from" in entry else None
    opens = window(world, award, tranches[0]).opens
    shared = schedule.get("from", "").startswith("first_")
    soonest = anniversary(world.today, plan.limit("min_wait_months", 12))
    return {
        "outlives_plan": outlives_plan(world, award),
        "opens_too_soon": shared and opens is not None and opens < soonest,
    }


def outlives_plan(world: World, award: Award) -> bool:
    """Whether an award, which the world does not yet hold in this form, closes too late."""
    last_day = life_ends(replace(world, awards=[*world.awards, award]), award.plan, award.part)
    closes = [window(world, award, tranche).closes for tranche in award.tranches]
    return any(one and last_day and one > last_day for one in closes)


def of_plan(world: World, entry: Data) -> Breaches:
    limits, parts = entry.get("limits", {}), entry["parts"].values()
    size, reserve = (sum(part.get(name, 0) for part in parts) for name in ("quantity", "reserve"))
    others = [
        p for plan in world.plans.values() if is_live(world, plan) for p in plan.pools.values()
    ]
    total = size + limits.get("other_plans", 0) + sum(pool.size for pool in others)
    most = most_of_capital(world, entry, "all_plans")
    reference = max(entry.get("reference_prices", {}).values(), key=Fraction, default=None)
    ends = [plan.ended_on or missed_first_grant(world, plan) for plan in world.plans.values()]
    months = [
        (tranche["months"], (entry | part).get("life_months") or _LONGEST_LIFE)
        for part in parts
        for schedule in part["schedules"].values()
        for tranche in schedule["tranches"]
    ]
    unknown = any(pool.inferred for pool in others)
    return {
        "new_plan_barred": any(end and world.today < anniversary(end, 3) for end in ends),
        "over_board_cap": None if unknown else most is not None and total > most,
        "reserve_too_large": reserve > size * Fraction(limits.get("reserve", "0.2")),
        "price_under_par": any(Fraction(part["price"]) < world.par for part in parts),
        "price_under_reference": any(
            Fraction(part["price"]) < _least_price(entry, part, reference, reserve=False)
            for part in parts
        ),
        "wait_too_short": any(span[0] < limits.get("min_wait_months", 12) for span, _ in months),
        "life_too_long": any(span[1] > life or life > _LONGEST_LIFE for span, life in months),
    }
