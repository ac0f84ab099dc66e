"""Changes of status, and the ends of plans."""

import pytest

from tests.engine.cases import (
    CLOSES,
    OPENS,
    TYPE1,
    by_tranche,
    check,
    held,
    leaves,
    repurchase,
)
from tests.support import award, entry, grant, in_part, part, plan, problems, refused


def leaver(rule, *entries, **settings):
    return held(*entries, main=part(TYPE1), leavers={"left": rule}, **settings)


@pytest.mark.parametrize(
    ("keep", "day", "fields", "lapsed"),
    [
        ("nothing", OPENS, {}, 10_000),
        ("releasable", "2025-06-22", {}, 10_000),
        ("releasable", OPENS, {}, 6000),
        ("vested", "2025-06-22", {}, 6000),
        ("everything", OPENS, {}, 0),
        ("part", OPENS, {"cut": "1/3"}, 3333),
        ("board", OPENS, {"keep": "vested"}, 6000),
    ],
)
def test_a_leaver_keeps_what_the_plan_says(keep, day, fields, lapsed):
    ledger = leaver({"keep": keep}, check("2025-04-21"), leaves(day, **fields))
    assert award(ledger, day).lapsed == lapsed


def test_grace_counts_the_day_of_the_change():
    ledger = leaver({"keep": "vested", "grace_days": 183}, check(), leaves("2025-07-01"))
    # July to November are 153 days, so the 183rd is 30 December.
    assert [award(ledger, day).vested for day in ("2025-12-30", "2025-12-31")] == [4000, 0]


@pytest.mark.parametrize(
    ("rule", "field"),
    [
        ({"keep": "board"}, "keep"),
        ({"keep": "part"}, "cut"),
        ({"keep": "nothing", "repurchase": "board"}, "repurchase"),
        ({"keep": "everything", "waive_rating": "board"}, "waive_rating"),
    ],
)
def test_the_entry_must_carry_a_choice_left_to_the_board(rule, field):
    (found,) = problems(leaver(rule), leaves())
    assert (found.code, found.field) == ("board_choice_needed", field)


def test_the_board_cannot_choose_what_the_plan_settles():
    assert refused(leaver({"keep": "nothing"}), leaves(keep="vested")) == ["not_the_boards_choice"]


@pytest.mark.parametrize(
    ("basis", "fields", "paid"),
    [
        ("board", {"repurchase": "grant_price"}, 100_000),
        ("with_interest", {}, 101_700),
        (None, {}, 80_000),
    ],
)
def test_the_boards_basis_outranks_the_leavers_and_that_the_tables(basis, fields, paid):
    ledger = leaver(
        {"keep": "nothing", "repurchase": basis},
        leaves(**fields),
        repurchase(market_price=8),
        repurchase={"left": "lower_of_market"},
    )
    assert award(ledger, CLOSES).paid_out == paid  # 424 days at 1.5% make 10.17


def test_each_award_follows_its_own_plan_and_part():
    other = plan(
        part(leavers={"left": {"keep": "everything"}}),
        name="Q",
        leavers={"left": {"keep": "nothing"}},
    )
    ledger = leaver({"keep": "nothing"}, other, grant(plan="Q"), leaves(heir="继承人"))
    assert [row.lapsed for row in ledger.position(as_of=OPENS).rows] == [10_000, 0]


def test_a_rehire_brings_the_rating_back():
    rules = {
        "left": {"keep": "everything", "waive_rating": True},
        "rehired": {"keep": "everything"},
    }
    ledger = held(leaves(), leaves("2025-04-01", "rehired"), leavers=rules, ratings={"A": 1})
    assert refused(ledger, check()) == ["missing_rating"]


def test_termination_pays_no_interest_to_those_at_fault():
    end = entry("termination", "2025-03-03", plan="P", repurchase="with_interest", at_fault=["E2"])
    ledger = held(grant("E2"), end, repurchase(), main=part(TYPE1))
    assert [award(ledger, CLOSES, who).paid_out for who in ("E1", "E2")] == [101_700, 100_000]
    assert ledger.report("pools").rows[0].status == "ended"
    assert refused(ledger, grant("E3", date=OPENS, round="late")) == ["plan_ended"]


@pytest.mark.parametrize(
    ("setting", "outcome", "lapsed"),
    [
        ("continues", None, 0),
        ("ends", None, 10_000),
        ("board", "ends", 10_000),
        ("board", "continues", 0),
    ],
)
def test_a_change_of_control_does_what_the_plan_or_board_says(setting, outcome, lapsed):
    ledger = held(entry("change_of_control", OPENS, outcome=outcome), change_of_control=setting)
    assert award(ledger, OPENS).lapsed == lapsed


def test_a_cancelled_tranche_lapses_alone():
    ledger = held(in_part("tranche_cancellation", OPENS, tranche=2))
    assert by_tranche(ledger, OPENS, "lapsed") == [0, 3000, 0]


def test_a_rehire_within_the_grace_ends_it():
    rules = {"left": {"keep": "vested", "grace_days": 183}, "rehired": {"keep": "everything"}}
    ledger = held(check(), leaves("2025-07-01"), leaves("2025-08-01", "rehired"), leavers=rules)
    assert award(ledger, "2025-12-31").vested == 4000
