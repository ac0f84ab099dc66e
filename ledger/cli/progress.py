"""A one-line progress bar on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ledger.language import Language, say
from ledger.progress import reporting_to

_BAR, _LINE = 30, 60


@contextmanager
def progress_on_terminal(language: Language) -> Iterator[None]:
    showing = False

    def clear() -> None:
        nonlocal showing
        if showing:
            print("\r" + " " * _LINE + "\r", end="", file=sys.stderr, flush=True)
        showing = False

    def draw(stage: str, done: int, total: int) -> None:
        nonlocal showing
        if done == total:
            clear()
            return
        showing = True
        bar = ("#" * (_BAR * done // total)).ljust(_BAR, "-")
        name = say(f"output.progress_{stage}", language)
        print(f"\r[{bar}] {100 * done // total:3}% {name}", end="", file=sys.stderr, flush=True)

    try:
        with reporting_to(draw if sys.stderr.isatty() else None):
            yield
    finally:
        clear()  # or an error would be printed over half a bar
