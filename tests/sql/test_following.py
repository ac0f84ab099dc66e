"""The notification log, followed by the tables and by the documented example."""

import sqlite3
from contextlib import closing

import pytest
from eventsourcing.system import NotificationLogReader
from eventsourcing.tests import persistence

from ledger.store.database import Database
from projections.sql import tables
from projections.sql.connecting import transaction
from projections.sql.tracking import TableTracking
from tests.databases import execute, stored_rows, tamper
from tests.release.test_docs import DOCS, blocks
from tests.store.support import build, exercise, failure, grants, rewrite
from tests.support import grant


@pytest.fixture
def ledger(location):
    with build(location) as built:
        yield built


@pytest.fixture
def follow(ledger, tmp_path):
    """Starts the manual's follower afresh, lets it catch up, and gives its rows."""
    (source,) = [text for kind, _, text in blocks(DOCS / "sql.md") if kind == "python"]
    example, path = {}, str(tmp_path / "personnel.db")
    exec(source, example)

    def catch_up():
        follower = example["GrantList"](path)
        with closing(follower.datastore):
            follower.catch_up(ledger)
        return execute(path, "SELECT participant, quantity FROM grants ORDER BY id")

    return catch_up


def test_the_log_is_the_stored_rows(ledger, location):
    found = NotificationLogReader(ledger.notification_log).read(start=1)
    rows = [(n.id, n.originator_id, n.originator_version, n.topic, n.state) for n in found]
    assert rows == stored_rows(location)


def test_the_example_follows_grants_corrections_and_voids(ledger, follow):
    first = [("E1", 10_000), ("张 三", 500)]
    assert follow() == follow() == first
    ledger.record([grant("E2", 30, ref="a"), grant("E3", 4, ref="b")])
    assert follow() == [*first, ("E2", 30), ("E3", 4)]
    ledger.record(grant("E2", 300, corrects="a"))
    ledger.void("b", reason="declined")
    assert follow() == [*first, ("E2", 300)]


def test_the_example_resumes_after_a_failure_with_nothing_missed_or_repeated(
    ledger, follow, tmp_path
):
    follow()
    ledger.record(grants(1200))
    path = tmp_path / "personnel.db"
    execute(
        path,
        "CREATE TRIGGER crash BEFORE INSERT ON grants WHEN NEW.id > 1100 "
        "BEGIN SELECT RAISE(ABORT, 'crash'); END",
    )
    with pytest.raises(Exception, match="crash") as raised:
        follow()
    assert isinstance(raised.value.__cause__, sqlite3.Error)
    assert execute(path, "DROP TRIGGER crash", "SELECT count(*) FROM grants") == [(1002,)]
    assert len(set(follow())) == len(follow()) == 1202


def test_the_log_does_not_skip_a_missing_row(ledger, location):
    tamper(location, "DELETE FROM events WHERE id = 5")
    assert failure(ledger.notification_log.select, 1, 10) == "ledger_damaged"


def test_catching_up_checks_the_hashes_of_what_is_new(ledger, location, tmp_path):
    path = tmp_path / "tables.db"
    ledger.refresh_tables(path)
    ledger.record(exercise("one"))
    rewrite(location, stored_rows(location)[-1][0], b'"quantity":1000', b'"quantity":3000')
    assert failure(ledger.refresh_tables, path) == "ledger_damaged"
    assert execute(path, "SELECT batch FROM projection_state") == [(4,)]


def test_the_tracking_passes_the_librarys_own_case(location):
    execute(location, "CREATE TABLE unrelated (x INTEGER)")
    with closing(Database(location)) as database, transaction(database) as connection:
        tables.tracking.create(connection)

        class OnOurTables(persistence.TrackingRecorderTestCase):
            def create_recorder(self):
                return TableTracking(connection)

        OnOurTables("test_insert_tracking").debug()
