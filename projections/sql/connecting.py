"""SQLAlchemy, which writes the tables' statements, on a transaction that `Database` holds."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, create_engine
from sqlalchemy.exc import DBAPIError
from sqlalchemy.pool import StaticPool

from ledger.store.database import Database


@contextmanager
def transaction(database: Database) -> Iterator[Connection]:
    """Do as `Database.writing`, with its locks, its durability and its words for a failure."""
    with database.writing() as held:
        engine = create_engine(
            "sqlite://" if database.is_sqlite else "postgresql+psycopg://",
            creator=lambda: held.native,
            poolclass=StaticPool,
            hide_parameters=True,
            **({} if database.is_sqlite else {"use_native_hstore": False}),
        )
        # SQLAlchemy rolls back on taking a connection and on leaving it. This one is only lent.
        engine.dialect.do_rollback = lambda dbapi_connection: None  # type: ignore[method-assign]
        try:
            with engine.connect() as connection:
                yield connection
        except DBAPIError as error:
            raise error.orig or error from None
