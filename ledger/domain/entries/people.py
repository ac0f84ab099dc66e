"""Entries about a person."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from ledger.domain.entries.base import Entry, PlanEntry
from ledger.domain.fields import (
    Cash,
    Day,
    Flag,
    HiringDay,
    Key,
    Model,
    NonNegative,
    Quantity,
    Ratio,
    Share,
    Text,
    Year,
)
from ledger.domain.ratings import Appraisal
from ledger.domain.terms import Basis, Keep, Role
from ledger.problems import Problem, problem


class Profile(Model):
    """What is known of a person. A field left out stays as it was."""

    name: Text | None = None
    title: Text | None = None
    roles: tuple[Role, ...] | None = None
    unit: Key | None = None
    hired: HiringDay | None = None
    term_ends: Day | None = None
    term_audited: Day | None = None


class Participant(Profile, Entry):
    type: Literal["participant"]
    participant: Key


class Rating(Entry):
    type: Literal["rating"]
    participant: Key
    year: Year
    grade: Key | None = None
    score: NonNegative | None = None
    ratio: Ratio | None = None
    plan: Key | None = None  # where two plans grade on different scales

    @property
    def appraisal(self) -> Appraisal:
        return Appraisal(self.grade, self.score, self.ratio)

    def problems(self) -> Iterator[Problem]:
        if self.grade is None and self.score is None:
            yield problem("missing_field", "grade")


class StatusChange(Entry):
    type: Literal["status_change"]
    participant: Key
    reason: Key
    plan: Key | None = None
    part: Key | None = None
    heir: Text | None = None
    # The board's choices, where the plan leaves them to it.
    keep: Keep | None = None
    repurchase: Basis | None = None
    waive_rating: Flag | None = None
    cut: Share | None = None

    def problems(self) -> Iterator[Problem]:
        if self.part and not self.plan:
            yield problem("missing_field", "plan")


class ShareSale(Entry):
    type: Literal["share_sale"]
    participant: Key
    quantity: Quantity
    from_plan: Flag | None = None  # assumed, if the person holds any settled plan shares
    proceeds: Cash | None = None
    charges: Cash | None = None


class Clawback(PlanEntry):
    type: Literal["clawback"]
    participant: Key
    cause: Literal["false_disclosure", "misconduct", "competing", "short_swing", "wrong_assessment"]
    amount: Cash
    penalty: Cash = Decimal(0)
    due: Day | None = None
    quantity: Quantity | None = None

    def problems(self) -> Iterator[Problem]:
        if not self.amount and not self.penalty:
            yield problem("not_positive", "amount", value=self.amount)
        if self.due and self.due < self.date:
            yield problem("dates_out_of_order", "due", earlier="date", later="due")


class ClawbackRepayment(PlanEntry):
    type: Literal["clawback_repayment"]
    participant: Key
    amount: Cash

    def problems(self) -> Iterator[Problem]:
        if not self.amount:
            yield problem("not_positive", "amount", value=self.amount)
