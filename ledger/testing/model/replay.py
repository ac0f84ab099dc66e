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
    repurchase,cancellation clawback clawback_repayment estimate period_close
"""
RANK = {kind: rank for rank, equals in enumerate(_DAY.split()) for kind in equals.split(",")}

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
Apply = Callable[[World, Award, Data, Data], None]
DECISIONS: dict[str, tuple[Decide, Apply]] = {
    "registration": (payments.decide_registration, payments.register),
    "vesting_check": (vesting.decide, vesting.apply),
    "exercise": (payments.decide_exercise, payments.exercise),
    "release": (payments.decide_release, payments.release),
    "repurchase": (repurchases.decide, repurchases.apply),
    "cancellation": (repurchases.decide, repurchases.apply),
}


@dataclass(eq=False)
class Event:
    entry: Data
    batch: int
    stored: list[Data] | None = None  # a decision's facts, fixed by its first replay

    @property
    def moment(self) -> tuple[str, int]:
        return self.entry["date"], RANK[self.entry["type"]]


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
        after.world(day(events[-1].entry["date"]))
        return after

    def world(self, as_of: date, before: Callable[[World, Event], None] | None = None) -> World:
        entries = [event.entry for event in sorted(self.events, key=lambda event: event.batch)]
        world = World(
            {
                e["year"]: frozenset(map(day, e["closed"]))
                for e in entries
                if e["type"] == "calendar"
            },
            [entry for entry in entries if entry["type"] == "report_date"],
        )
        for event in self.events:
            if day(event.entry["date"]) <= as_of:
                pass_time(world, day(event.entry["date"]))
                if before:
                    before(world, event)
                _happen(world, event)
        pass_time(world, as_of)
        return world

    def afresh(self) -> dict[Event, list[Data] | None]:
        """What each decision would store if it were recorded now, or None if it could not be."""
        found: dict[Event, list[Data] | None] = {}

        def decide_again(world: World, event: Event) -> None:
            if event.stored is not None:
                try:
                    found[event] = DECISIONS[event.entry["type"]][0](world, event.entry)
                except Impossible:
                    found[event] = None

        self.world(day(self.events[-1].entry["date"]), decide_again)
        return found


def _happen(world: World, event: Event) -> None:
    entry = event.entry
    try:
        if entry["type"] not in DECISIONS:
            _STEPS.get(entry["type"], plans.mention)(world, entry)
            return
        decide, apply = DECISIONS[entry["type"]]
        if event.stored is None:
            event.stored = decide(world, entry)
        for fact in event.stored:
            where = entry | {"participant": fact["participant"], "round": fact["round"]}
            apply(world, world.one_round(where)[0], entry, fact)
    except Impossible as why:
        raise Impossible(f"the {entry['type']} of {entry['date']}: {why}") from None
