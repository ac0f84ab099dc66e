"""Entries that bear only on the expense."""

from ledger.testing.declaration import EntryRule
from ledger.testing.invent.scene import Scene
from ledger.testing.model.state import Data, World, require


def valuation(world: World, entry: Data) -> None:
    awards = world.named(entry)
    granted = world.named({"plan": entry["plan"], "part": entry["part"]})
    require(awards or not (granted or "round" in entry), "nothing to value")
    if awards and "unit_values" in entry:
        require(len(entry["unit_values"]) in [len(a.tranches) for a in awards], "one a tranche")


def estimate(world: World, entry: Data) -> None:
    require(world.named(entry), "no such award")


def compensation(world: World, entry: Data) -> None:
    world.one_round(entry)


def replacement(world: World, entry: Data) -> None:
    new = world.one_round(entry)
    named = world.named({name: entry.get(f"old_{name}") for name in ("plan", "part", "round")})
    old = [award for award in named if all(award is not other for other in new)]
    require(len({award.round for award in old}) == 1, "the old round must be named")
    require({a.participant for a in old} & {a.participant for a in new}, "no one holds both")


def valuations(scene: Scene) -> list[Data]:
    award = scene.award()
    values = [scene.dice.price() for _ in award.tranches]
    return [scene.about("valuation", award, method="given", unit_values=values, round=award.round)]


def compensations(scene: Scene) -> list[Data]:
    return [
        scene.about(
            "compensation", scene.award(), cash="800", unit_values_before=scene.dice.price()
        )
    ]


def replacements(scene: Scene) -> list[Data]:
    award = scene.award()
    others = [
        old for old in scene.world.named({"participant": award.participant}) if old is not award
    ]
    old = scene.dice.pick(others or [award])
    was = {"old_plan": old.plan.name, "old_part": old.part, "old_round": old.round}
    return [scene.about("replacement", award, "round", **was, unit_values_before="1.5")]


TYPES = [
    EntryRule("valuation", 160, valuation, {valuations: 0.7}, moving_in="left_out"),
    EntryRule(
        "estimate",
        370,
        estimate,
        {lambda s: [s.about("estimate", s.award(), ratio="0.9")]: 0.6},
        moving_in="left_out",
    ),
    EntryRule("compensation", 380, compensation, {compensations: 0.6}, moving_in="left_out"),
    EntryRule("replacement", 390, replacement, {replacements: 0.8}, moving_in="left_out"),
]
