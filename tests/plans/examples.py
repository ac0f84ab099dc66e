"""The example files, whole or as the bare terms with one participant."""

from dataclasses import dataclass
from functools import cache

from ledger import Ledger
from tests.support import ROOT, Clock, entry, flat, problems

FOLDER = ROOT / "ledger" / "examples"
FILES = ("plan.yaml", "history.yaml", "roster.jsonl")
TODAY = "2026-12-21"


def recorded(*paths):
    ledger = Ledger.in_memory(clock=Clock(f"{TODAY}T09:00"), actor="tester")
    ledger.record_files(*paths)
    return ledger


@cache
def whole(name):
    """Shared between tests, so only to be read."""
    return recorded(*(FOLDER / name / file for file in FILES))


def total(rows, field):
    return sum(getattr(row, field) for row in rows)


def held(ledger, as_of, part="stock"):
    (row,) = ledger.position("E1", as_of=as_of, part=part).rows
    return row


def live(row):
    return row.unvested + row.vested


def windows(row):
    return [(str(t.opens), str(t.closes), t.granted) for t in row.tranches]


def saleable(ledger, as_of):
    (row,) = ledger.report("saleable", as_of=as_of, participant="E1").rows
    return row.saleable


def leaves(date, reason, **choices):
    return entry("status_change", date, participant="E1", reason=reason, **choices)


def rated(date, year, grade):
    return entry("rating", date, participant="E1", year=year, grade=grade)


def dividend(date, cash):
    return entry("distribution", date, per=1, cash=cash)


def known_reasons(ledger, date):
    """The plan's leavers, as the refusal of an unknown one lists them."""
    (found,) = problems(ledger, leaves(date, "no_such_reason"))
    return set(found.details["known"])


@dataclass(frozen=True)
class Example:
    name: str
    plan: str
    approved: str
    granted: str
    registered: str

    def ledger(self, *entries):
        """plan.yaml, its approval and these entries."""
        ledger = recorded(FOLDER / self.name / "plan.yaml")
        ledger.record(flat([entry("plan_approved", self.approved, plan=self.plan), *entries]))
        return ledger

    def entry(self, kind, date, part="stock", **fields):
        return entry(kind, date, plan=self.plan, part=part, **fields)

    def grant(self, part="stock", date=None, **fields):
        usual = {"participant": "E1", "quantity": 10_000}
        return self.entry("grant", date or self.granted, part, **usual | fields)

    def award(self, part="stock", **fields):
        """10,000 to E1, granted and registered."""
        return [self.grant(part, **fields), self.entry("registration", self.registered, part)]

    def check(self, date, tranche, part="stock", **fields):
        return self.entry("vesting_check", date, part, tranche=tranche, **fields)

    def passes(self, date, tranche, part="stock"):
        """A check at the board's own ratio, for tests that are not about the targets."""
        return self.check(date, tranche, part, company_ratio=1)

    def exercise(self, date, quantity=100):
        return self.entry("exercise", date, "options", participant="E1", quantity=quantity)

    def repurchased(self, ledger, date, **fields):
        """What E1 is paid, in yuan, for whatever stock has lapsed."""
        if held(ledger, date).lapsed:
            ledger.record(self.entry("repurchase", date, **fields))
        return held(ledger, date).paid_out
