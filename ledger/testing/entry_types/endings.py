"""The company ends a tranche or a plan."""

from contextlib import suppress
from fractions import Fraction

from ledger.testing.declaration import EntryRule
from ledger.testing.invent.dice import BASES
from ledger.testing.invent.scene import Scene
from ledger.testing.model.conditions import company_ratio
from ledger.testing.model.state import Award, Data, Impossible, Tranche, World, require
from ledger.testing.model.windows import window


def _cancel(
    world: World, award: Award, tranche: Tranche, cause: str, basis: str | None = None
) -> None:
    """Lapse what is live. What was still expected to vest keeps its cost."""
    expected = Fraction(tranche.live.quantity > 0 and cause not in ("at_fault", "company_target"))
    if tranche.checked:
        expected *= not tranche.opened  # what has vested keeps its cost in any case
    else:
        with suppress(Impossible):
            ratio = company_ratio(
                world, award.plan, award.timetable["tranches"][tranche.number - 1]
            )
            expected *= bool(ratio) if award.setting("blend") else ratio
    tranche.earned += tranche.units * expected
    award.lapse(world.today, tranche, tranche.live.quantity, cause, basis)


def tranche_cancellation(world: World, entry: Data) -> None:
    awards = world.one_schedule(entry)
    tranches = [(award, award.tranche(entry["tranche"])) for award in awards]
    ends = [window(world, *pair).closes for pair in tranches]
    require(any(end is None or world.today <= end for end in ends), "the windows have closed")
    for award, tranche in tranches:
        _cancel(world, award, tranche, "tranche_cancelled")


def termination(world: World, entry: Data) -> None:
    world.running_plan(entry["plan"]).ended = True
    world.plan(entry["plan"]).ended_on = world.today
    awards, at_fault = world.named(entry), entry.get("at_fault", ())
    require(set(at_fault) <= {award.participant for award in awards}, "not in the plan")
    for award in awards:
        for tranche in award.tranches:
            if award.participant in at_fault:
                _cancel(world, award, tranche, "at_fault")
            else:
                _cancel(
                    world,
                    award,
                    tranche,
                    entry.get("reason", "terminated"),
                    entry.get("repurchase"),
                )


def change_of_control(world: World, entry: Data) -> None:
    plans = [world.running_plan(entry["plan"])] if "plan" in entry else world.plans.values()
    for plan in plans:
        outcome = entry.get("outcome", plan.terms.get("change_of_control"))
        require(plan.ended or outcome != "board", "the board must choose")
        if not plan.ended and outcome == "ends":
            plan.ended = True
            for award in world.named({"plan": plan.name}):
                for tranche in award.tranches:
                    _cancel(world, award, tranche, "change_of_control")


def tranche_cancellations(scene: Scene) -> list[Data]:
    award, tranche = scene.tranche(lambda _, tranche: tranche.live.quantity)
    return [scene.about("tranche_cancellation", award, "round", "schedule", tranche=tranche.number)]


def changes_of_control(scene: Scene) -> list[Data]:
    plan = scene.award().plan.name
    return [
        scene.entry(
            "change_of_control",
            **scene.dice.sometimes(2, plan=[plan], outcome=["continues", "ends"]),
        )
    ]


def terminations(scene: Scene) -> list[Data]:
    award = scene.award()
    choices = scene.dice.sometimes(
        2, repurchase=BASES, at_fault=[[award.participant]], reason=["laid_off"]
    )
    return [scene.entry("termination", plan=award.plan.name, **choices)]


TYPES = [
    EntryRule(
        "tranche_cancellation",
        250,
        tranche_cancellation,
        {tranche_cancellations: 1},
        moving_in="in_balances",
    ),
    EntryRule(
        "change_of_control",
        260,
        change_of_control,
        {changes_of_control: 0.7},
        moving_in="in_balances",
    ),
    EntryRule("termination", 270, termination, {terminations: 0.4}, moving_in="in_balances"),
]
