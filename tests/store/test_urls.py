"""The commands on PostgreSQL, and passwords kept out of everything that they print."""

import sys
import traceback
from itertools import product

import psycopg
import pytest

from ledger import Ledger, LedgerError
from ledger.store.address import any_address, plain_address, read_address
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


def test_a_plain_address_is_read_as_sqlalchemy_reads_it():
    queries = ["", "?", "?sslmode=require&application_name=a+b", "?host=/run/pg&user=x&options="]
    queries += ["?sslpassword=s&password=p%40", "?options=-c%20search_path%3Dx"]
    for parts in product(
        ["postgresql://", "postgres://"],
        ["", "clerk@", "clerk:hunter2@", "a.b:密/码?#:%40%zz@"],
        ["", "server", "db-1.example:6432", ":5432"],
        ["/ledger_1"],
        queries,
    ):
        assert plain_address("".join(parts)) == any_address("".join(parts))


def test_an_address_may_name_several_servers():
    settings = read_address("postgresql+psycopg://clerk@/db?host=one:1&host=two:2").settings
    assert settings == {"user": "clerk", "dbname": "db", "host": "one,two", "port": "1,2"}
    assert read_address("postgresql:///db?host=one:1").settings["port"] == "1"


def test_without_its_driver_an_address_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    monkeypatch.delitem(sys.modules, "ledger.store.postgresql", raising=False)
    url = f"postgresql://clerk:{SECRET}@/db?host={tmp_path}"
    assert raised_by(Ledger.open, url) == "postgresql_not_installed"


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
