"""Reading a caller's arguments, with the same care as entries."""

import getpass
import os
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import TypeVar

from ledger.domain import parsing
from ledger.domain.events import event_id
from ledger.domain.parsing import BadValue, quoted
from ledger.language import LANGUAGES, Language
from ledger.problems import Problem, Refused, refusal
from ledger.recording.clock import in_beijing
from ledger.store.chain import Batch
from ledger.store.store import Store

Path = str | os.PathLike[str]
When = date | str | None
KnownAtArgument = int | date | datetime | str | None
T = TypeVar("T")
Entries = Iterable[Mapping[str, object]] | Mapping[str, object]


@dataclass(frozen=True)
class WriteOptions:
    """What every write takes besides its entries. `Ledger.record` describes them."""

    reason: str | None = None
    dry_run: bool = False
    actor: str | None = None
    approver: str | None = None
    expect_batch: int | None = None
    rework: bool = False
    lang: Language = "en"
    proposal: str | None = None  # from the web page only


def read(name: str, parse: Callable[[object], T], value: object) -> T:
    """Parse an argument, or refuse with a problem that names it."""
    try:
        return parse(value)
    except BadValue as bad:
        raise Refused([Problem(bad.problem.code, bad.problem.details, name)]) from None


def optional(name: str, parse: Callable[[object], T], value: object) -> T | None:
    """Do as `read`, but let None through."""
    return None if value is None else read(name, parse, value)


def one_of(name: str, value: T, choices: Collection[object]) -> T:
    """Return the argument if it is among `choices`, or refuse with the list."""
    if value not in choices:
        raise refusal("not_a_choice", name, value=quoted(value), choices=list(choices))
    return value


def language(lang: Language) -> Language:
    """Return `lang` if it is one of the two languages, or refuse."""
    return one_of("lang", lang, LANGUAGES)


def event_numbers(names: Iterable[str] | str) -> frozenset[int]:
    """Read one event's id or several, such as `ev-12`."""
    numbers = set()
    for name in [names] if isinstance(names, str) else names:
        if (number := event_id(name)) is None:
            raise refusal("unknown_event", "events", event=quoted(name))
        numbers.add(number)
    return frozenset(numbers)


def head_hash(written: str) -> str:
    """Read a batch's hash, or at least its first 16 digits."""
    if not re.fullmatch("[0-9a-f]{16,64}", digits := written.strip().lower()):
        raise refusal("not_a_hash", "expect", value=quoted(digits))
    return digits


def actor_name(given: str | None) -> str:
    """Return who is recording: the name given, or else `default_actor`."""
    return read("actor", parsing.key, given or default_actor())


def default_actor() -> str:
    """Return the name in `EQUITY_LEDGER_ACTOR`, or else that of the user logged in."""
    try:
        return os.environ.get("EQUITY_LEDGER_ACTOR") or getpass.getuser()
    except (ImportError, KeyError, OSError):  # a container's user may have no name
        return "unknown"


def batch_known_at(store: Store, known_at: KnownAtArgument) -> Batch | None:
    """Return the last batch known then, or None before the first."""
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
    """Read a time. A date means one end of that day, and a time with no zone is Beijing's."""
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
