"""The commands on PostgreSQL, and passwords kept out of everything that they print."""

import traceback

import psycopg
import pytest

from ledger import Ledger, LedgerError
from tests.store.support import on_postgresql
from tests.support import DATA

SECRET = "hunter2"
MISTYPED = [
    "postgresql://clerk:a@hunter2@/db",
    "postgresql://clerk:a@hunter2/b@/db",
    "postgresql://clerk:a@hunter2?b@/db",
    "postgresql://clerk:hunter2/db",
    "postgresql://:5432/db?password=a@hunter2",
    "postgresql://clerk:hunter2@/db?port=x",
    "postgresql:/clerk:hunter2@/db",
    "postgresql//clerk:hunter2@/db",
    "clerk:hunter2@://db",
    "mysql://clerk:hunter2@/db",
    "dbname=db user=clerk password=hunter2",
]


def raised_by(action, *arguments):
    with pytest.raises(LedgerError) as raised:
        action(*arguments)
    error = raised.value
    assert SECRET not in "".join(traceback.format_exception(error)) + repr(error)
    return error.problems[0].code


@pytest.mark.parametrize("url", MISTYPED)
def test_a_mistyped_address_is_refused_without_being_repeated(url, cli, monkeypatch):
    monkeypatch.setattr(psycopg, "connect", lambda *_, **__: pytest.fail("it tried to connect"))
    assert raised_by(Ledger.open, url) == raised_by(Ledger.create, url) == "bad_database_url"


@pytest.mark.parametrize(
    "url",
    [
        "clerk:hunter2@/db?",
        "clerk:hunter2%40x@/db?",
        "/db?password=hunter2&",
        "/db?sslpassword=hunter2&",
    ],
)
def test_a_server_that_is_down_is_named_without_the_password(url, tmp_path):
    assert raised_by(Ledger.open, f"postgresql://{url}host={tmp_path}") == "database_unavailable"


def test_an_address_given_for_a_file_is_not_repeated(walkthrough, cli, tmp_path):
    url = f"postgresql://clerk:{SECRET}@/db?host={tmp_path}"
    assert raised_by(walkthrough.export, url) == "not_a_file_path"
    assert raised_by(Ledger.restore, url, "copy.db") == "not_a_file_path"


@pytest.mark.parametrize("command", [(), ("verify",), ("record",), ("position",), ("reconcile",)])
@pytest.mark.parametrize("form", ["clerk:{}@/db?", "clerk@/db?password={}&"])
def test_an_address_without_its_flag_is_not_repeated(cli, tmp_path, command, form):
    cli("init")
    address = f"postgresql://{form.format(SECRET)}host={tmp_path}"
    done = cli(*command, address, "--format", "json")
    assert done.returncode in (1, 2)
    assert SECRET not in done.stdout + done.stderr


@on_postgresql
def test_every_command_works_on_postgresql_and_keeps_the_password(cli, location):
    url = f"{location}&password={SECRET}"
    statuses = {
        ("position",): 1,
        ("init",): 0,
        ("init", "--format", "json"): 1,
        ("record", DATA / "walkthrough.yaml"): 0,
        ("add", "new_issue", "--date", "2026-04-01", "--shares", "5", "--ref", "new"): 0,
        ("void", "new", "--reason", "mistake"): 0,
        ("position", "E001"): 0,
        ("explain", "E001"): 0,
        ("log",): 0,
        ("diff", "--from-known-at", "batch:1"): 0,
        ("verify",): 0,
        ("backup", url): 1,
        ("backup", "copy.db"): 0,
        ("export", "export.jsonl"): 0,
        ("restore", "export.jsonl"): 1,
    }
    for arguments, status in statuses.items():
        done = cli(*arguments, "--db", url)
        assert done.returncode == status, done.stderr
        assert SECRET not in done.stdout + done.stderr
    here, there = (
        cli.json("position", "--as-of", "2025-05-20", "--db", db) for db in (url, "copy.db")
    )
    assert here == there
    assert here["rows"][0]["price"] == "15.91"
