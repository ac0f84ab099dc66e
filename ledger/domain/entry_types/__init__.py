"""Every type of entry. Each module here declares some, as `TYPES`, and is found by itself."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from ledger.domain.declaration import EntryType

_DECLARED: list[EntryType[Any]] = [
    declared
    for module in iter_modules(__path__)
    for declared in import_module(f"{__name__}.{module.name}").TYPES
]
# In the order in which they take effect within one day.
ENTRY_TYPES = {item.name: item for item in sorted(_DECLARED, key=lambda item: item.place)}
