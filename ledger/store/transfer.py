"""Copying a ledger row for row, so that every hash and recorded time stays as it was."""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

from ledger.domain.parsing import printable
from ledger.problems import Problem, Refused, StoreError, refusal
from ledger.store.chain import Batch
from ledger.store.database import Database, Location, is_address
from ledger.store.integrity import ChainWalk
from ledger.store.recorder import Row
from ledger.store.schema import FORMAT_VERSION
from ledger.store.store import Store

_LONGEST_LINE = 2**26
_ROW_TYPES = (int, str, int, str, str)


def _verified(rows: Iterable[Row], head: str) -> Iterator[Row]:
    """Stops a copy at the first fault, so that damage is never passed on as sound."""
    walk = ChainWalk()
    for row in walk.checked(rows):
        if walk.faults:
            break
        yield row
    if walk.faults:
        raise StoreError(walk.faults[:1])
    if walk.last is None or walk.last.hash != head:
        raise refusal("export_cut_short", head=printable(head))


def backup(store: Store, target: Database) -> Batch:
    """Rows never change, so those up to one head are consistent whatever is written meanwhile."""
    head = store.head()
    Store.create(target, _verified(store.recorder.rows(head.last_id), head.hash))
    target.close()
    return head


def _file(location: Location) -> Path:
    if is_address(location):
        raise refusal("not_a_file_path")
    return Path(location)


def export(store: Store, target: Location) -> Batch:
    path, head = _file(target), store.head()
    opening = {"equity_ledger": FORMAT_VERSION, "batch": head.number, "head": head.hash}
    try:
        with path.open("xb") as file:
            try:
                file.write(_line(opening))
                for row in _verified(store.recorder.rows(head.last_id), head.hash):
                    # Bytes that are not text were tampered with, and their batch will fail.
                    values = (*row[:4], row.state.decode(errors="replace"))
                    file.write(_line(dict(zip(Row._fields, values, strict=True))))
                file.flush()
                os.fsync(file.fileno())
            except BaseException:
                # Windows cannot remove an open file, and a full disk cannot be flushed.
                file.raw.close()
                path.unlink()
                raise
    except FileExistsError:
        raise refusal("ledger_exists", ledger=printable(str(path))) from None
    except OSError as error:
        raise refusal("cannot_write", path=printable(str(path)), detail=error.strerror) from None
    return head


def _line(content: dict[str, object]) -> bytes:
    return json.dumps(content, ensure_ascii=False).encode() + b"\n"


def restore(source: Location, target: Database) -> Store:
    path = _file(source)
    name = printable(str(path))
    try:
        with path.open("rb") as file:
            lines = _objects(file, name)
            _, opening = next(lines, (1, {}))
            version, head = opening.get("equity_ledger"), opening.get("head")
            if isinstance(version, int) and version > FORMAT_VERSION:
                raise refusal(
                    "newer_ledger", ledger=name, version=version, supported=FORMAT_VERSION
                )
            if version != FORMAT_VERSION or not isinstance(head, str):
                raise _not_an_export(name, 1)
            return Store.create(target, _verified((_row(name, *line) for line in lines), head))
    except OSError as error:
        raise Refused([Problem("cannot_read", {"detail": error.strerror}, file=name)]) from None


def _objects(file: BinaryIO, name: str) -> Iterator[tuple[int, dict[str, Any]]]:
    for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE), b""), 1):
        if line.isspace():
            continue
        try:
            content = json.loads(line)
        except (ValueError, RecursionError):
            content = None
        if not isinstance(content, dict):
            raise _not_an_export(name, number)
        yield number, content


def _row(name: str, line: int, content: dict[str, Any]) -> Row:
    values: list[Any] = [content.get(field) for field in Row._fields]
    if tuple(map(type, values)) != _ROW_TYPES:
        raise _not_an_export(name, line)
    number, stream, version, topic, state = values
    # Text that is not sound Unicode changes here, and so fails its hash.
    return Row(number, printable(stream), version, printable(topic), state.encode(errors="replace"))


def _not_an_export(name: str, line: int) -> Refused:
    return Refused([Problem("not_an_export", file=name, line=line)])
