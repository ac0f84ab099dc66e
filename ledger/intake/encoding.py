"""Bytes into text, in the encodings that Chinese Windows saves.

Almost any bytes are valid GBK, so that reading is taken only if no other code page is as likely.
Detectors such as charset-normalizer need more text than the two or three names in a short file.
"""

import codecs
import re
from contextlib import suppress

from ledger.domain.parsing import quoted
from ledger.intake.chinese import HAN, has_a_known_word, is_everyday, looks_like_a_name
from ledger.problems import Problem, Refused, refusal

ENCODINGS = ("utf-8", "gb18030", "big5", "cp932", "cp949", "cp1251", "cp1252")  # those offered
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows and web pages give these names to the larger sets.
_WIDER = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "shift_jis": "cp932"}
_DECLARED = re.compile(rb"\s*<.{0,2000}?(?:charset|encoding)=[\"']?([\w-]+)", re.I | re.S)
_RUNS_JUDGED = 200


def decode(content: bytes, encoding: str | None = None) -> str:
    """Return the text, with `\\n` for every line ending. A byte-order mark outranks `encoding`."""
    encoding = _marked(content) or (_codec(encoding) if encoding else encoding_of(content))
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        raise _bad(content, getattr(error, "start", 0)) from None
    if "\0" in text:
        raise _bad(content, content.find(b"\0"))
    # Old Windows tools end a file with Ctrl-Z, and joined files have marks inside.
    text = text.rstrip("\x1a").replace("\ufeff", "")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(content: bytes) -> str:
    """Return the encoding of text that has no byte-order mark, or refuse if it is in doubt."""
    start = content[:4000]
    if (
        start.count(0) > 1 + len(start) // 50
    ):  # UTF-16 with no mark: the zeros are the high halves of ASCII
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if content.isascii() or (foreign := re.search(rb"[\x80-\xff]", content)) is None:
        return "utf-8"
    utf8_ends = _valid_until(content, "utf-8")
    if utf8_ends is None:
        return "gb18030" if _is_gbk_passing_for_utf8(content) else "utf-8"
    if declared := _DECLARED.match(start):
        with suppress(Refused):
            if (name := _codec(declared[1].decode())).startswith(("gb", "cp9")):
                return name
    lines = re.finditer(rb"[\x80-\xff][^\n]{0,500}", content)
    sample = b"\n".join(
        content[max(0, line.start() - 1) : line.end()]
        for line, _ in zip(lines, range(_RUNS_JUDGED), strict=False)
    )
    gbk, big5 = (sample.decode(name, "ignore") for name in ("gb18030", "cp950"))
    if _words(big5) >= 2 + 2 * _words(gbk) and _valid_until(content, "cp950") is None:
        return "cp950"
    if (gbk_ends := _valid_until(content, "gb18030")) is not None:
        raise _bad(content, max(utf8_ends, gbk_ends))
    if _is_western(gbk) or _has_a_rival(sample, gbk, big5):
        raise _bad(content, foreign.start())
    return "gb18030"


def _marked(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)


def _codec(name: str) -> str:
    try:
        "a".encode(name)  # this refuses codecs that are not for text, such as zlib
        own = codecs.lookup(name).name
    except (LookupError, ValueError):
        raise refusal("not_a_choice", "encoding", value=quoted(name), choices=ENCODINGS) from None
    return _WIDER.get(own, own)


def _bad(content: bytes, at: int) -> Refused:
    return Refused([Problem("bad_encoding", line=content.count(b"\n", 0, at) + 1)])


def _valid_until(content: bytes, encoding: str) -> int | None:
    try:
        content.decode(encoding)
    except UnicodeDecodeError as error:
        return error.start
    return None


def _runs(text: str) -> list[str]:
    return re.findall(f"[{HAN}\ue000-\uf8ff\u3040-\u30ff]{{1,40}}", text)[:_RUNS_JUDGED]


def _words(text: str) -> int:
    return sum(map(has_a_known_word, set(_runs(text))))


def _chinese_share(text: str) -> float:
    runs = set(_runs(text))
    return sum(looks_like_a_name(run) or has_a_known_word(run) for run in runs) / (len(runs) or 1)


def _has_a_rival(sample: bytes, gbk: str, big5: str) -> bool:
    """Tell whether the bytes make as much sense in another code page as they do in GBK."""
    share = _chinese_share(gbk)
    if _words(sample.decode("utf-8", "ignore")) > _words(gbk):  # damaged, or two files joined
        return True
    if share > 0.5 or _words(gbk) >= 2:
        return False
    if re.search("[\ue000-\uf8ff]", gbk) or _chinese_share(big5) > share:
        return True
    scripts = {
        "euc_kr": r"[\uac00-\ud7a3]{2,}|[\uac00-\ud7a3](?= )|(?<= )[\uac00-\ud7a3]",
        "cp1251": "[А-ЯЁ]?[а-яёії]{2,}|[А-ЯЁ]{3,}",
        "cp1253": "[Α-ΩΆ-Ώ]?[ά-ώ]{3,}",
    }
    if not is_everyday(gbk):  # Japanese and the rarer Hangul fall on GBK's rare characters
        scripts |= {"cp932": f"[{HAN}\u3000-\u30ff]+", "cp949": r"[\uac00-\ud7a3]+"}
    for encoding, word in scripts.items():
        text = sample.decode(encoding, "replace")
        runs = list(re.finditer(r"[^\x00-\x7f]+", text))
        whole = [re.compile(word).match(text, run.start()) for run in runs]
        fitting = sum(bool(m and m.end() == run.end()) for m, run in zip(whole, runs, strict=True))
        if "\ufffd" not in text and fitting > 0.7 * len(runs):
            return True
    return False


def _is_gbk_passing_for_utf8(content: bytes) -> bool:
    """Some names in GBK are also valid UTF-8: 谢伟 is лΰ, a jumble that is no word."""
    if re.search(rb"[\x80-\xa0\xe0-\xff]", content):
        return False
    text = content.decode("utf-8")
    words = re.findall(r"(?<![A-Za-z\x80-\u07ff])[\x80-\u07ff]{2,}+(?![A-Za-z])", text)
    return any(not re.fullmatch("[а-яА-Я]+|[α-ωΑ-Ω]+", word) for word in words)


def _is_western(text: str) -> bool:
    """Müller in Latin-1 is valid GBK too, as M黮ler: a rare character in a Latin word."""
    if _words(text) or _chinese_share(text) > 0.5:
        return False
    rare = re.findall(r"(?<=[A-Za-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z])", text)
    return not is_everyday("".join(rare)) or bool(re.search(r"[a-z][^\x00-\x7f][a-z]", text))
