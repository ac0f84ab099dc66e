"""A property-based harness for the ledger. It needs the `testing` extra; see docs/testing.md."""

from importlib.util import find_spec

if find_spec("hypothesis") is None:
    raise ModuleNotFoundError(
        'ledger.testing needs Hypothesis: pip install "equity-ledger[testing]"', name="hypothesis"
    )

from ledger.testing.machine import LedgerMachine
from ledger.testing.strategies import histories, plans

__all__ = ["LedgerMachine", "histories", "plans"]
