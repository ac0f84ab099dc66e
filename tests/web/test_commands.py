"""`serve`, `user` and `four-eyes`. Nothing here listens beyond loopback."""

import getpass
import io
import shlex
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
import uvicorn

from ledger.web import server
from tests.release.test_docs import DOCS, blocks
from tests.support import environment
from tests.web.markup import words
from tests.web.serving import DIVIDEND, PASSWORD, Client, small_ledger

ACCESS = Path("equity-ledger.db.access")


@pytest.fixture
def cli(cli, monkeypatch):
    """In a folder with a ledger, and with a password on standard input."""
    monkeypatch.delenv("EQUITY_LEDGER_ACCESS", raising=False)
    with small_ledger() as ledger:
        ledger.backup("equity-ledger.db")

    def run(line, password=PASSWORD):
        if password is not None:
            monkeypatch.setattr(sys, "stdin", io.StringIO(f"{password}\r\n"))
        return cli(*shlex.split(line))

    return run


@pytest.fixture
def asked(monkeypatch):
    """The addresses that `serve` asks for. It gets a free loopback port, and stops at once."""
    addresses, listen = [], server.listen

    def on_loopback(host, port):
        addresses.append((host, port))
        return listen("127.0.0.1", 0)

    monkeypatch.setattr(server, "listen", on_loopback)
    monkeypatch.setattr(uvicorn.Server, "run", lambda *_: None)
    monkeypatch.setattr("webbrowser.open", lambda _: True)
    return addresses


def code(done):
    assert done.returncode == 1
    return done.stderr.partition("[")[2].partition("]")[0]


@contextmanager
def serving(*options):
    """The real command, and the address that it prints."""
    line = [sys.executable, "-m", "ledger", "serve", "--port", "0", *options]
    with subprocess.Popen(line, env=environment(), stdout=subprocess.PIPE, encoding="utf-8") as run:
        try:
            link = next(said.strip() for said in run.stdout if said.startswith("http"))
            with Client(link.rpartition("/")[0]) as client:
                yield client, link
        finally:
            run.terminate()


def test_the_printed_link_opens_the_ledger_and_no_file_is_left(cli):
    with serving("--actor", "小王") as (client, link):
        assert link.startswith("http://127.0.0.1:")
        assert not client.is_signed_in()
        client.get(link)
        assert "小王" in words(client.record("/record/distribution", **DIVIDEND))
    assert [path.name for path in Path().iterdir()] == ["equity-ledger.db"]


def test_users_from_the_command_line_sign_in_and_only_hashes_are_kept(cli):
    line = [sys.executable, "-m", "ledger", "user", "add", "李四", "--role", "recorder"]
    subprocess.run(line, env=environment(), input=PASSWORD.encode(), check=True)
    cli("user add an --role approver")
    with serving() as (client, link):
        assert "token" not in link
        assert client.sign_in("李四").status_code == 303
        cli("four-eyes on")
        assert "Awaiting approval" in words(client.record("/record/distribution", **DIVIDEND))
        stored = ACCESS.read_bytes()
        (cookie,) = [value for name, value in client.cookies.items() if name.endswith("session")]
        assert b"$argon2id$v=19$m=65536," in stored
        assert [secret for secret in (PASSWORD, cookie) if secret.encode() in stored] == []
        cli("user password 李四", "a new password")
        assert not client.is_signed_in()
        assert client.sign_in("李四").status_code == 403
        assert client.sign_in("李四", "a new password").status_code == 303
    assert sys.platform == "win32" or ACCESS.stat().st_mode & 0o777 == 0o600


def test_by_default_it_listens_on_loopback(cli, asked):
    assert "/sign-in?token=" in cli("serve").stdout
    assert asked == [("127.0.0.1", 8000)]


@pytest.mark.parametrize(
    "options",
    ["--host 0.0.0.0", "--host ::", "--host ''", "--behind-tls", "--allowed-host ledger.example"],
)
def test_it_goes_beyond_this_machine_only_with_named_users(cli, asked, options):
    assert code(cli(f"serve {options}")) == "needs_named_users"
    cli("user add rui --role recorder")
    cli("user remove rui")
    assert code(cli(f"serve {options}")) == "needs_named_users"
    assert asked == []
    cli("user add rui --role recorder")
    done = cli(f"serve {options}")
    assert (done.returncode, "token" in done.stdout) == (0, False)
    assert ("unencrypted" in done.stderr) == options.startswith("--host")


def test_a_port_in_use_is_named(cli):
    with server.listen("127.0.0.1", 0) as taken:
        assert code(cli(f"serve --port {taken.getsockname()[1]}")) == "port_in_use"


def test_a_mistyped_file_never_falls_back_on_the_single_user(cli, asked):
    assert code(cli("serve --access missing.access")) == "no_access_file"
    assert code(cli("serve --access equity-ledger.db")) == "not_an_access_file"
    assert code(cli("user add rui --role viewer --db missing.db")) == "no_ledger"
    assert (asked, [path.name for path in Path().iterdir()]) == ([], ["equity-ledger.db"])


def test_users_are_added_changed_listed_and_removed(cli):
    assert str(ACCESS) in cli("user add Rui --role viewer").stdout
    cli("user add 安 --role approver")
    assert cli("user role rui recorder").stdout == "Rui has the role of recorder.\n"
    assert cli("user list").stdout == "recorder  Rui\napprover  安\n"
    assert code(cli("user add ＲＵＩ --role viewer")) == "user_exists"
    cli("user remove RUI")
    assert cli("user list").stdout == "approver  安\n"
    for line in ("user remove rui", "user password rui", "user role rui viewer"):
        assert code(cli(line)) == "no_such_user"
    assert cli("user add bo --role boss").returncode == 2


def test_a_short_password_is_refused_and_leaves_no_file(cli):
    assert code(cli("user add rui --role viewer", "123456789")) == "password_length"
    assert not ACCESS.exists()


def test_on_a_terminal_the_password_is_typed_twice(cli, monkeypatch):
    typed = iter([PASSWORD, "something else", PASSWORD, PASSWORD])
    monkeypatch.setattr(sys, "stdin", io.StringIO())
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr(getpass, "getpass", lambda _: next(typed))
    assert code(cli("user add rui --role viewer", None)) == "passwords_differ"
    assert cli("user add rui --role viewer", None).returncode == 0


def test_four_eyes_needs_two_people_who_can_act(cli):
    for name, role in [("an", "approver"), ("vera", "viewer"), ("rui", "recorder")]:
        assert code(cli("four-eyes on")) == "four_eyes_needs_two"
        cli(f"user add {name} --role {role}")
    said = [cli(f"four-eyes {switch}").stdout.partition(":")[0] for switch in ("", "on", "", "off")]
    assert said == [f"Four-eyes is {state}" for state in ("off", "on", "on", "off")]


def test_a_postgresql_ledger_is_told_where_to_keep_its_users(cli, cluster):
    line = f"user add rui --role viewer --db {shlex.quote(cluster.new_database())}"
    assert code(cli(line)) == "access_file_needed"
    assert cli(f"{line} --access team.access").returncode == 0


def test_the_manuals_commands_run(cli, asked):
    lines = [
        x for kind, _, text in blocks(DOCS / "web.md") if kind == "sh" for x in text.splitlines()
    ]
    done = [cli(line.partition(" #")[0].removeprefix("equity-ledger ")) for line in lines]
    assert {each.returncode for each in done} == {0}
    assert "https://ledger.example.com/" in done[-1].stdout
