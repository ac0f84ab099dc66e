"""A real PostgreSQL server for the tests, and raw access to either kind of ledger."""

import sqlite3
from contextlib import closing
from itertools import count

import psycopg


class Cluster:
    """Hands out a new, empty database for each test."""

    def __init__(self, server):
        self._server = server
        self._numbers = count(1)

    def new_database(self):
        name = f"ledger_{next(self._numbers)}"
        execute(
            self._server.get_uri(), f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0"
        )
        return self._server.get_uri(name)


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
