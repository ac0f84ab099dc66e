"""Corrections, voids, repeats, refs, dry runs and closed periods."""

import pytest

from ledger import Refused
from tests.engine.cases import (
    OPENS,
    TYPE1,
    TYPE2,
    accepted,
    assert_boundary,
    check,
    distribution,
    exercise,
    forfeiture,
    held,
    rating,
    registration,
    release,
    results,
    shown,
    single,
    terms,
)
from tests.support import (
    Clock,
    award,
    entry,
    grant,
    ledger_with,
    part,
    plan,
    problems,
    refused,
)


def void_codes(ledger, event, **options):
    with pytest.raises(Refused) as raised:
        ledger.void(event, reason="a mistake", **options)
    assert all(found.describe("zh") != found.describe("en") for found in raised.value.problems)
    return [found.code for found in raised.value.problems]


def test_known_at_takes_a_batch_a_date_or_a_time():
    clock = Clock("2026-03-02T09:00")
    ledger = ledger_with(plan(), grant(), distribution(cash=5, ref="d"), clock=clock)
    clock.set("2026-03-03T09:00")
    ledger.record(distribution(cash=4, corrects="d"))
    for known_at in (2, "batch:2", "2026-03-02", "2026-03-03T08:59", "2026-03-03T00:59Z"):
        assert shown(ledger, OPENS, "price", known_at=known_at) == "9.50"
    assert shown(ledger, OPENS, "price", known_at="2026-03-03T09:00") == "9.60"


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"known_at": 3}, "unknown_batch"),
        ({"known_at": "soon"}, "bad_known_at"),
        ({"participant": "E9"}, "no_such_participant"),
    ],
)
def test_a_view_refuses_what_it_cannot_find(options, code):
    with pytest.raises(Refused) as raised:
        held().position(**options)
    (found,) = raised.value.problems
    assert (found.code, found.message("zh").isascii()) == (code, False)


def test_a_voided_entry_is_still_a_repeat_and_returns_only_with_a_new_ref():
    ledger = held(distribution(cash=5, ref="d"))
    (void,) = ledger.void("d", reason="a mistake").events
    assert ledger.record(distribution(cash=5, ref="d")).repeats[0].withdrawn
    assert award(ledger, OPENS).price == 10
    assert void_codes(ledger, "d") == ["already_withdrawn"]
    assert void_codes(ledger, void) == ["void_is_final"]
    ledger.record(distribution(cash=5, ref="d2"))
    assert shown(ledger, OPENS, "price") == "9.50"


def test_voiding_an_entry_for_many_people_covers_them_all():
    ledger = held(grant("E2"), check(ref="c"))
    ledger.void("c", reason="a mistake")
    assert [row.unvested for row in ledger.position(as_of=OPENS).rows] == [10_000, 10_000]


def test_a_ref_is_unique_for_one_person():
    ledger = held(grant("E2", ref="grant"))
    assert void_codes(ledger, "grant") == ["ambiguous_ref"]
    assert refused(ledger, forfeiture(1, ref="grant")) == ["ref_taken"]
    assert accepted(ledger, forfeiture(1, ref="a"), forfeiture(1, ref="b"))


@pytest.mark.parametrize(
    ("entries", "codes"),
    [
        ([forfeiture(1), forfeiture(1, note="again")], {"identical_entries"}),
        ([forfeiture(1, ref="a"), forfeiture(2, ref="a")], {"ref_twice"}),
        ([forfeiture(1, corrects="nothing")], {"unknown_event"}),
        ([forfeiture(1, corrects="grant")], {"corrects_other_type"}),
        (
            [forfeiture(1, ref="a", corrects="b"), forfeiture(2, ref="b", corrects="a")],
            {"corrects_in_a_circle"},
        ),
    ],
)
def test_entries_must_be_told_apart(entries, codes):
    assert set(refused(held(), entries)) == codes


@pytest.mark.parametrize(
    "late",
    [
        forfeiture(1, tranche=1),
        entry("split", "2025-03-03", old=2, new=1),
        entry("void", OPENS, event="c"),
        terms(part(shares=("30%", "30%", "40%"))) | {"corrects": "plan"},
    ],
)
def test_a_late_entry_cannot_take_what_a_recorded_exercise_used(late):
    (found,) = problems(held(check(ref="c"), exercise(4000) | {"ref": "the-exercise"}), late)
    assert found.code == "later_event_impossible"
    assert "the-exercise" in found.message("en")


@pytest.mark.parametrize(
    "mended",
    [
        terms(single()),
        terms(part(TYPE2)),
        terms(parts={"other": part()}),
        terms(name="Q"),
        terms(announced="2024-07-01"),
    ],
    ids=["tranche", "instrument", "part", "name", "date"],
)
def test_a_corrected_plan_must_keep_what_its_events_need(mended):
    ledger = held(check("2026-06-22", 2))
    assert set(refused(ledger, mended | {"corrects": "plan"})) == {"later_event_impossible"}


def test_a_corrected_registration_cannot_follow_the_release():
    ledger = held(check(), release(), main=part(TYPE1))
    assert "later_event_impossible" in refused(
        ledger, registration("2025-08-01", corrects="registration", override="late")
    )


def test_a_dry_run_shows_each_figure_and_writes_nothing():
    ledger = held()
    receipt = ledger.record(distribution(bonus=10), dry_run=True)
    assert [(c.participant, c.field, c.before, c.after) for c in receipt.changes] == [
        (None, "price", 10, 5),
        (None, "ungranted", 990_000, 1_980_000),
        ("E1", "price", 10, 5),
        ("E1", "adjusted", 0, 10_000),
        ("E1", "unvested", 10_000, 20_000),
    ]
    assert ledger.record(distribution(cash=1), expect_batch=receipt.batch).batch == 3
    with pytest.raises(Refused, match="ledger_moved") as raised:
        ledger.record(forfeiture(1), expect_batch=receipt.batch)
    assert not raised.value.problems[0].message("zh").isascii()


def test_a_closed_period_takes_no_entry_or_void_without_override():
    ledger = held(forfeiture(1, "2024-12-02", ref="f"), entry("period_close", "2024-12-31"))
    assert void_codes(ledger, "f") == ["period_closed"]
    assert refused(ledger, forfeiture(1, corrects="f")) == ["period_closed"]
    assert_boundary(
        ledger, "period_closed", forfeiture(2, "2025-01-01"), forfeiture(2, "2024-12-31")
    )


def test_all_problems_come_at_once():
    bad = [grant("E2", "many"), exercise(), results(), grant("E3", part="other")]
    assert [found.entry for found in problems(held(), bad)] == [1, 2, 3, 4]


def test_one_typo_does_not_fail_all_that_follows_from_it():
    rest = [registration(), check(), exercise(), rating("A")]
    assert refused(ledger_with(), plan(part(price="ten")), grant(), rest) == ["not_a_number"]
    assert refused(ledger_with(plan()), grant(quantity="many"), rest) == ["not_a_number"]
