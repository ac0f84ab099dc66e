"""A whole history: what is live, in what order, and what each decision stored."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date

from . import capital, grants, losses, payments, plans, repurchases, vesting
from .exact import day
from .state import Award, Data, Impossible, World, require
from .windows import pass_time

_DAY = """
    calendar,report_date,material_event,void company plan amendment plan_approved
    grant_conditions_met,blackout_rule distribution split rights_issue new_issue share_capital
    participant opening_balance grant price_decision valuation waiver registration
    results,peer_results,unit_result,peer_change,rating vesting_check release,exercise share_sale
    forfeiture status_change tranche_cancellation change_of_control termination
    repurchase,cancellation clawback clawback_repayment estimate compensation replacement
    period_close
"""
RANK = {kind: rank for rank, equals in enumerate(_DAY.split()) for kind in equals.split(",")}
_CAN_RUN_OUT_AT_ONCE = ("amendment", "opening_balance", "status_change")

_STEPS: dict[str, Callable[[World, Data], None]] = {
    "company": plans.company,
    "plan": plans.plan,
    "amendment": plans.amendment,
    "plan_approved": plans.plan_approved,
    "distribution": capital.capital_event,
    "split": capital.capital_event,
    "rights_issue": capital.capital_event,
    "participant": plans.participant,
    "opening_balance": grants.opening_balance,
    "grant": grants.grant,
    "price_decision": plans.price_decision,
    "valuation": plans.valuation,
    "estimate": plans.estimate,
    "compensation": plans.compensation,
    "replacement": plans.replacement,
    "grant_conditions_met": plans.grant_conditions_met,
    "waiver": losses.waiver,
    "results": plans.results,
    "peer_results": plans.peer_results,
    "unit_result": plans.unit_result,
    "peer_change": plans.peer_change,
    "rating": plans.rating,
    "forfeiture": losses.forfeiture,
    "status_change": losses.status_change,
    "tranche_cancellation": losses.tranche_cancellation,
    "change_of_control": losses.change_of_control,
    "termination": losses.termination,
    "clawback": plans.clawback,
    "clawback_repayment": plans.clawback_repayment,
}

Decide = Callable[[World, Data], list[Data]]
Apply = Callable[[World, Award, Data, list[Data]], None]
DECISIONS: dict[str, tuple[Decide, Apply]] = {
    "registration": (payments.decide_registration, payments.register),
    "vesting_check": (vesting.decide, vesting.apply),
    "exercise": (payments.decide_exercise, payments.exercise),
    "release": (payments.decide_release, payments.release),
    "repurchase": (repurchases.decide, repurchases.apply),
    "cancellation": (repurchases.decide, repurchases.apply),
}


def moment(entry: Data) -> tuple[str, int]:
    return entry["date"], RANK[entry["type"]]


@dataclass(eq=False)
class Event:
    entry: Data
    batch: int
    stored: list[Data] | None = None  # a decision's facts, fixed by its first replay

    @property
    def moment(self) -> tuple[str, int]:
        return moment(self.entry)


@dataclass(frozen=True)
class Model:
    """The live events in the order in which they take effect. Recording gives a new model."""

    events: tuple[Event, ...] = ()
    batches: int = 0

    def record(self, entries: Iterable[Data]) -> "Model":
        """Raises `Impossible`. Entries that only their content could order stay as given."""
        events = list(self.events)
        for entry in entries:
            if ref := entry.get("corrects", entry.get("event")):
                withdrawn = [event for event in events if event.entry.get("ref") == ref]
                require(withdrawn, "no such live event")
                events.remove(*withdrawn)
            if entry["type"] != "void":
                events.append(Event(entry, self.batches))
        events.sort(key=lambda e: (e.moment, e.batch, "participant" not in e.entry))
        after = replace(self, events=tuple(events), batches=self.batches + 1)
        after.world(after.last_day)
        return after

    @property
    def last_day(self) -> date:
        return day(self.events[-1].entry["date"])

    def world(self, as_of: date, before: Callable[[World, Event], None] | None = None) -> World:
        entries = [event.entry for event in sorted(self.events, key=lambda event: event.batch)]
        world = World(
            {e["year"]: e for e in entries if e["type"] == "calendar"},
            [entry for entry in entries if entry["type"] == "report_date"],
        )
        for event in self.events:
            if (today := day(event.entry["date"])) > as_of:
                break
            if today != world.today:
                pass_time(world, today)
            if before:
                before(world, event)
            happen(world, event)
        pass_time(world, as_of)
        return world


def by_award(facts: list[Data]) -> dict[tuple[str, str], list[Data]]:
    """A decision's facts under each participant and round."""
    grouped: dict[tuple[str, str], list[Data]] = {}
    for fact in facts:
        grouped.setdefault((fact["participant"], fact["round"]), []).append(fact)
    return grouped


def happen(world: World, event: Event) -> None:
    entry = event.entry
    try:
        if entry["type"] in DECISIONS:
            _decision(world, event)
        else:
            _STEPS.get(entry["type"], plans.mention)(world, entry)
    except Impossible as why:
        raise Impossible(f"the {entry['type']} of {entry['date']}: {why}") from None
    if entry["type"] in _CAN_RUN_OUT_AT_ONCE:
        pass_time(world, world.today)


def _decision(world: World, event: Event) -> None:
    entry = event.entry
    decide, apply = DECISIONS[entry["type"]]
    world.plan(entry["plan"]).part(entry["part"])
    if event.stored is None:
        event.stored = decide(world, entry)
    for (participant, name), facts in by_award(event.stored).items():
        (award,) = world.one_round(
            entry | {"participant": participant, "round": name, "schedule": None}
        )
        apply(world, award, entry, facts)
