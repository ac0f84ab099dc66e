"""The requests that each sign-in is waiting for, and how far each has got."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ledger.progress import reporting_to


@dataclass(frozen=True)
class Stage:
    name: str
    percent: int
    number: int  # from 1, so that a stage that comes again does not look like a step back


@dataclass(eq=False)
class Work:
    sign_in: str
    stage: Stage | None = None  # none between the loops that count their items
    begun: int = 0

    def hear(self, stage: str, done: int, total: int) -> None:
        self.begun += done == 0
        self.stage = Stage(stage, 100 * done // total, self.begun) if done < total else None


class UnderWay:
    """Only the event loop adds and removes work, and other threads read a copy, so no lock."""

    def __init__(self) -> None:
        self._works: list[Work] = []

    @contextmanager
    def following(self, sign_in: str | None) -> Iterator[None]:
        """Note the progress of all that is done within, for that sign-in alone to read."""
        if sign_in is None:
            yield
            return
        work = Work(sign_in)
        self._works.append(work)
        try:
            with reporting_to(work.hear):
                yield
        finally:
            self._works.remove(work)

    def of(self, sign_in: str | None) -> Work | None:
        """Return a sign-in's latest work, or after a second click, the one that it waits behind."""
        own = [work for work in self._works.copy() if work.sign_in == sign_in]
        counted = [work for work in own if work.stage]
        return (counted or own)[-1] if own else None
