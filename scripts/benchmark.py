"""Times whole commands on a seeded workload, beside beancount and beside the floor.

    python scripts/benchmark.py [--people 100 10000 100000] [--runs 3] [--batches 20000]

It needs the `benchmark` extra, and a system that reports a child's peak memory (not Windows).
"""

import argparse
import compileall
import json
import os
import platform
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from statistics import median

import httpx
import workload

import ledger
import projections

# The least that any replay must do: read the stored rows and parse their JSON.
_FLOOR = """import json, sqlite3, sys
for (state,) in sqlite3.connect(sys.argv[1]).execute('SELECT state FROM events'):
    json.loads(state)"""
_COMMAND = [sys.executable, "-m", "ledger"]
_PEER_LIMIT = 100_100  # the targets hold the peer only against 100,000 entries
_WEB_PEOPLE = range(31, 10_001)  # enough for a new person on each visit


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float = 0

    def __str__(self) -> str:
        shown = f"{self.seconds:.2f} s" if self.seconds >= 0.2 else f"{self.seconds * 1000:.1f} ms"
        return f"{shown}, {self.megabytes:,.0f} MB" if self.megabytes else shown


def cold(*command: object) -> Cost:
    started = time.perf_counter()
    child = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"Failed: {command}")
    return Cost(
        time.perf_counter() - started,
        usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
    )


def middle(measure: Callable[[int], Cost], runs: int) -> Cost:
    return sorted(measure(run) for run in range(runs))[runs // 2]


def warm(call: Callable[[int], object], times: int) -> Cost:
    call(0)
    seconds = []
    for number in range(times):
        started = time.perf_counter()
        call(number)
        seconds.append(time.perf_counter() - started)
    return Cost(median(seconds))


def queries(database: Path, people: int, entries: int, runs: int) -> dict[str, Cost]:
    """What is measured on any ledger, however it was built."""
    view = ["--as-of", workload.AS_OF, "--format", "json", "--db", database]
    someone = people // 2

    def exercise(run: int) -> Cost:
        fields = workload.exercise(someone, "2025-03-12", run + 1)
        flags = [
            word
            for name, value in fields.items()
            if name != "type"
            for word in (f"--{name}", value)
        ]
        return cold(*_COMMAND, "add", "exercise", *flags, "--db", database)

    costs = {
        "everyone": middle(lambda _: cold(*_COMMAND, "position", *view), runs),
        "floor": middle(lambda _: cold(sys.executable, "-c", _FLOOR, database), runs),
        "one person": middle(
            lambda _: cold(*_COMMAND, "position", workload.participant(someone), *view), 3 * runs
        ),
        "one exercise": middle(exercise, 3 * runs),
    }
    if entries <= _PEER_LIMIT:
        peer = database.with_suffix(".beancount")
        workload.write_peer(peer, people, entries)
        costs["peer"] = middle(
            lambda _: cold(Path(sys.executable).with_name("bean-check"), "-C", peer), runs
        )
    return costs


def in_process(database: Path, people: int) -> Cost:
    with ledger.Ledger.open(database) as opened:
        return warm(
            lambda n: opened.position(workload.participant(n % people + 1), as_of=workload.AS_OF),
            200,
        )


def web_pages(database: Path) -> dict[str, Cost]:
    """Over loopback, signed in. Each visit to a person's page is to someone new."""
    serve = [*_COMMAND, "serve", "--port", "0", "--db", str(database)]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            link = next(line.strip() for line in server.stdout or () if line.startswith("http"))
            site = link.partition("/sign-in")[0]
            with httpx.Client(base_url=site, trust_env=False, timeout=600) as browser:
                browser.get(link)

                def visit(path: str, **query: str) -> None:
                    browser.get(path, params=query | {"as_of": workload.AS_OF}).raise_for_status()

                started, names = time.perf_counter(), map(workload.participant, count(1))
                visit("/")
                return {
                    "web overview, first visit": Cost(time.perf_counter() - started),
                    "web overview, warm": warm(lambda _: visit("/"), 30),
                    "web person's page": warm(lambda _: visit("/participant", id=next(names)), 30),
                }
        finally:
            server.terminate()


def imported(folder: Path, people: int, runs: int) -> tuple[Path, int, dict[str, Cost]]:
    source, database = folder / f"{people}.jsonl", folder / f"{people}.db"
    # In a child, because a child's peak memory is never reported as less than its parent's.
    cold(sys.executable, workload.__file__, source, people)

    def load(_: int) -> Cost:
        database.unlink(missing_ok=True)
        cold(*_COMMAND, "init", "--db", database)
        return cold(*_COMMAND, "record", source, "--db", database)

    entries = workload.count(people)
    return (
        database,
        entries,
        {"import": middle(load, runs), **queries(database, people, entries, runs)},
    )


def one_by_one(database: Path, people: int) -> None:
    with ledger.Ledger.create(database) as opened:
        for entry in workload.entries(people):
            opened.record(entry)


def report(columns: dict[str, dict[str, Cost]]) -> None:
    measures = list(dict.fromkeys(name for costs in columns.values() for name in costs))
    versions = f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    print(f"{versions}, {os.cpu_count()} cores\n")
    print("| Measure | " + " | ".join(columns) + " |\n" + "|---" * (len(columns) + 1) + "|")
    for name in measures:
        print(
            f"| {name} | "
            + " | ".join(str(costs.get(name, "")) for costs in columns.values())
            + " |"
        )
    print()
    smallest, previous = next(iter(columns.values())), None
    for title, costs in columns.items():
        ratios = {"everyone ÷ floor": costs["everyone"].seconds / costs["floor"].seconds}
        if "peer" in costs:
            ratios |= {
                f"peer ÷ {n}": costs["peer"].seconds / costs[n].seconds
                for n in ("everyone", "import")
                if n in costs
            }
        ratios |= {
            f"{n} ÷ smallest": costs[n].seconds / smallest[n].seconds
            for n in ("one person", "one exercise")
        }
        for name in ("everyone", "import") if previous and "import" in costs else ():
            assert previous
            ratios[f"{name} ÷ previous, time"] = costs[name].seconds / previous[name].seconds
            ratios[f"{name} ÷ previous, memory"] = costs[name].megabytes / previous[name].megabytes
        print(
            title,
            json.dumps(
                {name: round(ratio, 2) for name, ratio in ratios.items()}, ensure_ascii=False
            ),
        )
        previous = costs


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--people", type=int, nargs="+", default=[100, 10_000, 100_000])
    parser.add_argument("--runs", type=int, default=3, help="the median is reported")
    parser.add_argument(
        "--batches", type=int, default=20_000, help="single-entry batches; 0 for none"
    )
    options = parser.parse_args(arguments)
    for package in (ledger, projections):  # as an installation does
        compileall.compile_dir(package.__path__[0], quiet=1)

    columns, databases = {}, {}
    with tempfile.TemporaryDirectory() as name:
        for people in options.people:
            database, entries, costs = imported(Path(name), people, options.runs)
            title = f"{entries:,} entries"
            columns[title], databases[title] = costs, (database, people)
        if people := options.batches // 10:
            database, entries = Path(name) / "batches.db", workload.count(people)
            with ProcessPoolExecutor(1) as child:  # so that this process stays small
                child.submit(one_by_one, database, people).result()
            title = f"{entries:,} batches"
            columns[title], databases[title] = (
                queries(database, people, entries, options.runs),
                (database, people),
            )
        for title, (database, people) in databases.items():
            columns[title]["one person, in process"] = in_process(database, people)
            if people in _WEB_PEOPLE:
                columns[title] |= web_pages(database)
    report(columns)


if __name__ == "__main__":
    main(sys.argv[1:])
