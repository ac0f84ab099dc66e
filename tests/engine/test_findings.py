"""Each finding of `check` appears, and clears once it is dealt with."""

import pytest

from ledger import Refused
from tests.engine.cases import (
    CLOSES,
    OPENS,
    TYPE1,
    TYPE2,
    assert_appears,
    check,
    distribution,
    exercise,
    finding,
    forfeiture,
    held,
    rating,
    registration,
    release,
    repurchase,
    sale,
    shown,
    single,
)
from tests.support import (
    GRANTED,
    award,
    entry,
    findings,
    grant,
    in_part,
    ledger_with,
    part,
    plan,
    refused,
)


def test_a_corrected_dividend_leaves_the_payment_and_reports_the_difference():
    ledger = held(distribution(cash=5, ref="d"), check(), exercise() | {"ref": "x"})
    ledger.record(distribution(cash=4, corrects="d"))
    assert shown(ledger, CLOSES, "price", "paid_in") == "9.60 9500.00"
    assert finding(ledger, CLOSES, "payment_differs").amount == 100
    ledger.record(exercise() | {"corrects": "x"})
    assert (shown(ledger, CLOSES, "paid_in"), findings(ledger, CLOSES)) == ("9600.00", [])


def test_a_late_entry_that_splits_a_repurchased_lot_between_prices_is_reported():
    ledger = held(
        repurchase("2026-07-24"),
        main=single(TYPE1),
        repurchase={"misconduct": "with_interest"},
    )
    ledger.record(forfeiture(1000))
    # All 10,000 were paid for as expired, at 10.00. Now 1,000 earn 729 days at 1.5%: 10.30.
    assert finding(ledger, "2026-07-24", "payment_differs").amount == 300


def test_a_surplus_is_a_finding_until_it_is_released():
    ledger = held(check(), release(), main=part(TYPE1))
    ledger.record(distribution(bonus=5))
    assert "2000 more" in finding(ledger, CLOSES, "quantity_differs").message.replace(",", "")
    ledger.record(release("2025-08-01"))
    assert findings(ledger, CLOSES) == []


def test_a_grant_recorded_after_the_check_gets_its_own():
    ledger = held(check(), main=part(TYPE2))
    ledger.record(grant("E2"))
    assert finding(ledger, OPENS, "left_out").participant == "E2"
    ledger.record(check(participant="E2"))
    assert (award(ledger, OPENS, "E2").vested, findings(ledger, OPENS)) == (4000, [])


def test_a_check_stands_when_its_rating_changes_or_goes():
    ledger = held(rating("A", ref="r"), check(), ratings={"A": 1, "D": 0})
    ledger.record(rating("D", corrects="r", ref="r"))
    assert finding(ledger, OPENS, "ratio_differs").participant == "E1"
    ledger.void("r", reason="another person's")
    assert finding(ledger, OPENS, "check_unsupported").participant == "E1"
    assert award(ledger, OPENS).vested == 4000
    ledger.record(rating("A", ref="again"))
    assert findings(ledger, OPENS) == []


def test_a_repurchase_stands_when_its_basis_changes():
    ledger = held(
        forfeiture(1000, ref="f"),
        repurchase(ref="r"),
        main=single(TYPE1),
        repurchase={"fraud": "lower_of_market"},
    )
    ledger.record(forfeiture(1000, reason="fraud", corrects="f"))
    assert finding(ledger, CLOSES, "payment_unsupported").participant == "E1"
    ledger.record(repurchase(market_price=7, corrects="r"))
    assert (award(ledger, CLOSES).paid_out, findings(ledger, CLOSES)) == (7000, [])


@pytest.mark.parametrize(
    ("code", "entries", "eve", "day", "remedy"),
    [
        ("grant_overdue", plan(), "2024-08-20", "2024-08-21", [grant(), registration()]),
        ("registration_overdue", [plan(), grant()], "2024-08-20", "2024-08-21", [registration()]),
        ("expired_unchecked", [plan(part(TYPE2)), grant()], CLOSES, "2026-06-19", [check()]),
        (
            "outstanding_after_life",
            [plan(single(TYPE2), life_months=24), grant(), check()],
            "2026-06-20",
            "2026-06-21",
            [in_part("cancellation", "2026-06-19")],
        ),
        (
            "unknown_seller",
            [sale(1, OPENS)],
            "2025-06-22",
            OPENS,
            [entry("participant", GRANTED, participant="E1")],
        ),
    ],
)
def test_what_is_overdue_shows_from_its_day_until_it_is_done(code, entries, eve, day, remedy):
    ledger = ledger_with(entries)
    assert_appears(ledger, code, eve, day)
    ledger.record(remedy)
    assert findings(ledger, day) == []


def test_a_later_round_outside_the_reserve_has_the_same_sixty_days():
    assert findings(held(grant("E2", date="2024-08-20", round="second")), "2024-08-21") == []
    ledger = held(grant("E2", date="2024-08-21", round="second"))
    assert_appears(ledger, "late_round", "2024-08-20", "2024-08-21")


def test_meeting_the_grant_conditions_cannot_revive_a_plan_that_ran_out_of_time():
    ledger = ledger_with(plan())
    assert findings(ledger, "2024-11-29") == ["grant_overdue"]
    with pytest.raises(Refused):
        ledger.record(
            [entry("grant_conditions_met", "2024-12-02", plan="P"), grant(date="2024-12-02")]
        )


def test_a_grant_waits_for_the_grant_conditions():
    ledger = ledger_with(
        plan(limits={"grant_days_from": "conditions_met"}),
        entry("grant_conditions_met", "2024-07-01", plan="P"),
    )
    assert refused(ledger, grant())


def test_a_bonus_before_registration_changes_nothing_that_was_owed():
    ledger = held(main=part(TYPE1))
    ledger.record(distribution("2024-07-01", bonus=10))
    # 20,000 at 5.00 is the 100,000 that was paid.
    assert findings(ledger, OPENS) == ["quantity_differs"]


def test_what_is_overdue_for_a_whole_round_names_no_one():
    ledger = ledger_with(plan(), grant(), grant("E2"))
    assert finding(ledger, "2024-08-21", "registration_overdue").participant is None
