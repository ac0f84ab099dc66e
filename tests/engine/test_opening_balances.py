"""Moving in halfway through a plan."""

from tests.engine.cases import (
    REGISTERED,
    TYPE1,
    by_tranche,
    check,
    distribution,
    finding,
    repurchase,
    shown,
    states,
)
from tests.support import (
    GRANTED,
    findings,
    in_part,
    ledger_with,
    part,
    plan,
    refused,
)

MOVED_IN = "2025-12-31"


def balance(tranche, day=MOVED_IN, **fields):
    usual = {"granted_on": GRANTED, "registered_on": REGISTERED, "price": 8, "granted": 3000}
    return in_part("opening_balance", day, participant="E1", tranche=tranche, **usual | fields)


def test_a_ledger_carries_on_from_its_opening_balances():
    first = balance(
        1,
        granted=4000,
        settled=3000,
        repurchased=1000,
        lapsed=1000,
        cause="rating",
        paid_in=100_000,
        paid_out=8000,
    )
    ledger = ledger_with(
        plan(part(TYPE1)), first, balance(2, unvested=3750), balance(3, unvested=3750)
    )
    assert shown(ledger, MOVED_IN, "granted", "adjusted", "paid_in") == "10000 2500 100000.00"
    assert ledger.report("pools").rows[0].ungranted == 1_237_500  # 990,000 × 1.25
    assert findings(ledger, MOVED_IN) == []
    assert refused(ledger, check("2026-01-05")) == ["already_checked"]
    ledger.record(
        [distribution("2026-01-05", bonus=10), repurchase("2026-02-02"), check("2026-06-22", 2)]
    )
    assert states(ledger, "2026-06-22") == {
        "unvested": 7500,
        "vested": 7500,
        "settled": 3000,
        "repurchased": 3000,
    }
    assert shown(ledger, "2026-06-22", "paid_out") == "16000.00"  # 8,000 + 2,000 × 4.00


def test_a_missing_tranche_is_a_finding_until_it_is_given():
    ledger = ledger_with(plan(), balance(1, vested=3000), balance(2, unvested=3000))
    assert finding(ledger, MOVED_IN, "opening_incomplete").participant == "E1"
    assert refused(ledger, balance(3, unvested=1, price=9)) == ["opening_rows_differ"]
    assert refused(ledger, balance(3, unvested=1, vested=1)) == ["checked_and_unchecked"]
    assert refused(ledger, balance(2, unvested=1)) == ["granted_twice"]
    ledger.record(balance(3, unvested=3000))
    assert findings(ledger, MOVED_IN) == []


def test_an_opening_balance_in_a_closed_window_expires():
    day = "2027-07-01"
    ledger = ledger_with(
        plan(),
        balance(1, day, vested=3000),
        balance(2, day, vested=3000),
        balance(3, day, vested=3000),
    )
    assert by_tranche(ledger, "2027-07-02", "lapsed") == [3000, 3000, 0]


def test_a_plan_that_moves_in_later_did_not_miss_its_first_grant():
    ledger = ledger_with(plan(), [balance(number, unvested=3000) for number in (1, 2, 3)])
    assert findings(ledger, "2024-10-08") == []
    ledger.record(plan(name="Q", announced="2024-10-08", approved="2024-10-25"))
