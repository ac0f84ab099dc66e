"""The stored format's tables, and the triggers that keep them append-only."""

from sqlalchemy import (
    BigInteger,
    Column,
    Connection,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    text,
)

FORMAT_VERSION = 1

metadata = MetaData()

ledger_format = Table("ledger_format", metadata, Column("version", Integer, nullable=False))

events = Table(
    "events",
    metadata,
    # On SQLite only INTEGER makes the key the row id itself.
    Column(
        "id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True, autoincrement=False
    ),
    Column("stream", Text, nullable=False),
    Column("version", BigInteger, nullable=False),
    Column("topic", Text, nullable=False),
    Column("state", LargeBinary, nullable=False),
    UniqueConstraint("stream", "version", name="events_stream_version"),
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


def create(connection: Connection, safeguard: str | None) -> None:
    """Create the tables and their triggers."""
    if connection.dialect.name == "postgresql":
        # Of two creations at once, the second must find that the tables exist.
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('equity-ledger'))")
    metadata.create_all(connection, checkfirst=False)
    connection.execute(ledger_format.insert().values(version=FORMAT_VERSION))
    if safeguard:  # in this table, so that a role needs no further right to read it
        connection.exec_driver_sql("ALTER TABLE ledger_format ADD COLUMN safeguard TEXT")
        connection.execute(text("UPDATE ledger_format SET safeguard = :it"), {"it": safeguard})
    statements = list(SQLITE_TRIGGERS.values())
    if connection.dialect.name == "postgresql":
        function = (
            "CREATE OR REPLACE FUNCTION events_append_only() RETURNS trigger LANGUAGE plpgsql"
        )
        statements = [f"{function} AS $${POSTGRESQL_GUARD}$$", *POSTGRESQL_TRIGGERS.values()]
    for statement in statements:
        connection.exec_driver_sql(statement)
