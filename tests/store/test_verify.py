"""Each kind of tampering is found, and the first bad batch is named."""

import hashlib
import json
from pathlib import Path

import pytest

from ledger import Ledger
from ledger.domain.award import Award
from ledger.store.chain import Provenance
from ledger.store.codec import NewRow
from ledger.store.database import Database
from ledger.store.store import Store, next_batch
from tests.databases import execute, is_postgresql, stored_rows, tamper
from tests.store.support import (
    DIVIDEND,
    build,
    failure,
    faults,
    header_id,
    on_postgresql,
    on_sqlite,
    rewrite,
)
from tests.support import Clock

# Batch 3 is its header at {h}, and two grants.
COPY = "INSERT INTO events SELECT {}, 'X', 1, topic, state FROM events WHERE id = {{h}} + 1"
STATEMENTS = {
    "row moved to another person": (
        "UPDATE events SET stream = 'participant:X' WHERE id = {h} + 1",
        (3, "hash_mismatch"),
    ),
    "topic changed": (
        "UPDATE events SET topic = 'waiver.1' WHERE id = {h} + 1",
        (3, "hash_mismatch"),
    ),
    "version changed": ("UPDATE events SET version = 9 WHERE id = {h} + 1", (3, "version_gap")),
    "first row deleted": ("DELETE FROM events WHERE id = {h} + 1", (3, "rows_missing")),
    "last row deleted": ("DELETE FROM events WHERE id = {h} + 2", (3, "rows_missing")),
    "header deleted": ("DELETE FROM events WHERE id = {h}", (3, "rows_missing")),
    "header hidden": ("UPDATE events SET stream = 'x' WHERE id = {h}", (3, "version_gap")),
    "batch deleted": ("DELETE FROM events WHERE id BETWEEN {h} AND {h} + 2", (3, "rows_missing")),
    "tail deleted": ("DELETE FROM events WHERE id > {h} + 4", (4, "rows_missing")),
    "all deleted": ("DELETE FROM events", (1, "rows_missing")),
    "row appended": (COPY.format("(SELECT max(id) + 1 FROM events)"), (5, "stray_row")),
    "row put before the first": (COPY.format(0), (1, "stray_row")),
}
EDITS = {
    "quantity": (1, b"10000", b"90000", "hash_mismatch"),
    "bytes that are not text": (1, b"10000", b"\xff\xfe", "hash_mismatch"),
    "actor": (0, "经办人".encode(), b"other", "hash_mismatch"),
    "time forward": (0, b"2026-12-01", b"2026-12-02", "hash_mismatch"),
    "time back": (0, b"2026-12-01", b"2026-11-30", "time_steps_back"),
    "row count": (0, b'"rows":2', b'"rows":1', "hash_mismatch"),
    "endless row count": (0, b'"rows":2', b'"rows":1e999', "unreadable_row"),
    "broken header": (0, b"{", b"[", "unreadable_row"),
}


def assert_found(ledger, location, tmp_path, first):
    assert faults(ledger)[0] == first
    assert ledger.verify(lang="zh").rows[0].message != ledger.verify().rows[0].message
    if first[1] != "stray_row":  # a copy leaves out rows that belong to no batch
        for copy in (ledger.backup, ledger.export):
            assert failure(copy, tmp_path / "copy") in (first[1], "ledger_damaged")
            assert not (tmp_path / "copy").exists()


@pytest.mark.parametrize("kind", STATEMENTS)
def test_rows_moved_added_or_removed_are_found(ledger, location, tmp_path, kind):
    statement, first = STATEMENTS[kind]
    tamper(location, statement.format(h=header_id(location, 3)))
    assert_found(ledger, location, tmp_path, first)


@pytest.mark.parametrize("kind", EDITS)
def test_an_edit_is_found_and_earlier_batches_stay_proven(ledger, location, tmp_path, kind):
    offset, old, new, code = EDITS[kind]
    earlier, head = ledger.log(known_at=2).known_at.head, ledger.head.head
    rewrite(location, header_id(location, 3) + offset, old, new)
    assert_found(ledger, location, tmp_path, (3, code))
    assert (None, "head_not_in_chain") not in faults(ledger, earlier)
    assert (None, "head_not_in_chain") in faults(ledger, head)


def test_a_dropped_trigger_is_found(ledger, location):
    execute(location, "DROP TRIGGER events_no_delete" + " ON events" * is_postgresql(location))
    assert faults(ledger) == [(None, "trigger_missing")]


@on_postgresql
@pytest.mark.parametrize(
    "statement",
    [
        "ALTER TABLE events DISABLE TRIGGER USER",
        "CREATE OR REPLACE FUNCTION events_append_only() RETURNS trigger LANGUAGE plpgsql "
        "AS 'BEGIN RETURN NULL; END'",
    ],
)
def test_triggers_made_harmless_are_found(ledger, location, statement):
    execute(location, statement)
    assert faults(ledger) == [(None, "trigger_missing")] * 3


@on_sqlite
def test_a_damaged_index_is_found_though_every_row_is_sound(ledger, location):
    """One person's position is read through the index."""
    ledger.close()
    query = "SELECT rootpage FROM sqlite_master WHERE type = 'index'"
    ((page,),), ((size,),) = execute(location, query), execute(location, "PRAGMA page_size")
    content = bytearray(Path(location).read_bytes())
    content[content.index(b"participant:E1", (page - 1) * size, page * size) + 13] = ord("2")
    Path(location).write_bytes(content)
    with Ledger.open(location) as damaged:
        assert faults(damaged) == [(None, "file_damaged")]


def test_only_an_expected_head_shows_that_whole_batches_were_cut_off(ledger, location):
    head = ledger.head.head
    tamper(location, f"DELETE FROM events WHERE id >= {header_id(location, 4)}")
    assert faults(ledger) == []
    assert faults(ledger, head) == [(None, "head_not_in_chain")]


def test_only_an_expected_head_shows_a_whole_rewrite(ledger, location):
    head = ledger.head.head
    execute(location, "DROP TABLE events", "DROP TABLE ledger_format")
    ledger.close()
    if not is_postgresql(location):
        Path(location).unlink()
    with build(location, quantity=90_000) as forged:
        assert faults(forged) == []
        assert faults(forged, head) == [(None, "head_not_in_chain")]


def test_an_earlier_head_stays_in_the_chain(ledger):
    head = ledger.head.head
    ledger.record(DIVIDEND)
    assert faults(ledger, head) == faults(ledger, f" {head[:16].upper()} ") == []
    assert failure(ledger.verify, head[:15]) == failure(ledger.verify, "") == "not_a_hash"


def test_a_balance_that_moves_without_a_movement_is_found(ledger, monkeypatch):
    vest = Award.vest

    def leaky(award, tranche, *why):
        vest(award, tranche, *why)
        tranche.live.quantity -= 1  # the tranche still adds up, so only the journal can tell
        tranche.cancelled += 1

    monkeypatch.setattr(Award, "vest", leaky)
    assert faults(ledger) == [(None, "not_conserved")] * 2


def test_a_well_sealed_event_that_cannot_take_effect_is_found(ledger, location):
    _, stream, _, topic, state = stored_rows(location)[header_id(location, 3)]
    store = Store.open(Database(location))
    again = [NewRow(stream, topic, state)]
    store.append(
        next_batch(store.read(store.head()), again, Clock("2027-01-01")(), Provenance("x"))
    )
    store.database.close()
    assert faults(ledger) == [(5, "stored_event_impossible")]


def test_the_hash_can_be_recomputed_from_the_documented_recipe(ledger, location):
    """The recipe in the manual is run as it is written there."""
    page = (Path(__file__).parents[2] / "docs" / "storage.md").read_text(encoding="utf-8")
    recipe = {}
    exec(page.split("```python\n")[1].split("```")[0], recipe)
    assert recipe["head_of"](stored_rows(location)) == ledger.head.head
    rewrite(location, header_id(location, 3) + 1, b"10000", b"90000")
    with pytest.raises(AssertionError):
        recipe["head_of"](stored_rows(location))


def test_a_header_names_the_files_that_it_was_read_from(ledger, location, tmp_path):
    path = tmp_path / "分红.json"
    path.write_text(json.dumps([DIVIDEND]), encoding="utf-8")
    ledger.record_files(path)
    header = json.loads(stored_rows(location)[header_id(location, 5) - 1][4])
    assert [source["sha256"] for source in header["sources"]] == [
        hashlib.sha256(path.read_bytes()).hexdigest()
    ]
