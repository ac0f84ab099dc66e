"""The days on which a plan bars dealing, and the days on which its time runs out."""

from collections.abc import Iterator
from datetime import date

from .exact import DAY, anniversary, day
from .state import Data, Plan, World
from .windows import trading_day

_BARRED_DAYS = {"annual": 30, "half_year": 30, "quarterly": 10, "forecast": 10, "flash": 10}
_DEFERRED = {"director", "officer", "officer_relative"}

Span = tuple[date, date]  # both days included


def _blackout_rule(world: World, plan: Plan, when: date) -> Data:
    """Return the latest lengths stated by that day, whether by the plan or by a `blackout_rule`."""
    rule: Data = {}
    for entry in world.past("blackout_rule", "plan", "amendment"):
        if entry.get("plan") in (None, plan.name) and day(entry["date"]) <= when:
            rule = entry if entry["type"] == "blackout_rule" else entry.get("blackout", rule)
    return rule


def blackouts(world: World, plan: Plan, when: date) -> Iterator[Span]:
    """Yield every blackout, with the lengths in force on one day."""
    rule = _blackout_rule(world, plan, when)
    for report in world.reports:
        kind, out = report["kind"], day(report["date"])
        first = day(report.get("scheduled") or report["date"])
        start = min(first, out) if kind in ("annual", "half_year") else out
        if days := rule.get(kind, _BARRED_DAYS[kind]):
            yield start - days * DAY, out - DAY * (kind not in rule.get("through_publication", ()))
    for event in world.material_events:
        last = day(event["disclosed"]) if "disclosed" in event else date.max
        for _ in range(rule.get("trading_days_after_disclosure", 0) * ("disclosed" in event)):
            last = trading_day(world, last + DAY, +1)
        yield day(event["date"]), last


def deferrals(world: World, participant: str, person: Data, part: Data) -> Iterator[Span]:
    """Yield the time after each sale in which someone with these roles may acquire nothing."""
    if _DEFERRED & set(person.get("roles", ())):
        for sale in world.past("share_sale"):
            if sale["participant"] == participant:
                sold = day(sale["date"])
                yield sold, anniversary(sold, part.get("sale_deferral_months", 6)) - DAY


def within(when: date, spans: Iterator[Span] | list[Span]) -> bool:
    return any(first <= when <= last for first, last in spans)


def _conditions_met(world: World, plan: Plan) -> list[date]:
    return [day(e["date"]) for e in world.past("grant_conditions_met") if e["plan"] == plan.name]


def awaits_conditions(world: World, plan: Plan) -> bool:
    return plan.limit("grant_days_from", "") == "conditions_met" and not _conditions_met(
        world, plan
    )


def _clock_starts(world: World, plan: Plan) -> date | None:
    """Return the day from which the days to grant count, if they have begun."""
    met, counts_from = _conditions_met(world, plan), plan.limit("grant_days_from", "either")
    if not plan.approved_on or awaits_conditions(world, plan):
        return None
    return plan.approved_on if counts_from == "approval" else max([plan.approved_on, *met[:1]])


def grant_deadline(world: World, plan: Plan, deferred: list[Span]) -> date | None:
    """Return the last day to grant and register the first round, if there is one yet."""
    when, left = _clock_starts(world, plan), plan.limit("grant_days", 60)
    while when and left:
        when += DAY
        barred = [*blackouts(world, plan, when), *deferred]
        if within(when, [span for span in barred if span[1] == date.max]):
            return None
        left -= not within(when, barred)
    return when


def reserve_deadline(plan: Plan) -> date | None:
    return plan.approved_on and anniversary(plan.approved_on, plan.limit("reserve_months", 12))


def life_ends(world: World, plan: Plan, name: str) -> date | None:
    """Return the last day of a part's life, once its earliest award has started it."""
    terms = plan.terms | plan.part(name)
    field = "registered_on" if terms.get("life_from") == "registration" else "granted_on"
    awards = world.named({"plan": plan.name, "part": name})
    first = min(filter(None, (getattr(award, field) for award in awards)), default=None)
    if not first or not terms.get("life_months"):
        return None
    later = plan.terms.get("windows_a_day_later", False)
    return anniversary(first, terms["life_months"]) - DAY * (not later)


def missed_first_grant(world: World, plan: Plan) -> date | None:
    """Return the deadline, if it has passed with no grant."""
    balances = (entry for entry in world.recorded if entry["type"] == "opening_balance")
    if world.named({"plan": plan.name}) or any(entry["plan"] == plan.name for entry in balances):
        return None
    deadline = grant_deadline(world, plan, [])
    return deadline if deadline and deadline < world.today else None


def is_live(world: World, plan: Plan) -> bool:
    awards = world.named({"plan": plan.name})
    if plan.ended or not awards:
        return not plan.ended and not missed_first_grant(world, plan)
    lives = [life_ends(world, plan, name) for name in {award.part for award in awards}]
    if all(last and last < world.today for last in lives):
        return False
    reserved = any(pool.reserve_left > 0 for pool in plan.pools.values())
    in_time = world.today <= (reserve_deadline(plan) or date.max)
    return any(award.lots for award in awards) or (reserved and in_time)
