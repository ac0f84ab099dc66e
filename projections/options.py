"""Readers for the reports' own options. Each holds a value to the limits of an entry's field."""

from collections.abc import Callable
from typing import Any, get_args

from ledger.domain import parsing


def like(field_type: Any) -> Callable[[object], object]:
    """Return the reader of one of the types in `ledger.domain.fields`."""
    parse: Callable[[object], object] = get_args(field_type)[1].parse
    return parse


def one_of(*choices: str) -> Callable[[object], object]:
    def parse(value: object) -> str:
        if (written := parsing.key(value)) not in choices:
            raise parsing.BadValue("not_a_choice", value, choices=choices)
        return written

    return parse
