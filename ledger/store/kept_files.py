"""The folder of kept results. Nothing here fails: a file that cannot be trusted is not there."""

import os
import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from ledger.store.database import Database

_SUFFIX = ".kept"
_MOST_FILES, _MOST_BYTES = 40, 500 * 2**20
_PACKAGES = ("ledger", "projections")


class KeptFiles:
    """Each file opens with a hash of the program, its own name and its content."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    @classmethod
    def of(cls, database: Database) -> "KeptFiles | None":
        """Return the folder beside a ledger's file, or a server's in the user's own cache."""
        try:
            if database.path:
                return cls(Path(f"{database.path.resolve()}{_SUFFIX}"))
            if database.is_sqlite:  # it is in memory
                return None
            return cls(_user_cache() / "equity-ledger" / short_hash(database.name))
        except (OSError, RuntimeError):  # no home folder, or a loop of links
            return None

    def names(self) -> list[str]:
        return [path.name.removesuffix(_SUFFIX) for path in self._paths()]

    def load(self, name: str) -> bytes | None:
        path = self._folder / (name + _SUFFIX)
        with suppress(OSError):
            if not path.is_file():  # opening a pipe would wait for ever
                return None
            with path.open("rb") as file:
                # Someone who may write in the folder but not in the ledger could plant answers.
                if sys.platform != "win32" and os.fstat(file.fileno()).st_uid != os.geteuid():
                    return None
                stated, content = file.readline(100), file.read()
            if stated == _checksum(name, content):
                return content
        return None

    def save(self, name: str, *content: bytes) -> None:
        """Replace a file whole, for its owner alone to read. A torn one fails its checksum."""
        partial = self._folder / f"{os.urandom(6).hex()}{_SUFFIX}"
        with suppress(OSError):
            try:
                self._folder.mkdir(0o700, parents=True, exist_ok=True)
                with open(partial, "xb", opener=_for_owner) as file:
                    file.writelines((_checksum(name, *content), *content))
                partial.replace(self._folder / (name + _SUFFIX))
            finally:
                partial.unlink(missing_ok=True)
            self._drop_the_oldest()

    def _paths(self) -> list[Path]:
        try:
            return [path for path in self._folder.iterdir() if path.suffix == _SUFFIX]
        except OSError:
            return []

    def _drop_the_oldest(self) -> None:
        found = [(path.stat(), path) for path in self._paths()]
        found.sort(key=lambda pair: pair[0].st_mtime_ns, reverse=True)
        size = 0
        for place, (status, path) in enumerate(found):
            size += status.st_size
            if place >= _MOST_FILES or (place and size > _MOST_BYTES):
                path.unlink()


def short_hash(text: str) -> str:
    return sha256(text.encode(errors="backslashreplace")).hexdigest()[:24]


def program_version() -> bytes:
    """Return a hash of the installed code and texts, which changes even if no number does."""
    return _hash_of_packages(Path(__file__).parents[2])


@cache
def _hash_of_packages(root: Path) -> bytes:
    digest = sha256(sys.version.encode())
    for package in _PACKAGES:
        for folder, subfolders, names in os.walk(root / package):
            subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
            for name in sorted(names):
                if name.endswith((".py", ".toml")):
                    with open(f"{folder}/{name}", "rb", buffering=0) as file:  # noqa: PTH123
                        digest.update(file.read())
    return digest.digest()


def _checksum(name: str, *content: bytes) -> bytes:
    digest = sha256(program_version() + name.encode())
    for piece in content:
        digest.update(piece)
    return digest.hexdigest().encode() + b"\n"


def _for_owner(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)


def _user_cache() -> Path:
    named = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(named) if named and Path(named).is_absolute() else Path.home() / ".cache"
