"""Corrections to invented histories, held against ledgers that never needed correcting."""

from collections import Counter
from datetime import date
from random import Random

from ledger import Ledger, Refused
from ledger.testing.invent import story, terms
from ledger.testing.invent.dice import Dice
from ledger.testing.invent.revisions import correction
from ledger.testing.reading import calendar_only
from tests.support import Clock

LATE = date(2036, 1, 3)
SEEDS = range(4)


def invented(seed):
    dice = Dice(Random(seed))
    founding = story.labelled(terms.founding(dice), "plan")
    founded = calendar_only().record(founding)
    later = story.history(dice, founded, 25)
    return dice, founded.record(later).world(LATE), founding + later


def recorded(entries):
    """A ledger with these entries, or None if they are refused."""
    ledger = Ledger.in_memory(clock=Clock(f"{LATE}T09:00"))
    try:
        ledger.record(entries)
    except Refused:
        ledger.close()
        return None
    return ledger


def test_a_reworked_correction_equals_the_right_entry_from_the_start_and_can_be_undone():
    reworked = 0
    for seed in SEEDS:
        dice, world, entries = invented(seed)
        if (ledger := recorded(entries)) is None:  # the harness's own tests look into that
            continue
        original = ledger.position().rows
        for old in dice.shuffled(entries)[:8]:
            new = correction(dice, world, old)
            mended = [new | {"corrects": None} if entry is old else entry for entry in entries]
            if story.order_matters(mended) or (expected := recorded(mended)) is None:
                continue
            receipt = ledger.record(new, rework=True)
            assert ledger.position().rows == expected.position().rows, (seed, new)
            ledger.void_batch(receipt.batch, reason="undone", override="simulated")
            assert ledger.position().rows == original, (seed, new)
            reworked += receipt.recorded > 1
    assert reworked


def test_one_persons_late_entry_gives_the_findings_that_check_gains():
    gained = 0
    for seed in SEEDS:
        dice, _, entries = invented(seed)
        for late in dice.shuffled([entry for entry in entries if entry.get("participant")])[:6]:
            if (ledger := recorded([entry for entry in entries if entry is not late])) is None:
                continue
            before = Counter(ledger.check().rows)
            try:
                receipt = ledger.record(late)
            except Refused:
                continue
            assert Counter(receipt.findings) == Counter(ledger.check().rows) - before, (seed, late)
            gained += len(receipt.findings)
    assert gained
