"""Every writer gets its turn, with no more rights than it needs."""

import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from ledger import Ledger
from ledger.store.recorder import Recorder
from tests.databases import execute
from tests.store.support import DIVIDEND, exercise, failure, faults, grants, on_postgresql
from tests.support import Clock, award, entry


def test_an_import_gets_in_though_another_writer_comes_during_every_validation(ledger, location):
    """The clock is asked after each validation, so it stands for the time that one takes."""
    numbers, outcomes = count(1), []

    def clock():
        new_issue = entry("new_issue", "2025-07-01", shares=next(numbers))
        if not outcomes:
            outcomes.append(other.record(new_issue).batch)
        else:
            outcomes.append(failure(other.record, new_issue))
        return Clock()()

    with Ledger.open(location, wait=0.1) as other, Ledger.open(location, clock=clock) as importer:
        assert importer.record(grants(50)).batch == 6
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


def test_expect_batch_is_checked_again_under_the_lock(ledger, location):
    def clock():
        ledger.record(DIVIDEND)
        return Clock()()

    with Ledger.open(location, clock=clock) as slow:
        assert failure(slow.record, exercise("late"), expect_batch=4) == "ledger_moved"


@on_postgresql
def test_a_server_that_keeps_snapshots_by_default_still_lets_writers_queue(ledger, location):
    strict = f"{location}&options=-cdefault_transaction_isolation%3Dserializable"
    validated = threading.Barrier(4)

    def write(number):
        waits = [validated.wait]

        def clock():
            if waits:
                waits.pop()()
            return Clock()()

        with Ledger.open(strict, clock=clock) as writer:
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
