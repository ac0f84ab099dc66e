"""Going back to a backup, and files that appear whole and no more readable than the ledger."""

import os
import shutil
import signal
import stat
from pathlib import Path

import pytest

from ledger import Ledger
from tests.databases import stored_rows
from tests.store.support import (
    DIVIDEND,
    build,
    child,
    failure,
    faults,
    grants,
    header_id,
    on_postgresql,
    on_unix,
    rewrite,
)
from tests.store.test_faults import WITH_LITTLE_ROOM

LEDGER = "equity-ledger.db"
# Dies in the middle of a write whose pages have reached the file, as in a power cut.
CRASH = """
import os, sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
for statement in ("PRAGMA cache_size = 2", "BEGIN", "DROP TRIGGER events_no_update"):
    database.execute(statement)
database.execute("UPDATE events SET state = zeroblob(500)")
os._exit(9)
"""
# The real command, killed once the content is written and before it is known to be on disk.
KILLED = """
import os, signal
from ledger.cli import main
os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)
main()
"""
WAYS = {
    "backup": ("backup", "made"),
    "export": ("export", "made"),
    "output": ("position", "-o", "made"),
    "tables": ("tables", "made"),
    "restore": ("restore", LEDGER, "--db", "made"),
}


@pytest.fixture
def cli(cli):
    build(LEDGER).close()
    return cli


def mode(name):
    return stat.S_IMODE(Path(name).stat().st_mode)


def test_restore_takes_a_backup(cli, location):
    cli("backup", "monday.db")
    assert cli("restore", "monday.db", "--db", location).returncode == 0
    assert stored_rows(location) == stored_rows(LEDGER)
    assert "[ledger_exists]" in cli("restore", "monday.db").stderr


def test_a_damaged_backup_is_not_restored(cli):
    rewrite(LEDGER, header_id(LEDGER, 3) + 1, b"10000", b"90000")
    assert failure(Ledger.restore, LEDGER, "new.db") == "hash_mismatch"
    assert [path.name for path in Path().iterdir()] == [LEDGER]


def test_a_crashed_ledgers_journal_is_not_played_into_the_backup_that_replaces_it(cli):
    cli("backup", "monday.db")
    with Ledger.open(LEDGER) as ledger:
        ledger.record(grants(300))
    child(CRASH, LEDGER).communicate()
    journal = Path(f"{LEDGER}-journal").read_bytes()

    # Copying by hand does the harm, which is at least never answered from.
    shutil.copy("monday.db", "by-hand.db")
    Path("by-hand.db-journal").write_bytes(journal)
    assert "[ledger_damaged]" in cli("position", "--db", "by-hand.db").stderr

    Path(LEDGER).rename("crashed.db")
    with Ledger.restore("monday.db", LEDGER) as restored:
        assert (restored.record(DIVIDEND).batch, faults(restored)) == (5, [])
    assert [path.read_bytes() for path in Path().glob(f"{LEDGER}-journal.old-*")] == [journal]


@on_unix
@pytest.mark.parametrize("way", ["backup", "export", "output"])
def test_a_kill_leaves_nothing_under_the_files_name(cli, way):
    process = child(KILLED, *WAYS[way])
    process.communicate()
    assert process.returncode == -signal.SIGKILL
    assert not Path("made").exists()
    assert cli(*WAYS[way]).returncode == 0


@on_unix
def test_output_that_does_not_fit_leaves_the_old_file_whole(cli):
    Path("out.json").write_text("last month's", encoding="utf-8")
    _, complaint = child(WITH_LITTLE_ROOM, 100, "position", "-o", "out.json").communicate()
    assert "[cannot_write]" in complaint
    assert Path("out.json").read_text(encoding="utf-8") == "last month's"
    assert sorted(path.name for path in Path().iterdir()) == [LEDGER, "out.json"]


@on_unix
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("allowed", [0o600, 0o640], ids=oct)
def test_nothing_made_from_a_ledger_is_more_readable_than_it(cli, way, allowed):
    Path(LEDGER).chmod(allowed)
    assert cli(*WAYS[way]).returncode == 0
    assert mode("made") & ~allowed == 0


@on_unix
def test_a_copy_is_not_opened_to_another_group(cli, monkeypatch):
    def refuse(*_):
        raise PermissionError

    Path(LEDGER).chmod(0o640)
    found = Path(LEDGER).stat()
    elsewhere = os.stat_result((*found[:5], found.st_gid + 1, *found[6:]))
    real = Path.stat
    monkeypatch.setattr(
        Path, "stat", lambda path, **how: elsewhere if path.name == LEDGER else real(path, **how)
    )
    monkeypatch.setattr(os, "chown", refuse)
    cli("export", "made")
    assert mode("made") == 0o600


@on_unix
@on_postgresql
def test_a_file_from_a_server_is_its_owners_alone(ledger, tmp_path):
    ledger.export(tmp_path / "export.jsonl")
    assert mode(tmp_path / "export.jsonl") == 0o600


@on_unix
def test_output_keeps_a_link_and_the_permissions_of_the_file_that_it_replaces(cli):
    Path("private.csv").touch(0o600)
    Path("link.csv").symlink_to("private.csv")
    cli("position", "-o", "link.csv")
    assert (Path("link.csv").is_symlink(), mode("private.csv")) == (True, 0o600)
    assert "E1" in Path("private.csv").read_text(encoding="utf-8")


def test_a_disk_with_no_hard_links_still_takes_a_copy(cli, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    assert cli("backup", "made").returncode == 0
    assert stored_rows("made") == stored_rows(LEDGER)


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"], ids=["plain", "saved by Notepad"])
def test_output_never_replaces_an_export(cli, mark):
    cli("export", "q3.json")
    Path("q3.json").write_bytes(before := mark + Path("q3.json").read_bytes())
    assert "[would_overwrite_ledger]" in cli("position", "-o", "q3.json").stderr
    assert Path("q3.json").read_bytes() == before
