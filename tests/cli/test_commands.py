import csv
import io
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from ledger import Ledger
from tests.support import DATA, command

WALKTHROUGH = DATA / "walkthrough.yaml"
DIVIDEND = ("add", "distribution", "--date", "2026-07-01", "--per", "10", "--cash", "3")


@pytest.fixture
def filled(cli):
    cli("init")
    cli("record", WALKTHROUGH)
    return cli


def price(cli, *options):
    return cli.json("position", "E001", "--part", "options", *options)["rows"][0]["price"]


def test_a_file_sent_twice_is_recorded_once(cli):
    cli("init")
    first, second = (cli.json("record", WALKTHROUGH) for _ in range(2))
    assert [first[key] for key in ("batch", "recorded", "skipped")] == [2, 21, 0]
    assert [second[key] for key in ("batch", "recorded", "skipped")] == [2, 0, 21]
    assert first["head"] == second["head"]


def test_json_has_integer_quantities_and_decimal_strings(filled):
    view = filled.json("position", "E001", "--as-of", "2025-09-22", "--lang", "zh")
    assert (view["as_of"], list(view["known_at"])) == ("2025-09-22", ["batch", "time", "head"])
    stock = view["rows"][1]
    assert [stock[key] for key in ("price", "settled", "paid_in", "paid_out")] == [
        "9.82",
        3120,
        "131713.17",
        "20425.60",
    ]
    assert (
        stock["tranches"][0].items()
        >= {
            "tranche": 1,
            "opens": "2025-07-25",
            "closes": "2026-07-24",
            "provisional": False,
        }.items()
    )


def test_the_commands_json_is_the_apis(filled):
    with Ledger.open("equity-ledger.db") as ledger:
        assert (
            filled.json("position", "--as-of", "2026-06-19")
            == ledger.position(as_of="2026-06-19").to_json()
        )


def test_csv_has_a_row_for_each_award(filled):
    shown = filled("position", "--as-of", "2025-05-20", "--format", "csv").stdout
    rows = csv.DictReader(io.StringIO(shown))
    assert [(row["participant"], row["price"], row["lapsed"]) for row in rows] == [
        ("E001", "15.91", "0"),
        ("E001", "9.82", "0"),
        ("E002", "9.82", "6500"),
    ]


def test_a_dry_run_shows_before_and_after_and_writes_nothing(filled):
    before = Path("equity-ledger.db").read_bytes()
    shown = filled(*DIVIDEND, "--bonus", "2", "--dry-run").stdout
    rows = [line.split() for line in shown.splitlines()]
    # (43.74 − 0.3) ÷ 1.2, and 407 × 1.2 rounded down.
    assert ["E001", "P2024", "options", "first", "price", "43.74", "36.20"] in rows
    assert ["E001", "P2024", "options", "first", "lapsed", "407", "488"] in rows
    assert Path("equity-ledger.db").read_bytes() == before


def test_a_void_leaves_the_earlier_view(filled):
    filled(*DIVIDEND, "--ref", "interim")
    assert filled("void", "interim", "--reason", "never declared").returncode == 0
    assert price(filled, "--as-of", "2026-07-01") == "43.74"
    assert price(filled, "--as-of", "2026-07-01", "--known-at", "batch:3") == "43.44"
    again = filled("void", "interim", "--reason", "never declared")
    assert (again.returncode, "[already_withdrawn]" in again.stderr) == (1, True)


def test_reason_is_the_entrys_own_where_it_has_one(filled):
    leaves = ("add", "status_change", "--date", "2026-07-01", "--participant", "E001")
    filled(*leaves, "--reason", "resigned", "--batch-reason", "letter received", "--actor", "王")
    (row,) = filled.json("log", "--batch", "3")["rows"]
    assert (row["entry"]["reason"], row["reason"], row["actor"]) == (
        "resigned",
        "letter received",
        "王",
    )


def test_every_problem_of_a_file_is_given_at_once(filled):
    Path("bad.yaml").write_text(
        "- {type: split, date: 2026-02-31, old: 1, new: 2}\n"
        "- {type: plan_approved, date: 2026-07-01, plan: P2099}\n"
        "- type: new_issue\n  date: 2026-07-01\n  shares: 5\n  noet: x\n",
        encoding="utf-8",
    )
    done = filled("record", "bad.yaml", "--format", "json")
    errors = json.loads(done.stdout)["errors"]
    assert [(e["file"], e["line"], e["field"], e["code"]) for e in errors] == [
        ("bad.yaml", 1, "date", "no_such_date"),
        ("bad.yaml", 2, "plan", "unknown_plan"),
        ("bad.yaml", 6, "noet", "unknown_field"),
    ]
    assert "note" in errors[2]["remedy"]
    assert done.returncode == 1
    assert filled.json("position")["known_at"]["batch"] == 2


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(
    ("arguments", "status", "code"),
    [
        (["positon"], 2, "unknown_command"),
        (["add", "dividend"], 2, "unknown_command"),
        (["position", "--asof", "2025-01-01"], 2, "unknown_option"),
        (["position", "--format", "xml"], 2, "bad_option"),
        (["position", "E001", "E002"], 2, "bad_usage"),
        (["void", "dist-2024"], 2, "missing_argument"),
        (["position", "--as-of", "2025-02-31"], 1, "no_such_date"),
        (["position", "--known-at", "yesterday"], 1, "bad_known_at"),
        (["position", "--known-at", "batch:99"], 1, "unknown_batch"),
        (["position", "E999"], 1, "no_such_participant"),
        (["position", "--plan", "P2042"], 1, "not_a_choice"),
        (["position", "--db", "nowhere.db"], 1, "no_ledger"),
        (["position", "-o", "equity-ledger.db"], 1, "would_overwrite_ledger"),
        (["position", "-o", "no/such/folder.csv"], 1, "cannot_write"),
        (["record", "absent.yaml"], 1, "cannot_read"),
        (["init"], 1, "ledger_exists"),
    ],
)
def test_a_mistake_gets_a_code_and_the_right_status(filled, arguments, status, code, language):
    done = filled(*arguments, "--lang", language)
    assert (done.returncode, f"[{code}]" in done.stderr) == (status, True)
    assert ("处理办法" in done.stderr) == (language == "zh")
    assert [path.name for path in Path().iterdir()] == ["equity-ledger.db"]


def test_check_exits_with_one_only_on_findings(filled):
    assert filled("check", "--as-of", "2026-07-01").returncode == 0
    filled(
        "add",
        "distribution",
        "--date",
        "2025-05-20",
        "--per",
        "10",
        "--cash",
        "3",
        "--bonus",
        "3",
        "--corrects",
        "dist-2024",
    )
    done = filled("check", "--as-of", "2026-07-01")
    # (21.07 − 0.3) ÷ 1.3 = 15.98, and 2,000 were exercised at 15.91.
    assert (done.returncode, "a difference of 140.00" in done.stdout) == (1, True)


def test_the_flag_outranks_the_environments_ledger(cli, monkeypatch):
    monkeypatch.setenv("EQUITY_LEDGER_DB", "first.db")
    cli("init")
    cli("init", "--db", "second.db")
    assert sorted(path.name for path in Path().iterdir()) == ["first.db", "second.db"]


def test_one_persons_position_reads_no_one_elses_stream(filled):
    with closing(sqlite3.connect("equity-ledger.db")) as connection, connection:
        connection.execute("DROP TRIGGER events_no_update")
        connection.execute("UPDATE events SET state = x'00' WHERE stream = 'participant:E002'")
    assert price(filled, "--as-of", "2025-05-20") == "15.91"
    assert "[ledger_damaged]" in filled("position").stderr


def test_chinese_follows_the_locale_and_survives_a_western_code_page(filled):
    done = command(
        "position", LC_ALL="zh_CN.UTF-8", PYTHONIOENCODING="cp1252", EQUITY_LEDGER_LANG=""
    )
    assert (done.returncode, "获授数量" in done.stdout) == (0, True)


def test_no_file_is_opened_in_the_systems_encoding(cli):
    strict = {
        "PYTHONWARNDEFAULTENCODING": "1",
        "PYTHONWARNINGS": "error::EncodingWarning",
        "PYTHONTZPATH": "",
    }
    for arguments in (["init"], ["record", WALKTHROUGH], ["position", "-o", "out.csv"]):
        assert command(*arguments, **strict).returncode == 0
