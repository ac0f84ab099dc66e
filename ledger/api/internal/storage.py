"""What the front ends must know of how a ledger is stored and guarded."""

from pathlib import Path
from typing import TYPE_CHECKING

from ledger.api.ledger import Ledger
from ledger.files import Readers

if TYPE_CHECKING:
    from ledger.store.safeguards import Safeguard

Recorded = dict[str, tuple[int, str | None]]


def readers_of(ledger: Ledger) -> Readers:
    """Return who may read a file that is made from the ledger."""
    return ledger._store.database.readers


def file_of(ledger: Ledger) -> Path | None:
    """Return the ledger's file, unless it is in memory or on a database server."""
    return ledger._store.database.path


def expected_safeguard(ledger: Ledger) -> "Safeguard | None":
    """Return `users` or `four_eyes` if the ledger, or one that it was copied from, had them."""
    from ledger.store import safeguards

    return safeguards.expected_safeguard(ledger._store)


def recorded_proposals(ledger: Ledger) -> Recorded:
    """Return the batch and the approver of each proposal that the web page has recorded."""
    store = ledger._store
    head = store.head()

    def work() -> Recorded:
        batches = store.batches(head.number)
        return {
            batch.provenance.proposal: (batch.number, batch.provenance.approver)
            for batch in batches
            if batch.provenance.proposal
        }

    return ledger._reader.cache.summaries.get(("proposals", head), work)
