"""Reinstating an event, and voiding a whole batch."""

import sqlite3
from contextlib import closing

import pytest

from ledger import Refused
from tests.corrections.cases import BEFORE_EXPIRY, delivered, id_of
from tests.engine.cases import check, distribution, exercise, forfeiture, held, rating, shown
from tests.support import entry, grant, refused


def price(ledger):
    return shown(ledger, BEFORE_EXPIRY, "price")


def code(write, *arguments):
    with pytest.raises(Refused) as raised:
        write(*arguments, reason="a test")
    return raised.value.problems[0].code


def test_an_entry_can_be_voided_and_reinstated_again_and_again():
    ledger = held(distribution(cash=5, ref="d"))
    for _ in range(2):
        ledger.void("d", reason="a mistake")
        assert price(ledger) == "10.00"
        ledger.reinstate("d", reason="it was right")
        assert price(ledger) == "9.50"
    assert (code(ledger.reinstate, "d"), ledger.verify().rows) == ("still_stands", ())


def test_reinstating_replaces_the_correction_that_stands():
    ledger = held(distribution(cash=5, ref="d"))
    ledger.record(distribution(cash=4, ref="e", corrects="d"))
    ledger.record(distribution(cash=3, corrects="e"))
    ledger.reinstate("d", reason="it was right")
    assert price(ledger) == "9.50"


def test_old_batches_sent_again_change_nothing_after_a_reinstatement():
    sent = [distribution(cash=5, ref="d"), entry("void", "2025-06-02", event="d")]
    ledger = held(sent[0])
    (void,) = ledger.record(sent[1]).events
    ledger.reinstate(void, reason="it was right")
    assert (ledger.record(sent).skipped, price(ledger)) == (2, "9.50")


def test_a_file_reinstates_by_correcting_the_void():
    ledger = held(distribution(cash=5, ref="d"))
    (void,) = ledger.void("d", reason="a mistake").events
    assert refused(ledger, forfeiture(1, corrects=void)) == ["void_is_final"]
    ledger.record(distribution(cash=5, ref="d", corrects=void))
    assert price(ledger) == "9.50"


@pytest.mark.parametrize(("rework", "paid"), [(False, "10000.00"), (True, "9500.00")])
def test_a_payment_comes_back_as_it_was_paid_unless_reworked(rework, paid):
    ledger = held(check(), exercise(ref="x"))
    ledger.void("x", reason="a mistake")
    ledger.record(distribution(cash=5))
    ledger.reinstate("x", reason="it was right", rework=rework)
    assert shown(ledger, BEFORE_EXPIRY, "paid_in") == paid


def test_the_sql_tables_follow_a_reinstatement(tmp_path):
    ledger, path = held(check(), exercise(ref="x")), tmp_path / "tables.db"
    for write, settled in ((ledger.void, 0), (ledger.reinstate, 1_000)):
        write("x", reason="a test")
        ledger.refresh_tables(path)
        with closing(sqlite3.connect(path)) as database:
            assert database.execute("SELECT settled FROM awards").fetchall() == [(settled,)]


def test_a_batch_is_voided_whole_though_its_events_rest_on_each_other():
    ledger = held()
    batch = ledger.record([grant("E2"), check(), exercise(), distribution(cash=5)]).batch
    assert ledger.void_batch(batch, reason="the wrong file").recorded == 4
    assert ledger.position().rows == ledger.position(known_at=batch - 1).rows
    assert code(ledger.void_batch, batch) == "nothing_to_void"


def test_voiding_a_batch_brings_back_what_it_withdrew_and_can_itself_be_undone():
    ledger = delivered("C")
    batch = ledger.record(rating("A", corrects="rating"), rework=True).batch
    undone = ledger.void_batch(f"batch:{batch}", reason="the wrong person").batch
    assert shown(ledger, BEFORE_EXPIRY, "settled", "paid_out") == "2400 16000.00"
    ledger.void_batch(undone, reason="the right person after all")
    assert shown(ledger, BEFORE_EXPIRY, "settled", "paid_out") == "4000 0.00"


def test_a_later_batchs_correction_stays_and_is_named():
    ledger = held()
    batch = ledger.record([distribution(cash=5, ref="d"), forfeiture(100)]).batch
    ledger.record(distribution(cash=4, ref="d", corrects="d"))
    (notice,) = ledger.void_batch(batch, reason="the wrong file").notices
    assert (notice.code, notice.details["by"]) == ("corrected_since", id_of(ledger, "d"))
    assert shown(ledger, "2025-06-01", "price", "unvested") == "9.60 10000"


@pytest.mark.parametrize(
    ("batch", "expected"),
    [
        (1, "first_batch_stays"),
        (2, "later_event_impossible"),
        (9, "unknown_batch"),
        ("x", "not_a_number"),
    ],
)
def test_what_cannot_be_voided_is_refused(batch, expected):
    ledger = held(check())
    ledger.record(exercise())
    assert code(ledger.void_batch, batch) == expected
