"""What really happened, where that differs from the rules: prices, cash, odd shares, lateness."""

from decimal import Decimal

import pytest

from tests.engine.cases import (
    TYPE1,
    TYPE2,
    by_tranche,
    check,
    distribution,
    exercise,
    finding,
    forfeiture,
    held,
    leaves,
    registration,
    release,
    repurchase,
    shown,
    states,
)
from tests.support import findings, grant, in_part, ledger_with, part, plan, refused

WHY = {"override": "as filed"}
END = "2025-12-31"


@pytest.mark.parametrize(
    ("instrument", "paid", "name", "cash", "short"),
    [
        ("option", exercise(price="9.50"), "paid_in", "9500.00", 500),
        ("option", exercise(cash="10000.01"), "paid_in", "10000.01", Decimal("-0.01")),
        (TYPE2, release(price="9.995"), "paid_in", "39980.00", 20),
        (TYPE1, repurchase(price=11), "paid_out", "11000.00", -1000),
        (
            TYPE1,
            repurchase(participant="E1", cash="9999.99"),
            "paid_out",
            "9999.99",
            Decimal("0.01"),
        ),
    ],
)
def test_a_stated_payment_is_used_and_its_difference_needs_override(
    instrument, paid, name, cash, short
):
    lost = [forfeiture(1000)] * (instrument == TYPE1)
    ledger = held(check(), lost, main=part(instrument))
    assert refused(ledger, paid) == ["payment_differs"]
    ledger.record(paid | WHY)
    assert shown(ledger, END, name) == cash
    row = finding(ledger, END, "payment_differs")
    assert (row.amount, row.override, findings(ledger, END)) == (short, "as filed", [row.code])
    steps = [step for step in ledger.explain("E1").rows if step.cause == "as_stated"]
    assert sum(step.cash for step in steps) == Decimal(cash)


def test_a_stated_payment_that_agrees_needs_nothing():
    ledger = ledger_with(plan(part(TYPE1)), grant(), registration(price=10, cash=100_000))
    assert findings(ledger, "2024-12-31") == []


def test_a_stated_payment_must_fit_its_entry():
    ledger = ledger_with(plan(part(TYPE1)), grant(), grant("E2"))
    assert refused(ledger, registration(cash=200_000)) == ["cash_needs_participant"]
    one = registration(participant="E1", price=9, cash=100_000)
    assert refused(ledger, one) == ["price_paid_differs"]
    ledger.record([registration(), check()])
    assert refused(ledger, release(price=10)) == ["does_not_apply"]  # an unlock pays nothing


def odd(quantity, **fields):
    return in_part(
        "holding_adjustment", "2025-05-20", participant="E1", quantity=quantity, **fields
    )


def test_the_registrars_odd_share_counts_as_adjusted():
    ledger = held(distribution(bonus="0.0015"), odd(1))  # 10,001.5, which the ledger rounds down
    assert shown(ledger, END, "granted", "adjusted") == "10000 2"
    assert by_tranche(ledger, END) == [4000, 3001, 3001]
    ledger.record(odd(-2, tranche=1))
    assert by_tranche(ledger, END) == [3998, 3001, 3001]
    assert (findings(ledger, END), ledger.verify().rows) == ([], ())
    assert refused(ledger, odd(-10_001)) == ["not_enough_live"]
    assert refused(ledger, odd(0)) == ["adjusts_nothing"]
    assert [notice.code for notice in ledger.record(odd(5000)).notices] == ["odd_shares_large"]


@pytest.mark.parametrize(
    ("instrument", "late", "code", "paid_in"),
    [
        (TYPE1, release("2026-06-24"), "nothing_vested", "100000.00"),
        (TYPE2, release("2026-06-24"), "nothing_vested", "40000.00"),
        ("option", exercise(4000, "2026-06-24"), "not_enough_vested", "40000.00"),
    ],
)
def test_settling_after_the_window_needs_override(instrument, late, code, paid_in):
    ledger = held(check(), main=part(instrument))
    assert refused(ledger, late) == [code]
    assert [item.code for item in ledger.record(late | WHY).overridden] == ["after_window"]
    assert states(ledger, "2026-06-23") == {"unvested": 6000, "lapsed": 4000}
    assert shown(ledger, "2026-06-24", "lapsed", "settled", "paid_in") == f"0 4000 {paid_in}"
    (roll,) = ledger.report("roll-forward", as_of="2026-06-30").rows
    assert (roll.opening, roll.settled, roll.expired, roll.closing) == (10_000, 4000, 0, 6000)
    assert (findings(ledger, "2026-06-30"), ledger.verify().rows) == (["after_window"], ())


def test_an_exercise_reaches_what_has_expired_only_by_name_or_for_want_of_other():
    ledger = held(check(), check("2026-06-22", 2))
    ledger.record(exercise(1000, "2026-06-24", **WHY))
    ledger.record(exercise(500, "2026-06-25", tranche=1, **WHY))
    assert by_tranche(ledger, "2026-06-25", "settled") == [500, 1000, 0]


def test_a_late_unlock_for_everyone_passes_over_someone_who_has_left():
    leavers = {"left": {"keep": "nothing"}}
    ledger = held(grant("E2"), check(), leaves("2026-06-22"), main=part(TYPE1), leavers=leavers)
    ledger.record(release("2026-06-24", **WHY))
    assert [row.settled for row in ledger.position(as_of="2026-06-24").rows] == [0, 4000]


def test_a_late_unlock_that_turns_out_short_shows_until_the_rest_is_unlocked():
    ledger = held(check(), main=part(TYPE1))
    ledger.record(release("2026-06-24", **WHY))
    ledger.record(distribution("2026-01-05", bonus=5))  # the 4,000 were really 6,000
    assert findings(ledger, "2026-06-30") == ["after_window", "quantity_differs"]
    ledger.record(release("2026-06-25", **WHY))
    assert findings(ledger, "2026-06-30") == ["after_window", "after_window"]


def test_stated_cash_is_divided_by_what_each_lot_comes_to():
    # A year's interest makes 10.15 of 10.00. So the lots come to 10,000 and 10,150.
    lost = [forfeiture(1000, tranche=1), forfeiture(1000, reason="ill", tranche=2)]
    ledger = held(
        lost, main=part(TYPE1), repurchase={"ill": "with_interest", "misconduct": "grant_price"}
    )
    ledger.record(repurchase("2025-07-25", participant="E1", cash=40_300, **WHY))
    rows = ledger.report("repurchase", as_of=END).rows
    assert [row.cash for row in rows] == [20_000, 20_300]


def test_deducted_dividends_come_off_a_stated_price_too():
    ledger = held(
        distribution("2025-01-06", cash=5), forfeiture(1000), main=part(TYPE1, dividends="deducted")
    )
    ledger.record(repurchase(price=11, **WHY))
    assert shown(ledger, END, "paid_out", "dividends_kept") == "10500.00 500.00"


def test_a_late_exercise_takes_the_tranche_that_expired_last():
    ledger = held(check(), check("2026-06-22", 2))
    ledger.record(exercise(3500, "2027-07-01", **WHY))
    assert by_tranche(ledger, "2027-07-01", "settled") == [500, 3000, 0]
