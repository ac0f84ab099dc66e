"""Prices, tax and the journal's settings. Only reports read them, so no position may move."""

from collections.abc import Callable
from fractions import Fraction

from ledger.testing.declaration import EntryRule, mention
from ledger.testing.invent.scene import Scene
from ledger.testing.model.state import (
    TYPE1,
    Data,
    World,
    require,
)


def share_price(world: World, entry: Data) -> None:
    world.state(("close",), Fraction(entry["close"]))


def tax_basis(world: World, entry: Data) -> None:
    require(world.plan(entry["plan"]).part(entry["part"])["instrument"] == TYPE1, "not Type I")


def about_a_person(world: World, entry: Data) -> None:
    require(entry["participant"] in world.people, "unknown participant")


def _rare(
    name: str, place: int, rule: Callable[[World, Data], None], fields: Callable[[Scene], Data]
) -> EntryRule:
    def episode(scene: Scene) -> list[Data]:
        return [scene.entry(name, **fields(scene))]

    return EntryRule(name, place, rule, {episode: 0.4}, moving_in="left_out")


def _someone(scene: Scene, **fields: object) -> Data:
    return {"participant": scene.award().participant, **fields}


def _basis(scene: Scene) -> Data:
    award = scene.award(lambda award: award.instrument == TYPE1)
    return {"plan": award.plan.name, "part": award.part, "registration_close": scene.dice.price()}


def _source(scene: Scene) -> Data:
    return {"plan": scene.plan().name, "source": scene.dice.pick(["bought_back", "new_shares"])}


TYPES = [
    _rare("share_price", 10, share_price, lambda s: {"close": s.dice.price()}),
    _rare("buyback", 112, mention, lambda s: {"quantity": 500_000, "cash": "4000000"}),
    _rare("share_source", 114, mention, _source),
    _rare("employment", 310, about_a_person, lambda s: _someone(s, category="research")),
    _rare("account_code", 315, mention, lambda s: {"account": "bank", "account_code": "1002"}),
    _rare("tax_basis", 320, tax_basis, _basis),
    _rare("tax_rates", 325, mention, lambda s: {"through": f"{s.world.today.year + 9}-12-31"}),
    _rare(
        "tax_policy",
        330,
        mention,
        lambda s: {"bonus_shares": s.dice.pick(["as_written", "left_out"])},
    ),
    _rare("tax_deferral", 335, mention, lambda s: {"plan": s.plan().name}),
    _rare(
        "tax_residence",
        340,
        about_a_person,
        lambda s: _someone(s, resident=False, china_ratio="219/365"),
    ),
    _rare("outside_income", 345, about_a_person, lambda s: _someone(s, amount="36000")),
    _rare("tax_payment", 350, about_a_person, lambda s: _someone(s, amount="120")),
]
