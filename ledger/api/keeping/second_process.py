"""A second process that replays portions of a large ledger. If it fails, the first does them all.

It is handed checked rows through a pipe, so it needs no file, address or password. It is started
as a plain command, because `multiprocessing` would run a calling script again on Windows.
"""

import marshal
import os
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import IO, Any, Self

from ledger.domain.history import History, KnownAt
from ledger.store import codec
from ledger.store.kept_files import program_version
from ledger.store.recorder import Row
from ledger.store.seals import Seals, seals_of
from projections.position_lines import Holdings, holdings_in

MANY_ROWS = 60_000  # with fewer, the work is done by the time that it has started
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from ledger.quick_start import prepare_process; prepare_process(); "
    f"import {__name__} as own; own.serve()"
)


class SecondProcess:
    def __init__(self, rows: int) -> None:
        self._taken: list[list[Row]] = []
        self._feeder: threading.Thread | None = None
        self._process = _started() if rows >= MANY_ROWS and _has_a_core_to_spare() else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.kill()
            if self._feeder:
                self._feeder.join()
            with suppress(OSError), self._process:  # this closes its pipes, and waits for it
                pass

    def take_from(self, waiting: deque[list[Row]], as_of: date) -> None:
        """Begin to hand it portions, as fast as it takes them."""
        if self._process:
            # Not in the thread: after each of its many reads, it would wait on the replay's GIL.
            task = (program_version(), waiting, as_of)
            feeder = threading.Thread(target=self._feed, args=task, daemon=True)
            with suppress(RuntimeError):  # no more threads are allowed
                feeder.start()
                self._feeder = feeder

    def hand_over(self, holdings: Holdings, seals: Seals, waiting: deque[list[Row]]) -> None:
        """Add its results, or else put back the portions that it took."""
        if not self._process or not self._feeder:
            return
        if not self._taken:  # it may still be starting
            self._process.kill()
        self._feeder.join()
        to_it, from_it = self._pipes()
        with suppress(OSError, EOFError, ValueError):
            to_it.close()
            while self._taken:
                found, sealed = _receive(from_it)
                holdings.update(found)
                seals.update(sealed)
                del self._taken[0]
        waiting.extend(self._taken)

    def _feed(self, version: bytes, waiting: deque[list[Row]], as_of: date) -> None:
        to_it, from_it = self._pipes()
        with suppress(OSError, IndexError):
            # A server may have been running since before an upgrade.
            if from_it.read(len(version)) != version:
                return
            # A full pipe holds this back, so the next portion is waiting as soon as one is done.
            while True:
                self._taken.append(rows := waiting.pop())
                _send(to_it, (as_of.toordinal(), list(map(tuple, rows))))

    def _pipes(self) -> tuple[IO[bytes], IO[bytes]]:
        assert self._process
        assert self._process.stdin
        assert self._process.stdout
        return self._process.stdin, self._process.stdout


def _has_a_core_to_spare() -> bool:
    if os.environ.get("EQUITY_LEDGER_PROCESSES") == "1":
        return False
    allowed = getattr(os, "sched_getaffinity", None)
    return (len(allowed(0)) if allowed else os.cpu_count() or 1) > 1


def _started() -> "subprocess.Popen[bytes] | None":
    # In a program that embeds Python, the executable is that program.
    if not Path(sys.executable or "").name.lower().startswith("python"):
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-I", "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None


def serve() -> None:
    """Replay portions until there are no more, and only then send the results.

    While the first process is busy, it would be slow to drain a pipe.
    """
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    results = []
    sink.write(program_version())
    sink.flush()
    while True:
        try:
            day, rows = _receive(source)
        except EOFError:
            break
        history = History(KnownAt(0, None, None), complete=False)
        for number, stream, _, topic, state in rows:
            codec.decode_into(history, number, stream, topic, state)
        results.append((holdings_in(history, date.fromordinal(day)), seals_of(rows)))
    for result in results:
        _send(sink, result)


def _send(pipe: IO[bytes], value: Any) -> None:
    content = marshal.dumps(value)
    pipe.write(len(content).to_bytes(8) + content)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> Any:
    return marshal.loads(pipe.read(int.from_bytes(pipe.read(8))))
