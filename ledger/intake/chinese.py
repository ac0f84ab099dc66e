"""What tells Chinese names and words from other text."""

import re
from functools import cache, lru_cache
from typing import Any

from ledger.language import catalogue

HAN = "\u3400-\u9fff\U00020000-\U0003134f"


def is_everyday(text: str) -> bool:
    """Tell whether GB2312, the simplified characters in everyday use, has all of the text."""
    return len(text.encode("gb2312", "ignore").decode("gb2312")) == len(text)


def simplified(text: str) -> str:
    """Return the text in simplified characters, to be matched and never to be stored."""
    return text if text.isascii() or is_everyday(text) else _converted(text)


@lru_cache(4096)
def _converted(text: str) -> str:
    return str(_converter().convert(text)).replace("帐", "账").replace("身分", "身份")


@cache
def _converter() -> Any:
    from opencc import OpenCC  # most files never need its dictionaries

    return OpenCC("t2s")


def looks_like_a_name(text: str) -> bool:
    """Tell whether the text is a common surname and up to three more characters."""
    return 2 <= len(text) <= 4 and simplified(text)[0] in catalogue("headings")["names"]["surnames"]


def has_a_known_word(text: str) -> bool:
    """Tell whether the text has two characters that stand together in the ledger's own words."""
    text = simplified(text)
    return any(text[at : at + 2] in _pairs() for at in range(len(text) - 1))


@cache
def _pairs() -> frozenset[str]:
    words = str([catalogue("labels"), catalogue("terms"), catalogue("headings") | {"names": ""}])
    return frozenset(re.findall(f"(?=([{HAN}]{{2}}))", words))
