"""Units as people write them: 万股, 人民币千元, 10,000 shares, in thousands."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

SCALES = {"": 1, "百": 100, "千": 10**3, "万": 10**4, "十万": 10**5, "百万": 10**6}
SCALES |= {"千万": 10**7, "亿": 10**8}
MULTIPLE = "十万|百万|千万|百|千|万|亿"
UNIT = rf"({MULTIPLE})?(元/[股份]|股/份|份/股|股/万份|份/万股|股|份|元)?"
_CHINESE = re.compile(f"(?:单位:?|units?:?|in)?(?:人民币|rmb)?{UNIT}(?:人民币)?")
_ENGLISH_SCALES = {
    **dict.fromkeys(("", "1"), 1),
    **dict.fromkeys(("hundred", "100"), 100),
    **dict.fromkeys(("thousand", "'000", "000", "1000", "1,000", "k"), 10**3),
    **dict.fromkeys(("10k", "10000", "10,000", "0'000", "'0000", "tenthousand"), 10**4),
    "tensofthousand": 10**4,
    **dict.fromkeys(("million", "1000000", "1,000,000"), 10**6),
    **dict.fromkeys(("100million", "100000000", "100,000,000"), 10**8),
}
_ENGLISH = re.compile(
    r"(?:单位:?|units?:)?(?:in|x|×)?(rmb|cny)?(.*?)s?(?:of)?(shares?|options?|units|yuan|rmb|cny|股|份|元)?"
)


class Written(NamedTuple):
    scale: Fraction
    measure: Literal["shares", "yuan", "number"] | None  # None for a bare 万


def unit_of(text: str) -> Written | None:
    """Read folded text that is a unit and nothing else."""
    if text == "%":
        return Written(Fraction(1, 100), "number")
    if (match := _CHINESE.fullmatch(text)) and any(match.groups()):
        scale, word = Fraction(SCALES[match[1] or ""]), match[2] or ""
        if word.startswith("元/"):
            return Written(scale, "number")
        return Written(scale, "yuan" if word == "元" else "shares" if word else None)
    if len(text) < 60 and (match := _ENGLISH.fullmatch(text.replace("’", "'"))):
        noun = match[1] or match[3]
        if match[2] in _ENGLISH_SCALES and (noun or match[2] not in ("", "1", "100", "k")):
            is_money = noun in ("yuan", "rmb", "cny", "元")
            scale = Fraction(_ENGLISH_SCALES[match[2]])
            return Written(scale, "yuan" if is_money else "shares" if noun else None)
    return None


def scale_of(text: str) -> Fraction | None:
    unit = unit_of(text)
    return unit.scale if unit else None
