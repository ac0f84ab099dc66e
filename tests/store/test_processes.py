"""Real processes that race, and that are killed."""

import json
import signal
from collections import Counter

import pytest

from ledger import Ledger
from tests.databases import stored_rows
from tests.store.support import child, exercise, faults, grants, on_unix
from tests.support import award

# Each writer has validated against the same head before any of them writes.
RACER = """
import json, sys
from ledger import Ledger, Refused
from ledger.recording import batches

rows_for = batches.rows_for

def after_validation(*arguments):
    print("validated", flush=True)
    sys.stdin.readline()
    return rows_for(*arguments)

batches.rows_for = after_validation
with Ledger.open(sys.argv[1], wait=300) as ledger:
    for entry in json.loads(sys.argv[2]):
        try:
            ledger.record(entry)
            print("recorded")
        except Refused as refused:
            print(refused.problems[0].code)
"""

# The real command, signalled at the n-th of these: each page of rows, the commit, and the exit.
SIGNALLED = """
import itertools, os, sys
from ledger.cli import main
from ledger.store.connection import Connection
from ledger.store.postgresql import _Connection

number, stop = int(sys.argv.pop(1)), int(sys.argv.pop(1))
points = itertools.count(1)

def point(*_):
    if next(points) == stop:
        os.kill(os.getpid(), number)

def watched(run):
    def call(connection, statement, *values):
        if statement.startswith("BEGIN"):  # so that half a batch reaches SQLite's file itself
            connection.native.execute("PRAGMA cache_size = 2")
        result = run(connection, statement, *values)
        if statement.startswith(("INSERT", "BEGIN", "LOCK")):
            point()
        return result
    return call

for kind in (Connection, _Connection):
    kind.run, kind.run_many = watched(kind.run), watched(kind.run_many)
commit = Connection.commit
Connection.commit = lambda connection: (point(), commit(connection), point())
main()
"""

ACKNOWLEDGED = """
import json, sys
from ledger import Ledger
print(Ledger.open(sys.argv[1]).record(json.loads(sys.argv[2])).head, flush=True)
sys.stdin.readline()
"""

STEADY_WRITER = """
import json, sys
from ledger import Ledger
with Ledger.open(sys.argv[1]) as ledger:
    for line in sys.stdin:
        print("writing", flush=True)
        ledger.record(json.loads(line))
"""


def race(location, entries_of_each):
    writers = [child(RACER, location, json.dumps(entries)) for entries in entries_of_each]
    assert [writer.stdout.readline() for writer in writers] == ["validated\n"] * len(writers)
    for writer in writers:
        writer.stdin.write("\n" * 1000)
        writer.stdin.flush()
    said = Counter(word for writer in writers for word in "".join(writer.communicate()).split())
    del said["validated"]
    return said


def test_of_eight_writers_racing_for_four_lots_four_succeed(ledger, location):
    said = race(location, [[exercise(f"lot-{number}")] for number in range(8)])
    assert said == {"recorded": 4, "not_enough_vested": 4}
    row = award(ledger, "2025-07-01")
    assert (row.vested, row.settled, ledger.head.batch) == (0, 4000, 8)
    assert faults(ledger) == []


def test_writers_who_do_not_clash_all_succeed(ledger, location):
    assert race(location, [grants(5, f"W{number}-") for number in range(4)]) == {"recorded": 20}
    assert len(ledger.position(as_of="2025-07-01").rows) == 22
    assert faults(ledger) == []


@pytest.fixture
def roster(tmp_path):
    path = tmp_path / "roster.json"
    path.write_text(json.dumps(grants(2100)), encoding="utf-8")
    return path


@on_unix
def test_a_kill_at_each_point_of_an_import_leaves_all_or_none(ledger, location, roster):
    before, survivors = stored_rows(location), []
    while not any(survivors):
        process = child(
            SIGNALLED, signal.SIGKILL, len(survivors) + 1, "record", roster, "--db", location
        )
        process.communicate()
        assert process.returncode == -signal.SIGKILL
        assert faults(ledger) == []
        assert stored_rows(location)[: len(before)] == before
        survivors.append(len(ledger.log(type="grant").rows) - 2)
    # With the lock, after each of three pages, before the commit, and after it.
    assert survivors == [0, 0, 0, 0, 0, 2100]


@on_unix
def test_ctrl_c_in_an_import_leaves_nothing_and_no_traceback(ledger, location, roster):
    before = stored_rows(location)
    process = child(SIGNALLED, signal.SIGINT, 2, "record", roster, "--db", location)
    _, complaint = process.communicate()
    assert process.returncode == 130
    assert len(complaint.splitlines()) == 1
    assert stored_rows(location) == before


def test_an_acknowledged_batch_survives_a_kill(ledger, location):
    with child(ACKNOWLEDGED, location, json.dumps(exercise("one"))) as process:
        head = process.stdout.readline().strip()
        process.kill()
    assert ledger.head.head == head
    assert award(ledger, "2025-07-01").settled == 1000


def test_readers_and_backups_during_writes_see_whole_batches_only(ledger, location, tmp_path):
    def assert_whole(reader):
        view = reader.position(as_of="2025-07-01")
        assert len(view.rows) == 2 + 100 * (view.known_at.batch - 4)
        assert faults(reader) == []
        return view.known_at.batch

    with child(STEADY_WRITER, location) as writer:
        for number in range(5):
            print(json.dumps(grants(100, f"B{number}-")), file=writer.stdin, flush=True)
            assert writer.stdout.readline() == "writing\n"
            path = tmp_path / f"copy-{number}.db"
            head = ledger.backup(path)
            while assert_whole(ledger) < 5 + number:
                assert writer.poll() is None
            with Ledger.open(path) as copy:
                assert assert_whole(copy) == head.batch
            assert faults(ledger, head.head) == []
