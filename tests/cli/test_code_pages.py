"""Pipes under Chinese Windows' code page, 936. Elsewhere, Python is told to use it."""

import io
import json
import locale
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from ledger import Ledger
from ledger.cli import code_pages
from ledger.web.access import users
from ledger.web.access.file import AccessFile
from tests.store.support import build
from tests.support import environment, grant

PASSWORD = "上海股权激励台账2025"
RARE_NAME = "𠮷田"  # GBK lacks the first


@pytest.fixture
def cli(cli):
    build("equity-ledger.db").close()
    return cli


def under_936(*arguments, stdout=subprocess.PIPE):
    told = "" if locale.getencoding() == "cp936" else "gbk"
    line = [sys.executable, "-m", "ledger", *arguments, "--lang", "zh"]
    env = environment(PYTHONIOENCODING=told)
    return subprocess.run(line, env=env, stdout=stdout, stderr=subprocess.PIPE, check=False)


def test_a_pipe_gets_the_code_page_and_a_file_gets_utf8(cli):
    assert "张 三" in under_936("position").stdout.decode("gbk")
    with Path("out.txt").open("wb") as file:
        done = under_936("position", "--format", "csv", "-o", "台账.csv", stdout=file)
        under_936("position", stdout=file)
    assert "台账.csv" in done.stderr.decode("gbk")
    assert "张 三" in Path("out.txt").read_text(encoding="utf-8")
    assert "张 三" in Path("台账.csv").read_text(encoding="utf-8")


def test_piped_json_is_right_in_either_encoding(cli):
    with Ledger.open("equity-ledger.db") as ledger:
        ledger.record(grant(RARE_NAME, 10))
    piped = under_936("position", "--format", "json").stdout
    for encoding in ("gbk", "utf-8"):
        rows = json.loads(piped.decode(encoding))["rows"]
        assert {row["participant"] for row in rows} == {"E1", "张 三", RARE_NAME}


@pytest.mark.parametrize(
    ("system", "console", "written"),
    [("gbk", 65001, "utf-8"), ("cp1252", 936, "gbk"), ("gbk", 0, "gbk"), ("cp1252", 437, "utf-8")],
)
def test_the_consoles_code_page_outranks_the_systems(monkeypatch, system, console, written):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(code_pages, "_console_code_page", lambda: console)
    code_pages.set_output_encoding(stream := io.TextIOWrapper(io.BytesIO(), system))
    print("期权", end="", file=stream, flush=True)
    assert stream.buffer.getvalue() == "期权".encode(written)


@pytest.fixture
def add_user(cli, monkeypatch):
    def add(piped, encoding="gbk"):
        monkeypatch.setattr(code_pages, "_console_code_page", lambda: 0)
        stdin = io.TextIOWrapper(io.BytesIO(piped), encoding, "surrogateescape")
        monkeypatch.setattr(sys, "stdin", stdin)
        return cli("user", "add", "li", "--role", "viewer")

    monkeypatch.setattr(users, "_HASHER", users.PasswordHasher(1, 8, 1))
    return add


@pytest.mark.parametrize("password", [PASSWORD, "plain letters?"], ids=["Chinese", "ASCII"])
@pytest.mark.parametrize("encoding", ["gbk", "utf-8", "utf-8-sig", "utf-16"])
def test_a_piped_password_is_stored_as_it_was_written(add_user, password, encoding):
    assert add_user(f"{password}\r\nmore\r\n".encode(encoding)).returncode == 0
    with closing(AccessFile(Path("equity-ledger.db.access"))) as file, file.transaction() as rows:
        (stored,) = [
            value
            for value in rows.execute("SELECT * FROM users").fetchone()
            if str(value).startswith("$argon2")
        ]
    assert users._HASHER.verify(stored, password)


@pytest.mark.parametrize(
    ("piped", "encoding"),
    [
        ("谢伟1234567890".encode("gbk"), "gbk"),
        (b"????????2025", "gbk"),
        (b"\xff1234567890", "gbk"),
        (PASSWORD.encode("gbk"), "utf-8"),
    ],
    ids=["also UTF-8", "lost by PowerShell", "neither", "not the system's"],
)
def test_a_piped_password_in_doubt_is_refused(add_user, piped, encoding):
    assert "[password_encoding]" in add_user(piped, encoding).stderr
    assert not Path("equity-ledger.db.access").exists()
