"""`*` and `?` in the names of files to read. Windows' shells leave them to the program."""

import errno
import os
from pathlib import Path

import click

from ledger.problems import Problem, Refused, refusal

# Excel's and WPS's lock files, and hidden files, which no shell's `*` takes either.
_HIDDEN = ("~$", ".")
_SAVED_LAYOUTS = ".layouts.json"


def every_match(_: click.Context, __: click.Parameter, names: tuple[str, ...]) -> tuple[str, ...]:
    """Expand the value of an argument that takes many files."""
    return tuple(match for name in names for match in _matches(name))


def only_match(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    """Expand the value of an argument that takes one file, and refuse to choose among several."""
    if name is None:
        return None
    found = _matches(name)
    if len(found) > 1:
        raise refusal("several_files_match", pattern=name, count=len(found), names=found[:5])
    return found[0]


def _matches(name: str) -> list[str]:
    path = Path(name)
    pattern = str(path)[len(path.anchor) :]  # the ? of \\?\ is no wildcard
    if not {"*", "?"} & set(pattern) or "://" in name or os.path.lexists(name):
        return [name]
    try:
        # Brackets are common in names, and mean nothing on Windows.
        found = sorted(filter(_is_wanted, Path(path.anchor).glob(pattern.replace("[", "[[]"))))
    except (OSError, ValueError):  # reading it will say what is wrong with it
        return [name]
    if not found:
        raise Refused([Problem("cannot_read", {"detail": os.strerror(errno.ENOENT)}, file=name)])
    return list(map(str, found))


def _is_wanted(path: Path) -> bool:
    name = path.name
    return path.is_file() and not name.startswith(_HIDDEN) and not name.endswith(_SAVED_LAYOUTS)
