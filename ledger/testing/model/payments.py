"""Payments whose price or cash may be stated."""

from collections.abc import Callable
from fractions import Fraction

from .breaches import Breaches
from .exact import round_down_cumulatively
from .state import Data, World, require


def as_stated(entry: Data, payments: list[Data]) -> list[Data]:
    """Divide any stated cash among the payments, in proportion to what each comes to."""
    if entry.keys() & {"price", "cash"}:
        require(all("cash" in payment for payment in payments), "no cash moves")
    if "cash" not in entry:
        return payments
    require("participant" in entry, "cash is stated for one person")
    weights = [payment["cash"] for payment in payments]
    weights = weights if any(weights) else [payment["quantity"] for payment in payments]
    fen = round_down_cumulatively(Fraction(entry["cash"]) * 100 * w / sum(weights) for w in weights)
    return [p | {"cash": Fraction(share, 100)} for p, share in zip(payments, fen, strict=True)]


def of_payment(decide: Callable[[World, Data], list[Data]], world: World, entry: Data) -> Breaches:
    """Say whether a stated price or cash differs from the ledger's own."""
    if not entry.keys() & {"price", "cash"}:
        return {}
    own = decide(world, {name: entry[name] for name in entry.keys() - {"price", "cash"}})
    paid, due = ([fact["cash"] for fact in facts] for facts in (decide(world, entry), own))
    return {"payment_differs": paid != due}
