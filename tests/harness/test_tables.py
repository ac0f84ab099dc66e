"""The SQL tables, kept up through a run of the state machine."""

from collections import Counter
from datetime import timedelta

from ledger.testing import LedgerMachine
from tests.sql.reading import assert_equal_to_position, contents


def test_caught_up_tables_equal_rebuilt_ones_and_the_positions(tmp_path):
    caught_up, rebuilt, ways = str(tmp_path / "kept.db"), str(tmp_path / "new.db"), Counter()

    class WithTables(LedgerMachine):
        as_of = None

        def after_step(self, ledger):
            # Starting short of the last event, passing days bring in old events and expiries.
            days = [row.date for row in ledger.log().rows if row.batch > 1]
            self.as_of = (self.as_of or max(days) - timedelta(200)) + timedelta(25)
            done = ledger.refresh_tables(caught_up, as_of=self.as_of)
            ways["everyone" if done.rebuilt else "some" if done.replayed else "no one"] += 1
            ledger.refresh_tables(rebuilt, as_of=self.as_of, rebuild=True)
            assert contents(caught_up) == contents(rebuilt)
            assert_equal_to_position(caught_up, ledger.position(as_of=self.as_of))

    WithTables.run(runs=5, steps=16, seed=2, shrink=False)
    assert ways.keys() == {"everyone", "some", "no one"}
