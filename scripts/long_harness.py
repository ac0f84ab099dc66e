"""Runs the state machine for a long time, on invented plans and on the examples.

    python scripts/long_harness.py --minutes 60

It goes on after a failure, and exits with 1 if there was any.
"""

import argparse
import sys
import time
import traceback
from collections import Counter
from itertools import count
from pathlib import Path

from ledger import Ledger
from ledger.testing import LedgerMachine

EXAMPLES = sorted((Path(__file__).parent.parent / "ledger" / "examples").glob("*/plan.yaml"))
# By seed, so that `--seed` alone repeats a failure. Every other one invents its plans.
PLAN_FILES = [file for example in EXAMPLES for file in (None, example)]
done: Counter[str] = Counter()


class Machine(LedgerMachine):
    """Counts what it does. Its `plan_file` changes with each seed."""

    def __init__(self) -> None:
        super().__init__()
        self.begun = False

    def after_step(self, ledger: Ledger) -> None:
        done["steps" if self.begun else "histories"] += 1
        self.begun = True

    def _tally(self, codes: set[str] | None) -> None:
        done["passed with no override"] += codes is None
        done["refused for a breach"] += bool(codes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--minutes", type=float, default=60, help="start no new seed after this")
    parser.add_argument("--seed", type=int, default=100, help="the first seed")
    parser.add_argument("--plan", type=Path, help="use only this plan file")
    parser.add_argument("--shrink", action="store_true", help="cut a failure to fewer steps")
    options = parser.parse_args()

    started = time.monotonic()
    for seed in count(options.seed):
        Machine.plan_file = options.plan or PLAN_FILES[seed % len(PLAN_FILES)]
        try:
            Machine.run(runs=4, steps=40, seed=seed, shrink=options.shrink)
        except Exception:
            done["failures"] += 1
            print(f"Seed {seed} failed.\n{traceback.format_exc()}", file=sys.stderr, flush=True)
        minutes, used = (time.monotonic() - started) / 60, time.process_time() / 60
        totals = ", ".join(f"{number} {name}" for name, number in done.items())
        print(f"To seed {seed}: {minutes:.1f} minutes ({used:.1f} of CPU), {totals}", flush=True)
        if minutes > options.minutes:
            sys.exit(bool(done["failures"]))


if __name__ == "__main__":
    main()
