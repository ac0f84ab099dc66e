"""Later rounds, leavers by the year, officers' holds, settings by part, and limits on tranches."""

import pytest

from tests.audit.test_explain import redo
from tests.engine.cases import (
    TYPE1,
    assert_boundary,
    by_tranche,
    check,
    exercise,
    forfeiture,
    held,
    leaves,
    registration,
    repurchase,
    single,
    states,
    terms,
    window,
)
from tests.support import (
    award,
    company,
    entry,
    findings,
    grant,
    ledger_with,
    part,
    plan,
    refused,
    tranches,
)

HALVES = tranches("50%", "50%")


def with_reserve(**schedules):
    first = {"rounds": "first", "tranches": tranches("40%", "30%", "30%")}
    later = {name: {"rounds": "reserve", "tranches": HALVES} | s for name, s in schedules.items()}
    return part(reserve=100_000, schedules={"first": first} | later)


def reserved(date, participant="E2", quantity=1000, **fields):
    return grant(participant, quantity, date, reserve=True, **fields)


def notices(*entries):
    return [notice.code for notice in ledger_with(company()).record(list(entries)).notices]


@pytest.mark.parametrize("cutoff", ["2024-10-29", "2024年10月29日", "2024Q3"])
@pytest.mark.parametrize(("side", "on_the_day"), [(None, "late"), ("before", "early")])
def test_a_reserves_schedule_turns_on_a_date_or_a_report(cutoff, side, on_the_day):
    main = with_reserve(early={"granted_before": cutoff}, late={"granted_after": cutoff})
    published = entry("report_date", "2024-10-29", kind="quarterly")
    days = {"2024-10-28": "early", "2024-10-29": on_the_day, "2024-10-30": "late"}
    for day, schedule in days.items():
        ledger = held(published, reserved(day), main=main, cutoff_day=side)
        assert award(ledger, day, "E2").schedule == schedule


def test_a_cutoff_that_may_be_misread_gets_a_notice():
    for cutoff, code in ((2024, "year_means_report"), ("2024-12-31", "cutoff_day_assumed")):
        main = with_reserve(late={"granted_after": cutoff})
        assert notices(terms(main, blackout={})) == [code]
        assert notices(terms(main, blackout={}, cutoff_day="before")) == []
    impossible = terms(with_reserve(late={"granted_after": "2024-09-31"}))
    assert refused(ledger_with(company()), impossible) == ["no_such_date"]


LATER = [{"months": [24, 36], "share": "50%"}, {"months": [36, 48], "share": "50%"}]


@pytest.mark.parametrize(
    ("start", "opens"), [("first_grant", "2026-06-22"), ("first_registration", "2026-07-27")]
)
def test_a_reserve_can_count_from_the_first_round_even_when_read_alone(start, opens):
    ledger = held(main=with_reserve(late={"from": start, "tranches": LATER}))
    ledger.record(reserved("2025-03-03"))
    assert window(ledger, "2025-03-03", participant="E2").startswith(opens)
    everyone = ledger.position(as_of="2025-03-03").rows
    assert everyone[1] == award(ledger, "2025-03-03", "E2")
    assert ledger.record(reserved("2025-03-03")).skipped == 1


def test_a_corrected_first_round_shows_in_check_until_the_reserve_is_corrected():
    main = with_reserve(late={"from": "first_grant", "tranches": LATER})
    ledger = held(reserved("2025-03-03", ref="r"), main=main)
    ledger.record(grant(date="2024-06-25", corrects="grant"))
    assert findings(ledger, "2025-03-03") == ["first_round_differs"]
    ledger.record(reserved("2025-03-03", corrects="r"))
    assert findings(ledger, "2025-03-03") == []
    assert window(ledger, "2025-03-03", participant="E2").startswith("2026-06-25")


def test_a_reserve_that_counts_from_the_first_round_needs_one_and_still_waits_a_year():
    main = with_reserve(late={"from": "first_grant"})
    assert refused(ledger_with(plan(main)), reserved("2024-07-01")) == ["first_round_needed"]
    assert refused(held(main=main), reserved("2024-07-01")) == ["opens_too_soon"]


@pytest.mark.parametrize(
    ("settings", "enough", "short"),
    [
        ({}, "40.01", "40.00"),
        ({"instrument": TYPE1}, "20.01", "20.00"),  # half is 20.005
        ({"reference_share": "80%"}, "32.01", "32.00"),
        ({"reference_share": "80%", "reserve_reference_share": "70%"}, "28.01", "28.00"),
    ],
)
def test_a_reserve_priced_afresh_has_its_own_floor(settings, enough, short):
    ledger = held(main=part(reserve=1000, reserve_price="afresh", **settings))
    assert refused(ledger, reserved("2024-09-02")) == ["reserve_price_needed"]
    grants = (reserved("2024-09-02", price=p, reference_price="40.01") for p in (enough, short))
    assert_boundary(ledger, "price_under_reference", *grants)


def test_two_parts_share_one_reserve():
    parts = {"main": part(reserve=1000), "stock": part(TYPE1, reserve_from="main")}
    ledger = held(reserved("2024-09-02", quantity=600, part="stock"), parts=parts)
    pools = ledger.report("pools", as_of="2024-09-02").rows
    assert [(row.pool, row.reserve) for row in pools] == [(999_400, 400), (1_000_600, 0)]
    allowed, over = (reserved("2024-09-03", "E3", quantity) for quantity in (400, 401))
    assert_boundary(ledger, "over_reserve", allowed, over)


@pytest.mark.parametrize(
    ("rule", "day", "kept"),
    [
        ({"keep": "months_served"}, "2025-07-10", [4000, 1750, 0]),  # 3,000 × 7 ÷ 12
        ({"keep": "months_served", "part_month": "dropped"}, "2025-07-10", [4000, 1500, 0]),
        ({"keep": "months_served", "part_month": "dropped"}, "2025-07-31", [4000, 1750, 0]),
        ({"keep": "months_served"}, "2024-11-01", [3666, 0, 0]),  # 4,000 × 11 ÷ 12
        ({"keep": "current_year"}, "2025-01-02", [4000, 3000, 0]),
    ],
)
def test_a_retiree_keeps_the_years_tranche(rule, day, kept):
    ledger = held(leaves(day), leavers={"left": rule})
    assert by_tranche(ledger, day) == kept
    assert redo(ledger, as_of=day)


def test_grace_in_months_ends_on_the_eve_of_the_anniversary():
    rule = {"keep": "vested", "grace_months": 6}
    ledger = held(check(), leaves("2025-08-31"), leavers={"left": rule})
    assert states(ledger, "2026-02-27") == {"vested": 4000, "lapsed": 6000}
    assert states(ledger, "2026-02-28") == {"lapsed": 10_000}
    both = terms(leavers={"left": rule | {"grace_days": 1}})
    assert refused(ledger_with(company()), both) == ["does_not_apply"]


def test_an_officer_exercises_the_last_fifth_only_after_the_terms_assessment():
    officer = {"roles": ["officer"], "term_ends": "2029-06-30"}
    hold = {"officer_term_hold": "20%", "officer_hold_bars": "exercise"}
    ledger = held(check(), main=single(), person=officer, **hold)
    assert_boundary(ledger, "held_for_term", exercise(8000), exercise(8001))
    audited = entry("participant", "2025-07-01", participant="E1", term_audited="2025-07-01")
    for entries, person in (([audited], officer), ([], {})):
        ledger = held(check(), entries, exercise(10_000), main=single(), person=person, **hold)
        assert states(ledger, "2025-07-01") == {"settled": 10_000}
    assert notices(terms(officer_term_hold="20%", blackout={})) == ["hold_assumed"]


def test_interest_is_by_cause_then_by_part_then_by_plan():
    def rate(value):
        return {"rates": [{"rate": value}]}

    lost = [forfeiture(100, reason=cause) for cause in ("fault", "layoff")]
    settings = {
        "repurchase": {"fault": "with_interest", "layoff": "with_interest"},
        "interest": rate("1%"),
        "interest_by_cause": {"layoff": rate("5%")},
    }
    for main, cash in ((part(TYPE1), "2060.00"), (part(TYPE1, interest=rate("3%")), "2080.00")):
        ledger = held(lost, repurchase("2025-07-25"), main=main, **settings)  # after 365 days
        assert str(award(ledger, "2025-07-25").paid_out) == cash
    mistyped = terms(part(TYPE1), interest_by_cause={"layof": rate("5%")})
    assert refused(ledger_with(company()), mistyped) == ["cause_earns_no_interest"]


def test_a_part_has_its_own_life():
    ledger = ledger_with(plan(part(life_months=48, life_from="registration"), life_months=12))
    ledger.record([grant(), registration()])
    rows = ledger.report("calendar", as_of="2024-08-01").rows
    assert [str(row.date) for row in rows if row.kind == "plan_ends"] == ["2028-07-24"]
    short = terms(part(life_months=47), life_months=60)
    assert refused(ledger_with(company()), short) == ["life_too_long"]


@pytest.mark.parametrize(
    ("instrument", "rows", "codes"),
    [
        ("option", [(12, 24, "50%"), (24, 36, "50%")], []),
        ("option", [(12, 24, "40%"), (24, 36, "60%")], ["tranche_too_large"]),
        ("option", [(12, 23, "50%"), (24, 36, "50%")], ["period_too_short"]),
        ("option", [(12, 25, "50%"), (24, 36, "50%")], ["periods_overlap"]),
        (TYPE1, [(12, 36, "50%"), (24, 36, "50%")], []),
        (TYPE1, [(12, 24, "50%"), (18, 30, "50%")], ["period_too_short"]),
    ],
)
def test_an_unlawful_tranche_is_recorded_with_a_notice_and_a_finding(instrument, rows, codes):
    listed = [{"months": [opens, closes], "share": share} for opens, closes, share in rows]
    main = part(instrument, schedules={"s": {"tranches": listed}})
    stated = entry("plan", "2024-06-07", plan="P", parts={"main": main}, blackout={})
    assert notices(stated) == codes
    assert findings(ledger_with(company(), stated), "2024-06-07") == codes


def test_a_recent_plan_that_states_no_blackout_gets_a_notice():
    assert notices(terms()) == ["blackout_assumed"]
    assert notices(terms(announced="2024-05-23")) == []
    assert notices(terms(blackout={"annual": 15})) == []
    assert notices(terms(), entry("blackout_rule", "2024-06-01", annual=15)) == []


def test_a_reserve_that_opens_on_its_own_anniversary_has_waited_long_enough():
    ledger = held(main=with_reserve(late={"from": "first_grant"}))
    ledger.record(
        entry("calendar", "2024-01-02", year=2025, closed=["2025-06-23"])
    )  # so it opens on the 24th
    assert_boundary(ledger, "opens_too_soon", reserved("2024-06-24"), reserved("2024-06-25"))


def test_registering_only_the_reserve_does_not_start_the_first_rounds_clock():
    main = with_reserve(late={"from": "first_registration", "tranches": LATER})
    stated = reserved("2024-06-24", counted_from="2024-07-25")
    both = [registration("2024-07-01", participant="E2"), registration(round="first")]
    ledger = ledger_with(plan(main), grant(), stated, both)
    ledger.record(reserved("2025-03-03", "E3", round="later"))
    assert window(ledger, "2025-03-03", participant="E3").startswith("2026-07-27")
