"""Measures the harness: plants one fault at a time in a copy of the tree, and runs it there.

    python scripts/plant_faults.py [NAME ...]

Exits with 1 if a fault goes unnoticed, or no longer fits the code.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
FAULTS = tomllib.loads((ROOT / "tests/harness/faults.toml").read_text(encoding="utf-8"))
# Only generated tests count. The others hold figures worked out by hand.
GENERATED = ["tests/harness/test_histories.py", "tests/harness/test_machine.py"]


def planted(name: str) -> str:
    """The text of the fault's file, with the fault in it."""
    fault = FAULTS[name]
    source: str = (ROOT / fault["file"]).read_text(encoding="utf-8")
    if (found := source.count(fault["old"])) != 1:
        sys.exit(f"{name} no longer applies: {fault['file']} has {fault['old']!r} {found} times.")
    return source.replace(fault["old"], fault["new"])


def first_failure(changed: dict[str, str]) -> str | None:
    with TemporaryDirectory() as folder:
        copy, caches = Path(folder), shutil.ignore_patterns("__pycache__")
        for package in ("ledger", "projections", "tests"):
            shutil.copytree(ROOT / package, copy / package, ignore=caches)
        shutil.copy(ROOT / "pyproject.toml", copy)
        for path, text in changed.items():
            (copy / path).write_text(text, encoding="utf-8")
        done = subprocess.run(
            [sys.executable, "-m", "pytest", "-xq", "--tb=no", *GENERATED],
            cwd=copy,
            env=os.environ | {"PYTHONPATH": folder, "PYTHONUTF8": "1", "COLUMNS": "260"},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
    if done.returncode == 0:
        return None
    failures = [line for line in done.stdout.splitlines() if line.startswith(("FAILED", "ERROR"))]
    if done.returncode != 1 or "::" not in failures[0]:
        sys.exit(f"The tests did not run:\n{done.stdout}{done.stderr}")
    return failures[0].partition(" - ")[2] or failures[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(FAULTS))
    names = parser.parse_args().names or list(FAULTS)
    if unknown := set(names) - FAULTS.keys():
        parser.error(f"no such fault: {', '.join(sorted(unknown))}")
    patches = {name: {FAULTS[name]["file"]: planted(name)} for name in names}
    if failure := first_failure({}):
        sys.exit(f"The harness fails with no fault planted: {failure}")
    caught = 0
    for name, changed in patches.items():
        failure = first_failure(changed)
        caught += failure is not None
        print(f"{name}: {f'caught by {failure}' if failure else 'MISSED'}", flush=True)
    print(f"Caught {caught} of {len(names)}.")
    sys.exit(caught < len(names))


if __name__ == "__main__":
    main()
