"""A person's entry that is all text, read field by field with the model's own readers.

Pydantic would call the same readers, and take twice as long over it. It still has the last word:
whatever is not accepted here goes to it, and it says what is wrong.
"""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple, get_args

from pydantic.fields import FieldInfo

from ledger.domain.entries.base import Entry
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.fields import Read, assembled, blank_of


class _Form(NamedTuple):
    model: type[Entry]
    blank: dict[str, Any]
    readers: dict[str, Callable[[str], object]]
    required: frozenset[str]


def plain_entry(entry_type: str, content: Mapping[str, Any]) -> Entry | None:
    """Return the entry, given a known type and values that are all text, if nothing is amiss."""
    if (form := _form(entry_type)) is None:
        return None
    model, blank, readers, required = form
    fields = blank.copy()
    try:
        for name, text in content.items():
            fields[name] = readers[name](text)
    except (KeyError, ValueError):
        return None
    return assembled(model, fields) if content.keys() >= required else None


@cache
def _form(entry_type: str) -> _Form | None:
    model: type[Entry] = ENTRY_TYPES[entry_type].model
    if "participant" not in model.model_fields:  # a test holds these free of further validators
        return None
    readers: dict[str, Callable[[str], object]] = {"type": {entry_type: entry_type}.__getitem__}
    for name, field in model.model_fields.items():
        if read := _read_of(field):
            # A long list repeats all else, but has too many people to remember.
            readers[name] = read.parse if name == "participant" else lru_cache(1024)(read.parse)
    required = frozenset(name for name, field in model.model_fields.items() if field.is_required())
    return _Form(model, blank_of(model), readers, required)


def _read_of(field: FieldInfo) -> Read | None:
    """Return the reader of a field that has nothing else to it, but that it may be left out."""
    metadata, members = field.metadata, get_args(field.annotation)
    if not metadata and members[1:] == (type(None),):
        metadata = list(getattr(members[0], "__metadata__", ()))
    return metadata[0] if len(metadata) == 1 and isinstance(metadata[0], Read) else None
