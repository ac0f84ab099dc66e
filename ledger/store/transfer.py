"""Copying a ledger row for row, so that every hash and recorded time stays as it was."""

import json
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, BinaryIO

from ledger.domain.parsing import printable
from ledger.files import SQLITE_START, Readers, whole_file
from ledger.problems import Problem, Refused, StoreError, refusal
from ledger.store import creation, safeguards
from ledger.store.chain import Batch
from ledger.store.database import Database, Location, is_address
from ledger.store.integrity import ChainCheck
from ledger.store.recorder import Row
from ledger.store.schema import FORMAT_VERSION
from ledger.store.store import Store

_LONGEST_LINE = 2**26
_ROW_TYPES = (int, str, int, str, str)


def _verified(rows: Iterable[Row], head: str) -> Iterator[Row]:
    """Stop a copy at the first fault, so that damage is never passed on as sound."""
    check = ChainCheck()
    for row in check.checked(rows):
        if check.faults:
            break
        yield row
    if check.faults:
        raise StoreError(check.faults[:1])
    if check.last is None or check.last.hash != head:
        raise refusal("export_cut_short", head=printable(head))


def backup(store: Store, target: Database, access: Location | None = None) -> Batch:
    """Copy the ledger up to its head, and its access file if the copy is a file.

    Rows never change, so the copy is consistent whatever is written meanwhile.
    """
    head = store.head()
    safeguard, source = safeguards.to_keep(store, access)
    rows = _verified(store.recorder.rows(head.last_id), head.hash)
    with closing(target):
        creation.create(target, rows, store.database.readers, safeguard)
    if source and target.path and (beside := safeguards.access_file_beside(target)):
        try:
            safeguards.copy_access_file(source, beside)
        except BaseException:
            target.path.unlink()
            raise
    return head


def _file(location: Location) -> Path:
    if is_address(location):
        raise refusal("not_a_file_path")
    return Path(location)


def export(store: Store, target: Location, access: Location | None = None) -> Batch:
    """Write the ledger up to its head as JSON Lines. No user or password goes into it."""
    path, head = _file(target), store.head()
    opening = {"equity_ledger": FORMAT_VERSION, "batch": head.number, "head": head.hash}
    if safeguard := safeguards.to_keep(store, access)[0]:
        opening["safeguard"] = safeguard
    try:
        with whole_file(path, store.database.readers) as partial, partial.open("wb") as file:
            file.write(_line(opening))
            for row in _verified(store.recorder.rows(head.last_id), head.hash):
                # Bytes that are not text were tampered with, and their batch will fail.
                values = (*row[:4], row.state.decode(errors="replace"))
                file.write(_line(dict(zip(Row._fields, values, strict=True))))
    except FileExistsError:
        raise refusal("ledger_exists", ledger=printable(str(path))) from None
    except OSError as error:
        raise refusal("cannot_write", path=printable(str(path)), detail=error.strerror) from None
    return head


def _line(content: dict[str, object]) -> bytes:
    return json.dumps(content, ensure_ascii=False).encode() + b"\n"


def restore(source: Location, target: Database) -> Store:
    """Make a ledger from a backup file or an export."""
    path = _file(source)
    name = printable(str(path))
    try:
        with path.open("rb") as file:
            if not file.peek().startswith(SQLITE_START):
                _restore_export(_objects(file, name), name, target, Readers.of(path))
                return Store(target)
    except OSError as error:
        raise Refused([Problem("cannot_read", {"detail": error.strerror}, file=name)]) from None
    with closing(Database(path, target.wait)) as database:
        backup(Store.open(database), target)
    return Store(target)


def _restore_export(
    lines: Iterator[tuple[int, dict[str, Any]]], name: str, target: Database, readers: Readers
) -> None:
    _, opening = next(lines, (1, {}))
    version, head, safeguard = map(opening.get, ("equity_ledger", "head", "safeguard"))
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise refusal("newer_ledger", ledger=name, version=version, supported=FORMAT_VERSION)
    known = version == FORMAT_VERSION and safeguard in (None, *safeguards.SAFEGUARDS)
    if not (known and isinstance(head, str)):
        raise _not_an_export(name, 1)
    rows = _verified((_row(name, *line) for line in lines), head)
    creation.create(target, rows, readers, safeguard)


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
