"""How far the tables have followed the ledger's notification log."""

from eventsourcing.persistence import IntegrityError, Tracking, TrackingRecorder
from sqlalchemy import Connection, select

from projections.sql.tables import tracking as _table


class TableTracking(TrackingRecorder):
    """Works in the caller's transaction, so the position and the rows are committed together."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def insert_tracking(self, tracking: Tracking) -> None:
        """Move the position forward. Nothing may be processed twice."""
        name, number = tracking.application_name, tracking.notification_id
        if self.has_tracking_id(name, number):
            raise IntegrityError(f"{name} has been followed to {number} already")
        self._connection.execute(_table.delete().where(_table.c.application_name == name))
        self._connection.execute(
            _table.insert().values(application_name=name, notification_id=number)
        )

    def max_tracking_id(self, application_name: str) -> int | None:
        query = select(_table.c.notification_id).where(
            _table.c.application_name == application_name
        )
        number: int | None = self._connection.scalar(query)
        return number
