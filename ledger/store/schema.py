"""The stored format's tables, and the triggers that keep them append-only."""

from ledger.store.connection import Connection

FORMAT_VERSION = 1
FORMAT_TABLE, EVENTS_TABLE = "ledger_format", "events"

_FORMAT = "CREATE TABLE ledger_format (version INTEGER NOT NULL)"
_EVENTS = (
    "CREATE TABLE events (id {id} NOT NULL, stream TEXT NOT NULL, version BIGINT NOT NULL, "
    "topic TEXT NOT NULL, state {bytes} NOT NULL, PRIMARY KEY (id), "
    "CONSTRAINT events_stream_version UNIQUE (stream, version))"
)

_REFUSE = "BEGIN SELECT RAISE(ABORT, 'events are append-only'); END"
SQLITE_TRIGGERS = {
    "events_no_update": f"CREATE TRIGGER events_no_update BEFORE UPDATE ON events {_REFUSE}",
    "events_no_delete": f"CREATE TRIGGER events_no_delete BEFORE DELETE ON events {_REFUSE}",
    # INSERT OR REPLACE deletes rows without firing a delete trigger.
    "events_no_replace": (
        "CREATE TRIGGER events_no_replace BEFORE INSERT ON events WHEN "
        "EXISTS (SELECT 1 FROM events WHERE id = NEW.id) OR "
        "EXISTS (SELECT 1 FROM events WHERE stream = NEW.stream AND version = NEW.version) "
        f"{_REFUSE}"
    ),
}

POSTGRESQL_GUARD = "BEGIN RAISE EXCEPTION 'events are append-only'; END"
POSTGRESQL_TRIGGERS = {
    f"events_no_{verb.lower()}": (
        f"CREATE TRIGGER events_no_{verb.lower()} BEFORE {verb} ON events "
        "FOR EACH STATEMENT EXECUTE FUNCTION events_append_only()"
    )
    for verb in ("UPDATE", "DELETE", "TRUNCATE")
}


_SQLITE = (
    _FORMAT,
    _EVENTS.format(id="INTEGER", bytes="BLOB"),  # only INTEGER makes the key the row id itself
    *SQLITE_TRIGGERS.values(),
)
_POSTGRESQL = (
    # Of two creations at once, the second must find that the tables exist.
    "SELECT pg_advisory_xact_lock(hashtext('equity-ledger'))",
    _FORMAT,
    _EVENTS.format(id="BIGINT", bytes="BYTEA"),
    "CREATE OR REPLACE FUNCTION events_append_only() RETURNS trigger LANGUAGE plpgsql "
    f"AS $${POSTGRESQL_GUARD}$$",
    *POSTGRESQL_TRIGGERS.values(),
)


def create(connection: Connection, safeguard: str | None, *, is_sqlite: bool) -> None:
    """Create the tables and their triggers."""
    for statement in _SQLITE if is_sqlite else _POSTGRESQL:
        connection.run(statement)
    connection.run("INSERT INTO ledger_format (version) VALUES (?)", FORMAT_VERSION)
    if safeguard:  # in this table, so that a role needs no further right to read it
        connection.run("ALTER TABLE ledger_format ADD COLUMN safeguard TEXT")
        connection.run("UPDATE ledger_format SET safeguard = ?", safeguard)
