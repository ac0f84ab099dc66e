"""One spelling for the text of every format, so that a pattern need only know that one."""

import re

_COMMANDS = {
    **dict.fromkeys(("geq", "ge", "geqslant", "geqq"), "≥"),
    **dict.fromkeys(("leq", "le", "leqslant", "leqq"), "≤"),
    "times": "×",
    "cdot": "×",
    "div": "÷",
    "sim": "~",
    "lt": "<",
    "gt": ">",
    "sum": "∑",
}
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_SAME = str.maketrans("，,﹪≧⩾≦⩽〈〉﹤﹥–—−―〜*∕〔〕【】〇○", "，，%≥≥≤≤<><>----~×/()()零零")
_THOUSANDS = re.compile(r"(?<![\d.])\d{1,3}(?:，\d{3})+(?![\d%])")


def tidied(text: str) -> str:
    """Drop spaces, invisible marks and LaTeX. What is left is what a passage shows."""
    text = re.sub(r"[\u200b-\u200f\u2060\ufeff\xad\x00-\x08\x0e-\x1f\x7f-\x9f]", "", text)
    text = re.sub(r"\$([^$]{1,400})\$", lambda found: _formula(found[1]), text)
    is_formula = re.search(r"\\(?:mathrm|times|div|frac)|[A-Z] ?_ ?[{\d]", text)
    text = re.sub(r"\\(?=[^\w\s])|\$", "", _formula(text) if is_formula else text)
    # A space still parts two numbers, or a paragraph's number from a year.
    return re.sub(r"(?<!\d) | (?!\d)", "", re.sub(r"\s+", " ", text))


def _formula(text: str) -> str:
    text = re.sub(r"\\frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"(\1)/(\2)", text)
    text = re.sub(r"\\([a-zA-Z]+)", lambda found: _COMMANDS.get(found[1], ""), text)
    return re.sub(r"[\s{}_^]|\\[,;!]", "", text)


def plain(shown: str) -> str:
    """Respell a tidied text character for character, so that a match points into both."""
    text = shown.translate(_NARROW).translate(_SAME)
    return _THOUSANDS.sub(lambda found: found[0].replace("，", ","), text)
