"""One taxable event, and how it stands."""

import datetime
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ledger.domain.events import Event
from ledger.problems import Problem
from projections.tax.gains import Gain

TaxStatus = Literal[
    "incomplete",
    "not_payable",
    "taken_as_paid",
    "fully_paid",
    "overpaid",
    "late",
    "deferred",
    "unpaid",
]


@dataclass(slots=True, eq=False)
class Liability:
    """Money is in fen. `tax` is None when something in `missing` is needed for it.

    There is no `due` date if nothing is payable through this ledger.
    """

    event: Event
    date: datetime.date
    gain: Gain | None = None  # None for a sale, and for outside income
    sold: int | None = None
    income: int | None = None
    year_income: int | None = None
    rate: Fraction | None = None
    tax: int | None = None
    due: datetime.date | None = None
    deferred: bool = False
    leaver: bool = False  # `due` is the day on which the person left
    provisional: bool = False
    paid: int = 0
    taken_as_paid: bool = False
    workings: tuple[str, ...] = ()
    missing: tuple[Problem, ...] = ()
    remarks: tuple[str, ...] = ()

    @property
    def plan(self) -> str | None:
        return self.gain.award.key.plan if self.gain else None

    @property
    def part(self) -> str | None:
        return self.gain.award.key.part if self.gain else None

    @property
    def owed(self) -> int | None:
        """What is still to pay; negative if too much was paid."""
        if self.due is None or self.taken_as_paid:
            return 0
        return None if self.tax is None else self.tax - self.paid

    def status(self, today: datetime.date) -> TaxStatus:
        if self.tax is None:
            return "incomplete"
        if self.due is None or not (self.tax or self.paid):
            return "not_payable"
        if self.taken_as_paid:
            return "taken_as_paid"
        if self.paid >= self.tax:
            return "fully_paid" if self.paid == self.tax else "overpaid"
        if self.due < today or (self.leaver and self.due == today):
            return "late"
        return "deferred" if self.deferred else "unpaid"
