"""The choices for reading a table, as a form posts them."""

from typing import Any

from ledger.web.access.proposals import Typed

_BY_COLUMN = {"column:": "columns", "unit:": "units"}
TICKS = ("known_only", "accept_roles", "save_layout")
TEXTS = ("skip_rows", "header_row", "encoding")


def is_choice(name: str) -> bool:
    return name.startswith(tuple(_BY_COLUMN)) or name in ("confirm", *TICKS, *TEXTS)


def without_choices(typed: Typed) -> Typed:
    return {name: values for name, values in typed.items() if not is_choice(name)}


def arguments_of(typed: Typed) -> dict[str, Any]:
    """Turn the controls' values into arguments of `Ledger.record_files`."""
    given: dict[str, Any] = {name: typed[name][0] for name in TEXTS if name in typed}
    given |= {name: True for name in TICKS if name in typed}
    for prefix, argument in _BY_COLUMN.items():
        own = {n.removeprefix(prefix): v[0] for n, v in typed.items() if n.startswith(prefix)}
        given[argument] = own
    return given | ({"confirm": typed["confirm"]} if "confirm" in typed else {})
