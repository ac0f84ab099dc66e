"""Working out again the decisions that rest on what a batch changes."""

import pytest

from ledger import Refused
from tests.corrections.cases import BEFORE_EXPIRY, LEAVERS, SCALE, delivered, id_of
from tests.engine.cases import (
    TYPE1,
    check,
    distribution,
    exercise,
    held,
    leaves,
    rating,
    repurchase,
    shown,
    states,
)
from tests.support import entry, findings, grant, in_part, part, refused


def test_a_worse_rating_reworks_the_check_and_the_release():
    ledger = delivered("A")
    preview = ledger.record(rating("C", corrects="rating"), rework=True, dry_run=True)
    moved = {(c.participant, c.field): c.after for c in preview.changes if c.participant}
    assert moved == {("E1", "settled"): 2_400, ("E1", "lapsed"): 1_600}
    assert (preview.recorded, preview.outdated, ledger.head.batch) == (3, (), 2)
    ledger.record(rating("C", corrects="rating"), rework=True)
    assert states(ledger, BEFORE_EXPIRY) == {"unvested": 6_000, "lapsed": 1_600, "settled": 2_400}
    assert states(ledger, BEFORE_EXPIRY, "E2") == {"unvested": 3_000, "settled": 2_000}
    assert (findings(ledger, BEFORE_EXPIRY), ledger.verify().rows) == ([], ())


def test_a_better_rating_voids_the_repurchase_that_has_nothing_left():
    ledger = delivered("C")
    assert shown(ledger, BEFORE_EXPIRY, "paid_out") == "16000.00"
    receipt = ledger.record(rating("A", corrects="rating"), rework=True)
    assert [(n.code, n.details["type"]) for n in receipt.notices] == [
        ("reworked", "vesting_check"),
        ("reworked", "release"),
        ("reworked_to_nothing", "repurchase"),
    ]
    assert states(ledger, BEFORE_EXPIRY) == {"unvested": 6_000, "settled": 4_000}
    assert shown(ledger, BEFORE_EXPIRY, "paid_out") == "0.00"


def test_a_smaller_grant_is_refused_alone_and_recorded_with_its_registration():
    ledger, smaller = held(main=part(TYPE1)), grant(quantity=8_000, corrects="grant")
    assert refused(ledger, smaller) == ["later_event_impossible"]
    ledger.record(smaller, rework=True)
    assert shown(ledger, BEFORE_EXPIRY, "granted", "paid_in") == "8000 80000.00"


def test_a_resolution_and_its_completion_follow_a_corrected_rating():
    scale, resolved = SCALE | {"D": "25%"}, in_part("resolution", "2025-07-10")
    later = [check(), resolved, leaves("2025-08-01"), repurchase()]
    ledger = held(rating("C", ref="r"), later, main=part(TYPE1), ratings=scale, leavers=LEAVERS)
    assert shown(ledger, BEFORE_EXPIRY, "repurchased", "paid_out") == "1600 16000.00"
    ledger.record(rating("D", corrects="r"), rework=True)
    # 75% of 4,000 failed. What lapsed on leaving came after the resolution, and still waits.
    assert shown(ledger, BEFORE_EXPIRY, "repurchased", "paid_out") == "3000 30000.00"


def test_a_difference_that_was_there_before_is_left_alone():
    ledger = delivered("A")
    ledger.record(rating("C", participant="E2", date="2025-04-21"))  # E2 keeps what was released
    ledger.record(rating("C", corrects="rating"), rework=True)
    assert states(ledger, BEFORE_EXPIRY)["settled"] == 2_400
    assert states(ledger, BEFORE_EXPIRY, "E2")["settled"] == 2_000


def test_a_stated_quantity_is_never_cut_to_fit():
    ledger = held(rating("A", ref="r"), check(), exercise(4_000), ratings=SCALE)
    with pytest.raises(Refused, match="later_event_impossible"):
        ledger.record(rating("C", corrects="r"), rework=True)


def test_a_void_reworks_the_price_paid():
    ledger = held(distribution(cash=5, ref="d"), check(), exercise())
    assert shown(ledger, BEFORE_EXPIRY, "paid_in") == "9500.00"
    ledger.void("d", reason="never paid", rework=True)
    assert shown(ledger, BEFORE_EXPIRY, "paid_in") == "10000.00"


def test_decisions_can_be_reworked_afterwards():
    ledger = delivered("A")
    ledger.record(rating("C", corrects="rating"))
    assert ledger.rework("check", reason="the rating was wrong").recorded == 2
    assert states(ledger, BEFORE_EXPIRY) == {"unvested": 6_000, "lapsed": 1_600, "settled": 2_400}
    with pytest.raises(Refused, match="not_a_decision"):
        ledger.rework(id_of(ledger, "grant"), reason="no outcome")


def test_a_decision_that_cannot_be_worked_out_is_named():
    ledger = delivered("A")
    (notice,) = ledger.void("rating", reason="no rating", rework=True).notices
    assert (notice.code, notice.details["because"].code) == ("not_reworked", "missing_rating")
    assert states(ledger, BEFORE_EXPIRY)["settled"] == 4_000


def test_an_old_override_does_not_open_a_closed_period():
    ledger = held(check(), exercise(date="2025-07-05", ref="x", override="on a Saturday"))
    ledger.record(distribution(cash=5))
    ledger.record(entry("period_close", BEFORE_EXPIRY))
    with pytest.raises(Refused, match="period_closed"):
        ledger.rework("x", reason="the price")
    ledger.rework("x", reason="the price", override="restated")
    assert shown(ledger, BEFORE_EXPIRY, "paid_in") == "9500.00"


def test_a_completion_whose_resolution_is_emptied_takes_no_one_elses_shares():
    resolved = in_part("resolution", "2025-06-24")
    rated = [rating("C", ref="rating"), rating("A", participant="E2"), check()]
    later = [leaves("2025-07-01", "left", "E2"), repurchase()]
    terms = {"ratings": SCALE, "leavers": {"left": {"keep": "nothing"}}}
    ledger = held(grant("E2"), rated, resolved, later, main=part(TYPE1), **terms)
    ledger.record(rating("A", corrects="rating"), rework=True)
    assert states(ledger, BEFORE_EXPIRY) == {"unvested": 6000, "vested": 4000}
    assert states(ledger, BEFORE_EXPIRY, "E2") == {"lapsed": 10_000}
