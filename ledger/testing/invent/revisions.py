"""Corrections."""

from datetime import timedelta
from fractions import Fraction

from ledger.testing.invent.company import revised
from ledger.testing.invent.dice import Dice, decimal
from ledger.testing.model.exact import day
from ledger.testing.model.state import Data, World

# Moving one of these would put it out of step with its own other dates.
_FIXED_DATE = ("opening_balance", "material_event", "repurchase", "clawback")


def correction(dice: Dice, world: World, entry: Data) -> Data:
    """With one thing changed, or with nothing, which works a decision out afresh."""
    changes: list[Data] = [{}]
    if entry["type"] not in _FIXED_DATE:
        changes.append({"date": str(day(entry["date"]) + timedelta(dice.between(-40, 40)))})
    if "quantity" in entry:
        changes += [{"quantity": max(1, entry["quantity"] + step)} for step in (-1, 1, 100)]
    for name in ("price", "cash", "bonus"):
        if name in entry and entry["type"] != "opening_balance":
            changes += [{name: decimal(Fraction(entry[name]) + Fraction(1, 4))}] * 2
    if "figures" in entry:
        for factor in (Fraction(1, 2), Fraction(3, 2)):
            figures = entry["figures"].items()
            changes.append({"figures": {k: decimal(Fraction(v) * factor) for k, v in figures}})
    if "grade" in entry:
        parts = [(plan, part) for plan in world.plans.values() for part in plan.prices]
        scales = [scale for plan, part in parts for scale in plan.scales(part)]
        changes += [{"grade": grade} for scale in scales for grade in scale]
    if "parts" in entry:
        changes += [revised(dice, entry)] * 2
    return entry | dice.pick(changes) | {"corrects": entry["ref"]}
