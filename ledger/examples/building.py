"""Building the demo's ledgers. Nothing that is already there is overwritten."""

from contextlib import suppress
from pathlib import Path

from ledger.api import Ledger
from ledger.examples import files_of
from ledger.problems import refusal

ACTOR = "demo"
# Simulated: 3 yuan for 10 shares is typed as 30, and then corrected.
MISTYPED_ON = "2026-10-15"
MISTYPED_BATCH = 3
_DIVIDEND = {"type": "distribution", "date": MISTYPED_ON, "per": 10, "ref": "dist-2026-interim"}


def example_ledger(name: str, location: str, *, with_correction: bool) -> Ledger:
    """Open the ledger that an earlier demo left there, or build it."""
    if "://" in location or not Path(location).exists():
        # Built in memory and then copied, so that an interrupted demo leaves nothing half made.
        with Ledger.in_memory(actor=ACTOR) as built:
            built.record_files(*files_of(name), reason="simulated history")
            if with_correction:
                built.record(_DIVIDEND | {"cash": 30}, reason="interim dividend")
                built.record(
                    _DIVIDEND | {"cash": 3, "corrects": _DIVIDEND["ref"]}, reason="30 should be 3"
                )
            built.backup(location)
    ledger = Ledger.open(location)
    if any(row.actor != ACTOR for row in ledger.log(known_at=1).rows):
        ledger.close()
        raise refusal("ledger_exists", ledger=ledger.name)
    return ledger


def copy_templates(name: str, folder: Path) -> None:
    try:
        (folder / name).mkdir(parents=True, exist_ok=True)
        for source in files_of(name):
            with suppress(FileExistsError), (folder / name / source.name).open("xb") as copy:
                copy.write(source.read_bytes())
    except OSError as error:
        raise refusal("cannot_create", ledger=folder, detail=error.strerror) from None
