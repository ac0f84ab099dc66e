"""The Python API. The command line is a thin layer over it."""

from ledger.api.ledger import Ledger
from ledger.api.receipt import Receipt

__all__ = ["Ledger", "Receipt"]
