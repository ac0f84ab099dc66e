"""Windows' ways of writing a path, and its refusal to rename a file that is open."""

import os
import site
import sys
from pathlib import Path

import pytest

from ledger import files
from scripts.dev import link_relatively
from tests.support import DATA

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has such paths")


def shared(folder):
    """The same folder by way of its drive's share, if that can be reached."""
    path = f"\\\\localhost\\{folder[0]}${folder[2:]}"
    if not Path(path).is_dir():
        pytest.skip("the drive is not shared")
    return path


SPELLINGS = [
    pytest.param(lambda folder: folder, id="plain"),
    pytest.param(lambda folder: "\\\\?\\" + folder, id="extended", marks=on_windows),
    pytest.param(shared, id="share", marks=on_windows),
    pytest.param(lambda folder: "\\\\?\\UNC" + shared(folder)[1:], id="both", marks=on_windows),
]


@pytest.mark.parametrize("spelled", SPELLINGS)
def test_every_file_can_be_named_in_each_way(cli, tmp_path, spelled):
    (folder := tmp_path / "股权 100%#").mkdir()
    (folder / "plan.yaml").write_bytes((DATA / "walkthrough.yaml").read_bytes())
    at = spelled(str(folder)) + os.sep
    for *arguments, ledger in [
        ("init", "a.db"),
        ("record", at + "*.yaml", "a.db"),
        ("four-eyes", "off", "a.db"),
        ("position", "-o", at + "out.xlsx", "a.db"),
        ("position", "-o", at + "out.xlsx", "a.db"),
        ("tables", at + "tables.db", "a.db"),
        ("export", at + "a.jsonl", "a.db"),
        ("backup", at + "b.db", "a.db"),
        ("restore", at + "b.db", "c.db"),
        ("verify", "c.db"),
    ]:
        done = cli(*arguments, "--db", at + ledger)
        assert done.returncode == 0, (arguments, done.stderr)
    ledgers = {name + suffix for name in "abc" for suffix in (".db", ".db.access")}
    others = {"plan.yaml", "out.xlsx", "tables.db", "a.jsonl"}
    assert {path.name for path in folder.iterdir()} == ledgers | others


@pytest.fixture
def held_open(tmp_path, monkeypatch):
    """A file that another program reads. Off Windows, what that does to a rename is simulated."""
    (path := tmp_path / "out.csv").write_bytes(b"old")
    with path.open("rb") as reader:
        if sys.platform != "win32":
            replace = Path.replace

            def unless_open(source, target):
                if not reader.closed:
                    raise PermissionError
                return replace(source, target)

            monkeypatch.setattr(Path, "replace", unless_open)
            monkeypatch.setattr(files, "_PAUSES", (0, 0))
        yield path, reader


def test_a_file_that_is_open_for_a_moment_is_replaced(held_open, monkeypatch):
    path, reader = held_open
    monkeypatch.setattr(files.time, "sleep", lambda _: reader.close())
    files.write_output(path, b"new", files.ANYONE)
    assert path.read_bytes() == b"new"


def test_a_file_that_stays_open_is_left_whole(held_open):
    path, _ = held_open
    with pytest.raises(PermissionError):
        files.write_output(path, b"new", files.ANYONE)
    assert [item.read_bytes() for item in path.parent.iterdir()] == [b"old"]


@pytest.mark.parametrize("packages", ["Lib/site-packages", "lib/python3.11/site-packages"])
def test_an_install_in_a_chinese_folder_is_found_even_after_a_move(tmp_path, monkeypatch, packages):
    project = tmp_path / "股权激励台账"
    (folder := project / ".venv" / packages).mkdir(parents=True)
    (folder / "_editable_impl_equity_ledger.pth").write_text(str(project), encoding="utf-8")
    link_relatively(project / ".venv", project)
    moved = project.rename(tmp_path / "桌面")
    monkeypatch.setattr(sys, "path", sys.path[:])
    site.addsitedir(str(moved / ".venv" / packages))
    assert Path(sys.path[-1]) == moved
