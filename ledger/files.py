"""Writing files that appear whole or not at all, and are no more readable than their source."""

import errno
import os
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

SQLITE_START = b"SQLite format 3"
_EXPORT_START = b'{"equity_ledger":'
_GROUP = 0o070
# Windows cannot rename a file that a virus scanner or a reader has open, as they do for a moment.
_PAUSES = (0.02, 0.05, 0.1, 0.3, 0.5, 1.0) if sys.platform == "win32" else ()


@dataclass(frozen=True)
class Readers:
    """The widest permissions that a file may get, and the group that they are meant for."""

    mode: int = 0o666
    group: int | None = None

    @classmethod
    def of(cls, path: Path) -> "Readers":
        """Return those of an existing file. A copy's owner can always read and write it."""
        found = path.stat()
        return cls(stat.S_IMODE(found.st_mode) & 0o666 | 0o600, found.st_gid)


ANYONE, OWNER_ONLY = Readers(), Readers(0o600)


@contextmanager
def whole_file(path: Path, readers: Readers = ANYONE, *, replace: bool = False) -> Iterator[Path]:
    """Yield an empty file beside `path`, and give it that name once it is written and closed.

    Without `replace`, a name that is taken raises FileExistsError.
    """
    if not replace and os.path.lexists(path):
        raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
    mode = readers.mode & (Readers.of(path).mode if path.exists() else 0o666)
    partial = path.parent / f".equity-ledger-{os.urandom(6).hex()}.partial"
    # Still empty, so nothing can be read from it before its group is settled.
    os.close(os.open(partial, os.O_CREAT | os.O_EXCL | os.O_WRONLY, mode))
    try:
        _set_group(partial, readers.group)
        yield partial
        with partial.open("rb+") as written:
            os.fsync(written.fileno())
        _rename_patiently(Path.replace if replace else _rename_unless_taken, partial, path)
        _sync_folder(path.parent)
    finally:
        with suppress(OSError):
            partial.unlink()


def write_output(path: Path, content: bytes, readers: Readers) -> None:
    """Write or replace a file whole. A device or a pipe is written to as it is."""
    if path.exists() and not path.is_file():
        path.write_bytes(content)
        return
    if path.exists():
        path.open("r+b").close()  # a rename would get round a file's write protection
    with whole_file(Path(os.path.realpath(path)), readers, replace=True) as partial:
        partial.write_bytes(content)


def holds_a_ledger(path: Path) -> bool:
    """Say whether a file is a database or an export, and so must never be replaced."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(32).removeprefix(b"\xef\xbb\xbf")
    return start.startswith((SQLITE_START, _EXPORT_START))


def _set_group(path: Path, group: int | None) -> None:
    """Give the file its source's group, or else give its own group no more than others have."""
    found = path.stat()
    if sys.platform == "win32" or group in (None, found.st_gid):
        return
    try:
        os.chown(path, -1, group)
    except OSError:
        mode = stat.S_IMODE(found.st_mode)
        with suppress(OSError):  # a disk such as a FAT stick has no permissions at all
            path.chmod(mode & ~_GROUP | mode & (mode << 3) & _GROUP)


def _rename_patiently(rename: Callable[[Path, Path], object], source: Path, target: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            rename(source, target)
            return
        time.sleep(pause)
    rename(source, target)


def _rename_unless_taken(source: Path, target: Path) -> None:
    if sys.platform != "win32":  # there a rename never replaces
        with suppress(OSError):  # the name is taken, or the disk has no hard links
            return os.link(source, target)
        if os.path.lexists(target):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
    source.rename(target)
    return None


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network disks cannot, and need not
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
