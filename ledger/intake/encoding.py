"""Bytes into text, in the encodings that Chinese Windows saves."""

import codecs

from ledger.problems import Problem, Refused

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes) -> str:
    """The text, with `\\n` for every line ending."""
    line = 1
    for encoding in _candidates(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            line = max(line, content.count(b"\n", 0, error.start) + 1)
            continue
        if "\0" not in text:
            # Old Windows tools end a file with Ctrl-Z, and joined files have marks inside.
            text = text.rstrip("\x1a").replace("\ufeff", "")
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise Refused([Problem("bad_encoding", line=line)])


def _candidates(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    start = content[:4000]
    if b"\0" in start:  # UTF-16 with no mark: the zeros are the high halves of ASCII
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    # GB18030 takes in GBK. It would also accept most UTF-8, so it has to come second.
    return ["utf-8", "gb18030"]
