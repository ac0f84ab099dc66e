"""Reserve rounds, and the schedule that each takes."""

import pytest

from tests.engine.cases import (
    OPENS,
    assert_boundary,
    check,
    held,
    shown,
)
from tests.support import (
    entry,
    grant,
    ledger_with,
    part,
    plan,
    refused,
    tranches,
)

SCHEDULES = {
    "standard": {"tranches": tranches("40%", "30%", "30%")},
    "late": {"rounds": "reserve", "granted_after": "2024Q3", "tranches": tranches("50%", "50%")},
}
THIRD_QUARTER = entry("report_date", "2024-10-25", kind="quarterly")


def reserved(*entries):
    return held(*entries, main=part(reserve=200_000, schedules=SCHEDULES))


def from_reserve(day, participant="E2", **fields):
    return grant(participant, 1000, day, reserve=True, **fields)


@pytest.mark.parametrize(("day", "schedule"), [("2024-10-24", "standard"), ("2024-10-25", "late")])
def test_the_report_date_picks_the_schedule(day, schedule):
    assert refused(reserved(), from_reserve(day)) == ["report_date_needed"]
    ledger = reserved(THIRD_QUARTER, from_reserve(day))
    assert shown(ledger, day, "round", "schedule", participant="E2") == f"reserve {schedule}"


def test_naming_the_other_schedule_is_a_breach():
    pair = (from_reserve(day, schedule="late") for day in ("2024-10-25", "2024-10-24"))
    assert_boundary(reserved(THIRD_QUARTER), "wrong_schedule", *pair)


def test_the_reserve_lapses_after_twelve_months():
    day = "2024-06-18"
    ledger = ledger_with(plan(part(reserve=2000), approved=day), grant())
    left = [ledger.report("pools", as_of=f"2025-06-{n}").rows[0].reserve for n in (18, 19)]
    assert left == [2000, 0]
    assert_boundary(
        ledger, "reserve_lapsed", from_reserve("2025-06-18"), from_reserve("2025-06-19")
    )


def test_an_entry_names_its_round_once_there_are_two():
    ledger = reserved(from_reserve("2024-12-02"))
    assert refused(ledger, check()) == ["round_needed"]
    ledger.record(check(round="first"))
    assert [row.vested for row in ledger.position(as_of=OPENS).rows] == [4000, 0]


def test_classes_of_participant_are_checked_apart():
    classes = {"a": {"tranches": tranches(1)}, "b": {"tranches": tranches("1/2", "1/2")}}
    ledger = ledger_with(
        plan(part(schedules=classes)), grant(schedule="a"), grant("E2", schedule="b")
    )
    assert refused(ledger, grant("E3")) == refused(ledger, check()) == ["schedule_needed"]
    ledger.record(check(schedule="b"))
    assert [row.vested for row in ledger.position(as_of=OPENS).rows] == [0, 5000]


@pytest.mark.parametrize(("day", "found"), [("2025-06-20", [300_000]), (OPENS, [])])
def test_a_preview_adjusts_the_reserve_only_until_it_lapses(day, found):
    receipt = reserved().record(entry("distribution", day, per=10, bonus=5), dry_run=True)
    assert [change.after for change in receipt.changes if change.field == "reserve"] == found
