"""A hash for each stream, taken from checked rows.

A batch's hash covers everyone's rows together. With these, a few streams can be checked alone.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from hashlib import sha256

from ledger.store.chain import BATCH_STREAM
from ledger.store.recorder import Row

Seals = dict[str, str]  # by stream


def seals_of(rows: Iterable[Row]) -> Seals:
    seals: Seals = {}
    for _ in sealing(rows, seals):
        pass
    return seals


def sealing(rows: Iterable[Row], into: Seals) -> Iterator[Row]:
    """Yield the rows, and at the end put their streams' seals in `into`."""
    digests = defaultdict(sha256)  # type: ignore[var-annotated]
    for row in rows:
        number, stream, _, topic, state = row
        if stream != BATCH_STREAM:
            digests[stream].update(b"%d %b %b\n" % (number, topic.encode(), state))
        yield row
    into.update((stream, digest.hexdigest()[:32]) for stream, digest in digests.items())
