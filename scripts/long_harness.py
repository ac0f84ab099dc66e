"""Runs the state machine for a long time, on invented plans and on the examples.

python scripts/long_harness.py --minutes 60
"""

import argparse
import time
from itertools import count, cycle
from pathlib import Path

from ledger.testing import LedgerMachine

EXAMPLES = Path(__file__).parent.parent / "ledger" / "examples"


class Machine(LedgerMachine):
    """Its `plan_file` changes with each seed."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--minutes", type=float, default=60, help="start no new seed after this")
    parser.add_argument("--seed", type=int, default=100, help="the first seed")
    parser.add_argument("--plan", type=Path, help="use only this plan file")
    options = parser.parse_args()

    examples = sorted(EXAMPLES.glob("*/plan.yaml"))
    files = [options.plan] if options.plan else [f for one in examples for f in (None, one)]
    deadline = time.monotonic() + options.minutes * 60
    for seed, file in zip(count(options.seed), cycle(files)):
        print(f"seed {seed}, {file or 'invented plans'}", flush=True)
        Machine.plan_file = file
        Machine.run(runs=10, steps=50, seed=seed)
        if time.monotonic() > deadline:
            break
    print("No difference found.")


if __name__ == "__main__":
    main()
