"""Each date rule on both sides of its boundary."""

import pytest

from tests.engine.cases import (
    CLOSES,
    OPENS,
    TYPE1,
    TYPE2,
    accepted,
    assert_boundary,
    check,
    exercise,
    finding,
    held,
    registration,
    release,
    sale,
    terms,
)
from tests.support import (
    GRANTED,
    entry,
    grant,
    ledger_with,
    part,
    plan,
    refused,
)


def report(kind, day="2025-08-29", **fields):
    return entry("report_date", day, kind=kind, **fields)


def event(day="2025-08-04", **fields):
    return entry("material_event", day, **fields)


def test_grants_and_settlements_need_a_trading_day():
    assert_boundary(ledger_with(plan()), "not_trading_day", grant(), grant(date="2024-06-22"))
    # 28 September was a working Sunday, on which the exchanges stayed shut.
    assert_boundary(
        held(check()), "not_trading_day", exercise(date="2025-09-26"), exercise(date="2025-09-28")
    )


@pytest.mark.parametrize(
    ("instrument", "settle"), [("option", exercise), (TYPE1, release), (TYPE2, release)]
)
def test_settlement_needs_an_open_window(instrument, settle):
    ledger = held(check("2025-04-21"), main=part(instrument))
    assert_boundary(ledger, "window_not_open", settle(date=OPENS), settle(date="2025-06-20"))


def test_nothing_is_left_to_exercise_after_the_close():
    ledger = held(check())
    assert accepted(ledger, exercise(date=CLOSES))
    assert refused(ledger, exercise(date="2026-06-22")) == ["not_enough_vested"]


def test_a_window_from_registration_cannot_open_without_one():
    ledger = ledger_with(
        plan(part(start="registration")),
        grant(),
        grant("E2"),
        registration(participant="E2"),
        check(),
    )
    assert_boundary(
        ledger,
        "window_awaits_registration",
        exercise(1, "2025-08-01", "E2"),
        exercise(1, "2025-08-01"),
    )


SHORTER = entry("blackout_rule", "2025-07-01", half_year=15)


@pytest.mark.parametrize(
    ("facts", "settings", "free", "barred"),
    [
        (report("half_year"), None, "07-29", "07-30"),
        (report("half_year"), None, "08-29", "08-28"),
        (report("annual"), None, "07-29", "07-30"),
        (report("half_year", scheduled="2025-08-22"), None, "07-22", "07-23"),
        (report("half_year", scheduled="2025-08-31"), None, "07-29", "07-30"),
        (report("quarterly"), None, "08-18", "08-19"),
        (report("forecast"), None, "08-18", "08-19"),
        (report("flash", scheduled="2025-08-22"), None, "08-18", "08-19"),
        (event(disclosed="2025-08-07"), None, "08-01", "08-04"),
        (event(disclosed="2025-08-07"), None, "08-08", "08-07"),
        (event(), None, "08-01", "12-31"),
        (event(disclosed="2025-08-07"), {"trading_days_after_disclosure": 2}, "08-12", "08-11"),
        (report("annual"), {"through_publication": ["annual"]}, "09-01", "08-29"),
        ([report("half_year"), SHORTER], None, "08-13", "08-14"),
        ([report("half_year"), SHORTER | {"date": "2025-08-05"}], None, "08-05", "08-04"),
    ],
)
def test_a_blackout_bars_exercise(facts, settings, free, barred):
    ledger = held(check(), facts, blackout=settings)
    assert_boundary(ledger, "blackout", exercise(1, f"2025-{free}"), exercise(1, f"2025-{barred}"))


def test_a_blackout_bars_only_what_acquires_shares():
    at_grant, at_release = report("flash", "2024-06-25"), report("flash", "2025-07-02")
    assert accepted(ledger_with(plan(), at_grant), grant())
    assert refused(ledger_with(plan(part(TYPE1)), at_grant), grant()) == ["blackout"]
    assert accepted(held(check(), at_release, main=part(TYPE1)), release())
    assert refused(held(check(), at_release, main=part(TYPE2)), release()) == ["blackout"]


def test_a_report_date_recorded_later_reveals_a_breach():
    ledger = held(check(), exercise())
    ledger.record(report("flash", "2025-07-02"))
    assert finding(ledger, "2025-07-01", "blackout").override is None


def test_only_an_officers_sale_defers_exercise_six_months():
    sold = [check(), sale(100, "2025-03-03")]
    assert accepted(held(sold), exercise())
    ledger = held(sold, person={"roles": ["officer"]})
    assert_boundary(ledger, "sale_defers", exercise(1, "2025-09-03"), exercise(1, "2025-09-02"))


def test_a_grant_needs_approval():
    assert_boundary(ledger_with(plan()), "not_approved", grant(), grant(date="2024-06-20"))


CONDITIONS_MET = entry("grant_conditions_met", "2024-07-01", plan="P")


@pytest.mark.parametrize(
    ("facts", "limits", "last", "late"),
    [
        ([], {}, "08-20", "08-21"),
        (report("flash", "2024-07-19"), {}, "08-30", "09-02"),
        (CONDITIONS_MET, {"grant_days_from": "conditions_met"}, "08-30", "09-02"),
        (CONDITIONS_MET, {}, "08-30", "09-02"),
        (CONDITIONS_MET, {"grant_days_from": "approval"}, "08-20", "08-21"),
        ([], {"grant_days": 10}, "07-01", "07-02"),
    ],
)
@pytest.mark.parametrize("registering", [False, True])
def test_the_first_round_has_sixty_days(facts, limits, last, late, registering):
    ledger = ledger_with(plan(limits=limits), facts, [grant(date="2024-07-01")] * registering)
    act = registration if registering else grant
    assert_boundary(ledger, "grant_deadline", act(date=f"2024-{last}"), act(date=f"2024-{late}"))


def test_an_officers_deferral_does_not_count_toward_the_sixty_days():
    ledger = ledger_with(plan(part(TYPE1)), sale(100, "2024-01-02"))
    assert refused(ledger, grant(roles=["director"])) == ["sale_defers"]
    ledger.record(grant(date="2024-07-02", roles=["director"]))
    # 22 June to 1 July are ten days left out.
    assert_boundary(
        ledger, "grant_deadline", registration("2024-08-30"), registration("2024-08-31")
    )


@pytest.mark.parametrize("ending", [[], [entry("termination", "2024-08-20", plan="P")]])
def test_a_new_plan_waits_three_months_after_one_that_failed(ending):
    free, barred = (terms(name="Q", announced=day) for day in ("2024-11-20", "2024-11-19"))
    assert_boundary(ledger_with(plan(), ending), "new_plan_barred", free, barred)


def test_the_last_window_must_close_within_the_plans_life():
    ledger = held(main=part(reserve=1000), life_months=48)
    same_day, later = (grant("E2", 1, day, reserve=True) for day in (GRANTED, "2024-06-24"))
    assert_boundary(ledger, "outlives_plan", same_day, later)


def test_each_parts_life_counts_from_its_own_first_round():
    ledger = ledger_with(plan(parts={"main": part(), "other": part()}, life_months=48), grant())
    assert accepted(ledger, grant(date="2024-06-28", part="other"))
    assert refused(ledger, grant("E2", date="2024-06-28", round="second")) == ["outlives_plan"]
