"""What a vesting check stores of its company condition."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal

from ledger.domain.fields import Key, Model, Number, Ratio, Text

ShownAs = Literal["percent", "number"]
_PER_SHARE = re.compile(r"(?<![a-z])[ed]ps(?![a-z])|per.?share|每股", re.IGNORECASE)


class Evidence(Model):
    """One test of a company condition: its figures, its threshold and what it gave."""

    kind: Key  # a subject's `kind`; or `board`, `none`, `rounded`, `scored` or `not_needed`
    ratio: Ratio
    measure: Text | None = None
    figures: dict[Key, Number] | None = None
    value: Number | None = None
    test: Text | None = None
    threshold: Number | None = None
    parts: tuple["Evidence", ...] | None = None
    shown_as: ShownAs | None = None

    @property
    def score(self) -> Fraction | None:
        """What the tranche's `company_score` came to, if it has one."""
        return self.value if self.kind == "scored" else None


def is_percentage(formula: str, numbers: Iterable[Fraction], shown_as: ShownAs | None) -> bool:
    """Tell whether a measure reads best as a percentage. This never affects a result.

    `12.8%` and `0.128` are stored alike, so for a bare figure the `numbers` beside it decide.
    """
    if shown_as:
        return shown_as == "percent"
    if _PER_SHARE.search(formula) and not formula.endswith("− 1"):
        return False
    sizes = [abs(number) for number in numbers]
    return " ÷ " in formula or "% × " in formula or any(0 < size < 1 for size in sizes)
