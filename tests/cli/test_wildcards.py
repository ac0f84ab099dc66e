"""Patterns reach the command unexpanded, as they do from cmd and PowerShell."""

import json
from pathlib import Path

import pytest

from tests.store.support import build
from tests.support import grant


@pytest.fixture
def cli(cli):
    build("equity-ledger.db").close()
    return cli


def save(name, participant):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(json.dumps([grant(participant, 10)]), encoding="utf-8")


def added(cli):
    return {row["participant"] for row in cli.json("position")["rows"]} - {"E1", "张 三"}


@pytest.mark.parametrize("whole", [False, True], ids=["relative", "absolute"])
def test_record_takes_every_match_and_brackets_are_plain(cli, tmp_path, whole):
    names = {"A": "[2024]/名单1.json", "B": "[2024]/名单2.json", "C": "2/名单3.json", "D": "d.json"}
    for participant, name in names.items():
        save(name, participant)
    start = tmp_path if whole else Path()
    assert cli("record", start / "[2024]" / "名单?.json", start / "*.json").returncode == 0
    assert added(cli) == {"A", "B", "D"}


def test_lock_files_saved_layouts_and_folders_are_passed_over(cli):
    save("a.json", "A")
    for name in ("~$a.json", ".~a.json", "other.db.layouts.json"):
        Path(name).write_bytes(b"\x05clerk")
    Path("old.json").mkdir()
    assert cli("record", "*.json").returncode == 0
    assert added(cli) == {"A"}


def test_a_pattern_that_matches_nothing_stops_the_batch(cli):
    save("a.json", "A")
    (error,) = cli.json("record", "a.json", "*.yaml")["errors"]
    assert (error["code"], error["file"], added(cli)) == ("cannot_read", "*.yaml", set())


def test_other_arguments_stay_as_typed(cli):
    save("a.json", "A")
    cli("record", "*.json", "--reason", "*.json")
    assert cli.json("log", "A")["rows"][0]["reason"] == "*.json"


def test_a_command_that_reads_one_file_takes_the_only_match(cli):
    cli("backup", "monday.bak")
    assert cli("restore", "*.bak", "--db", "new.db").returncode == 0


@pytest.mark.parametrize("words", ["restore", "draft", "reconcile", "report terms --file"])
def test_it_never_chooses_among_several(cli, words):
    save("a.json", "A")
    save("b.json", "B")
    done = cli(*words.split(), "*.json")
    assert (done.returncode, done.stderr.split()[0]) == (1, "[several_files_match]")
