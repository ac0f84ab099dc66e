"""Views for the command to print, and for nothing else."""

from typing import Any

from ledger.api.ledger import Ledger
from projections.positions import Position
from projections.view import View


def positions_to_print(ledger: Ledger, **options: Any) -> View[Position]:
    """Do as `Ledger.position` for everyone. The result is only fit to be written as JSON."""
    return ledger._queries.position_to_print(ledger._reader.scope(**options))
