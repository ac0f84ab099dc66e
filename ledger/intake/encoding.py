"""Bytes into text, in the encodings that Chinese Windows saves."""

import codecs
import re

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
        if encoding == "gb18030" and _is_western(text):
            break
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
    return ["gb18030"] if _is_gbk_passing_for_utf8(content) else ["utf-8", "gb18030"]


def _is_gbk_passing_for_utf8(content: bytes) -> bool:
    """Some names in GBK are also valid UTF-8: 谢伟 is лΰ, a jumble that is no word."""
    if content.isascii() or re.search(rb"[\x80-\xa0\xe0-\xff]", content):
        return False
    try:
        text = content.decode("utf-8")
    except UnicodeDecodeError:
        return False
    words = re.findall(r"(?<![A-Za-z\x80-\u07ff])[\x80-\u07ff]{2,}+(?![A-Za-z])", text)
    return any(not re.fullmatch("[а-яА-Я]+|[α-ωΑ-Ω]+", word) for word in words)


def _is_western(text: str) -> bool:
    """Müller in Latin-1 is valid GBK too, as M黮ler: a rare character in a Latin word."""
    if re.search(r"[^\x00-\x7f]{2}", text):
        return False
    inside = re.findall(r"(?<=[A-Za-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z])", text)
    return any(not character.encode("gb2312", "ignore") for character in inside)
