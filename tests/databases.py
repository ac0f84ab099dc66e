"""A real PostgreSQL server for the tests, and raw access to either kind of ledger."""

import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg


class NoServer(Exception):
    """This machine cannot run a PostgreSQL server for the tests."""


class Cluster:
    """Hands out a new, empty database for each test."""

    def __init__(self, socket_folder):
        self._folder = socket_folder
        self._numbers = count(1)

    def url(self, database="postgres"):
        return f"postgresql://postgres@/{database}?host={self._folder}"

    def new_database(self):
        name = f"ledger_{next(self._numbers)}"
        execute(self.url(), f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        return self.url(name)


@contextmanager
def running_cluster():
    """Yields a `Cluster` of the system's PostgreSQL, and deletes it afterwards.

    It has the server's default settings, and listens only on a socket in a private folder.
    """
    programs, account = _server_programs(), _server_account()
    # Not under pytest's folder: another user cannot enter it, and a socket's path must be short.
    with TemporaryDirectory(prefix="ledger-pg-") as folder:
        if account:
            os.chown(folder, account["user"], account["group"])
        data, log = Path(folder, "data"), Path(folder, "log")
        # With no valid locale, the server stops at once on macOS.
        how = {"cwd": folder, "env": os.environ | {"LC_ALL": "C"}, **account}
        initdb = [programs / "initdb", "-D", data, "-U", "postgres", "-A", "trust", "-E", "UTF8"]
        made = subprocess.run([*initdb, "--no-sync"], capture_output=True, check=False, **how)
        if made.returncode:
            raise RuntimeError(f"initdb failed:\n{made.stderr.decode(errors='replace')}")
        postgres = [programs / "postgres", "-D", data, "-k", folder, "-h", ""]
        with log.open("wb") as out, subprocess.Popen(postgres, stderr=out, **how) as server:
            try:
                _await_start(server, cluster := Cluster(folder), log)
                yield cluster
            finally:
                server.send_signal(signal.SIGQUIT)  # waits for no client, and saves nothing


def _server_programs():
    """The folder of `initdb` and `postgres`: on PATH, or else Debian's newest."""
    if sys.platform == "win32":
        raise NoServer("the tests start PostgreSQL only on Unix")
    debian = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    newest_first = sorted(debian, key=lambda path: -float(path.parts[-3]))
    for initdb in filter(None, [shutil.which("initdb"), *newest_first]):
        if (folder := Path(initdb).resolve().parent).joinpath("postgres").exists():
            return folder
    raise NoServer(
        "no PostgreSQL server is installed: put `initdb` on PATH, or `apt-get install postgresql`"
    )


def _server_account():
    """The server refuses to run as root."""
    if os.geteuid():
        return {}
    import pwd  # Unix only

    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def _await_start(server, cluster, log):
    deadline = time.monotonic() + 120
    while server.poll() is None and time.monotonic() < deadline:
        try:
            return connect(cluster.url()).close()
        except psycopg.OperationalError:
            time.sleep(0.05)
    raise RuntimeError(f"PostgreSQL did not start:\n{log.read_text('utf-8', 'replace')}")


def is_postgresql(location):
    return str(location).startswith("postgresql")


def connect(location):
    """A connection that goes round the ledger, as an outside program would."""
    if is_postgresql(location):
        return psycopg.connect(location, autocommit=True)
    return sqlite3.connect(location, isolation_level=None, check_same_thread=False)


def execute(location, *statements):
    with closing(connect(location)) as connection:
        for statement in statements:
            cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def tamper(location, *statements):
    """Changes rows as the database's owner could, and puts the triggers back."""
    if is_postgresql(location):
        off, on = (
            ["ALTER TABLE events DISABLE TRIGGER USER"],
            ["ALTER TABLE events ENABLE TRIGGER USER"],
        )
    else:
        triggers = execute(location, "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
        off, on = [f"DROP TRIGGER {name}" for name, _ in triggers], [sql for _, sql in triggers]
    execute(location, *off, *statements, *on)


def blob(location, content):
    """Bytes as an SQL literal."""
    return f"'\\x{content.hex()}'::bytea" if is_postgresql(location) else f"x'{content.hex()}'"


def stored_rows(location):
    return execute(location, "SELECT id, stream, version, topic, state FROM events ORDER BY id")
