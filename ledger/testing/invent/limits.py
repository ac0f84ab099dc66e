"""Caps, deadlines and blackouts: their settings, and the days and quantities at their edges."""

from datetime import date

from ledger.testing.invent.dice import Dice
from ledger.testing.model.breaches import held_under_live_plans, most_of_capital
from ledger.testing.model.deadlines import blackouts, deferrals, grant_deadline, reserve_deadline
from ledger.testing.model.exact import DAY, anniversary
from ledger.testing.model.state import Data, World


def blackout(dice: Dice) -> Data:
    lengths = dice.pick([{"annual": 15, "half_year": 15, "quarterly": 5}, {"flash": 0}, {}])
    return lengths | dice.sometimes(
        3, through_publication=[["annual", "quarterly"]], trading_days_after_disclosure=[2]
    )


def of_plan(dice: Dice) -> Data:
    limits = dice.sometimes(
        4,
        person=["0.0001"],
        reserve=["0.15"],
        other_plans=[58_000_000],
        grant_days=[30, 300],
        grant_days_from=["approval", "conditions_met"],
        reserve_months=[6, 24],
        min_wait_months=[6],
        excluded_roles=[["officer"]],
    )
    return {"limits": limits} | dice.sometimes(
        3,
        blackout=[blackout(dice)],
        life_months=[48, 60],
        life_from=["registration"],
        reference_prices=[{"1": dice.price(), "20": dice.price()}],
        reference_rounding=["half_up"],
    )


def of_part(dice: Dice) -> Data:
    return dice.sometimes(
        6, sale_deferral_months=[0, 3], self_priced=[True], reference_share=["0.75"]
    )


def last_days(world: World) -> list[list[date]]:
    """Return, for each kind of limit that has one, the days after which it begins or ends."""
    plans = list(world.plans.values())
    barred = [span for plan in plans for span in blackouts(world, plan, world.today)]
    deferred = [
        span
        for award in world.awards
        for span in deferrals(
            world, award.participant, world.people[award.participant], award.terms
        )
    ]
    kinds = [
        [one for first, last in barred for one in (first - DAY, last) if one != date.max],
        [last for _, last in deferred],
        [last for plan in plans if (last := grant_deadline(world, plan, []))],
        [last for plan in plans if (last := reserve_deadline(plan))],
        [anniversary(plan.ended_on, 3) - DAY for plan in plans if plan.ended_on],
    ]
    return [days for days in kinds if days]


def largest_grants(world: World, grant: Data) -> list[int]:
    """Return the most that the pool allows, and the most that the cap on one person does."""
    plan = world.plan(grant["plan"])
    lender = plan.pools[plan.part(grant["part"]).get("reserve_from") or grant["part"]]
    most = [lender.reserve_left if grant.get("reserve") else plan.pools[grant["part"]].ungranted]
    if cap := most_of_capital(world, plan.terms, "person"):
        most.append(cap - held_under_live_plans(world, grant["participant"], plan))
    return [quantity for quantity in most if quantity > 0]


def earlier_grant(dice: Dice, world: World) -> list[Data]:
    """Return a grant, dated before another of its part, that leaves just enough or one too few."""
    if not (awards := [a for a in world.awards if not a.reserve and not a.opening_rows]):
        return []
    later = dice.pick(awards)
    entry: Data = {"type": "grant", "date": str(later.granted_on - DAY), "round": "earlier"}
    entry |= {"plan": later.plan.name, "part": later.part, "schedule": later.schedule}
    entry |= {"participant": later.participant}
    most = dice.pick(largest_grants(world, entry) or [1])
    return [entry | {"quantity": most + dice.between(0, 1)}]
