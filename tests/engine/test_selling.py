"""When settled shares may be sold, and gains claimed back."""

from decimal import Decimal

import pytest

from tests.engine.cases import (
    CLOSES,
    TYPE1,
    accepted,
    assert_appears,
    assert_boundary,
    check,
    distribution,
    exercise,
    finding,
    held,
    leaves,
    release,
    sale,
    single,
)
from tests.support import (
    entry,
    findings,
    refused,
)

OFFICER = {"roles": ["officer"], "term_ends": "2026-12-31"}


def settled(*entries, schedule=None, **settings):
    return held(check(), release(), *entries, main=single(TYPE1, schedule=schedule), **settings)


def saleable(ledger, *days):
    return [ledger.report("saleable", as_of=day).rows[0].saleable for day in days]


def test_a_hold_runs_from_the_windows_opening_and_covers_bonus_shares():
    ledger = settled(distribution("2025-09-01", bonus=5), schedule={"hold_months": 6})
    assert saleable(ledger, "2025-12-22", "2025-12-23") == [0, 15_000]
    assert accepted(ledger, sale(1, "2025-12-22", from_plan=False))
    assert_boundary(ledger, "sale_restricted", sale(1, "2025-12-23"), sale(1, "2025-12-22"))


def test_a_hold_may_exempt_officers():
    ledger = settled(schedule={"hold_months": 6, "hold_exempts_officers": True}, person=OFFICER)
    assert saleable(ledger, "2025-07-01") == [2500]


def test_an_officer_sells_a_quarter_a_year():
    ledger = settled(sale(2000, "2025-08-01"), person=OFFICER)
    assert saleable(ledger, "2025-12-31", "2026-01-01") == [500, 2000]
    assert_boundary(ledger, "sale_restricted", sale(500, "2025-09-01"), sale(501, "2025-09-01"))


@pytest.mark.parametrize(("count", "free"), [(1000, 1000), (1001, 250)])
def test_an_officer_may_sell_a_small_holding_whole(count, free):
    ledger = held(check(), exercise(count), person=OFFICER)
    assert saleable(ledger, "2026-01-05") == [free]  # six months after buying


def test_a_fifth_is_held_through_the_term():
    ledger = settled(person=OFFICER, officer_term_hold="20%")
    kept = [
        ledger.report("saleable", as_of=day).rows[0].term_held
        for day in ("2026-12-31", "2027-01-01")
    ]
    assert kept == [2000, 0]


def test_leaving_office_bars_six_months_and_leaves_the_quota_running():
    ledger = settled(leaves("2025-09-01"), person=OFFICER, leavers={"left": {"keep": "nothing"}})
    assert saleable(ledger, "2026-02-28", "2026-03-01", "2027-06-29", "2027-06-30") == [
        0,
        2500,
        2500,
        10_000,
    ]


def repayment(amount, day="2025-11-03"):
    return entry("clawback_repayment", day, plan="P", participant="E1", amount=amount)


def test_a_clawback_is_called_for_claimed_and_repaid():
    ledger = settled(leaves("2025-09-01"), leavers={"left": {"keep": "nothing", "clawback": True}})
    assert_appears(ledger, "clawback_not_claimed", "2025-08-31", "2025-09-01")
    claim = entry(
        "clawback",
        "2025-10-09",
        plan="P",
        participant="E1",
        cause="competing",
        amount=900,
        penalty=100,
        due="2025-12-01",
    )
    ledger.record([claim, repayment("399.99")])
    assert_appears(ledger, "clawback_overdue", "2025-12-01", "2025-12-02")
    (row,) = ledger.report("clawbacks").rows
    assert (row.claimed, row.owed) == (1000, Decimal("600.01"))
    assert finding(ledger, CLOSES, "clawback_overdue").amount == row.owed
    assert refused(ledger, repayment("600.02", CLOSES)) == ["repays_too_much"]
    ledger.record(repayment("600.01", CLOSES))
    assert findings(ledger, CLOSES) == []


@pytest.mark.parametrize(("day", "kept"), [("2024-06-21", 2000), ("2024-06-22", 0)])
def test_the_term_hold_spares_a_grant_from_before_a_promotion(day, kept):
    known = entry("participant", "2024-01-02", participant="E1", roles=["staff"])
    promotion = entry("participant", day, participant="E1", **OFFICER)
    ledger = settled(known, promotion, officer_term_hold="20%")
    assert ledger.report("saleable", as_of="2026-01-05").rows[0].term_held == kept


@pytest.mark.parametrize(
    ("role", "day", "found"),
    [
        ("officer", "2025-12-31", ["short_swing_sale"]),
        ("officer", "2026-01-01", []),  # six months after the exercise of 1 July
        ("officer", "2025-06-30", ["sale_defers"]),
        ("officer_relative", "2025-12-31", ["short_swing_sale"]),
        ("staff", "2025-12-31", []),
    ],
)
def test_an_insiders_sale_soon_after_an_exercise_calls_for_a_clawback(role, day, found):
    ledger = held(check(), exercise(), person={"roles": [role]})
    ledger.record(sale(100, day, from_plan=False))
    assert findings(ledger, "2026-01-05") == found
    claim = {"plan": "P", "participant": "E1", "cause": "short_swing", "amount": 1}
    ledger.record(entry("clawback", "2026-01-05", **claim))
    assert "short_swing_sale" not in findings(ledger, "2026-01-05")


def test_type_one_is_bought_at_grant_and_not_at_release():
    early, late = (sale(1, day, from_plan=False) for day in ("2024-12-20", "2025-07-02"))
    row = finding(settled(early, late, person=OFFICER), "2025-08-01", "short_swing_sale")
    assert str(row.date) == "2024-12-20"


@pytest.mark.parametrize(
    ("reason", "found"), [("false_disclosure", ["clawback_not_claimed"]), ("terminated", [])]
)
def test_false_disclosure_calls_for_everyones_gains(reason, found):
    ledger = settled(entry("termination", "2025-09-01", plan="P", reason=reason))
    assert findings(ledger, "2025-09-01") == found
