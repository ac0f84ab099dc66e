"""PostgreSQL, through `psycopg`."""

from collections.abc import Sequence
from typing import Any

import psycopg

from ledger.store.address import Address
from ledger.store.connection import Connection, milliseconds


class _Connection(Connection):
    def run(self, statement: str, *values: object) -> Any:
        if not values:
            return self.native.execute(statement)
        # As text, every byte of a row's state would travel as two digits.
        return self.native.execute(statement.replace("?", "%s"), values, binary=True)

    def run_many(self, statement: str, rows: Sequence[Sequence[object]]) -> None:
        with self.native.cursor() as cursor:
            cursor.executemany(statement.replace("?", "%s"), rows)


class PostgreSQL:
    error: type[Exception] = psycopg.Error
    conflict: type[Exception] = psycopg.IntegrityError
    change_stamp = "SELECT txid_current_snapshot()::text"
    table_names = (
        "SELECT relname::text FROM pg_class WHERE relkind IN ('r', 'p') "
        "AND pg_table_is_visible(oid)"
    )

    def __init__(self, address: Address, wait: float) -> None:
        self._address, self._wait = address, wait

    def connect(self) -> Connection:
        seconds = str(max(int(self._wait), 2))
        # Without keepalives, a cable pulled in mid-query would hang for hours.
        patience = {"connect_timeout": seconds, "keepalives_idle": seconds, "keepalives_count": "3"}
        patience |= {"keepalives_interval": "5", "tcp_user_timeout": f"{seconds}000"}
        settings: dict[str, Any] = patience | self._address.settings | {"client_encoding": "utf8"}
        return _Connection(psycopg.connect(**settings))

    def begin_reading(self, connection: Connection) -> None:
        connection.run(f"SET LOCAL lock_timeout = {milliseconds(self._wait)}")

    def begin_writing(self, connection: Connection) -> None:
        # Whoever has waited for a lock must then see what was committed meanwhile.
        connection.run(
            "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL synchronous_commit = on"
        )

    def is_lost(self, connection: Connection) -> bool:
        return bool(connection.native.closed)

    def describe(self, error: Exception) -> tuple[str, str]:
        detail = " ".join(str(error).split())
        for secret in self._address.secrets:
            detail = detail.replace(secret, "***")
        return getattr(error, "sqlstate", None) or "", detail
