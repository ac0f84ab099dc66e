"""A damaged ledger gives no answer, takes no entry, and is never called sound or newer."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from ledger import Ledger
from ledger.domain.entries.company import NewIssue
from ledger.domain.events import Verdict
from ledger.store import codec, store
from scripts.flip_bits import failures, measure
from tests.databases import execute, is_postgresql, stored_rows, tamper
from tests.store.support import (
    DIVIDEND,
    exercise,
    failure,
    faults,
    header_id,
    on_postgresql,
    on_sqlite,
    rewrite,
)
from tests.support import award, entry, environment, grant, in_part

DAMAGED = "ledger_damaged"


def whole_reads(ledger, tmp_path):
    return [
        ledger.position,
        ledger.check,
        ledger.log,
        lambda: ledger.report("register"),
        lambda: ledger.diff(from_known_at=1),
        lambda: ledger.refresh_tables(tmp_path / "tables.db"),
        lambda: ledger.record(DIVIDEND),
    ]


@pytest.fixture
def large(monkeypatch):
    """Treats every ledger as too large for one person's write to check all its hashes."""
    monkeypatch.setattr(store, "SMALL_LEDGER", 0)


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"10000", b"90000"), (b"quantity", b"quantitx"), (b'"grant"', b'"grand"')],
    ids=["figure", "field", "choice"],
)
def test_every_whole_read_checks_the_hashes(ledger, location, tmp_path, old, new):
    assert len(ledger.position().rows) == 2
    rewrite(location, header_id(location, 3) + 1, old, new)
    assert {failure(read) for read in whole_reads(ledger, tmp_path)} == {DAMAGED}
    assert ledger.position(known_at=2).rows == ()


def test_one_persons_read_does_not_take_a_changed_letter_for_a_later_release(ledger, location):
    rewrite(location, header_id(location, 3) + 1, b"quantity", b"quantitx")
    assert failure(ledger.position, "E1") == DAMAGED
    tamper(location, "UPDATE events SET topic = 'grant.3' WHERE topic = 'grant.1'")
    assert failure(ledger.position, "张　三") == DAMAGED


def test_one_persons_write_checks_the_hashes_of_a_small_ledger(ledger, location):
    ledger.record(exercise("first"))
    rewrite(location, header_id(location, 3) + 1, b"10000", b"90000")
    assert failure(ledger.record, exercise("second", 5000)) == DAMAGED


def test_a_changed_time_cannot_hide_a_batch_from_known_at(ledger, location):
    rewrite(location, header_id(location, 4), b"2026-12-01", b"2026-12-03")
    assert failure(ledger.position, known_at="2026-12-02") == DAMAGED


@pytest.mark.parametrize("buried", [False, True], ids=["last row of all", "last of its stream"])
def test_options_cannot_be_exercised_twice_by_deleting_a_row(ledger, location, large, buried):
    (event,) = ledger.record(exercise("first", 4000)).events
    if buried:
        ledger.record(grant("E3", 10))
    assert award(ledger, "2025-07-01").vested == 0
    tamper(location, f"DELETE FROM events WHERE id = {event.removeprefix('ev-')}")
    before = stored_rows(location)
    with Ledger.open(location) as reopened:
        for one in (ledger, reopened):
            assert failure(one.record, exercise("second", 4000)) == DAMAGED
            assert failure(one.position, "E1") == DAMAGED
    assert stored_rows(location) == before


def test_whichever_row_is_deleted_every_read_and_write_notices(ledger, location, large, tmp_path):
    ledger.record(exercise("first"))
    execute(location, "CREATE TABLE spare AS SELECT * FROM events")
    actions = [
        *whole_reads(ledger, tmp_path),
        lambda: ledger.head,
        lambda: ledger.position("E1"),
        lambda: ledger.explain("张　三", known_at=3),
        lambda: ledger.record(exercise("second")),
        lambda: ledger.backup(tmp_path / "copy.db"),
    ]
    for number in [1, 2, *(row[0] for row in stored_rows(location)[header_id(location, 2) - 1 :])]:
        tamper(location, f"DELETE FROM events WHERE id = {number}")
        assert {failure(action) for action in actions} == {DAMAGED}, number
        assert faults(ledger) != []
        execute(location, f"INSERT INTO events SELECT * FROM spare WHERE id = {number}")
        assert award(ledger, "2025-07-01").settled == 1000


def test_a_hidden_last_header_does_not_make_the_batch_before_it_the_head(ledger, location):
    tamper(location, f"UPDATE events SET stream = 'batchez' WHERE id = {header_id(location, 4)}")
    assert failure(ledger.position) == failure(ledger.position, "E1") == DAMAGED


@on_sqlite
def test_a_write_notices_that_the_index_has_lost_a_streams_last_row(ledger, location):
    ledger.record(exercise("first", 4000))
    ledger.close()
    query = "SELECT rootpage FROM sqlite_master WHERE type = 'index'"
    ((page,),), ((size,),) = execute(location, query), execute(location, "PRAGMA page_size")
    content = bytearray(Path(location).read_bytes())
    # A page fills from its end, so the first match is the newest entry.
    content[content.index(b"participant:E1", (page - 1) * size, page * size) + 13] = ord("2")
    Path(location).write_bytes(content)
    with Ledger.open(location) as damaged:
        assert failure(damaged.record, exercise("second", 4000)) == DAMAGED


@on_sqlite
def test_no_flipped_bit_gives_a_wrong_answer_or_a_crash(ledger, location):
    ledger.close()
    counts = measure(Path(location), exercise("tried"), flips=120, seed=7)
    assert failures(counts) == set()
    assert counts["everyone"]["refused"] > 10


@on_sqlite
@pytest.mark.parametrize(
    "change",
    [
        "state = 5",
        "state = 'text'",
        "stream = x'ff'",
        "topic = CAST(x'ff' AS TEXT)",
        "version = ''",
    ],
)
@pytest.mark.parametrize("offset", [0, 1], ids=["header", "event"])
def test_a_column_of_the_wrong_type_is_damage(ledger, location, tmp_path, change, offset):
    tamper(location, f"UPDATE events SET {change} WHERE id = {header_id(location, 3) + offset}")
    assert failure(ledger.position) == DAMAGED
    assert failure(ledger.export, tmp_path / "copy") in (DAMAGED, "unreadable_row")
    assert faults(ledger) != []


@on_sqlite
@pytest.mark.parametrize("new", [b"topix TEXT", b"topic T\xa7'T"], ids=["column", "not text"])
def test_a_damaged_schema_is_damage(ledger, location, new):
    ledger.close()
    Path(location).write_bytes(Path(location).read_bytes().replace(b"topic TEXT", new))
    assert failure(lambda: Ledger.open(location).position()) == DAMAGED


SQLITE_SWALLOW = "CREATE TRIGGER swallow BEFORE INSERT ON events {} BEGIN SELECT RAISE(IGNORE); END"
POSTGRESQL_SWALLOW = (
    "CREATE FUNCTION swallow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';"
    "CREATE TRIGGER swallow BEFORE INSERT ON events FOR EACH ROW {} EXECUTE FUNCTION swallow()"
)


def assert_write_is_not_acknowledged(ledger, location):
    before = stored_rows(location)
    assert faults(ledger) == [(None, "foreign_trigger")]
    assert failure(ledger.record, exercise("lost")) == "write_altered"
    assert stored_rows(location) == before


@pytest.mark.parametrize("when", ["", "WHEN (NEW.topic = 'exercise.1')"], ids=["all", "some"])
def test_a_trigger_that_swallows_inserts_is_found(ledger, location, when):
    statement = POSTGRESQL_SWALLOW if is_postgresql(location) else SQLITE_SWALLOW
    execute(location, statement.format(when))
    assert_write_is_not_acknowledged(ledger, location)


@on_postgresql
@pytest.mark.parametrize(
    "statement",
    [
        "CREATE RULE swallow AS ON INSERT TO events DO INSTEAD NOTHING",
        POSTGRESQL_SWALLOW.format("").replace("RETURN NULL", "NEW.state = $$x$$; RETURN NEW"),
    ],
    ids=["rule", "changed row"],
)
def test_other_ways_to_alter_an_insert_are_found(ledger, location, statement):
    execute(location, statement)
    assert_write_is_not_acknowledged(ledger, location)


def test_a_row_that_could_not_be_read_back_is_never_committed(ledger, location, monkeypatch):
    """Stands for a model that accepts more than its stored form does."""
    before, write = stored_rows(location), codec._row

    def spoilt(participant, topic, content):
        if isinstance(content.get("entry"), NewIssue):
            content = {"entry": content["entry"].model_copy(update={"type": "old_issue"})}
        if "verdict" in content:
            content = content | {"verdict": Verdict(round="first", company=1, grade=5)}
        return write(participant, topic, content)

    monkeypatch.setattr(codec, "_row", spoilt)
    check = in_part("vesting_check", "2026-06-22", tranche=2)
    with pytest.warns(UserWarning, match="serializer warnings"):
        codes = [
            failure(ledger.record, e) for e in (entry("new_issue", "2025-07-01", shares=1), check)
        ]
    assert codes == ["unreadable_entry"] * 2
    assert stored_rows(location) == before


@on_sqlite
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_does_not_change_the_exit_status(ledger, location, unbuffered):
    def status(*arguments):
        reader, writer = os.pipe()
        os.close(reader)
        line = [sys.executable, "-m", "ledger", *arguments, "--db", location]
        env = environment(PYTHONUNBUFFERED=unbuffered)
        done = subprocess.run(line, stdout=writer, stderr=writer, env=env, check=False)
        os.close(writer)
        return done.returncode

    assert status("verify") == 0
    rewrite(location, header_id(location, 3) + 1, b"10000", b"90000")
    assert status("verify") == status("position") == 1


@on_sqlite
def test_verify_survives_a_table_whose_ids_are_no_longer_numbers(ledger, location):
    execute(
        location,
        "ALTER TABLE events RENAME TO old",
        "CREATE TABLE events AS SELECT topic AS id, stream, version, topic, state FROM old",
    )
    assert (None, "file_damaged") in faults(ledger)
