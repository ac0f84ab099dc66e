"""What is said of a person, and moves no award."""

from fractions import Fraction

from ledger.testing.declaration import EntryRule, mention
from ledger.testing.invent.dice import decimal
from ledger.testing.invent.scene import Scene
from ledger.testing.model.awards import profile
from ledger.testing.model.state import ZERO, Data, World, require


def clawback(world: World, entry: Data) -> None:
    require(world.named(entry), "not in the plan")
    debt = entry["participant"], entry["plan"]
    claimed = Fraction(entry["amount"]) + Fraction(entry.get("penalty", 0))
    world.owed[debt] = world.owed.get(debt, ZERO) + claimed


def clawback_repayment(world: World, entry: Data) -> None:
    debt = entry["participant"], entry["plan"]
    world.owed[debt] = world.owed.get(debt, ZERO) - Fraction(entry["amount"])
    require(world.owed[debt] >= 0, "repays too much")


def profiles(scene: Scene) -> list[Data]:
    return [scene.personal("participant", **scene.profile())]


def sales(scene: Scene) -> list[Data]:
    """Often by someone who becomes an officer that day, so that the sale defers something."""
    sale = scene.personal("share_sale", quantity=scene.dice.quantity())
    roles = [scene.dice.pick(["director", "officer", "officer_relative"])]
    promotion = scene.entry("participant", participant=sale["participant"], roles=roles)
    return scene.dice.pick([[sale], [promotion, sale]])


def clawbacks(scene: Scene) -> list[Data]:
    """A claim, a repayment, or both."""
    award = scene.award()
    debt = {"participant": award.participant, "plan": award.plan.name}
    owed = scene.world.owed.get((award.participant, award.plan.name)) or Fraction(500)
    claim = scene.entry("clawback", **debt, cause="misconduct", amount="500")
    repayment = scene.entry("clawback_repayment", **debt, amount=decimal(owed))
    return scene.dice.pick([[claim], [claim, repayment], [claim, repayment], [repayment]])


TYPES = [
    EntryRule("participant", 120, profile, {profiles: 0.7}, moving_in="in_balances"),
    EntryRule("share_sale", 220, mention, {sales: 1.5}, breaches=None),
    EntryRule("clawback", 290, clawback, {clawbacks: 0.7}, moving_in="left_out"),
    EntryRule(
        "clawback_repayment", 300, clawback_repayment, {clawbacks: 0.7}, moving_in="left_out"
    ),
]
