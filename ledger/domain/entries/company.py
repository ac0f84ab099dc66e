"""Entries about the company: its capital, its results and its calendar."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from ledger.domain.entries.base import Entry
from ledger.domain.fields import (
    Day,
    Days,
    Flag,
    Key,
    NonNegative,
    Number,
    Period,
    Positive,
    Price,
    Quantity,
    Ratio,
    Text,
    Year,
)
from ledger.domain.terms import Blackout, ReportKind
from ledger.problems import Problem, problem

Board = Literal["sse_main", "szse_main", "chinext", "star", "bse", "neeq"]


class Company(Entry):
    type: Literal["company"]
    name: Text
    code: Key
    board: Board
    shares: Quantity
    par: Price = Decimal(1)


class ShareCapital(Entry):
    type: Literal["share_capital"]
    shares: Quantity


class Distribution(Entry):
    type: Literal["distribution"]
    per: Positive
    cash: NonNegative = Fraction(0)
    bonus: NonNegative = Fraction(0)
    diluted_cash: NonNegative | None = None
    diluted_bonus: NonNegative | None = None

    def problems(self) -> Iterator[Problem]:
        if not self.cash and not self.bonus:
            yield problem("at_least_one_of", "cash", choices=["cash", "bonus"])
        for name in ("cash", "bonus"):
            diluted = getattr(self, f"diluted_{name}")
            if diluted is not None and diluted > getattr(self, name):
                yield problem("diluted_above_declared", f"diluted_{name}", declared=name)


class Split(Entry):
    type: Literal["split"]
    old: Positive
    new: Positive

    def problems(self) -> Iterator[Problem]:
        if self.old == self.new:
            yield problem("split_changes_nothing", "new")


class RightsIssue(Entry):
    type: Literal["rights_issue"]
    per: Positive
    rights: Positive
    price: Price
    close: Price
    shares: Quantity | None = None  # actually taken up; without it, all are assumed to be


class NewIssue(Entry):
    type: Literal["new_issue"]
    shares: Quantity


class Results(Entry):
    type: Literal["results"]
    year: Year
    figures: dict[Key, Number]
    answers: dict[Key, Flag] | None = None  # kept apart, so that no amount is ever a yes

    @property
    def values(self) -> dict[str, Fraction]:
        """Its figures, with a yes as 1 and a no as 0."""
        return self.figures | {name: Fraction(yes) for name, yes in (self.answers or {}).items()}

    def problems(self) -> Iterator[Problem]:
        if not self.figures and not self.answers:
            yield problem("empty_value", "figures")
        for name in sorted(self.figures.keys() & (self.answers or {}).keys()):
            yield problem("listed_twice", f"answers.{name}")


class PeerResults(Entry):
    type: Literal["peer_results"]
    year: Year
    benchmark: Key
    industry_mean: Number | None = None
    peers: dict[Key, Number] = {}

    def problems(self) -> Iterator[Problem]:
        if self.industry_mean is None and not self.peers:
            yield problem("at_least_one_of", "peers", choices=["industry_mean", "peers"])


class UnitResult(Entry):
    type: Literal["unit_result"]
    unit: Key
    year: Year
    ratio: Ratio | None = None
    unit_grade: Key | None = None
    plan: Key | None = None  # where two plans rate the unit differently

    def problems(self) -> Iterator[Problem]:
        if self.ratio is None and self.unit_grade is None:
            yield problem("missing_field", "ratio")


class Calendar(Entry):
    """The exchanges' closures for one year. A later entry for that year replaces it."""

    type: Literal["calendar"]
    year: Year
    closed: Days
    provisional: Flag | None = None

    def problems(self) -> Iterator[Problem]:
        if not self.closed:
            yield problem("empty_value", "closed")
        if strays := [day for day in self.closed if day.year != self.year]:
            yield problem("closure_in_other_year", "closed", days=strays[:5], year=self.year)


class ReportDate(Entry):
    type: Literal["report_date"]
    kind: ReportKind
    scheduled: Day | None = None
    period: Period | None = None

    @property
    def covers(self) -> str | None:
        """The period reported on, which the date implies unless the report is very late."""
        year = self.date.year
        usual = {
            "annual": str(year - 1),
            "half_year": f"{year}H1",
            "quarterly": f"{year}Q1" if self.date.month <= 9 else f"{year}Q3",
        }
        return self.period or usual[self.kind] if self.kind in usual else None


class MaterialEvent(Entry):
    type: Literal["material_event"]
    disclosed: Day | None = None

    def problems(self) -> Iterator[Problem]:
        if self.disclosed and self.disclosed < self.date:
            yield problem("dates_out_of_order", "disclosed", earlier="date", later="disclosed")


class BlackoutRule(Blackout, Entry):
    type: Literal["blackout_rule"]
    plan: Key | None = None


class PeriodClose(Entry):
    """Closes the books through its date."""

    type: Literal["period_close"]


class Void(Entry):
    type: Literal["void"]
    event: Key

    def problems(self) -> Iterator[Problem]:
        if self.corrects:
            yield problem("does_not_apply", "corrects", other="void")
