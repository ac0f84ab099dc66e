"""What is kept is disposable and private. Whatever becomes of it, no answer changes."""

import json
import os
import shutil
import stat
from pathlib import Path

import pytest

from ledger import Ledger
from ledger.api.internal.filings import with_findings
from ledger.api.keeping import keeper
from ledger.store import kept_files
from tests.databases import execute
from tests.store.support import build, exercise, failure, faults, on_unix, rewrite

AS_OF = "2025-12-31"


@pytest.fixture
def path(tmp_path):
    """A ledger in which E1 has 4,000 vested, with its answers kept."""
    build(path := str(tmp_path / "ledger.db")).close()
    assert vested(path) == 4000
    return path


def vested(location, **options):
    with Ledger.open(location, keep=True) as ledger:
        ledger.check(as_of=AS_OF)
        ledger.report("pools", as_of=AS_OF)
        return ledger.position(as_of=AS_OF, **options).rows[0].vested


def record(location, *entries):
    with Ledger.open(location) as ledger:
        ledger.record(list(entries))


def files(path):
    return sorted(Path(f"{path}.kept").iterdir())


def grant_id(location):
    return execute(location, "SELECT min(id) FROM events WHERE stream = 'participant:E1'")[0][0]


def test_a_second_run_reads_no_event(location, whole_reads):
    build(location).close()
    assert vested(location) == 4000
    whole_reads.clear()
    assert (vested(location), whole_reads) == (4000, [])


@pytest.mark.parametrize(
    "spoil",
    [
        lambda file: file.unlink(),
        lambda file: file.write_bytes(b""),
        lambda file: file.write_bytes(file.read_bytes()[:-20]),
        lambda file: file.write_bytes(file.read_bytes().replace(b"4000", b"4001")),
        lambda file: (file.unlink(), file.mkdir()),
    ],
)
def test_a_lost_or_damaged_file_is_worked_out_again(path, spoil):
    for file in files(path):
        spoil(file)
    assert vested(path) == 4000


def test_a_folder_that_cannot_be_made_stops_nothing(path):
    shutil.rmtree(f"{path}.kept")
    Path(f"{path}.kept").write_bytes(b"someone's own file")
    assert vested(path) == 4000
    assert Path(f"{path}.kept").read_bytes() == b"someone's own file"


def test_a_file_under_another_name_is_not_believed(path):
    folder = Path(f"{path}.kept")
    (folder / f"position-{AS_OF}.kept").rename(folder / "position-2025-01-01.kept")
    with Ledger.open(path, keep=True) as ledger:
        assert ledger.position(as_of="2025-01-01").rows[0].vested == 0


def test_another_ledgers_answers_are_not_used(path, tmp_path):
    build(other := str(tmp_path / "other.db"), quantity=20_000).close()
    shutil.copytree(f"{path}.kept", f"{other}.kept")
    record(other, exercise("one"))
    assert vested(other) == 7000


def test_another_version_of_the_program_starts_afresh(path, whole_reads, monkeypatch):
    monkeypatch.setattr(kept_files, "program_version", lambda: b"a later one")
    whole_reads.clear()
    assert (vested(path), whole_reads) == (4000, [4, 4, 4])


def test_the_past_is_answered_as_it_was_known(path):
    record(path, exercise("one"))
    assert [vested(path, known_at=batch) for batch in (5, 4, 3, 5)] == [3000, 4000, 0, 3000]


def test_damage_to_the_ledger_is_still_refused(path):
    rewrite(path, grant_id(path), b"10000", b"90000")
    assert failure(vested, path) == "ledger_damaged"


def test_a_damaged_stream_is_not_caught_up_from(location):
    build(location).close()
    vested(location)
    record(location, exercise("one"))
    rewrite(location, grant_id(location), b"10000", b"90000")
    with Ledger.open(location, keep=True) as ledger:
        assert failure(ledger.position, as_of=AS_OF) == "ledger_damaged"
        assert failure(ledger.check, as_of=AS_OF) == "ledger_damaged"


def test_verify_and_filings_read_the_events_themselves(path):
    with Ledger.open(path, keep=True) as ledger:
        ledger.filing("grant", plan="P", as_of=AS_OF)
    before = Path(path).stat()
    rewrite(path, grant_id(path), b"10000", b"90000")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))  # as when a disk decays
    with Ledger.open(path, keep=True) as ledger:
        assert faults(ledger) == [(3, "hash_mismatch")]
        assert failure(ledger.filing, "grant", plan="P", as_of=AS_OF) == "ledger_damaged"


def test_a_filings_open_findings_are_not_taken_from_what_is_kept(path, whole_reads):
    with Ledger.open(path, keep=True) as ledger:
        ledger.check()
        filing = ledger.filing("grant", plan="P")
        whole_reads.clear()
        with_findings(ledger, filing, lambda row: row.message)
    assert whole_reads == [4]


@on_unix
def test_only_their_owner_can_read_them(path):
    assert stat.S_IMODE(Path(f"{path}.kept").stat().st_mode) == 0o700
    assert {stat.S_IMODE(file.stat().st_mode) for file in files(path)} == {0o600}


def test_they_hold_nothing_but_json(path):
    for file in files(path):
        _checksum, *lines = file.read_bytes().split(b"\n")
        assert all(isinstance(json.loads(line), list | dict) for line in lines)


def test_the_oldest_make_room(path, monkeypatch):
    monkeypatch.setattr(kept_files, "_MOST_FILES", 4)
    with Ledger.open(path, keep=True) as ledger:
        for day in range(1, 8):
            ledger.check(as_of=f"2025-12-0{day}")
    assert len(files(path)) == 4


@pytest.mark.parametrize(
    ("setting", "few", "kept"),
    [("", 5000, False), ("", 10, True), ("off", 10, False), ("always", 5000, True)],
)
def test_by_default_only_a_large_ledger_keeps_any(tmp_path, monkeypatch, setting, few, kept):
    monkeypatch.setenv("EQUITY_LEDGER_KEEP", setting)
    monkeypatch.setattr(keeper, "FEW_ROWS", few)
    with build(str(tmp_path / "ledger.db")) as ledger:
        ledger.position()
    assert (tmp_path / "ledger.db.kept").exists() == kept


def test_the_command_prints_the_same_from_what_is_kept(path, cli, monkeypatch):
    asked = [
        (*command, "--as-of", as_of, "--format", kind, "--db", path)
        for command in (["position"], ["position", "--plan", "P"], ["report", "register"])
        for as_of in (AS_OF, "2020-01-01")
        for kind in ("json", "csv", "table")
    ]
    fresh = [cli(*words).stdout for words in asked]
    assert all(fresh)
    monkeypatch.setenv("EQUITY_LEDGER_KEEP", "always")
    for _ in range(2):
        assert [cli(*words).stdout for words in asked] == fresh
