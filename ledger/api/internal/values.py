"""Reading and quoting what a user typed, by the same rules as an entry's fields."""

from datetime import date

from ledger.api.arguments import default_actor, optional, read
from ledger.domain import parsing
from ledger.domain.dates import BEIJING
from ledger.domain.events import event_id
from ledger.domain.parsing import MAX_NAME, printable, quoted

__all__ = [
    "BEIJING",
    "MAX_NAME",
    "default_actor",
    "is_event_id",
    "printable",
    "quoted",
    "read_date",
    "read_name",
    "read_text",
]


def read_date(field: str, typed: str | None) -> date | None:
    """Read a date that may be left out, or refuse with a problem at `field`."""
    return optional(field, parsing.day, typed)


def read_text(field: str, typed: str | None) -> str | None:
    """Read free text that may be left out, or refuse with a problem at `field`."""
    return optional(field, parsing.text, typed)


def read_name(field: str, typed: str) -> str:
    """Read a name or an id, or refuse with a problem at `field`."""
    return read(field, parsing.key, typed)


def is_event_id(typed: str) -> bool:
    """Tell whether the text has the form of an event's id, such as `ev-12`."""
    return event_id(typed) is not None
