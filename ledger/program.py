"""The `equity-ledger` command as a whole process, which starts and ends as quickly as it can."""

import atexit
import os
import sys
from contextlib import suppress

from ledger.quick_start import prepare_process


def main() -> None:
    """Run the command. At exit, leave the memory to the system, which frees it all at once."""
    statuses: list[int] = []
    atexit.register(_leave, statuses)  # the first to be registered is the last to run
    prepare_process()
    from ledger import cli

    try:
        cli.main()
    except SystemExit as done:
        if isinstance(done.code, int):
            statuses.append(done.code)
        raise


def _leave(statuses: list[int]) -> None:
    with suppress(OSError, ValueError):  # Python's own way out then says what went wrong
        for status in statuses:
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status)
