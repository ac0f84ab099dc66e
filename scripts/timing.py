"""Timing whole commands and calls, for the benchmark."""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float = 0

    def __str__(self) -> str:
        shown = f"{self.seconds:.2f} s" if self.seconds >= 0.1 else f"{self.seconds * 1000:.1f} ms"
        return f"{shown}, {self.megabytes:,.0f} MB" if self.megabytes else shown


Costs = dict[str, Cost]


def cold(*command: object, cwd: object = ".", may_find: bool = False, **settings: str) -> Cost:
    """Run a command. Its memory is that of its largest process. `check` exits 1 if it finds any."""
    words, inherited = list(map(str, command)), os.environ | settings
    started = time.perf_counter()
    child = subprocess.Popen(
        words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, cwd=str(cwd), env=inherited
    )
    with child:
        complaint = child.stderr.read() if child.stderr else b""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode and (complaint or not may_find):
        sys.exit(f"Failed: {' '.join(words)}\n{complaint.decode(errors='replace')[:2000]}")
    seconds = time.perf_counter() - started
    # A child's peak is never reported as less than its parent's, so a small one is unknown.
    if usage.ru_maxrss <= resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
        return Cost(seconds)
    return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def once(call: Callable[[], object]) -> Cost:
    started = time.perf_counter()
    call()
    return Cost(time.perf_counter() - started)


def warm(call: Callable[[], object], times: int) -> Cost:
    call()
    return Cost(median(once(call).seconds for _ in range(times)))


def side_by_side(measures: Mapping[str, Callable[[], Cost]], runs: int) -> Costs:
    """Return each median. They take turns, so that a slow spell falls on all alike."""
    taken: dict[str, list[Cost]] = {name: [] for name in measures}
    for _ in range(runs):
        for name, measure in measures.items():
            taken[name].append(measure())
            print(f"{name}: {taken[name][-1]}", file=sys.stderr)
    return {name: sorted(costs)[runs // 2] for name, costs in taken.items()}
