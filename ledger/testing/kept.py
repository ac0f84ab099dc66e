"""Answers that are kept between runs must equal a fresh replay, whatever has happened since."""

import shutil
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from ledger import Ledger
from ledger.testing.comparison import expect
from ledger.testing.model.state import Data


def kept_equals_fresh(location: str, days: Sequence[date]) -> None:
    """Ask on each day, both ways. What was kept when a day was last asked is then caught up."""
    with Ledger.open(location, keep=True) as kept, Ledger.open(location, keep=False) as fresh:
        for day in days:
            ours, theirs = (one.position(as_of=day) for one in (kept, fresh))
            # Equal decimals can be written differently, so the text is compared too.
            expect(repr(ours) == repr(theirs), f"it has kept {ours}, and afresh has {theirs}")
        found, due = (one.check(as_of=days[-1], all=True) for one in (kept, fresh))
        expect(repr(found) == repr(due), f"it has kept {found}, and afresh has {due}")


def a_restore_outdates_what_is_kept(
    location: str, restored: str, batches: Sequence[list[Data]], day: date
) -> None:
    """Give an older copy of a ledger the answers kept for the newer, and let it go its own way."""
    if not (folder := Path(f"{location}.kept")).is_dir():  # a server's are kept elsewhere
        return
    with Ledger.open(restored) as copy:
        for stretch in ((), batches):  # first it is behind, and then level with other hashes
            for entries in stretch:
                copy.record(entries)
            shutil.copytree(folder, f"{restored}.kept", dirs_exist_ok=True)
            kept_equals_fresh(restored, [day])
