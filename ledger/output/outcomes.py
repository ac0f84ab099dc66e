"""What a decision stored for each person, as a grid."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol

from ledger.output.cells import Grid
from projections.presentation import Presentation

# Each column of an event's outcomes, with its name in the log and the type that it is written from.
_STORED: dict[str, tuple[str, Callable[[Any], object]]] = {
    **{name: (name, str) for name in ("participant", "round", "grade", "cause", "basis")},
    **{f"{name}_ratio": (name, Fraction) for name in ("company", "unit", "individual")},
    "score": ("score", Fraction),
    "blended_ratio": ("blended", Fraction),
    **{name: (name, int) for name in ("tranche", "quantity")},
    "price": ("price", Decimal),
    "amount": ("cash", Decimal),
}


class HasOutcomes(Protocol):
    @property
    def outcomes(self) -> dict[str, Any]: ...


def outcome_grid(row: HasOutcomes) -> Grid:
    """Lay out each person's payments, or their ratios at a check."""
    lines = [
        detail | {"participant": name}
        for name, outcome in sorted(row.outcomes.items())
        for detail in outcome["payments"] or filter(None, [outcome["verdict"]])
    ]
    rows = [
        [None if line.get(key) is None else read(line[key]) for key, read in _STORED.values()]
        for line in lines
    ]
    return Grid(tuple(_STORED), rows, Presentation(summed=("quantity", "amount")))
