"""Reading a file of entries."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import Any

from ledger.domain.parsing import printable
from ledger.intake.encoding import decode
from ledger.intake.entries import submit
from ledger.intake.json_reader import JsonReader
from ledger.intake.submission import Gap, LinedList, LinedMapping, Place, Submission
from ledger.problems import Problem, Refused, refusal
from ledger.progress import tracked

MEGABYTE = 2**20
# JSON Lines is the form for very large imports.
MAX_MEGABYTES = {".yaml": 32, ".yml": 32, ".json": 256, ".jsonl": 256, ".ndjson": 256}
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".et", ".ods", ".dbf", ".html", ".htm")
TABLE_MEGABYTES = dict.fromkeys(_TABLES, 32)
FilePath = str | os.PathLike[str]


def is_table(path: FilePath) -> bool:
    return Path(path).suffix.lower() in TABLE_MEGABYTES


def is_entry_file(path: FilePath) -> bool:
    return Path(path).suffix.lower() in MAX_MEGABYTES


def take_file(submission: Submission, path: FilePath) -> bytes:
    """The file's bytes, with their digest noted for the batch."""
    content = read_bytes(Path(path), MAX_MEGABYTES | TABLE_MEGABYTES)
    submission.digests.append((printable(Path(path).name), sha256(content).hexdigest()))
    return content


def submit_file(submission: Submission, path: FilePath, encoding: str | None = None) -> None:
    name = printable(os.fspath(path))
    problems: list[Problem] = []
    try:
        suffix = Path(path).suffix.lower()
        content = take_file(submission, path)
        count, items = 0, _items(decode(content, encoding), suffix, problems)
        # Only where an entry takes one line do the lines tell how far the reading has come.
        total = content.count(b"\n") if suffix in (".jsonl", ".ndjson") else 0
        del content  # a large file is not held twice
        for item, line in tracked(items, "parsing", total):
            count += 1
            submit(
                submission,
                item,
                Place(name, line, None, item if isinstance(item, LinedMapping) else None),
            )
        if not count and not problems:
            raise refusal("no_entries")
    except Refused as refused:
        problems += refused.problems
    submission.problems += [replace(item, file=name) for item in problems]
    if any(item.code != "duplicate_key" for item in problems):
        submission.gaps.add(Gap())


def read_bytes(path: Path, limits: dict[str, int]) -> bytes:
    limit = limits.get(path.suffix.lower())
    try:
        with path.open("rb") as file:
            if limit is None:
                raise refusal("unknown_file_kind", kinds=list(limits))
            size = os.fstat(file.fileno()).st_size
            too_large = size > limit * MEGABYTE
            content = b"" if too_large else file.read(size + 1)
            if len(content) > size:  # a pipe does not know its size
                content += file.read(limit * MEGABYTE)
    except (OSError, ValueError) as error:
        raise refusal("cannot_read", detail=getattr(error, "strerror", error)) from None
    if too_large or len(content) > limit * MEGABYTE:
        raise refusal("file_too_large", limit=limit)
    if _is_lock_file(path, content):
        raise refusal("lock_file")
    return content


def _is_lock_file(path: Path, content: bytes) -> bool:
    """Excel's holds a user's name, after its length, in 165 bytes. Users pick it by mistake."""
    is_padded = len(content) in (162, 165) and content[0] < 54 and b"\0" in content[54:]
    is_named = path.name.startswith(("~$", ".~lock.")) and len(content) < 200
    return is_named or (is_padded and content[content[0] + 1 : 54].strip(b" \0") == b"")


def _items(text: str, suffix: str, problems: list[Problem]) -> Iterator[tuple[Any, int]]:
    if suffix not in (".yaml", ".yml"):
        json, listed = JsonReader(problems), suffix == ".json" or re.match(r"\s*\[", text)
        yield from json.items(text) if listed else json.lines(text)
        return
    from ledger.intake.yaml_reader import YamlReader  # most commands never need PyYAML

    for document, line in YamlReader(text, problems).documents():
        if isinstance(document, LinedList):
            yield from zip(document, document.lines, strict=True)
        elif document is not None:
            yield document, line
