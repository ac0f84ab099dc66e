"""The audit commands as typed, in both languages and every text format."""

import csv
import io
import json

import pytest

from tests.databases import tamper
from tests.support import DATA

FORMULA = "(21.07 − 0.39) ÷ 1.3 = 15.91"
VIEWS = {
    # The arguments, what every format must hold, and a phrase of the table in each language.
    "explain": (["E001", "--known-at", "batch:2"], FORMULA, "by clerk at", "clerk 于"),
    "log": (["--type", "distribution"], "dist-2024", "(CORRECTED by ev-", "已被 ev-"),
    "diff": (
        ["E001", "--as-of", "2025-05-20", "--from-known-at", "batch:2"],
        "15.98",  # (21.07 − 0.30) ÷ 1.3 = 15.977
        "as known at batch 2",
        "按第 2 批",
    ),
}


@pytest.fixture
def cli(cli):
    fix = "add distribution --date 2025-05-20 --per 10 --cash 3 --bonus 3 --corrects dist-2024"
    for arguments in (["init"], ["record", DATA / "walkthrough.yaml"], fix.split()):
        assert cli(*arguments, "--actor", "clerk").returncode == 0
    return cli


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("name", VIEWS)
def test_a_view_has_its_figures_and_its_head_in_every_format(cli, name, language):
    arguments, figure, english, chinese = VIEWS[name]
    table, as_json, as_csv = (
        cli(name, *arguments, "--lang", language, "--format", kind).stdout
        for kind in ("table", "json", "csv")
    )
    view = json.loads(as_json)
    assert view == cli.json(name, *arguments)
    assert all(figure in text for text in (table, as_json, as_csv))
    assert all(view["known_at"]["head"][:12] in text for text in (table, as_csv))
    assert (english in table, chinese in table) == (language == "en", language == "zh")
    assert len(list(csv.reader(io.StringIO(as_csv)))) == len(view["rows"]) + 1


def test_a_comparison_states_both_views(cli):
    view = cli.json("diff", "--from-as-of", "2025-05-19", "--from-known-at", "batch:2")
    assert (view["from"]["as_of"], view["from"]["known_at"]["batch"]) == ("2025-05-19", 2)
    assert view["known_at"]["batch"] == 3
    assert cli("diff").returncode == 2


@pytest.mark.parametrize(
    ("language", "sound", "bad"),
    [
        ("en", "Sound: 3 batches", "first bad batch is 2"),
        ("zh", "校验通过", "首个异常批次为第 2 批"),
    ],
)
def test_verify_exits_1_and_names_the_first_bad_batch(cli, language, sound, bad):
    head = cli.json("verify")["known_at"]["head"]
    done = cli("verify", "--expect", head, "--lang", language)
    assert (done.returncode, sound in done.stdout, head in done.stdout) == (0, True, True)
    assert cli("verify", "--expect", "f" * 64).returncode == 1
    tamper("equity-ledger.db", "UPDATE events SET topic = 'x' WHERE topic = 'rating.1'")
    done = cli("verify", "--lang", language)
    assert (done.returncode, bad in done.stdout) == (1, True)
    assert [row["batch"] for row in cli.json("verify")["rows"]] == [2]
    assert "hash_mismatch" in cli("verify", "--format", "csv").stdout


def test_each_copy_reports_the_same_head(cli):
    head = cli.json("verify")["known_at"]
    assert cli.json("backup", "copy.db") == cli.json("export", "all.jsonl") == head
    assert head["head"] in cli("restore", "all.jsonl", "--db", "new.db", "--lang", "zh").stdout


def test_a_closed_period_takes_an_override(cli):
    assert cli("add", "period_close", "--date", "2025-12-31").returncode == 0
    late = ["add", "new_issue", "--date", "2025-12-01", "--shares", "5"]
    assert [error["code"] for error in cli.json(*late)["errors"]] == ["period_closed"]
    assert cli.json(*late, "--override", "found late")["recorded"] == 1


def test_log_refuses_two_different_participants(cli):
    assert cli("log", "E001", "--participant", "E002").returncode == 2
