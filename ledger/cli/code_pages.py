"""The encoding of pipes. On Chinese Windows, the program at the other end expects GBK."""

import codecs
import io
import json
import os
import re
import stat
import sys
from contextlib import suppress
from typing import TextIO

from ledger.problems import refusal

_CHINESE = ("gb2312", "gbk", "gb18030")
_JSON_ESCAPES = "json_escapes"


def set_output_encoding(stream: TextIO) -> None:
    """Write UTF-8, except to a pipe under a Chinese code page. A Western one lacks the names."""
    if isinstance(stream, io.TextIOWrapper):
        encoding = None if _is_file(stream) else _chinese_code_page(stream)
        stream.reconfigure(encoding=encoding or "utf-8", errors="backslashreplace")


def keep_json_portable() -> None:
    """Write JSON to a GBK pipe in ASCII, so it is right whether it is read as GBK or as UTF-8."""
    if isinstance(sys.stdout, io.TextIOWrapper) and _is_chinese(sys.stdout.encoding):
        codecs.register_error(_JSON_ESCAPES, _escaped)
        sys.stdout.reconfigure(encoding="ascii", errors=_JSON_ESCAPES)


def piped_password(stream: TextIO) -> str:
    """Read the first line. Refuse one that can be read two ways: no one would see the mistake."""
    if not isinstance(stream, io.TextIOWrapper):
        return _first_line(stream.readline())
    line = stream.buffer.readline()
    try:
        if line.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return _first_line((line + stream.buffer.read()).decode("utf-16"))
        if line.startswith(codecs.BOM_UTF8):
            return _first_line(line.decode())
        return _first_line(_unmarked(line, stream))
    except UnicodeDecodeError:
        raise refusal("password_encoding") from None


def _unmarked(line: bytes, stream: TextIO) -> str:
    code_page = _chinese_code_page(stream)
    try:
        text = line.decode()
    except UnicodeDecodeError:
        return line.decode(code_page or stream.encoding)
    if code_page and line.isascii() and "??" in text:  # Windows PowerShell pipes Chinese so
        raise refusal("password_encoding")
    # GBK can pass for UTF-8, but then as Western letters: 谢伟 is лΰ.
    if code_page and not line.isascii() and not re.search("[^\0-\u07ff]", text):
        with suppress(UnicodeDecodeError):
            line.decode(code_page)
            raise refusal("password_encoding")
    return text


def _first_line(text: str) -> str:
    return text.lstrip("\ufeff").partition("\n")[0].rstrip("\r")


def _chinese_code_page(stream: TextIO) -> str | None:
    encoding = stream.encoding
    chosen = os.environ.get("PYTHONIOENCODING") or sys.flags.utf8_mode
    # Python takes the system's code page, but shells use the console's, which `chcp` changes.
    if not chosen and not stream.isatty() and (number := _console_code_page()):
        encoding = {936: "gbk", 54936: "gb18030"}.get(number, "utf-8")
    return encoding if _is_chinese(encoding) else None


def _console_code_page() -> int:
    """Return 0 where there is no Windows console."""
    if sys.platform == "win32":
        import ctypes

        return int(ctypes.windll.kernel32.GetConsoleOutputCP())
    return 0


def _is_chinese(encoding: str) -> bool:
    return codecs.lookup(encoding).name in _CHINESE


def _is_file(stream: TextIO) -> bool:
    try:
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except OSError:
        return False


def _escaped(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return json.dumps(error.object[error.start : error.end])[1:-1], error.end
