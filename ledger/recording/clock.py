"""The time of recording, and so today's date, in Beijing."""

from collections.abc import Callable
from datetime import datetime

from ledger.domain.dates import BEIJING

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(BEIJING)


def in_beijing(moment: datetime) -> datetime:
    return moment.astimezone(BEIJING) if moment.tzinfo else moment.replace(tzinfo=BEIJING)
