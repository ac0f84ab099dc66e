"""Output that outlasts its reader, as in `verify | head`."""

import errno
import io
from typing import Any, TextIO


class _Pipe(io.FileIO):
    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is Windows's
                raise
            return memoryview(data).nbytes


def outlasting_its_reader(stream: TextIO) -> TextIO:
    """Return a stream that drops what no one reads, so the command ends with its own status."""
    if not isinstance(stream, io.TextIOWrapper) or stream.isatty():
        return stream
    try:
        pipe = _Pipe(stream.fileno(), "w", closefd=False)
    except OSError:  # it is held in memory
        return stream
    return io.TextIOWrapper(
        io.BufferedWriter(pipe),
        stream.encoding,
        stream.errors,
        line_buffering=stream.line_buffering or stream.write_through,
    )
