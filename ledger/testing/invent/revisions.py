"""Corrections."""

from datetime import timedelta
from fractions import Fraction

from ledger.testing.invent.dice import Dice, decimal
from ledger.testing.invent.terms import revised
from ledger.testing.model.exact import day
from ledger.testing.model.ratings import scale_of
from ledger.testing.model.state import Data, World

# Moving one of these would put it out of step with its own other dates.
_FIXED_DATE = ("opening_balance", "opening_lot", "material_event", "repurchase", "cancellation")


def correction(dice: Dice, world: World, entry: Data) -> Data:
    """With one thing changed, or with nothing, which works a decision out afresh."""
    changes: list[Data] = [{}]
    if entry["type"] not in _FIXED_DATE:
        changes.append({"date": str(day(entry["date"]) + timedelta(dice.between(-40, 40)))})
    if "quantity" in entry:
        changes += [{"quantity": max(1, entry["quantity"] + step)} for step in (-1, 1, 100)]
    if "score" in entry:
        changes += [{"score": score} for score in ("59", "80", "100")]
    for name in ("price", "cash", "bonus"):
        if name in entry and entry["type"] != "opening_balance":
            changes += [{name: decimal(Fraction(entry[name]) + Fraction(1, 4))}] * 2
    if entry.get("figures"):
        for factor in (Fraction(1, 2), Fraction(3, 2)):
            figures = entry["figures"].items()
            changes.append({"figures": {k: decimal(Fraction(v) * factor) for k, v in figures}})
    if "grade" in entry:
        scales = [scale_of(award).get("ratings", ()) for award in world.awards]
        changes += [{"grade": grade} for scale in scales for grade in scale]
    if "parts" in entry:
        changes += [revised(dice, entry)] * 2
    return entry | dice.pick(changes) | {"corrects": entry["ref"]}
