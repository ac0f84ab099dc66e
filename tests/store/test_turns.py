"""Every writer gets its turn, with no more rights than it needs."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from ledger import Ledger, StoreError
from ledger.recording import batches
from ledger.store.recorder import Recorder
from tests.databases import execute
from tests.store.support import DIVIDEND, exercise, failure, faults, grants, on_postgresql
from tests.support import award, entry


@pytest.fixture
def after_validation(monkeypatch):
    """Runs something each time that a batch recorded by `slow` has been validated."""
    rows_for = batches.rows_for

    def hook(action):
        def hooked(streams, batch, provenance, clock):
            if provenance.actor == "slow":
                action()
            return rows_for(streams, batch, provenance, clock)

        monkeypatch.setattr(batches, "rows_for", hooked)

    return hook


def test_an_import_gets_in_though_another_writer_comes_during_every_validation(
    ledger, location, after_validation
):
    outcomes = []

    def interrupt():
        new_issue = entry("new_issue", "2025-07-01", shares=len(outcomes) + 1)
        try:
            outcomes.append(other.record(new_issue).batch)
        except StoreError as error:
            outcomes.append(error.problems[0].code)
        assert len(outcomes) < 5, "the import is starving"

    after_validation(interrupt)
    with Ledger.open(location, wait=0.1) as other:
        assert ledger.record(grants(50), actor="slow").batch == 6
    assert outcomes == [5, "ledger_busy"]
    assert faults(ledger) == []


def test_a_writer_waits_for_as_long_as_those_ahead_keep_finishing(ledger, location, monkeypatch):
    locked, ahead = Recorder.locked, [exercise("one"), exercise("two")]

    def after_others(recorder):
        if recorder.database.wait == 0.1 and ahead:
            ledger.record(ahead.pop())
            raise recorder.database.error("ledger_busy", seconds=0.1)
        return locked(recorder)

    monkeypatch.setattr(Recorder, "locked", after_others)
    with Ledger.open(location, wait=0.1) as impatient:
        assert impatient.record(DIVIDEND).batch == 7


def test_expect_batch_is_checked_again_under_the_lock(ledger, after_validation):
    after_validation(lambda: ledger.record(DIVIDEND))
    assert failure(ledger.record, exercise("late"), actor="slow", expect_batch=4) == "ledger_moved"


@on_postgresql
def test_a_server_that_keeps_snapshots_by_default_still_lets_writers_queue(
    ledger, location, after_validation
):
    strict = f"{location}&options=-cdefault_transaction_isolation%3Dserializable"
    all_validated = threading.Event()
    barrier = threading.Barrier(4, all_validated.set, timeout=60)
    after_validation(lambda: all_validated.is_set() or barrier.wait())

    def write(number):
        with Ledger.open(strict, actor="slow") as writer:
            return writer.record(exercise(f"lot-{number}")).batch

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(write, range(4))) == [5, 6, 7, 8]


@on_postgresql
def test_a_role_with_select_and_insert_can_record(ledger, location, tmp_path):
    execute(
        location,
        "CREATE ROLE clerk",
        "GRANT SELECT ON events, ledger_format TO clerk",
        "GRANT INSERT ON events TO clerk",
    )
    with Ledger.open(f"{location}&options=-crole%3Dclerk") as clerk:
        clerk.record(exercise("one"))
        assert clerk.backup(tmp_path / "copy.db").batch == 5
        assert faults(clerk) == []
    assert award(ledger, "2025-07-01").settled == 1000


@on_postgresql
@pytest.mark.parametrize("encoding", ["LATIN1", "EUC_CN"])
def test_a_database_that_cannot_hold_every_name_is_refused(ledger, location, encoding):
    name = encoding.lower()
    execute(location, f"CREATE DATABASE {name} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
    current = execute(location, "SELECT current_database()")[0][0]
    other = location.replace(f"/{current}?", f"/{name}?")
    assert failure(Ledger.create, other) == failure(ledger.backup, other) == "database_not_utf8"
    assert failure(Ledger.open, other) == "no_ledger"
