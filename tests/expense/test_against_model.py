"""Seeded histories of conventions, estimates, modifications and cancellations."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from math import floor
from random import Random

import pytest

from ledger import Refused
from tests.expense.model import Story, end_of, later, served
from tests.expense.support import LEAVERS, given, one_tranche, repriced, rows
from tests.support import entry, grant, in_part, ledger_with, part, plan

WAITS = [12, 24, 36]


def conventions(dice):
    first_months = [{"first_month": rule} for rule in ("whole", "half", "none", "prorated")]
    by_days = [{"spread": spread} for spread in ("days", "days_inclusive", "days_365")]
    chosen = dice.choice([{}, *by_days, *first_months])
    if dice.random() < 0.3:
        chosen = chosen | {"service_months": [wait + dice.randint(-3, 6) for wait in WAITS]}
    return chosen


def unit_values(dice):
    return [Fraction(dice.randint(0, 2_000), 100) for _ in WAITS]


def invent(dice):
    start = date(2023, 1, 1) + timedelta(dice.randint(0, 700))
    valuation = given(*unit_values(dice), date=start, **conventions(dice))
    sizes = {f"E{n}": 100 * dice.randint(5, 900) for n in range(dice.randint(1, 3))}
    story = Story(
        valuation,
        WAITS,
        {name: [n * 4 // 10, n * 3 // 10, n * 3 // 10] for name, n in sizes.items()},
    )
    schedule = [
        {"months": [wait, 96], "share": share}
        for wait, share in zip(WAITS, ["40%", "30%", "30%"], strict=True)
    ]
    terms = part("restricted_type2", 50, schedules={"standard": {"tranches": schedule}})
    entries = [plan(terms, announced=start, approved=start, leavers=LEAVERS), valuation]
    entries += [grant(name, size, start, override="any day") for name, size in sizes.items()]
    ledger = ledger_with(entries)
    # A window opens on a trading day, which the model does not know. So stay clear of the openings.
    days = [start + timedelta(n) for n in sorted(dice.sample(range(1, 1_300), 12))]
    for number, day in enumerate(days):
        if any(0 <= (day - later(start, wait)).days < 12 for wait in WAITS):
            continue
        batch = news(dice, day, dice.choice(list(sizes)), 49 - number)
        if is_possible(ledger, batch):
            story.news.append(batch[-1])
    return ledger, story


def is_possible(ledger, batch):
    try:
        ledger.record(batch)
    except Refused:  # such as a second check, or a cut of what has gone
        return False
    return True


def news(dice, day, name, price):
    tranche, ratio = dice.randint(1, 3), Fraction(dice.randint(0, 10), 10)
    some = dice.choice([{}, {"tranche": tranche}])
    cut = {"tranche": tranche, "quantity": dice.randint(1, 150)}
    reason = dice.choice(["company_cut", "withdrew", "demoted"])
    paid = {"cash": dice.randint(0, 90_000), "unit_values_before": dice.randint(0, 9)}
    return dice.choice(
        [
            [in_part("estimate", day, ratio=ratio, **some)],
            [in_part("estimate", day, tranche=tranche, service_months=dice.randint(6, 48))],
            [repriced(day, price), given(*unit_values(dice), date=day)],
            [given(*unit_values(dice), date=day, unit_values_before=dice.randint(0, 9))],
            [
                entry(
                    "status_change",
                    day,
                    participant=name,
                    reason=dice.choice(["resigned", "withdrew"]),
                )
            ],
            [in_part("forfeiture", day, participant=name, reason=reason, **cut)],
            [in_part("vesting_check", day, tranche=tranche, company_ratio=ratio)],
            [in_part("compensation", day, **paid, **dice.choice([{}, {"participant": name}]))],
            dice.choice(
                [
                    [in_part("tranche_cancellation", day, tranche=tranche)],
                    [
                        entry(
                            "termination",
                            day,
                            plan="P",
                            reason=dice.choice(["company_target", "other"]),
                        )
                    ],
                ]
            ),
        ]
    )


def to_the_fen(amount):
    return Decimal(floor(amount * 100 + Fraction(1, 2))) / 100


def month_ends(start, count):
    return [end_of(later(start, n)) for n in range(count)]


def cumulative(ledger, as_of, ends, **options):
    found = rows(ledger, as_of, by="month", **options)
    expense = {(row.year, row.month): row.expense for row in found}
    assert set(expense) <= {(end.year, end.month) for end in ends}
    return list(accumulate(expense.get((end.year, end.month), 0) for end in ends))


@pytest.mark.parametrize("seed", range(40))
def test_every_month_is_charged_as_the_model_says(seed):
    ledger, story = invent(Random(seed))
    ends = month_ends(story.valuation["date"], 50)
    assert cumulative(ledger, ends[-1], ends) == [to_the_fen(story.cumulative(end)) for end in ends]


@pytest.mark.parametrize("seed", range(20))
def test_a_replacement_costs_the_old_awards_and_the_increase(seed):
    dice = Random(seed)
    start = date(2023, 1, 1) + timedelta(dice.randint(0, 365))
    day, old_wait = start + timedelta(dice.randint(1, 330)), dice.choice(WAITS)
    old = given(dice.randint(1, 20), date=start, **conventions(dice) | {"service_months": None})
    new, before = given(dice.randint(1, 20), date=day, plan="Q"), dice.randint(0, 12)
    held = {f"E{n}": (dice.randint(1, 9_999), dice.randint(1, 9_999)) for n in range(3)}
    left = day + timedelta(dice.randint(1, 1_000))
    ledger = ledger_with(
        plan(one_tranche(old_wait), announced=start, approved=start, leavers=LEAVERS),
        plan(one_tranche(36), name="Q", announced=day, approved=day, leavers=LEAVERS),
        [grant(name, units[0], start, override="any day") for name, units in held.items()],
        [grant(name, units[1], day, plan="Q", override="any day") for name, units in held.items()],
        [old, new, entry("termination", day, plan="P")],
        in_part(
            "replacement", day, plan="Q", old_plan="P", old_part="main", unit_values_before=before
        ),
        entry("status_change", left, participant="E0", reason="resigned"),
    )

    def cost(name, end):
        was, now = held[name]
        gone = name == "E0" and left <= end
        original = was * old["unit_values"][0] * served(old, old_wait, end)
        increase = max(now * new["unit_values"][0] - was * before, 0)
        if gone:
            return was * old["unit_values"][0] if left >= later(start, old_wait) else 0
        return original + (increase * served(new, 36, end) if end >= day else 0)

    ends = month_ends(start, 49)
    as_of = later(day, 40)
    found = zip(*(cumulative(ledger, as_of, ends, plan=name) for name in "PQ"), strict=True)
    for end, parts in zip(ends, found, strict=True):
        # Each plan is rounded by itself.
        assert abs(Fraction(sum(parts)) - sum(cost(name, end) for name in held)) <= Fraction(1, 100)
