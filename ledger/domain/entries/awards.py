"""Entries that create an award or move its quantity."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Literal

from ledger.domain.entries.base import PartEntry
from ledger.domain.entries.people import Profile
from ledger.domain.fields import Balance, Cash, Day, Flag, Key, Ordinal, Price, Quantity, Ratio
from ledger.domain.terms import Basis
from ledger.problems import Problem, problem


class NewAward(Profile, PartEntry):
    participant: Key
    schedule: Key | None = None
    reserve: Flag = False
    counted_from: Day | None = None  # filled in when it is recorded, if a schedule needs it

    @property
    def round_name(self) -> str:
        return self.round or ("reserve" if self.reserve else "first")

    @property
    def grant_date(self) -> date:
        return self.date


class Grant(NewAward):
    type: Literal["grant"]
    quantity: Quantity
    price: Price | None = None  # the round's own, in place of the part's
    reference_price: Price | None = None  # the highest trading average that it is tested against
    special_resolution: Flag = False  # the shareholders allowed this person more than the cap


class OpeningBalance(NewAward):
    """One tranche of an award as it stood on the day that the company moved in."""

    type: Literal["opening_balance"]
    tranche: Ordinal
    granted_on: Day
    registered_on: Day | None = None
    price: Price
    granted: Balance
    unvested: Balance = 0
    vested: Balance = 0
    lapsed: Balance = 0
    cause: Key | None = None
    settled: Balance = 0
    cancelled: Balance = 0
    repurchased: Balance = 0
    paid_in: Cash = Decimal(0)
    paid_out: Cash = Decimal(0)
    dividends_withheld: Cash = Decimal(0)
    rating_waived: Flag = False
    grant_price: Price | None = None
    own_price: Flag | None = None
    has_left: Flag | None = None
    repurchase: Basis | None = None
    grace_ends: Day | None = None
    grace_cause: Key | None = None
    dividends_released: Cash | None = None
    dividends_kept: Cash | None = None
    dividends_received: Cash | None = None
    live_units: Balance | None = None
    earned_units: Balance | None = None

    @property
    def outstanding(self) -> int:
        return self.unvested + self.vested + self.lapsed

    @property
    def gone(self) -> int:
        return self.settled + self.cancelled + self.repurchased

    @property
    def grant_date(self) -> date:
        return self.granted_on

    def problems(self) -> Iterator[Problem]:
        if self.granted_on > (self.registered_on or self.date):
            later = "registered_on" if self.registered_on else "date"
            yield problem("dates_out_of_order", "granted_on", earlier="granted_on", later=later)
        if self.registered_on and self.registered_on > self.date:
            yield problem("dates_out_of_order", "date", earlier="registered_on", later="date")
        if self.unvested and (self.vested or self.settled):
            yield problem("checked_and_unchecked", "unvested")
        if self.lapsed and self.cause is None:
            yield problem("missing_field", "cause")
        for name in ("dividends_withheld", "dividends_received"):
            if getattr(self, name) and not self.outstanding:
                yield problem("does_not_apply", name, other="settled")
        if (self.grace_ends is None) != (self.grace_cause is None):
            yield problem("missing_field", "grace_cause" if self.grace_ends else "grace_ends")
        if (units := (self.live_units or 0) + (self.earned_units or 0)) > self.granted:
            yield problem("out_of_range", "earned_units", value=units, low=0, high=self.granted)


class Waiver(PartEntry):
    """Given up (放弃认购) or not paid for, between grant and registration. All, by default."""

    type: Literal["waiver"]
    participant: Key
    quantity: Quantity | None = None
    paid: Cash | None = None

    def problems(self) -> Iterator[Problem]:
        if self.quantity is not None and self.paid is not None:
            yield problem("does_not_apply", "paid", other="quantity")


class Forfeiture(PartEntry):
    type: Literal["forfeiture"]
    participant: Key
    quantity: Quantity
    reason: Key
    tranche: Ordinal | None = None


class Decision(PartEntry):
    """An entry whose outcome for each person is worked out once, and stored."""

    participant: Key | None = None


class VestingCheck(Decision):
    type: Literal["vesting_check"]
    tranche: Ordinal
    schedule: Key | None = None
    company_ratio: Ratio | None = None  # the board's own, in place of the plan's condition


class Paid(Decision):
    """A decision that can state what was really paid, in place of what the ledger works out."""

    price: Price | None = None
    cash: Cash | None = None

    @property
    def states_payment(self) -> bool:
        return self.price is not None or self.cash is not None


class Registration(Paid):
    type: Literal["registration"]


class Exercise(Paid):
    type: Literal["exercise"]
    participant: Key
    quantity: Quantity
    tranche: Ordinal | None = None


class Release(Paid):
    type: Literal["release"]
    tranche: Ordinal
    schedule: Key | None = None
    quantity: Quantity | None = None

    def problems(self) -> Iterator[Problem]:
        if self.quantity is not None and self.participant is None:
            yield problem("missing_field", "participant")


class OfLapsed(Decision):
    """A decision about lapsed lots: all of them, or those that fit its filters."""

    tranche: Ordinal | None = None
    cause: Key | None = None
    quantity: Quantity | None = None


class Resolution(OfLapsed):
    """The board resolves to repurchase or cancel what has lapsed by this day."""

    type: Literal["resolution"]
    market_price: Price | None = None


class Completion(OfLapsed):
    resolved: Day | None = None

    def problems(self) -> Iterator[Problem]:
        if self.resolved and self.resolved > self.date:
            yield problem("dates_out_of_order", "resolved", earlier="resolved", later="date")


class Repurchase(Paid, Completion):
    type: Literal["repurchase"]
    market_price: Price | None = None


class Cancellation(Completion):
    type: Literal["cancellation"]
