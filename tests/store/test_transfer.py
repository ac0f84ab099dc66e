"""Backup, export and restore keep every byte, and never pass damage on."""

import pytest

from ledger import Ledger
from tests.databases import stored_rows
from tests.store.support import DIVIDEND, build, failure, faults
from tests.support import grant

DAMAGE = {
    "empty": (lambda lines: [], "not_an_export"),
    "no opening line": (lambda lines: lines[1:], "not_an_export"),
    "opening line only": (lambda lines: lines[:1], "rows_missing"),
    "cut in a line": (lambda lines: [*lines[:-1], lines[-1][:30]], "not_an_export"),
    "cut in a batch": (lambda lines: lines[:-1], "rows_missing"),
    # Batch 4 is a header, two entries, and two outcomes of each.
    "cut between batches": (lambda lines: lines[:-7], "export_cut_short"),
    "line repeated": (lambda lines: [*lines[:5], *lines[4:]], "stray_row"),
    "lines swapped": (lambda lines: [*lines[:4], lines[5], lines[4], *lines[6:]], "rows_missing"),
    "figure edited": (lambda lines: [x.replace(b":500", b":900") for x in lines], "hash_mismatch"),
    "not text": (lambda lines: [*lines[:4], b"\xff\xfe\xfd\n"], "not_an_export"),
    "half a character": (
        lambda lines: [x.replace(b"participant:E1", rb"\ud800\u0000") for x in lines],
        "hash_mismatch",
    ),
    "newer": (lambda lines: [lines[0].replace(b'r": 1', b'r": 2'), *lines[1:]], "newer_ledger"),
}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    with build(folder / "source.db") as source:
        source.export(folder / "export.jsonl")
    return (folder / "export.jsonl").read_bytes()


@pytest.fixture(params=["sqlite", "postgresql"])
def target(request, tmp_path):
    if request.param == "sqlite":
        return str(tmp_path / "copy.db")
    return request.getfixturevalue("cluster").new_database()


@pytest.mark.parametrize("way", ["backup", "export"])
def test_a_copy_has_the_same_rows_and_carries_on(ledger, location, target, tmp_path, way):
    ledger.record(grant("买买提·艾力\u00a0𠮷", 5, note='a\n"b"\u2028\\'), reason="x\ty")
    if way == "backup":
        assert ledger.backup(target) == ledger.head
    else:
        assert ledger.export(tmp_path / "export.jsonl") == ledger.head
        Ledger.restore(tmp_path / "export.jsonl", target).close()
    assert stored_rows(target) == stored_rows(location)
    with Ledger.open(target) as copy:
        assert copy.log(as_of="2026-01-01") == ledger.log(as_of="2026-01-01")
        assert copy.record(DIVIDEND).batch == 6
        assert faults(copy, ledger.head.head) == []


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_export_is_refused_and_makes_no_ledger(exported, location, tmp_path, kind):
    damage, code = DAMAGE[kind]
    path = tmp_path / "export.jsonl"
    path.write_bytes(b"".join(damage(exported.splitlines(keepends=True))))
    assert failure(Ledger.restore, path, location) == code
    assert failure(Ledger.open, location) == "no_ledger"


def test_an_export_survives_a_windows_editor(exported, tmp_path):
    path = tmp_path / "export.jsonl"
    path.write_bytes(b"\xef\xbb\xbf" + exported.replace(b"\n", b"\r\n") + b"\r\n")
    with Ledger.restore(path, tmp_path / "copy.db") as copy:
        assert copy.head.batch == 4


def test_no_copy_overwrites(ledger, location, tmp_path):
    path = tmp_path / "export.jsonl"
    ledger.export(path)
    before = path.read_bytes(), stored_rows(location)
    assert failure(ledger.export, path) == failure(ledger.backup, path) == "ledger_exists"
    assert failure(ledger.backup, location) == "ledger_exists"
    assert failure(Ledger.restore, path, location) == "ledger_exists"
    assert (path.read_bytes(), stored_rows(location)) == before


def test_a_missing_file_or_folder_is_named(ledger, tmp_path):
    absent = tmp_path / "absent" / "file"
    assert failure(ledger.export, absent) == "cannot_write"
    assert failure(ledger.backup, absent) == "cannot_create"
    assert failure(Ledger.restore, absent, tmp_path / "copy.db") == "cannot_read"
