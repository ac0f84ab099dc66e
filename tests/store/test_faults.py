"""A lock, a full disk, a dropped connection or a wrong clock: a clear message, and nothing lost."""

import json
from contextlib import closing
from pathlib import Path

import pytest

from ledger import Ledger
from tests.databases import connect, execute, is_postgresql, stored_rows
from tests.store.relay import dropping
from tests.store.support import (
    DIVIDEND,
    build,
    child,
    failure,
    faults,
    grants,
    on_postgresql,
    on_sqlite,
    on_unix,
)
from tests.support import Clock, award, entry

# The operating system really refuses the write, as it does when a disk fills.
WITH_LITTLE_ROOM = """
import resource, sys
from ledger.cli import main
room = int(sys.argv.pop(1))
sys.dont_write_bytecode = True
resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
main()
"""


def assert_carries_on(ledger):
    assert ledger.head.batch == 4
    assert ledger.record(DIVIDEND).batch == 5
    assert faults(ledger) == []


def test_a_writer_gives_up_on_a_lock_while_readers_carry_on(ledger, location):
    hold = (
        ["BEGIN", "LOCK events IN EXCLUSIVE MODE"]
        if is_postgresql(location)
        else ["BEGIN IMMEDIATE"]
    )
    with Ledger.open(location, wait=0.1) as impatient:
        with closing(connect(location)) as other:
            for statement in hold:
                other.execute(statement)
            assert failure(impatient.record, DIVIDEND) == "ledger_busy"
            assert award(impatient, "2025-07-01").vested == 4000
        assert_carries_on(impatient)


def test_a_reader_gives_up_on_a_lock_that_bars_reading(ledger, location):
    hold = ["BEGIN", "LOCK events"] if is_postgresql(location) else ["BEGIN EXCLUSIVE"]
    with Ledger.open(location, wait=0.1) as impatient, closing(connect(location)) as other:
        for statement in hold:
            other.execute(statement)
        assert failure(impatient.position) == "ledger_busy"


@on_sqlite
def test_a_commit_held_up_by_a_reader_leaves_nothing_behind(ledger, location):
    with Ledger.open(location, wait=0.1) as impatient:
        with closing(connect(location)) as other:
            other.execute("BEGIN")
            other.execute("SELECT count(*) FROM events").fetchall()
            assert failure(impatient.record, DIVIDEND) == "ledger_busy"
        assert_carries_on(impatient)


@on_sqlite
@on_unix
def test_a_file_that_cannot_grow_loses_nothing(ledger, location, tmp_path):
    (tmp_path / "grants.json").write_text(json.dumps(grants(500)), encoding="utf-8")
    before, room = stored_rows(location), Path(location).stat().st_size + 8192
    process = child(WITH_LITTLE_ROOM, room, "record", tmp_path / "grants.json", "--db", location)
    _, complaint = process.communicate()
    assert (process.returncode, complaint.split()[0]) == (1, "[disk_error]")
    assert stored_rows(location) == before
    assert_carries_on(ledger)


@on_unix
@pytest.mark.parametrize(
    ("way", "code"), [("backup", "[disk_error]"), ("export", "[cannot_write]")]
)
def test_a_copy_that_does_not_fit_is_removed(ledger, location, tmp_path, way, code):
    process = child(WITH_LITTLE_ROOM, 4096, way, tmp_path / "copy", "--db", location)
    _, complaint = process.communicate()
    assert (process.returncode, complaint.split()[0]) == (1, code)
    assert list(tmp_path.glob("copy*")) == []


@on_postgresql
def test_a_server_whose_disk_is_full_loses_nothing(ledger, location):
    """Simulated: a trigger raises the server's own code for it, part of the way through."""
    execute(
        location,
        "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql "
        "AS 'BEGIN RAISE disk_full; END'",
        "CREATE TRIGGER no_room AFTER INSERT ON events FOR EACH ROW WHEN (NEW.id > 1100) "
        "EXECUTE FUNCTION no_room()",
    )
    assert failure(ledger.record, grants(1200)) == "disk_full"
    assert_carries_on(ledger)


@on_postgresql
def test_a_connection_dropped_while_idle_is_made_again(ledger, location):
    ended = execute(
        location,
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
        "WHERE datname = current_database() AND pid <> pg_backend_pid()",
    )
    assert (True,) in ended
    assert_carries_on(ledger)


@on_postgresql
@pytest.mark.parametrize(
    ("message", "delivered", "code", "written"),
    [
        (b"LOCK TABLE", False, "database_unavailable", 0),
        (b"participant:N25", False, "database_unavailable", 0),
        (b"COMMIT\0", False, "outcome_unknown", 0),
        (b"COMMIT\0", True, "outcome_unknown", 50),
    ],
    ids=["before", "during", "commit lost", "answer to commit lost"],
)
@on_unix
def test_after_a_dropped_connection_sending_again_records_once(
    ledger, location, caplog, message, delivered, code, written
):
    with dropping(location, message, delivered=delivered) as url, Ledger.open(url) as remote:
        assert failure(remote.record, grants(50)) == code
        again = remote.record(grants(50))
    assert (again.batch, again.skipped, again.recorded) == (5, written, 50 - written)
    assert faults(ledger) == []


def test_a_clock_stepping_back_changes_no_earlier_answer(location):
    clock = Clock("2026-12-01T09:00")
    with build(location, clock=clock) as ledger:
        clock.set("2026-12-01T10:00")
        last = ledger.record(entry("new_issue", "2025-07-01", shares=1)).time
        before = ledger.position(as_of="2025-12-31", known_at=last)
        clock.set("2026-11-01T08:00")
        assert ledger.record(DIVIDEND).time > last
        assert ledger.position(as_of="2025-12-31", known_at=last) == before
        assert faults(ledger) == []
