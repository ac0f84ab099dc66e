"""The rows as the `eventsourcing` library sees them: a recorder, and its notification log.

The library takes longer to import than one person's position takes to work out, so only what
writes or follows the log imports this.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from typing import Any, NoReturn
from uuid import UUID

from eventsourcing.application import LocalNotificationLog
from eventsourcing.persistence import ApplicationRecorder, IntegrityError, Notification, StoredEvent

from ledger.store.database import Conflict
from ledger.store.recorder import Recorder, Row

SECTION = 10_000  # the most notifications that a follower may ask for at once


class EventRecorder(ApplicationRecorder):
    def __init__(self, rows: Recorder) -> None:
        self._rows = rows

    def insert_events(self, stored_events: Sequence[StoredEvent], **kwargs: Any) -> Sequence[int]:
        """Append all or none. With `after`, append only if that is still the last id."""
        new = [
            (str(item.originator_id), item.originator_version, item.topic, item.state)
            for item in stored_events
        ]
        try:
            return list(self._rows.insert(new, kwargs.get("after")))
        except Conflict as conflict:
            raise IntegrityError(str(conflict)) from None

    def select_events(
        self,
        originator_id: UUID | str,
        *,
        gt: int | None = None,
        lte: int | None = None,
        desc: bool = False,
        limit: int | None = None,
    ) -> Sequence[StoredEvent]:
        """Return part of one stream."""
        rows = self._rows.stream(str(originator_id), gt, lte, desc=desc, limit=limit)
        return [StoredEvent(originator_id, row.version, row.topic, row.state) for row in rows]

    def select_notifications(
        self,
        start: int | None,
        limit: int,
        stop: int | None = None,
        topics: Sequence[str] = (),
        *,
        inclusive_of_start: bool = True,
    ) -> Sequence[Notification]:
        """Return part of the log, in the order recorded."""
        self._rows.check_no_row_is_missing()
        after = 0 if start is None else start - inclusive_of_start
        rows = self._rows.page(after, stop, limit, topics)
        return [Notification(*row[1:], id=row.id) for row in rows]

    def max_notification_id(self) -> int | None:
        return self._rows.max_notification_id()

    def subscribe(self, gt: int | None = None, topics: Sequence[str] = ()) -> NoReturn:
        """Refuse, as the library's own SQLite recorder does. Followers poll the log."""
        raise NotImplementedError


class Log(LocalNotificationLog):
    """The library's notification log, which can also be appended to and followed in rows."""

    def __init__(self, rows: Recorder) -> None:
        super().__init__(EventRecorder(rows), SECTION)
        self._rows = rows

    def append(self, rows: Collection[Row]) -> None:
        """Write rows whose ids follow the last."""
        after = next(iter(rows)).id - 1
        try:
            if len(rows) > SECTION:  # too many to hold a second time, as the library's objects
                self._rows.append(rows, after)
            else:
                self.recorder.insert_events([StoredEvent(*row[1:]) for row in rows], after=after)
        except (IntegrityError, Conflict) as error:
            raise self._rows.database.damaged(str(error)) from None

    def follow(self, after: int, through: int) -> Iterator[Row]:
        """Yield the rows between two ids, a section at a time."""
        from eventsourcing.system import NotificationLogReader  # a writer follows nothing

        sections = NotificationLogReader(self, SECTION).select(
            start=after, stop=through, inclusive_of_start=False
        )
        return (
            Row(item.id, str(item.originator_id), item.originator_version, item.topic, item.state)
            for item in chain.from_iterable(sections)
        )
