"""The expense as docs/expense.md states it, sharing no code with the engine.

It knows one round on one schedule with `given` values, and no capital events or replacements. Each
month's end is worked out afresh, person by person.
"""

from calendar import monthrange
from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction


def later(day, months):
    year, month = day.year + (day.month + months - 1) // 12, (day.month + months - 1) % 12 + 1
    return date(year, month, min(day.day, monthrange(year, month)[1]))


def end_of(day):
    return later(day.replace(day=1), 1) - timedelta(1)


def months_in(day, rule):
    """What the month of `day` counts for, from that day on."""
    if rule == "prorated":
        return 1 - Fraction(day.day, end_of(day).day)
    return {"whole": 1, "half": Fraction(1, 2), "none": 0, None: int(day.day <= 15)}[rule]


def plain_days(start, end):
    """The days between two dates, as if no year had a 29 February."""
    first, last = (
        date(2001, day.month, min(day.day, 28) if day.month == 2 else day.day)
        for day in (start, end)
    )
    return 365 * (end.year - start.year) + (last - first).days


def served(valuation, wait, today, changed=None):
    """The share of the wait that is behind, counted back from how much is still ahead."""
    start, rule = valuation["date"], valuation.get("first_month")
    if valuation.get("spread") == "days_365":
        ahead = [
            Fraction(365 * wait, 12) - plain_days(start, day) for day in (today, changed or start)
        ]
        return 1 - ahead[0] / ahead[1] if ahead[0] > 0 and today < later(start, wait) else 1
    if valuation.get("spread", "months") != "months":
        counts_first = valuation["spread"] == "days_inclusive"
        last = later(start, wait) - timedelta(counts_first)
        ahead, whole = (last - today).days, (later(start, wait) - (changed or start)).days
        return 1 - Fraction(ahead, whole) if ahead > 0 else 1

    def ahead_of(day):
        gone = (day.year - start.year) * 12 + day.month - start.month + months_in(start, rule)
        return wait - gone

    whole = wait
    if changed:
        whole = min(
            wait, ahead_of(changed) + months_in(changed, rule if rule == "prorated" else None)
        )
    return 1 - Fraction(ahead_of(today)) / whole if ahead_of(today) > 0 else 1


@dataclass
class Layer:
    """Units that bear one value: the grant's, or an increase from a day."""

    value: Fraction
    changed: date | None = None
    kept: Fraction = 0  # gone after vesting, and still spread
    rushed: Fraction = 0  # cancelled, and charged at once


@dataclass
class Held:
    number: int
    opens: date
    live: int
    layers: list
    passed: bool = False
    cancelled: int = 0


@dataclass
class Story:
    valuation: dict
    waits: list
    grants: dict  # each person's units by tranche
    news: list = field(default_factory=list)  # entries on distinct days

    def expected(self, name, number, day, default):
        for entry in reversed(self.news):
            covers = entry["type"] == "estimate" and entry.get("tranche", number) == number
            if covers and entry["date"] <= day and name in entry:
                return entry[name]
        return default

    def cumulative(self, today):
        start = self.valuation["date"]
        values = self.valuation["unit_values"]
        people = {
            name: [
                Held(n + 1, later(start, self.waits[n]), quantity, [Layer(values[n])])
                for n, quantity in enumerate(units)
            ]
            for name, units in self.grants.items()
        }
        paid_over = sum(self.happen(people, entry) for entry in self.news if entry["date"] <= today)
        return paid_over + sum(self.cost(held, today) for own in people.values() for held in own)

    def cost(self, held, today):
        stated = self.valuation.get("service_months", self.waits)[held.number - 1]
        wait = self.expected("service_months", held.number, today, stated)
        units = held.live * self.expected("ratio", held.number, today, 1)
        if held.passed:
            wait, units = min(wait, stated), held.live
        return sum(
            layer.value
            * (
                (units + layer.kept) * served(self.valuation, wait, today, layer.changed)
                + layer.rushed
            )
            for layer in held.layers
        )

    def happen(self, people, entry):
        """Applies an entry, and returns any compensation that is an expense."""
        kind, day = entry["type"], entry["date"]
        named = [
            held
            for name, own in people.items()
            for held in own
            if entry.get("participant", name) == name
            and entry.get("tranche", held.number) == held.number
        ]
        if kind == "compensation":
            worth = sum(held.cancelled for held in named) * entry["unit_values_before"]
            for held in named:
                held.cancelled = 0
            return max(entry["cash"] - worth, 0)
        for held in named:
            if kind == "vesting_check":
                held.live, held.passed = int(held.live * entry["company_ratio"]), True
            elif kind == "valuation":
                before = entry.get("unit_values_before", sum(layer.value for layer in held.layers))
                held.layers.append(
                    Layer(max(entry["unit_values"][held.number - 1] - before, 0), day)
                )
            elif kind in ("status_change", "forfeiture", "termination", "tranche_cancellation"):
                cancels = entry.get("reason") not in ("resigned", "demoted", "company_target")
                self.lose(held, entry.get("quantity", held.live), day, cancels)
        return 0

    def lose(self, held, units, day, cancels):
        held.live -= units
        held.cancelled += units * cancels
        for layer in held.layers:
            if held.passed and day >= held.opens:
                layer.kept += units
            elif cancels:
                layer.rushed += units * (
                    1 if held.passed else self.expected("ratio", held.number, day, 1)
                )
