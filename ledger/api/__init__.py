"""The Python API: `Ledger`, the services behind it, and `internal` for the front ends."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ledger.api.ledger import Ledger
    from ledger.api.receipt import Receipt

__all__ = ["Ledger", "Receipt"]


def __getattr__(name: str) -> object:
    # Imported on first use, so that a command's help does not wait for the database libraries.
    if name in __all__:
        return getattr(import_module(f"{__name__}.{name.lower()}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
