"""The recorder's contract, and the triggers under it."""

import sqlite3

import psycopg
import pytest
from eventsourcing.persistence import IntegrityError, StoredEvent
from eventsourcing.tests import persistence

from ledger.store.database import Database
from ledger.store.store import Store
from tests.databases import execute, is_postgresql, stored_rows


@pytest.fixture
def recorder(location):
    store = Store.create(Database(location), [])
    yield store.log.recorder
    store.database.close()


@pytest.mark.parametrize(
    ("case", "name"),
    [
        (persistence.AggregateRecorderTestCase, "test_insert_and_select"),
        (persistence.ApplicationRecorderTestCase, "test_insert_select"),
        (persistence.ApplicationRecorderTestCase, "test_concurrent_no_conflicts"),
    ],
)
def test_the_recorder_passes_the_librarys_own_cases(recorder, case, name):
    """The cases left out only print timings."""
    if case is persistence.AggregateRecorderTestCase:  # it is for recorders that return no ids
        insert = recorder.insert_events
        recorder.insert_events = lambda events: insert(events).clear()

    class OnOurRecorder(case):
        def create_recorder(self):
            return recorder

        def new_originator_id(self):
            return str(super().new_originator_id())  # streams are named by text here

    OnOurRecorder(name).debug()


def test_a_batch_of_100000_events_is_written_whole_or_not_at_all(recorder):
    batch = [StoredEvent(f"s{n % 1000}", n // 1000 + 1, "t", b"%d" % n) for n in range(100_000)]
    with pytest.raises(IntegrityError):
        recorder.insert_events([*batch[:2500], batch[0]])
    assert recorder.max_notification_id() is None
    recorder.insert_events(batch)
    found = [(row.id, row.state) for row in recorder.select_notifications(1, 100_001)]
    assert found == [(n + 1, b"%d" % n) for n in range(100_000)]


def test_triggers_refuse_every_way_of_changing_an_event(ledger, location):
    statements = ["UPDATE events SET topic = 'x' WHERE id = 2", "DELETE FROM events WHERE id = 2"]
    statements += [
        "DELETE FROM events",
        "INSERT INTO events VALUES (2, 'x', 1, 'x', 'x') "
        "ON CONFLICT (id) DO UPDATE SET topic = 'x'",
    ]
    if is_postgresql(location):
        statements += ["TRUNCATE events"]
    else:
        statements += [
            "INSERT OR REPLACE INTO events VALUES (2, 'x', 1, 'x', 'x')",
            "INSERT OR REPLACE INTO events VALUES (999, 'company', 1, 'x', 'x')",
            "INSERT OR REPLACE INTO events VALUES (NULL, 'company', 1, 'x', 'x')",
        ]
    before = stored_rows(location)
    for statement in statements:
        with pytest.raises((sqlite3.Error, psycopg.Error), match="append-only"):
            execute(location, statement)
    assert stored_rows(location) == before
