"""Creating and opening: what is not a ledger of ours is refused and left alone."""

import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

from ledger import Ledger, StoreError
from ledger.store.chain import Provenance
from ledger.store.codec import NewRow
from ledger.store.database import Database
from ledger.store.store import Store, next_batch
from tests.databases import execute, is_postgresql, stored_rows
from tests.store.support import DIVIDEND, build, failure, faults, on_postgresql, on_unix
from tests.support import Clock, award

STRANGERS = {
    "empty file": lambda path: path.touch(),
    "text file": lambda path: path.write_text("工号,数量\nE1,100\n" * 50, encoding="utf-8"),
    "foreign database": lambda path: execute(path, "CREATE TABLE events (name)"),
    "foreign database with a log": lambda path: execute(
        path, "PRAGMA journal_mode = WAL", "CREATE TABLE people (name)"
    ),
    "folder": lambda path: path.mkdir(),
}


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def snapshot(location):
    return stored_rows(location) if is_postgresql(location) else contents(Path(location).parent)


@pytest.mark.parametrize("kind", STRANGERS)
def test_what_is_no_ledger_is_refused_and_left_untouched(tmp_path, kind):
    path = tmp_path / "ledger.db"
    STRANGERS[kind](path)
    before = contents(tmp_path)
    assert failure(Ledger.open, path) == "not_a_ledger"
    assert failure(Ledger.create, path) == "ledger_exists"
    assert contents(tmp_path) == before


@on_postgresql
def test_another_programs_events_table_is_left_untouched(location):
    execute(location, "CREATE TABLE events (name text)", "INSERT INTO events VALUES ('theirs')")
    assert failure(Ledger.open, location) == "no_ledger"
    assert failure(Ledger.create, location) == "ledger_exists"
    assert execute(location, "SELECT * FROM events") == [("theirs",)]


def test_opening_never_creates(location, tmp_path):
    assert failure(Ledger.open, location) == "no_ledger"
    assert contents(tmp_path) == {}


def test_init_never_overwrites(ledger, location):
    before = snapshot(location)
    assert failure(Ledger.create, location) == "ledger_exists"
    assert snapshot(location) == before


def test_of_several_inits_at_once_one_succeeds(location):
    def init(_):
        try:
            Ledger.create(location).close()
        except StoreError as error:
            return error.problems[0].code
        return "created"

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(init, range(4))) == ["created"] + ["ledger_exists"] * 3
    with Ledger.open(location) as ledger:
        assert faults(ledger) == []


def test_a_newer_format_is_refused_and_left_untouched(ledger, location):
    execute(location, "UPDATE ledger_format SET version = 2")
    before = snapshot(location)
    assert failure(Ledger.open, location) == "newer_ledger"
    assert snapshot(location) == before


ISSUE = b'{"entry":{"type":"new_issue","date":"2025-01-02","shares":5%s}%s}'
OUTCOME = b'{"of":2,%s}'
LATER_ROWS = {
    "topic": ("company", "merger.1", b"{}"),
    "field of an entry": ("company", "new_issue.1", ISSUE % (b',"tax":1', b"")),
    "field of a row": ("company", "new_issue.1", ISSUE % (b"", b',"tax":1')),
    "field of a payment": (
        "participant:E1",
        "outcome.1",
        OUTCOME % b'"payments":[{"round":"first","quantity":1,"tax":1}]',
    ),
    "field of a verdict": (
        "participant:E1",
        "outcome.1",
        OUTCOME % b'"verdict":{"round":"first","company":"1","tax":1}',
    ),
    "choice": (
        "participant:E1",
        "outcome.1",
        OUTCOME % b'"payments":[{"round":"first","quantity":1,"basis":"net_assets"}]',
    ),
}


@pytest.mark.parametrize("unknown", LATER_ROWS)
def test_a_row_from_a_later_release_stops_reading_and_writing(ledger, location, unknown):
    store = Store.open(Database(location))
    later = [NewRow(*LATER_ROWS[unknown])]
    store.append(
        next_batch(store.read(store.head()), later, Clock("2027-01-01")(), Provenance("new"))
    )
    store.database.close()
    before = snapshot(location)
    assert failure(ledger.position, "E1") == "newer_event"
    assert failure(ledger.record, DIVIDEND) == "newer_event"
    assert faults(ledger) == [(None, "newer_event")]
    assert award(ledger, "2025-07-01", known_at=4).vested == 4000
    assert snapshot(location) == before


@pytest.mark.parametrize(
    "name",
    [
        *("my ledger.db", "股权 台账.db", "100%41.db", "a#b.db", "a@b.db"),
        *(pytest.param(name, marks=on_unix) for name in ("a?mode=ro", ":memory:", "a\\b.db")),
    ],
)
def test_a_path_is_taken_as_written(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    build(name).close()
    assert [path.name for path in tmp_path.iterdir()] == [name]
    with Ledger.open(tmp_path / name) as ledger:
        assert ledger.head.batch == 4


@pytest.mark.parametrize(
    "name", ["a|b" if os.name == "nt" else "x" * 300, "a\0b"], ids=["name", "nul"]
)
def test_an_impossible_path_gets_a_clear_error(tmp_path, name):
    assert failure(Ledger.open, tmp_path / name) == "database_unavailable"
    assert failure(Ledger.create, tmp_path / name) == "database_unavailable"


def test_init_does_not_make_folders(tmp_path):
    assert failure(Ledger.create, tmp_path / "absent" / "ledger.db") == "cannot_create"


def assert_read_only(location):
    with Ledger.open(location, actor="auditor") as copy:
        assert award(copy, "2025-07-01").vested == 4000
        assert faults(copy) == []
        assert copy.record(DIVIDEND, dry_run=True).recorded == 1
        assert failure(copy.record, DIVIDEND) == "read_only"
        assert copy.head.batch == 4


@contextmanager
def unprivileged():
    """Permissions do not bind root."""
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


@pytest.mark.parametrize("file_mode", [0o444, 0o666], ids=["file", "folder only"])
@on_unix
def test_a_write_protected_copy_answers_and_refuses_writes(file_mode):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "copy.db"
        with build(path) as ledger:
            ledger.record(DIVIDEND, dry_run=True)  # imports what is needed while that is allowed
        path.chmod(file_mode)
        path.parent.chmod(0o555)
        before = contents(path.parent)
        with unprivileged():
            assert_read_only(path)
        assert contents(path.parent) == before


@on_postgresql
def test_a_role_that_may_only_select_answers_and_refuses_writes(ledger, location):
    execute(location, "CREATE ROLE auditor")
    as_auditor = f"{location}&options=-crole%3Dauditor"
    assert failure(Ledger.open, as_auditor) == "database_unavailable"  # it may not even read yet
    execute(location, "GRANT SELECT ON events, ledger_format TO auditor")
    assert_read_only(as_auditor)


@on_postgresql
def test_a_read_only_server_answers_and_refuses_writes(ledger, location):
    assert_read_only(f"{location}&options=-cdefault_transaction_read_only%3Don")


@on_postgresql
def test_each_schema_holds_a_ledger_of_its_own(ledger, location):
    execute(location, "CREATE SCHEMA second")
    with Ledger.create(f"{location}&options=-csearch_path%3Dsecond") as second:
        assert (second.head.batch, ledger.head.batch) == (1, 4)
        assert faults(second) == faults(ledger) == []


@on_postgresql
def test_a_database_with_no_declared_encoding_keeps_chinese(location):
    execute(location, "CREATE DATABASE plain ENCODING 'SQL_ASCII' LOCALE 'C' TEMPLATE template0")
    name = execute(location, "SELECT current_database()")[0][0]
    with build(location.replace(f"/{name}?", "/plain?")) as ledger:
        assert award(ledger, "2025-07-01", "张　三").granted == 500
        assert faults(ledger) == []
