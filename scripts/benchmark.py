"""Times whole commands on a seeded workload, beside beancount and beside the first release.

It needs the `dev` and `benchmark` extras, this repository's history, and a system that reports
a child's peak memory (not Windows). It prints the tables of docs/performance.md.
"""

import argparse
import compileall
import os
import platform
import sqlite3
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import workload
from measures import COMMAND, Bench
from timing import Cost, Costs, cold, side_by_side

import ledger

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "7e66504"
_PRICED = "everyone, with prices"  # the reports' ledger also has a valuation and daily closes


def released(folder: Path, people: int) -> Callable[[], Cost]:
    """Return one person's position by the first release, on a ledger that it made itself."""
    (code := folder / RELEASE).mkdir()
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=code, check=True)
    compileall.compile_dir(code, quiet=1)

    def run(*arguments: object) -> Cost:
        return cold(*COMMAND, *arguments, "--db", "old.db", cwd=code, PYTHONPATH=str(code))

    run("init")
    run("record", folder / f"{people}.jsonl")
    someone = workload.participant(people // 2)
    return partial(run, "position", someone, "--as-of", workload.AS_OF, "--format", "json")


def in_full(bench: Bench, runs: int, *, on_sqlite: bool) -> Costs:
    """On a server, the first release is left out and each report is timed once."""
    imports = bench.imports("xlsx", "csv", "jsonl")
    costs = side_by_side(
        {"beancount": bench.peer()} | imports | bench.positions() | bench.checks(), runs
    )
    quick = bench.one_person()
    if on_sqlite:
        quick["one person, first release"] = released(bench.folder, bench.people)
    costs |= side_by_side(quick, 5 * runs) | bench.pages(3 * runs)
    bench.add_finance()
    return costs | side_by_side(
        {_PRICED: bench.positions()["everyone"]} | bench.reports(), runs if on_sqlite else 1
    )


def _one_by_one(location: str, people: int) -> None:
    with ledger.Ledger.create(location) as opened:
        for entry in workload.entries(people):
            opened.record(entry)


def in_batches(bench: Bench, location: str, runs: int) -> Costs:
    with ProcessPoolExecutor(1) as child:  # so that this process stays small
        child.submit(_one_by_one, location, bench.people).result()
    bench.location = location
    return side_by_side(
        {"beancount": bench.peer()} | bench.positions() | bench.one_person(), 3 * runs
    )


def ten_times(bench: Bench) -> Costs:
    costs = side_by_side(bench.imports("jsonl") | bench.positions() | bench.one_person(), 1)
    costs |= side_by_side({"check": bench.checks()["check"]}, 1)
    bench.add_finance()
    return costs | side_by_side(bench.reports("tax", "journal"), 1)


def targets(usual: Costs, batches: Costs | None, large: Costs | None) -> Iterator[tuple[str, ...]]:
    """Yield each measure with its target, its figure and whether it is met."""

    def ratio(over: str, under: str, costs: Costs = usual) -> float:
        return costs[over].seconds / costs[under].seconds

    def at_least(name: str, target: float, figure: float) -> tuple[str, ...]:
        return name, f"at least {target}×", f"{figure:.2f}×", _verdict(figure >= target)

    def at_most(name: str, target: float, figure: float, unit: str = "×") -> tuple[str, ...]:
        return name, f"at most {target}{unit}", f"{figure:.2f}{unit}", _verdict(figure <= target)

    yield at_least("Everyone's position, against beancount", 4, ratio("beancount", "everyone"))
    yield at_least("The same after an entry", 12, ratio("beancount", "everyone, after an entry"))
    if batches:
        yield at_least("The same in one-entry batches", 4, ratio("beancount", "everyone", batches))
    yield at_least("Import, against beancount", 1.5, ratio("beancount", "import jsonl"))
    for kind in ("csv", "xlsx"):
        yield at_most(f"Import of {kind}, over jsonl", 1.5, ratio(f"import {kind}", "import jsonl"))
    gain = ratio("one person, first release", "one person")
    yield at_least("One person, against the first release", 1.7, gain)
    for page in ("overview", "findings"):
        seconds = usual[f"{page} page, after an entry"].seconds
        yield at_most(f"The {page} page after an entry", 0.5, seconds, " s")
    for name in ("check", "dividend's preview"):
        yield at_most(
            f"{name.capitalize()}, over everyone's position", 1.3, ratio(name, "everyone")
        )
    reports = sorted((ratio(name, _PRICED), name) for name in usual if name.startswith("report"))
    within = sum(figure <= 1.3 for figure, _ in reports)
    slowest = f"The slowest report, `{reports[-1][1]}` ({within} of {len(reports)} are within)"
    yield at_most(slowest, 1.3, reports[-1][0])
    for name in (
        ("import jsonl", "everyone", "check", "report tax", "report journal") if large else ()
    ):
        assert large
        yield at_most(
            f"Memory at ten times the size: {name}", 1, large[name].megabytes / 1024, " GB"
        )


def _verdict(is_met: bool) -> str:
    return "met" if is_met else "**missed**"


def print_table(header: Sequence[str], rows: Iterator[Sequence[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
    print()


def on_postgresql(folder: Path, people: int, runs: int) -> Costs:
    sys.path.append(str(ROOT))
    from tests import databases

    started: Any = databases.running_cluster
    with started() as cluster:
        return in_full(Bench(folder, people, cluster.new_database), runs, on_sqlite=False)


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=10_000, help="each has ten entries")
    parser.add_argument("--runs", type=int, default=3, help="the median is reported")
    parser.add_argument("--skip", nargs="+", default=[], choices=["postgresql", "batches", "large"])
    options = parser.parse_args(arguments)
    people, runs = options.people, options.runs
    for package in ("ledger", "projections"):  # as an installation does
        compileall.compile_dir(ROOT / package, quiet=1)

    batches = large = None
    with TemporaryDirectory() as name:
        folder, numbers = Path(name), count(1)
        os.environ["XDG_CACHE_HOME"] = name  # where a server's answers are kept

        def new_file() -> str:
            return str(folder / f"{next(numbers)}.db")

        usual = in_full(Bench(folder, people, new_file), runs, on_sqlite=True)
        columns = {f"{workload.count(people):,} entries": usual}
        if "postgresql" not in options.skip:
            columns["On PostgreSQL"] = on_postgresql(folder, people, runs)
        if "batches" not in options.skip:
            batches = in_batches(Bench(folder, people // 5, new_file), new_file(), runs)
            columns[f"{workload.count(people // 5):,} batches"] = batches
        if "large" not in options.skip:
            large = ten_times(Bench(folder, people * 10, new_file))
            columns[f"{workload.count(people * 10):,} entries"] = large

    versions = f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    print(f"{versions}, {os.cpu_count()} cores\n")
    print_table(["Measure", "Target", "Measured", ""], targets(usual, batches, large))
    rows = ([name, *(str(costs.get(name, "")) for costs in columns.values())] for name in usual)
    print_table(["Measure", *columns], rows)


if __name__ == "__main__":
    main(sys.argv[1:])
