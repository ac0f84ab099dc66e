"""The round of `support` is cancelled after six months, with 45,000 booked, and replaced.

The new round is 12,000 options that wait 30 months from January 2025.
"""

import pytest

from tests.expense.support import (
    LEAVERS,
    changes,
    check,
    given,
    leaves,
    one_tranche,
    valued,
    yearly,
)
from tests.support import entry, grant, in_part, plan, problems

DAY = "2025-01-02"
ENDED = entry("termination", DAY, plan="P")


def new_round(value=9, months=30, quantity=12_000, day=DAY, name="Q"):
    terms, approval = plan(
        one_tranche(months), name=name, announced=day, approved=day, leavers=LEAVERS
    )
    return [
        [terms | {"override": "soon after a termination"}, approval],
        grant(quantity=quantity, date=day, plan=name),
        given(value, date=day, plan=name),
    ]


def replacement(day=DAY, **fields):
    usual = {"plan": "Q", "old_plan": "P", "old_part": "main", "unit_values_before": 4}
    return in_part("replacement", day, **usual | fields)


def by_plan(ledger, as_of):
    found = {}
    for row in ledger.report("expense", as_of=as_of).rows:
        found.setdefault(row.plan, {})[row.year] = row.expense
    return found


OLD = {2024: 45_000, 2025: 60_000, 2026: 15_000}
NEW = {2025: 24_000, 2026: 24_000, 2027: 12_000}  # 12,000 × (9 − 4)


def test_the_old_cost_goes_on_and_the_new_round_bears_only_the_increase():
    ledger = valued(ENDED, new_round(), replacement())
    assert by_plan(ledger, DAY) == {"P": OLD, "Q": NEW}
    assert changes(ledger, DAY) == [("cost_carried", 0)] * 2 + [("value_replaced", -48_000)]


def test_without_the_entry_both_are_charged_in_full():
    assert by_plan(valued(ENDED, new_round()), DAY) == {
        "P": {2024: 45_000, 2025: 75_000},
        "Q": {2025: 43_200, 2026: 43_200, 2027: 21_600},
    }


def test_a_replacement_worth_less_takes_nothing_off():
    assert by_plan(valued(ENDED, new_round(3), replacement()), DAY) == {"P": OLD, "Q": {2025: 0}}


def test_someone_with_no_new_award_is_charged_at_once():
    found = by_plan(valued(grant("E2", 1_200), ENDED, new_round(), replacement()), DAY)
    assert found == {"P": {2024: 49_500, 2025: 67_500, 2026: 15_000}, "Q": NEW}


def test_leaving_reverses_only_the_old_tranches_whose_wait_was_not_served():
    ledger = valued(ENDED, new_round(), replacement(), leaves("2025-09-10", plan="Q"))
    found = by_plan(ledger, "2025-09-10")
    assert found == {"P": {2024: 45_000, 2025: 15_000}, "Q": {2025: 0}}


def test_a_failed_check_of_the_new_round_reverses_both():
    failed = in_part("vesting_check", "2027-07-05", plan="Q", tranche=1, company_ratio="25%")
    found = by_plan(valued(ENDED, new_round(), replacement(), failed), "2027-07-05")
    assert found == {"P": OLD | {2027: -90_000}, "Q": NEW | {2027: 15_000 - 48_000}}


def test_a_new_round_that_vests_sooner_shortens_the_old_wait():
    found = by_plan(valued(ENDED, new_round(months=12), replacement()), DAY)
    # The second half now waits from June 2024 to January 2026: 19 months, 18 of them by 2025.
    assert [round(found["P"][year]) for year in (2024, 2026)] == [45_000, round(60_000 / 19)]


def test_compensation_lowers_the_value_that_is_replaced():
    paid = in_part("compensation", DAY, cash=12_000, unit_values_before=4)
    found = by_plan(valued(ENDED, paid, new_round(), replacement()), DAY)
    assert found == {"P": OLD, "Q": {2025: 28_800, 2026: 28_800, 2027: 14_400}}


def test_a_period_that_ended_before_the_replacement_stands():
    ledger = valued(entry("termination", "2024-12-20", plan="P"), new_round(), replacement())
    assert by_plan(ledger, DAY)["P"] == {2024: 120_000, 2025: -15_000, 2026: 15_000}


def test_an_earlier_increase_goes_on_too():
    more = given(12, 24, date="2024-07-01", unit_values_before=0)  # 6,000 a month for each half
    found = by_plan(valued(more, ENDED, new_round(), replacement()), DAY)
    assert found["P"] == {2024: 117_000, 2025: 168_000, 2026: 51_000}


def test_a_replacement_that_is_replaced_in_turn_speeds_nothing_up():
    day = "2026-01-05"
    again = [
        entry("termination", day, plan="Q"),
        new_round(7, months=24, day=day, name="R"),
        replacement(day, plan="R", old_plan="Q", unit_values_before=6),
    ]
    found = by_plan(valued(ENDED, new_round(), replacement(), again), day)
    assert found == {"P": OLD, "Q": NEW, "R": {2026: 6_000, 2027: 6_000}}


def test_what_had_vested_keeps_its_cost_and_counts_towards_the_value_replaced():
    day = "2025-07-01"
    ended = [check("2025-06-23"), entry("termination", day, plan="P")]
    found = by_plan(valued(ended, new_round(day=day), replacement(day)), day)
    assert found == {"P": OLD, "Q": {2025: 12_000, 2026: 24_000, 2027: 24_000}}


def test_a_replacement_before_any_cancellation_has_a_notice_and_no_effect():
    ledger = valued(new_round())
    before = yearly(ledger, DAY)
    assert [notice.code for notice in ledger.record([replacement()]).notices] == [
        "nothing_cancelled"
    ]
    assert yearly(ledger, DAY) == before


@pytest.mark.parametrize(
    ("fields", "code", "field"),
    [
        ({"old_plan": "R"}, "unknown_plan", "old_plan"),
        ({"old_part": "other"}, "unknown_part", "old_part"),
        ({"old_round": "second"}, "unknown_round", "old_round"),
        ({"old_plan": "Q"}, "no_one_holds_both", "old_plan"),
        ({"unit_values_before": [1, 2, 3]}, "one_a_tranche", "unit_values_before"),
    ],
)
def test_a_replacement_must_name_awards_that_exist(fields, code, field):
    found = problems(valued(ENDED, new_round()), replacement(**fields))
    assert [(p.code, p.field) for p in found] == [(code, field)]
