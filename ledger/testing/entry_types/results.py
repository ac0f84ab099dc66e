"""The company's, the peers' and the units' results, and each person's rating."""

from fractions import Fraction

from ledger.testing.declaration import EntryRule, mention
from ledger.testing.invent import evidence
from ledger.testing.invent.scene import Scene
from ledger.testing.model.ratings import scale, scale_of, settled
from ledger.testing.model.state import Data, World, require


def results(world: World, entry: Data) -> None:
    for metric, figure in (entry.get("figures", {}) | entry.get("answers", {})).items():
        world.state(("figure", metric, entry["year"]), Fraction(figure))


def peer_results(world: World, entry: Data) -> None:
    subject = entry["benchmark"], entry["year"]
    if "industry_mean" in entry:
        world.state(("industry", *subject), Fraction(entry["industry_mean"]))
    for peer, figure in entry.get("peers", {}).items():
        world.state(("peer", peer, *subject), Fraction(figure))


def peer_change(world: World, entry: Data) -> None:
    changed = world.plan(entry["plan"])
    added = (peer for change in changed.peer_changes for peer in change.get("add", ()))
    require({*entry.get("remove", ())} <= {*changed.terms.get("peers", ()), *added}, "unknown peer")
    changed.peer_changes.append(entry)


def unit_result(world: World, entry: Data) -> None:
    mention(world, entry)
    stated = entry.get("unit_grade"), Fraction(entry["ratio"]) if "ratio" in entry else None
    world.state(("unit", entry["unit"], entry["year"], entry.get("plan")), stated)


def rating(world: World, entry: Data) -> None:
    require(entry["participant"] in world.people, "unknown participant")
    awards = world.named(entry)
    scales = [scale_of(award) for award in awards]
    if "plan" in entry:
        named = world.plan(entry["plan"])
        for part in named.prices.keys() - {award.part for award in awards}:
            scales += [scale(named, part, name) for name in named.part(part)["schedules"]]
    if any(scales):
        require(any(settled(one, entry) is not None for one in scales), "it settles no ratio")
    else:
        require("grade" in entry and "ratio" not in entry, "no award is rated")
    stated: Data = {name: Fraction(entry[name]) for name in ("score", "ratio") if name in entry}
    stated |= {"grade": entry["grade"]} if "grade" in entry else {}
    world.state(("rating", entry["participant"], entry["year"], entry.get("plan")), stated)


def restated_results(scene: Scene) -> list[Data]:
    figures = {"revenue": str(scene.dice.between(1, 9) * 10**8)}
    return [scene.entry("results", year=scene.world.today.year - 1, figures=figures)]


def industry_means(scene: Scene) -> list[Data]:
    year = scene.world.today.year - 1
    return [scene.entry("peer_results", year=year, benchmark="revenue", industry_mean="0.12")]


def peer_changes(scene: Scene) -> list[Data]:
    choices = scene.dice.sometimes(2, remove=[["600002"]], year=[scene.world.today.year])
    return [scene.entry("peer_change", plan=scene.plan().name, add=["600005"], **choices)]


def unit_results(scene: Scene) -> list[Data]:
    unit = scene.dice.pick(["north", "south"])
    return [evidence.unit_result(scene, scene.award(), unit, scene.world.today.year)]


def ratings(scene: Scene) -> list[Data]:
    """Often on another award's scale, which the ledger may have to refuse."""
    entry = evidence.rating(scene, scene.award(scale_of), scene.world.today.year)
    return [entry | {"participant": scene.award().participant}]


TYPES = [
    EntryRule("results", 190, results, {restated_results: 0.2}, commutes=True),
    EntryRule("peer_results", 190, peer_results, {industry_means: 0.2}, commutes=True),
    EntryRule("unit_result", 190, unit_result, {unit_results: 0.5}, commutes=True),
    EntryRule("peer_change", 190, peer_change, {peer_changes: 0.6}),
    EntryRule("rating", 190, rating, {ratings: 1}, commutes=True, moving_in="restated"),
]
