"""PDF with a text layer, read in a process of its own.

A few bytes of PDF can unpack to gigabytes or draw for ever, inside a library that cannot be
interrupted and is not safe across threads. A process can be stopped.
"""

import json
import os
import subprocess
import sys
import time
from contextlib import suppress
from itertools import groupby
from tempfile import TemporaryFile
from typing import Any

import psutil

from ledger.announcements.formats.content import MAX_SECONDS, Cell, Content, Grid, Room, too_long
from ledger.announcements.formats.plain import read_lines
from ledger.problems import refusal

MAX_MEMORY_MEGABYTES = 768
_REFUSALS = ("announcement_is_scan", "announcement_damaged")


def read_pdf(data: bytes) -> Content:
    answer = json.loads(_run(data) or b'"announcement_damaged"')
    if isinstance(answer, str):
        raise refusal(answer) if answer in _REFUSALS else too_long()
    content: Content = []
    room = Room()
    # A table with no ruled lines comes as lines with tabs in them.
    for is_text, group in groupby(answer, key=lambda item: isinstance(item, str)):
        items = list(group)
        content += read_lines(items, room) if is_text else map(_grid, items)
    return content


def _grid(table: dict[str, Any]) -> Grid:
    cells = [Cell(text) for text in table["cells"]]
    return [[cells[at] for at in row] for row in table["rows"]]


def _run(data: bytes) -> bytes:
    command = [sys.executable, "-P", "-m", f"{__package__}.pdf_pages"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    deadline = time.monotonic() + MAX_SECONDS
    # The bytes go by a file, since writing to a pipe cannot time out on Windows.
    with TemporaryFile() as file:
        file.write(data)
        file.seek(0)
        with subprocess.Popen(
            command,
            stdin=file,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as process:
            family = [psutil.Process(process.pid)]
            try:
                while time.monotonic() < deadline and _megabytes(family) < MAX_MEMORY_MEGABYTES:
                    with suppress(subprocess.TimeoutExpired):
                        output = process.communicate(timeout=0.05)[0]
                        return b"" if process.returncode else output
                raise too_long()
            finally:
                for member in family:
                    with suppress(psutil.Error):
                        member.kill()


def _megabytes(family: list[psutil.Process]) -> float:
    """Measure a process with its children: on Windows a venv's Python only starts the real one."""
    with suppress(psutil.Error):
        if sys.platform == "win32" and len(family) == 1:
            family += family[0].children()
        return float(sum(member.memory_info().rss for member in family) / 2**20)
    return 0
