"""Measures the tests: plants one fault at a time in a copy of the tree, and runs them there.

    python scripts/plant_faults.py [AREA or FAULT ...]

Exits with 1 if a fault goes unnoticed, or no longer fits the code.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import cache_from_source
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent


class Fault(NamedTuple):
    name: str
    area: str
    tests: list[str]
    file: str
    old: str
    new: str

    def misfit(self) -> str | None:
        """Say why it can no longer be planted, if it cannot."""
        paths = [self.file, *(test.partition("::")[0] for test in self.tests)]
        if missing := [path for path in paths if not (ROOT / path).exists()]:
            return f"{self.name}: there is no {missing[0]}."
        found = (ROOT / self.file).read_text(encoding="utf-8").count(self.old)
        return None if found == 1 else f"{self.name}: {self.file} has {self.old!r} {found} times."


def declared() -> list[Fault]:
    areas = tomllib.loads((ROOT / "tests/harness/faults.toml").read_text(encoding="utf-8"))
    return [
        Fault(name, area, table["tests"], **fault)
        for area, table in areas.items()
        for name, fault in table.items()
        if name != "tests"
    ]


@contextmanager
def planted(copy: Path, fault: Fault) -> Iterator[None]:
    def write(text: str) -> None:
        path.write_text(text, encoding="utf-8")
        Path(cache_from_source(str(path))).unlink(missing_ok=True)  # its time is in whole seconds

    path = copy / fault.file
    source = path.read_text(encoding="utf-8")
    write(source.replace(fault.old, fault.new))
    yield
    write(source)


def first_failure(copy: Path, tests: list[str]) -> str | None:
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-xq", "--tb=no", *tests],
        cwd=copy,
        env=os.environ | {"PYTHONPATH": str(copy), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode == 0:
        return None
    failures = [line for line in done.stdout.splitlines() if line.startswith(("FAILED", "ERROR"))]
    if done.returncode != 1 or "::" not in failures[0]:
        sys.exit(f"The tests did not run:\n{done.stdout}{done.stderr}")
    return failures[0].split()[1]


def chosen() -> list[Fault]:
    faults, parser = declared(), argparse.ArgumentParser(description=__doc__.splitlines()[0])
    areas = dict.fromkeys(fault.area for fault in faults)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"a fault, or {', '.join(areas)}")
    names = set(parser.parse_args().names or areas)
    if unknown := names - areas.keys() - {fault.name for fault in faults}:
        parser.error(f"no such area or fault: {', '.join(sorted(unknown))}")
    return [fault for fault in faults if names & {fault.area, fault.name}]


def main() -> None:
    faults, sound, caught = chosen(), set(), 0
    if misfits := [why for fault in faults if (why := fault.misfit())]:
        sys.exit("\n".join(["These no longer apply.", *misfits]))
    with TemporaryDirectory() as folder:
        copy = Path(folder)
        for package in ("ledger", "projections", "tests", "docs"):
            shutil.copytree(ROOT / package, copy / package, ignore=shutil.ignore_patterns("*.pyc"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        for fault in faults:
            if fault.area not in sound and (failure := first_failure(copy, fault.tests)):
                sys.exit(f"{failure} fails with no fault planted.")
            sound.add(fault.area)
            with planted(copy, fault):
                failure = first_failure(copy, fault.tests)
            caught += failure is not None
            print(f"{fault.name}: {f'caught by {failure}' if failure else 'MISSED'}", flush=True)
    print(f"Caught {caught} of {len(faults)}.")
    sys.exit(caught < len(faults))


if __name__ == "__main__":
    main()
