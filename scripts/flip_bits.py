"""Flip single bits in a SQLite ledger, and count what each reader makes of the damage.

    python scripts/flip_bits.py [FLIPS] [SEED]

It exits with 1 if any reader crashed, took damage for a newer version, or gave a wrong answer.
One person's read checks no hash, so its wrong answers are only counted.
"""

import random
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from ledger import Ledger, LedgerError
from ledger.examples import files_of

AS_OF = "2026-06-30"
FAILURES = ("wrong", "crashed", "called newer", "passed a damaged ledger")
Reader = Callable[[Ledger], object]


def outcome(path: Path, reader: Reader, right: object) -> str:
    try:
        with Ledger.open(path, wait=1) as ledger:
            answer = reader(ledger)
    except LedgerError as error:
        return "called newer" if error.problems[0].code.startswith("newer") else "refused"
    except Exception:
        return "crashed"
    return "right" if answer == right else "wrong"


def codes_found(ledger: Ledger) -> list[str]:
    rows = ledger.verify().rows
    return [row.code for row in rows if row.code.startswith("newer")] or ["damage"] * bool(rows)


def measure(path: Path, write: dict[str, object], flips: int, seed: int) -> dict[str, Counter[str]]:
    """Return each reader's outcomes over so many copies of the ledger, each with one bad bit.

    `write` is an entry for the one person, and is only tried.
    """
    person = str(write["participant"])
    readers: dict[str, Reader] = {
        "everyone": lambda ledger: ledger.position(as_of=AS_OF),
        "one person": lambda ledger: ledger.position(person, as_of=AS_OF),
        "one person's write": lambda ledger: ledger.record(write, dry_run=True).changes,
        "log": lambda ledger: ledger.log(as_of=AS_OF),
    }
    with Ledger.open(path) as sound:
        right = {name: reader(sound) for name, reader in readers.items()}
    counts: dict[str, Counter[str]] = {name: Counter() for name in [*readers, "verify"]}
    content, dice, copy = path.read_bytes(), random.Random(seed), path.with_name("flipped.db")
    for _ in range(flips):
        damaged = bytearray(content)
        damaged[dice.randrange(len(content))] ^= 1 << dice.randrange(8)
        copy.write_bytes(damaged)
        seen = {name: outcome(copy, reader, right[name]) for name, reader in readers.items()}
        verdict = outcome(copy, codes_found, [])
        if verdict == "wrong":  # it found something
            newer = outcome(copy, codes_found, ["damage"]) == "wrong"
            verdict = "called newer" if newer else "found"
        elif verdict == "right":
            harmless = set(seen.values()) == {"right"}
            verdict = "passed a harmless flip" if harmless else "passed a damaged ledger"
        for name, result in (seen | {"verify": verdict}).items():
            counts[name][result] += 1
    return counts


def failures(counts: dict[str, Counter[str]]) -> set[tuple[str, str]]:
    """Return each reader and outcome that must never occur, and did."""
    found = {(name, kind) for name in counts for kind in FAILURES if counts[name][kind]}
    return found - {("one person", "wrong")}


def main(flips: int = 400, seed: int = 1) -> int:
    with tempfile.TemporaryDirectory() as folder:
        path, now = Path(folder) / "ledger.db", datetime.fromisoformat("2026-12-01T09:00+08:00")
        with Ledger.create(path, clock=lambda: now, actor="clerk") as ledger:
            ledger.record_files(*files_of("dongyuan"))
            person = ledger.position(as_of=AS_OF).rows[0].participant
        leaving = {"type": "status_change", "date": "2025-07-02", "reason": "resigned"}
        counts = measure(path, {**leaving, "participant": person}, flips, seed)
    for name, results in counts.items():
        print(f"{name}: " + ", ".join(f"{n} {result}" for result, n in sorted(results.items())))
    return int(bool(failures(counts)))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
