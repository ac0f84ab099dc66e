"""Reading a caller's arguments, with the same care as entries."""

import getpass
import os
import re
from collections.abc import Callable
from datetime import date, datetime, time
from typing import TypeVar

from ledger.domain import parsing
from ledger.domain.parsing import BadValue, quoted
from ledger.problems import Problem, Refused, refusal
from ledger.recording.batches import in_beijing
from ledger.store.chain import Batch
from ledger.store.store import Store

When = date | str | None
KnownAtArgument = int | date | datetime | str | None
T = TypeVar("T")


def read(name: str, parse: Callable[[object], T], value: object) -> T:
    try:
        return parse(value)
    except BadValue as bad:
        raise Refused([Problem(bad.problem.code, bad.problem.details, name)]) from None


def optional(name: str, parse: Callable[[object], T], value: object) -> T | None:
    return None if value is None else read(name, parse, value)


def default_actor() -> str:
    try:
        return os.environ.get("EQUITY_LEDGER_ACTOR") or getpass.getuser()
    except (ImportError, KeyError, OSError):  # a container's user may have no name
        return "unknown"


def batch_known_at(store: Store, known_at: KnownAtArgument) -> Batch | None:
    """The last batch known then, or None before the first."""
    head = store.head()
    if known_at is None:
        return head
    if isinstance(known_at, int):
        known_at = f"batch:{parsing.quoted(known_at)[1:-1]}"
    if isinstance(known_at, str) and (
        match := re.fullmatch(r"batch:([0-9]{1,18})", known_at.strip())
    ):
        number = int(match[1])
        if number > head.number:
            raise refusal("unknown_batch", "known_at", batch=number, last=head.number)
        return store.batch(number) if number else None
    return store.batch_at(moment("known_at", known_at, end_of_day=True))


def moment(name: str, value: date | str, *, end_of_day: bool) -> datetime:
    """A date means one end of that day, and a time with no zone means Beijing's."""
    try:
        if isinstance(value, datetime):
            return in_beijing(value)
        if isinstance(value, str) and ":" in value:
            return in_beijing(datetime.fromisoformat(value.strip()))
        return in_beijing(
            datetime.combine(parsing.day(value), time.max if end_of_day else time.min)
        )
    except (ValueError, OverflowError):
        raise refusal("bad_known_at", name, value=quoted(value)) from None
