"""Uploaded files on their way to the API, which reads from a disk."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from ledger import TableReading, TableRefused
from ledger.problems import Problem, Refused, refusal

InFile = TypeVar("InFile", Problem, TableReading)
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_LONGEST_NAME = 60  # four bytes a character still fit any file system


def safe_name(filename: str) -> str:
    """Return an uploaded file's name without its folder, and fit to create on any system."""
    name = re.split(r"[/\\]", filename)[-1]
    name = "".join(c if c.isprintable() and c not in '<>:"|?*' else "_" for c in name)
    name = name[-_LONGEST_NAME:].strip(" .") or "_"
    return f"_{name}" if _DEVICES.match(name) else name


def with_own_names(items: Iterable[InFile]) -> tuple[InFile, ...]:
    """Drop the server's temporary folder from each problem's or reading's file name."""
    return tuple(replace(item, file=Path(item.file).name) if item.file else item for item in items)


@contextmanager
def on_disk(names: Sequence[str], contents: Sequence[bytes]) -> Iterator[list[Path]]:
    if not contents:
        raise refusal("file_needed", "files")
    with tempfile.TemporaryDirectory(prefix="equity-ledger-") as folder:
        paths = [Path(folder, str(number), name) for number, name in enumerate(names)]
        for path, content in zip(paths, contents, strict=True):
            path.parent.mkdir()
            path.write_bytes(content)
        try:
            yield paths
        except TableRefused as refused:
            named = with_own_names(refused.problems), with_own_names(refused.tables)
            raise TableRefused(*named) from None
        except Refused as refused:
            raise Refused(with_own_names(refused.problems)) from None
