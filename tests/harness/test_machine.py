"""The state machine, on both databases and on the example plans."""

from collections import Counter

import pytest

from ledger.testing import LedgerMachine
from tests.support import ROOT

EXAMPLES = ("dajia", "dongyuan", "jiufeng", "milkyway", "zhongmi")


def test_the_ledger_follows_the_model_through_late_entries_corrections_and_voids():
    statuses = Counter()

    class Watched(LedgerMachine):
        def after_step(self, ledger):
            statuses.update(row.status for row in ledger.log().rows)

    Watched.run(runs=10, steps=20, shrink=False)
    assert statuses.keys() == {"live", "corrected", "voided"}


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
