"""A schedule (时间安排): its tranches, where they count from, and which grants take it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm
from typing import Literal

from pydantic import Field

from ledger.domain.arithmetic import percent
from ledger.domain.bands import PersonRatio, ScoreBand, score_problems
from ledger.domain.conditions import Condition
from ledger.domain.fields import (
    Cutoff,
    Flag,
    Key,
    Model,
    Months,
    Share,
    Year,
)
from ledger.problems import Problem, problem

Start = Literal["grant", "registration"]
SharedStart = Literal["first_grant", "first_registration"]


class TrancheTerms(Model):
    months: tuple[Months, Months]
    share: Share
    year: Year | None = None
    condition: Condition | None = None
    company_score: Condition | None = None  # for a blend, where the condition is only a gate


class Schedule(Model):
    """The tranches of one class of participant, or of a reserve round."""

    start: Literal[Start, SharedStart] = Field(default="grant", alias="from")
    lock_from: Start | None = None  # a wait that must also have passed before a window opens
    tranches: tuple[TrancheTerms, ...]
    rounds: Literal["any", "first", "reserve"] = "any"
    granted_before: Cutoff | None = None
    granted_after: Cutoff | None = None
    hold_months: Months = 0  # no sale for so long after each window opens
    hold_exempts_officers: Flag = False
    # These take precedence over the part's and the plan's.
    ratings: dict[Key, PersonRatio] | None = None
    scores: tuple[ScoreBand, ...] | None = None

    @property
    def shared_start(self) -> SharedStart | None:
        """The start, if it is the first round's and not each award's own."""
        return None if self.start == "grant" or self.start == "registration" else self.start

    @property
    def own_start(self) -> Start:
        """The start for an award of the first round."""
        return "grant" if self.start in ("grant", "first_grant") else "registration"

    @property
    def has_own_scale(self) -> bool:
        return self.ratings is not None or self.scores is not None

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """The tranches' shares over one denominator, which is their sum."""
        whole = lcm(*(tranche.share.denominator for tranche in self.tranches))
        return tuple(int(tranche.share * whole) for tranche in self.tranches)

    def problems(self, path: str, *, by_year: bool, blended: bool) -> Iterator[Problem]:
        total = sum((tranche.share for tranche in self.tranches), Fraction(0))
        if total != 1:
            yield problem("shares_not_whole", f"{path}.tranches", total=percent(total))
        if any(a.months[0] > b.months[0] for a, b in pairwise(self.tranches)):
            yield problem("tranches_out_of_order", f"{path}.tranches")
        yield from score_problems(self.scores or (), f"{path}.scores")
        for number, tranche in enumerate(self.tranches, 1):
            here = f"{path}.tranches[{number}]"
            if tranche.months[0] >= tranche.months[1]:
                yield problem("empty_window", f"{here}.months")
            condition, score = tranche.condition, tranche.company_score
            dated = by_year or any(item and item.needs_year for item in (condition, score))
            if tranche.year is None and dated:
                yield problem("year_needed", f"{here}.year")
            if condition:
                yield from condition.problems(f"{here}.condition", tranche.year)
            if score:
                yield from score.term_problems(f"{here}.company_score", tranche.year)
            if score and not blended:
                yield problem("setting_needs", f"{here}.company_score", others=["blend"])
