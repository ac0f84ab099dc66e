"""XML read as a stream, alone or from a zip archive, in bounded memory."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO
from xml.parsers import expat

from ledger.intake.submission import MAX_DEPTH
from ledger.problems import refusal

MAX_UNPACKED_MEGABYTES = 128
MAX_CELL_TEXT = 100_000  # Excel's own limit is 32,767
_CHUNK = 2**17
_ROW_END = b"</row>"
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError),
    *(LookupError, ValueError, RuntimeError, OverflowError),
)
Attributes = dict[str, str]
Path = list[tuple[str, Attributes]]  # the open elements, outermost first, without their prefixes
Listener = Callable[[Path], None]
TextListener = Callable[[Path, str], None]


@contextmanager
def damage_refused() -> Iterator[None]:
    """Refuse the workbook if reading it fails in any way that damage can cause."""
    try:
        yield
    except _DAMAGE:
        raise refusal("bad_workbook") from None


class Archive:
    """A zipped workbook, whose parts together may unpack to no more than the limit."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._members = {i.filename.replace("\\", "/").lower(): i for i in self._zip.infolist()}
        self._bytes = MAX_UNPACKED_MEGABYTES * 2**20

    def has(self, part: str) -> bool:
        return part.lower() in self._members

    def open(self, part: str) -> IO[bytes]:
        member = self._members[part.lower()]
        self._bytes -= member.file_size  # zipfile never yields more than this
        if self._bytes < 0:
            raise refusal("unpacks_too_large", limit=MAX_UNPACKED_MEGABYTES)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise refusal("bad_workbook")  # other methods unpack with no bound on memory
        return self._zip.open(member)


def parse_xml(
    stream: IO[bytes],
    closed: Listener,
    text: TextListener,
    encoding: str | None = None,
    take_rows: Callable[[bytes], int] | None = None,
) -> None:
    """Tell `closed` of each element as it ends, and `text` of each piece of text.

    `take_rows` is offered what follows a row of `sheetData`, and says how much it has read itself.
    """
    path: Path = [("", {})]
    fed, row_ended_at = 0, -1

    def start(name: str, attributes: Attributes) -> None:
        path.append((name.rpartition(":")[2], attributes))
        if len(path) > MAX_DEPTH:
            raise refusal("bad_workbook")

    def end(name: str) -> None:
        nonlocal row_ended_at
        closed(path)
        path.pop()
        if name == "row" and path[-1][0] == "sheetData":
            row_ended_at = parser.CurrentByteIndex + len(_ROW_END)

    def feed(content: bytes) -> None:
        nonlocal fed
        parser.Parse(content)
        fed += len(content)
        if fed - parser.CurrentByteIndex > 2**22:  # one endless tag
            raise refusal("bad_workbook")

    parser = expat.ParserCreate(encoding)
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: text(path, piece)
    parser.StartDoctypeDeclHandler = _refuse_entities
    with stream:
        while chunk := stream.read(_CHUNK):
            if take_rows and _ROW_END in chunk:
                row, _, chunk = chunk.partition(_ROW_END)
                feed(row + _ROW_END)
                if row_ended_at == fed:  # so those bytes were a tag, and not within a comment
                    chunk = chunk[take_rows(chunk) :]
            feed(chunk)
    parser.Parse(b"", True)


def _refuse_entities(*_: object) -> None:
    raise refusal("bad_workbook")
