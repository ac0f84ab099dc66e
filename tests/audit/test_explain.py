"""Every sum that `explain` writes out can be redone, and its steps add up to the position."""

import random
from collections import Counter
from dataclasses import astuple

import pytest

from ledger import Ledger
from ledger.examples import NAMES, files_of
from tests.audit.calculator import holds
from tests.engine.cases import (
    REGISTERED,
    STATES,
    TYPE1,
    TYPE2,
    check,
    distribution,
    exercise,
    forfeiture,
    held,
    leaves,
    rating,
    release,
    repurchase,
)
from tests.support import GRANTED, Clock, entry, grant, in_part, ledger_with, part, plan

LATE = "2030-12-31"
RIGHTS = entry("rights_issue", "2025-02-10", per=10, rights=3, price="6.17", close="11.03")
ODD = {"quantity": 10_007}
SOURCES = ("granted", "adjusted")


def redo(ledger, participant="E1", as_of=LATE):
    """Checks each formula and each total, and returns the formulas."""
    steps = ledger.explain(participant, as_of=as_of).rows
    for step in (step for step in steps if step.formula):
        assert holds(step.formula, step.rounding), step
        stated = next(x for x in (step.cash, step.quantity, step.price) if x is not None)
        assert step.formula.endswith(f" = {stated}")
    for row in ledger.position(participant, as_of=as_of).rows:
        own = [s for s in steps if astuple(s)[1:4] == (row.plan, row.part, row.round)]
        assert [step.date for step in own] == sorted(step.date for step in own)
        assert [step.price for step in own if step.kind == "price"][-1] == row.price
        assert_adds_up(own, row)
    return [step.formula for step in steps if step.formula]


def assert_adds_up(steps, row):
    lots, cash = Counter(), Counter()
    for step in steps:
        if step.kind == "quantity":
            sign = 1 if step.source in SOURCES else -1
            lots[step.tranche, step.source] += sign * step.quantity
            lots[step.tranche, step.target] += step.quantity
            assert step.source == "adjusted" or lots[step.tranche, step.source] >= 0
        elif step.cash:
            cash[step.target or step.cause] += step.cash
    for tranche in row.tranches:
        for state in SOURCES + STATES:
            assert lots[tranche.tranche, state] == getattr(tranche, state)
    cash["dividends_withheld"] -= cash["dividends_released"] + cash["dividends_kept"]
    for name in (
        "paid_in",
        "paid_out",
        "dividends_withheld",
        "dividends_released",
        "dividends_kept",
    ):
        assert cash[name] == getattr(row, name)


def test_the_calculator_tells_right_from_wrong():
    assert holds("(21.07 − 0.39) ÷ 1.3 = 15.91", "price_half_up")
    assert not holds("21.07 − 0.39 ÷ 1.3 = 15.91", "price_half_up")
    assert not holds("floor(10001 × 40%) = 4001", "round_down")


def test_a_price_step_shows_its_numbers_and_who_recorded_it(walkthrough):
    steps = walkthrough.explain("E001", as_of="2025-05-20", part="options").rows
    (step,) = [step for step in steps if step.kind == "price" and step.type == "distribution"]
    assert (step.formula, step.rounding) == ("(21.07 − 0.39) ÷ 1.3 = 15.91", "price_half_up")
    assert (step.actor, step.batch, step.reason) == ("tester", 2, "the first two years")
    (event,) = walkthrough.log(type="distribution").rows
    assert (step.event, step.recorded) == (event.id, event.recorded)


@pytest.mark.parametrize("as_of", ["2024-06-21", "2025-05-20", "2025-09-22", "2026-06-19", LATE])
@pytest.mark.parametrize("participant", ["E001", "E002"])
def test_the_walkthrough_can_be_redone(walkthrough, participant, as_of):
    assert redo(walkthrough, participant, as_of)


@pytest.mark.parametrize("name", NAMES)
def test_each_example_can_be_redone(name):
    with Ledger.in_memory(clock=Clock()) as ledger:
        ledger.record_files(*files_of(name))
        named = {
            row.participant for row in ledger.log().rows if row.type not in ("grant", "rating")
        }
        some = [row.participant for row in ledger.position().rows[:3]]
        for participant in sorted(named - {None})[:25] + some:
            assert redo(ledger, participant)


def laid_off(basis, *entries, **settings):
    leavers = {"left": {"keep": "nothing", "repurchase": basis}}
    return held(leaves(), *entries, main=part(TYPE1), leavers=leavers, **settings)


# Each case has one formula worked by hand. The calculator then redoes all the others.
CASES = {
    "max(10.00 − 9.5, 1) ÷ 1.3 = 0.77": lambda: held(distribution(cash=95, bonus=3)),
    "max(10.00 ÷ 20, 1) = 1.00": lambda: held(distribution(bonus=190), main=part(min_price="par")),
    # 10 × 12.881 ÷ 14.339 = 8.983
    "10.00 × (11.03 + 6.17 × 0.3) ÷ (11.03 × 1.3) = 8.98": lambda: held(RIGHTS, person=ODD),
    # 11.851 ÷ 1.3 = 9.116
    "(10.00 + 6.17 × 0.3) ÷ 1.3 = 9.12": lambda: held(
        RIGHTS, main=part(TYPE1, rights_issue="subscribed"), person=ODD
    ),
    "10.00 ÷ (4/3) = 7.50": lambda: held(entry("distribution", "2025-05-20", per=3, bonus=1)),
    # 4,002 × 0.333 = 1,332.666
    "4002 × 0.333 = 1332.67": lambda: held(
        distribution(cash="3.33", bonus=3),
        rating("C"),
        check(),
        release(),
        repurchase(),
        main=part(TYPE1, dividends="withheld"),
        person=ODD,
        ratings={"C": "2/3"},
    ),
    # From 2024-07-25 to 2025-09-22 is 424 days: 10 × 1.017425.
    "10.00 × (1 + 1.5% × 424 ÷ 365) = 10.17": lambda: laid_off("with_interest", repurchase()),
    "4000 × 10.00 × (1 + 1.5% × 424 ÷ 365) = 40696.99": lambda: laid_off(
        "with_interest", repurchase(), interest={"round_price": False}
    ),
    "min(10.00, 8.765) = 8.765": lambda: laid_off(
        "lower_of_market", repurchase(market_price="8.765")
    ),
    "floor(1001 × 7000 ÷ 10000) − 400 = 300": lambda: held(forfeiture(1001), distribution(bonus=3)),
    "floor(10000 × (1/3)) = 3333": lambda: held(main=part(shares=["1/3"] * 3)),
    "4000 × 10.00 = 40000.00": lambda: held(check(), release(), main=part(TYPE2)),
    # 40,024.002 and 1,235.62: the first tranche is used up before the second.
    "round(4002 × 10.005) + round(3 × 10.005) = 40070.03": lambda: held(
        check(),
        check("2026-06-22", 2),
        exercise(4005, "2026-07-01"),
        main=part(
            price="10.005",
            schedules={
                "standard": {
                    "tranches": [
                        {"months": [12, 36], "share": "40%"},
                        {"months": [24, 36], "share": "60%"},
                    ]
                }
            },
        ),
        person=ODD,
        price_decimals=3,
    ),
    # A dividend between announcement and grant.
    "10.00 − 0.3 = 9.70": lambda: held(distribution("2024-06-14", cash=3)),
    "8.00 ÷ 1.3 = 6.15": lambda: ledger_with(
        plan(part(TYPE1, dividends="withheld")),
        in_part(
            "opening_balance",
            "2025-12-31",
            participant="E1",
            tranche=1,
            price=8,
            cause="rating",
            granted=4000,
            granted_on=GRANTED,
            registered_on=REGISTERED,
            dividends_withheld="100.01",
            vested=700,
            lapsed=900,
            settled=3000,
            repurchased=400,
            paid_in=40_000,
            paid_out=3200,
        ),
        distribution("2026-05-20", cash=2, bonus=3),
        repurchase("2026-06-01"),
    ),
}


@pytest.mark.parametrize("formula", CASES)
def test_each_kind_of_sum_is_written_out_and_can_be_redone(formula):
    assert formula in redo(CASES[formula]())


def test_a_dividend_that_only_rounds_to_the_floor_can_be_redone():
    # 10 − 8.996 = 1.004, which rounds to par. Over 1.4, that is 0.717, and par is 0.714.
    assert redo(held(distribution(cash="89.96", bonus=4)))


@pytest.mark.parametrize("seed", range(15))
def test_runs_of_capital_events_with_awkward_numbers_can_be_redone(seed):
    pick = random.Random(seed).randint
    events = [forfeiture(pick(1, 999), "2024-08-01")]
    for month in range(1, 6):
        events += [
            distribution(
                f"2025-0{month}-14", cash=f"{pick(0, 9)}.{pick(1, 999)}", bonus=pick(0, 9)
            ),
            entry("split", f"2025-0{month}-19", old=pick(4, 9), new=pick(1, 3)),
            RIGHTS | {"date": f"2025-0{month}-24", "rights": pick(1, 5)},
        ]
    kinds = [part(), part(TYPE1), part(TYPE1, dividends="withheld", rights_issue="subscribed")]
    excused = [event | {"override": "any day will do"} for event in events]
    person = {"quantity": pick(1000, 99_999)}
    assert (
        len(redo(held(excused, main=kinds[seed % 3], person=person, price_decimals=pick(2, 4))))
        > 15
    )


def test_a_payment_stands_at_the_price_paid_after_a_correction():
    ledger = held(distribution(cash=30, ref="d"), check(), exercise())
    ledger.record(distribution(cash=3, corrects="d"))
    assert {"10.00 − 0.3 = 9.70", "1000 × 7.00 = 7000.00"} <= set(redo(ledger))
    assert "10.00 − 3 = 7.00" in [step.formula for step in ledger.explain("E1", known_at=2).rows]


def test_expiry_is_signed_by_no_one():
    (step,) = [
        s for s in held(check()).explain("E1", as_of="2026-06-19").rows if s.target == "lapsed"
    ]
    assert (str(step.date), step.cause, step.event, step.actor) == (
        "2026-06-19",
        "expired",
        None,
        None,
    )


def test_the_end_of_a_grace_period_goes_back_to_the_change_of_status_in_that_plan():
    leavers = {"left": {"keep": "vested", "grace_days": 30}}
    other = [plan(name="Q", leavers=leavers), grant(plan="Q")]
    ledger = held(other, check(), leaves("2025-07-01", plan="P"), leavers=leavers)
    ledger.record(leaves("2025-07-10", plan="Q"))
    last = ledger.explain("E1", plan="P").rows[-1]
    assert (str(last.date), last.quantity, last.cause, last.batch) == (
        "2025-07-31",
        4000,
        "left",
        2,
    )
