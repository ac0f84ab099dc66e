"""A recorded entry, with whatever was decided or paid under it."""

import json
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Literal

from ledger.domain.arithmetic import fen
from ledger.domain.conditions.evidence import Evidence
from ledger.domain.entries.base import Entry
from ledger.domain.fields import (
    Balance,
    Cash,
    Day,
    Flag,
    Key,
    Model,
    Number,
    Ordinal,
    Price,
    Ratio,
    Text,
)
from ledger.domain.ratios import RoundingMode, whole_shares
from ledger.domain.regulations import Regulations
from ledger.domain.terms import Basis


# A large ledger holds millions of these, so they are light dataclasses that pydantic reads.
@dataclass(slots=True, kw_only=True)
class Payment:
    """A quantity registered, settled or taken back, with any price and cash."""

    round: Key
    tranche: Ordinal | None = None
    quantity: Balance
    price: Price | None = None
    cash: Cash | None = None
    # For a repurchase: why the lot lapsed, and how its price was reached.
    cause: Key | None = None
    basis: Basis | None = None
    adjusted_price: Price | None = None
    rate: Ratio | None = None
    days: Balance | None = None
    days_in_year: Ordinal | None = None
    unrounded: Flag | None = None  # the cash comes from the exact price, not from `price`
    resolved: Day | None = None  # the day of the `resolution` that it completes
    market_price: Price | None = None  # as adjusted, where that is not the entry's own
    deducted: Cash | None = None  # dividends taken out of the cash
    stated: Literal["price", "cash"] | None = None  # what the entry gave, and was not worked out
    late: Flag | None = None  # it settles what had expired
    # For an exercise over several tranches: each lot, as each one's cash is rounded.
    lots: tuple[Balance, ...] | None = None

    @property
    def amount(self) -> Decimal:
        return self.cash or Decimal(0)

    @property
    def interest(self) -> int:
        """How much of a repurchase is interest, in fen."""
        if self.basis != "with_interest" or self.adjusted_price is None:
            return 0
        gross = fen(self.amount) + fen(self.deducted or 0)
        return max(gross - fen(self.adjusted_price, self.quantity), 0)


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """One person's ratios at a vesting check."""

    round: Key
    company: Ratio
    unit: Ratio | None = None
    individual: Ratio | None = None
    grade: Key | None = None
    score: Number | None = None
    blended: Ratio | None = None  # in place of the product, where the plan adds the levels up
    rounding: RoundingMode | None = None
    waived: Flag | None = None
    short_service: Flag | None = None
    ends_award: Flag | None = None

    @cached_property  # people with equal ratios share one verdict
    def ratio(self) -> Fraction:
        if self.blended is not None and not self.short_service:
            return self.blended
        ratio = Fraction(0) if self.short_service else self.company
        for further in (self.unit, self.individual):
            if further is not None:
                ratio *= further
        return ratio

    def vests(self, quantity: int) -> int:
        return whole_shares(quantity, self.ratio, self.rounding)

    def after_company(self, quantity: int) -> int:
        """Return what is not lost to the company's target. A blend can vest more than its ratio."""
        ratio = self.company if self.blended is None else max(self.company, self.blended)
        return whole_shares(quantity, ratio, self.rounding)


@dataclass(slots=True)
class Outcome:
    """One person's result of a decision: their payments, or their ratios."""

    payments: tuple[Payment, ...] = ()
    verdict: Verdict | None = None


class Explained(Model):
    """One finding as it stood when it was acknowledged."""

    event: Balance
    participant: Key | None = None
    figures: tuple[Text, ...] = ()


@dataclass(slots=True, eq=False)
class Event:
    """An entry in the ledger.

    `outcomes` holds those of the participants who were read. It is None on an entry that decides
    nothing, and on a new decision that has not been worked out.
    """

    id: int
    entry: Entry
    outcomes: dict[str, Outcome] | None = None
    evidence: Evidence | None = None
    regulations: Regulations | None = None  # on a plan
    explains: tuple[Explained, ...] | None = None  # on an acknowledgement

    @property
    def name(self) -> str:
        return event_name(self.id)


def identity(entry: Entry) -> str:
    """Return a text that two entries share exactly when one is a repeat of the other."""
    unsaid = None
    said = entry.__dict__
    if said["note"] or said["override"] or said.get("counted_from"):
        unsaid = {"note", "override", "counted_from"}
        if type(entry).model_fields["note"].is_required():  # the note is then what it says
            unsaid.remove("note")
    written = entry.__pydantic_serializer__.to_json(
        entry, exclude=unsaid, exclude_none=True
    ).decode()
    if written.count("{") == 1:  # fields have a fixed order; a mapping's keys have the user's
        return written
    return json.dumps(json.loads(written), sort_keys=True, ensure_ascii=False)


def event_name(event_id: int) -> str:
    return f"ev-{event_id}"


def event_id(name: str) -> int | None:
    """Return the number in a name such as `ev-12`, or None for any other text."""
    match = re.fullmatch(r"ev-([0-9]{1,18})", name, re.IGNORECASE)
    return int(match[1]) if match else None
