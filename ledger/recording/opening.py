"""A new ledger's first batch: the exchanges' closures."""

from collections import Counter
from collections.abc import Collection

from ledger.domain.history import History, KnownAt
from ledger.intake.entries import submit_all
from ledger.intake.submission import Submission
from ledger.recording.batches import prepare, rows_for
from ledger.recording.clock import Clock
from ledger.recording.closures import installed_closures
from ledger.store.chain import Provenance
from ledger.store.recorder import Row
from ledger.store.store import Streams


def first_batch(actor: str, clock: Clock) -> Collection[Row]:
    """Return the rows with which every ledger begins."""
    submission = Submission()
    submit_all(submission, installed_closures().values())
    nothing = Streams(None, History(KnownAt(0, None, None), complete=True), Counter())
    batch, _ = prepare(nothing, submission)
    return rows_for(nothing, batch, Provenance(actor, "init"), clock)
