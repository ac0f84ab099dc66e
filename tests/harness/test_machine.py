"""The state machine, on both databases and on the example plans."""

from collections import Counter

import pytest

from ledger.testing import LedgerMachine
from tests.support import ROOT

EXAMPLES = ("dajia", "dongyuan", "jiufeng", "milkyway", "zhongmi")


@pytest.fixture(scope="module")
def seen():
    """The statuses of events, and what became of the batches that had no `override`."""
    counts = Counter()

    class Watched(LedgerMachine):
        def after_step(self, ledger):
            counts.update(row.status for row in ledger.log().rows)

        def _tally(self, codes):
            counts.update(["passed"] if codes is None else codes)

    Watched.run(runs=10, steps=20, shrink=False)
    return counts


def test_the_ledger_follows_the_model_through_late_entries_corrections_and_voids(seen):
    assert seen.keys() >= {"live", "corrected", "voided"}


def test_without_override_some_entries_pass_and_some_are_refused(seen):
    """The last two need an earlier batch. `test_histories.py` reaches every other rule."""
    wanted = {"passed", "blackout", "grant_deadline", "reserve_lapsed", "over_pool"}
    wanted |= {"over_person_cap", "later_grant_over_limit", "period_closed"}
    assert wanted - seen.keys() == set()


def test_it_does_so_on_postgresql(cluster):
    names = set()

    class OnPostgreSQL(LedgerMachine):
        def new_location(self):
            return cluster.new_database()

        def after_step(self, ledger):
            names.add(ledger.name.split(":")[0])

    OnPostgreSQL.run(runs=3, steps=15, seed=1, shrink=False)
    assert names == {"postgresql"}


@pytest.mark.parametrize("example", EXAMPLES)
def test_it_does_so_on_each_example_plan(example):
    class OwnPlan(LedgerMachine):
        plan_file = ROOT / "ledger/examples" / example / "plan.yaml"

    OwnPlan.run(runs=2, steps=8, seed=EXAMPLES.index(example), shrink=False)


def test_a_failure_in_the_hook_fails_the_run_and_shows_the_batches():
    class Strict(LedgerMachine):
        def after_step(self, ledger):
            assert ledger.head.batch < 2, "one batch too many"

    with pytest.raises(AssertionError, match="one batch too many") as raised:
        Strict.run(runs=1, steps=1, shrink=False)
    assert any('"type": "plan_approved"' in note for note in raised.value.__notes__)
