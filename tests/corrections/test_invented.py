"""Corrections to invented histories, held against ledgers that never needed correcting."""

from collections import Counter
from datetime import date
from functools import partial
from random import Random

import pytest

from ledger import Ledger, Refused
from ledger.testing.invent import story, terms
from ledger.testing.invent.dice import Dice
from ledger.testing.invent.revisions import correction
from ledger.testing.reading import calendar_only
from projections.changes import AWARD_FIGURES
from tests.support import Clock

LATE = date(2036, 1, 3)
SEEDS = range(4)


def invented(seed):
    dice = Dice(Random(seed))
    founding = story.labelled(terms.founding(dice), "plan")
    founded = calendar_only().record(founding)
    later = story.history(dice, founded, 25)
    return dice, founded.record(later).world(LATE), founding + later


def recorded(entries, today=LATE):
    """A ledger with these entries, or None if they are refused."""
    ledger = Ledger.in_memory(clock=Clock(f"{today}T09:00"))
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


def figures(ledger, day):
    rows = ledger.position(as_of=day).rows
    return {(*row.key, name): getattr(row, name) for row in rows for name in AWARD_FIGURES}


def previews_as_recorded(ledger, write, today):
    """Hold a dry run to `position` and `check` on either side of the write. Say what it showed."""
    try:
        previewed = write(dry_run=True)
    except Refused:
        return Counter()
    days = {previewed.as_of or today: previewed.changes, today: previewed.changes_today}
    before, findings = {day: figures(ledger, day) for day in days}, ledger.check(as_of=max(days))
    written = write()
    for day, shown in days.items():
        old, new = before[day], figures(ledger, day)
        moved = {key: (old.get(key), new.get(key)) for key in old | new}
        assert {
            (c.participant, c.plan, c.part, c.round, c.field): (c.before, c.after)
            for c in shown
            if c.participant and not c.tranche
        } == {key: (was, now) for key, (was, now) in moved.items() if (was or 0) != (now or 0)}
    gained = Counter(ledger.check(as_of=max(days)).rows) - Counter(findings.rows)
    assert previewed.findings == tuple(gained.elements())
    assert (previewed.changes_today, previewed.notices) == (written.changes_today, written.notices)
    return Counter(changes=len(previewed.changes), findings=len(previewed.findings))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_preview_shows_what_recording_does_to_positions_and_findings(seed):
    dice, world, entries = invented(seed)
    days, shown = sorted(date.fromisoformat(str(entry["date"])) for entry in entries), Counter()
    for chosen in [entries[-1], *dice.shuffled(entries)[:7]]:
        today = dice.shuffled([LATE, days[-1], days[len(days) // 2]])[0]
        if ledger := recorded([entry for entry in entries if entry is not chosen], today):
            shown += previews_as_recorded(ledger, partial(ledger.record, chosen), today)
        if ledger := recorded(entries, today):
            write = partial(ledger.record, correction(dice, world, chosen))
            shown += previews_as_recorded(ledger, write, today)
            write = partial(ledger.void, chosen["ref"], reason="simulated", override="simulated")
            shown += previews_as_recorded(ledger, write, today)
    assert shown["changes"]
    assert shown["findings"]
