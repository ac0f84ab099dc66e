"""A plan's rule for one kind of change in a person's status (个人情况变化)."""

from collections.abc import Iterator
from datetime import date
from typing import Literal

from ledger.domain.dates import DAY, add_months
from ledger.domain.fields import (
    DayCount,
    Flag,
    FlagOrBoard,
    Model,
    Months,
)
from ledger.problems import Problem, problem

Basis = Literal["grant_price", "with_interest", "lower_of_market"]
Keep = Literal[
    "nothing",
    "releasable",
    "vested",
    "part",
    "everything",
    "current_year",
    "months_served",
    "releasable_this_year",
]
KEPT_BY_YEAR = frozenset({"current_year", "months_served"})


class Leaver(Model):
    """What a change of status does. `board` means that the entry must carry the choice."""

    keep: Keep | Literal["board"]
    repurchase: Basis | Literal["board"] | None = None
    waive_rating: FlagOrBoard = False
    grace_days: DayCount | None = None  # counting the day of the change
    grace_months: Months | None = None
    grace_from: Literal["change", "window"] | None = None
    part_month: Literal["counted", "dropped"] | None = None  # for `months_served`
    clawback: Flag = False
    in_service: Flag | None = None

    def grace_ends(self, changed_on: date, opens: date | None = None) -> date | None:
        """Return the day on which a kept tranche lapses, if it does. `opens` is its window's."""
        start = max(changed_on, opens) if opens and self.grace_from == "window" else changed_on
        if self.grace_months is not None:
            return add_months(start, self.grace_months)
        return None if self.grace_days is None else start + DAY * self.grace_days


def leaver_problems(leavers: dict[str, Leaver], path: str) -> Iterator[Problem]:
    for reason, leaver in leavers.items():
        if leaver.grace_days is not None and leaver.grace_months is not None:
            yield problem("does_not_apply", f"{path}.{reason}.grace_months", other="grace_days")
        if leaver.grace_from and leaver.grace_days is None and leaver.grace_months is None:
            yield problem("setting_needs", f"{path}.{reason}.grace_from", others=["grace_months"])
        if leaver.part_month and leaver.keep not in ("months_served", "board"):
            yield problem("does_not_apply", f"{path}.{reason}.part_month", other=leaver.keep)
