"""The log's filters, marks and links, and closed periods."""

import pytest

from tests.engine.cases import check, distribution, exercise, leaves, registration
from tests.store.support import failure
from tests.support import Clock, entry, findings, flat, grant, ledger_with, part, plan, refused


@pytest.fixture
def ledger():
    """Batch 3 corrects a dividend, batch 4 records a leaver, and batch 5 voids that."""
    clock = Clock("2026-03-02T09:00")
    terms = plan(part(start="registration"), leavers={"left": {"keep": "nothing"}})
    people = [grant("E1", ref="g1"), grant("E2", ref="g2"), registration(ref="reg")]
    with ledger_with(terms, people, distribution(cash=30, ref="d"), clock=clock) as built:
        clock.set("2026-03-03T00:00")
        fixed = distribution(cash=3, corrects="d", ref="d2")
        built.record(fixed, reason="typo", actor="clerk", approver="head")
        clock.set("2026-03-04T09:00")
        built.record(leaves(participant="E2", ref="left"))
        built.void("left", reason="wrong person")
        yield built


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({"participant": "E1"}, "g1 reg"),
        ({"participant": "E2"}, "g2 reg left void"),
        ({"participant": "E2", "known_at": 4}, "g2 reg left"),
        ({"plan": "P"}, "plan plan_approved g1 g2 reg"),
        ({"type": "distribution"}, "d d2"),
        ({"type": "status_change"}, "left void"),
        ({"type": "void"}, "void"),
        ({"since": "2025-03-03", "as_of": "2025-05-20"}, "d d2 left void"),
        ({"since": "2025-03-04", "as_of": "2025-05-19"}, ""),
        ({"recorded_since": "2026-03-03"}, "d2 left void"),
        ({"recorded_since": "2026-03-02T16:00:01Z"}, "left void"),
        ({"recorded_since": "2026-03-03", "known_at": "2026-03-03"}, "d2"),
        ({"batch": 3}, "d2"),
        ({"known_at": 0}, ""),
    ],
)
def test_a_filter_keeps_what_it_names(ledger, filters, expected):
    assert [row.ref or row.type for row in ledger.log(**filters).rows] == expected.split()


@pytest.mark.parametrize(
    ("filters", "code"),
    [
        ({"participant": "E9"}, "no_such_participant"),
        ({"plan": "Q"}, "not_a_choice"),
        ({"type": "dividend"}, "not_a_choice"),
        ({"batch": 6}, "unknown_batch"),
        ({"events": ["12"]}, "unknown_event"),
        ({"events": ["ev-999"]}, "unknown_event"),
        ({"recorded_since": "soon"}, "bad_known_at"),
    ],
)
def test_a_mistyped_filter_does_not_pass_for_an_empty_log(ledger, filters, code):
    assert failure(ledger.log, **filters) == code


@pytest.mark.parametrize(
    ("kind", "status"), [("distribution", "corrected"), ("status_change", "voided")]
)
def test_a_withdrawal_is_marked_and_linked_both_ways(ledger, kind, status):
    old, new = ledger.log(type=kind).rows
    assert (old.status, old.withdrawn_by, old.withdraws) == (status, new.id, None)
    assert (new.status, new.withdrawn_by, new.withdraws) == ("live", None, old.id)
    (then,) = ledger.log(events=old.id, known_at=old.batch).rows
    assert (then.status, then.withdrawn_by) == ("live", None)


def test_a_correction_that_names_another_person_shows_for_both(ledger):
    ledger.record(leaves(participant="E1", ref="a"))
    ledger.record(leaves(participant="E2", ref="b", corrects=ledger.log(batch=6).rows[0].id))
    old, new = (ledger.log(name).rows[-1] for name in ("E1", "E2"))
    assert (old.status, old.withdrawn_by, new.withdraws) == ("corrected", new.id, old.id)


def test_a_row_says_who_recorded_it_when_and_why(ledger):
    (row,) = ledger.log(batch=3).rows
    assert (row.actor, row.approver, row.reason) == ("clerk", "head", "typo")
    assert (row.recorded.isoformat(), row.entry["cash"]) == ("2026-03-03T00:00:00+08:00", "3")


def test_a_logged_entry_is_spelt_as_it_would_be_typed(ledger):
    entries = [row.entry for row in ledger.log(batch=2).rows]
    assert entries[0]["parts"]["main"]["schedules"]["standard"]["from"] == "registration"
    assert ledger.record(entries).skipped == len(entries)


def test_a_persons_log_shows_no_one_elses_outcome(ledger):
    assert list(ledger.log("E1", type="registration").rows[0].outcomes) == ["E1"]


CLOSE = entry("period_close", "2025-12-31", ref="close")


@pytest.fixture
def closed():
    with ledger_with(plan(), grant(), registration(), check(), exercise(ref="x")) as built:
        built.record(CLOSE)
        yield built


def test_a_closed_period_ends_with_its_date(closed):
    assert refused(closed, exercise(date="2025-12-31")) == ["period_closed"]
    assert closed.record(exercise(date="2026-01-05")).recorded == 1


def test_a_void_or_a_correction_reaching_into_a_closed_period_needs_an_override(closed):
    assert failure(closed.void, "x", reason="mistake") == "period_closed"
    assert refused(closed, exercise(date="2026-01-05", corrects="x")) == ["period_closed"]
    closed.void("x", reason="mistake", override="the auditor agrees")
    assert findings(closed, "2026-12-01").count("period_closed") == 1


def test_an_override_gets_into_a_closed_period_and_stays_in_check(closed):
    assert "period_closed" not in findings(closed, "2026-01-05")
    closed.record(exercise(5, override="found late"))
    assert findings(closed, "2026-01-05").count("period_closed") == 1


def test_a_file_sent_again_after_a_close_is_still_skipped(closed):
    assert closed.record(flat([plan(), grant(), exercise(ref="x")])).skipped == 4


def test_reopening_a_period_needs_an_override(closed):
    assert failure(closed.void, "close", reason="too soon") == "period_closed"
    closed.void("close", reason="too soon", override="the board agrees")
    assert closed.record(exercise(5)).recorded == 1
