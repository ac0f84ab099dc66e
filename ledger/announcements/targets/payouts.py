"""The table that turns results into the company's ratio: A≥Am gives 100%, An≤A<Am gives 80%."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ledger.announcements.document import Block
from ledger.announcements.figures import NUMBER, ratio
from ledger.announcements.targets.goals import Unclear

_SYMBOL = r"(?<![A-Za-z])[A-Z]\d?(?![a-z])"
_LEVEL = r"[A-Z]\d?[mnd]\d?"
_FACTOR = rf"{NUMBER}%?"
_BOUND = rf"(?:{_FACTOR}×?)?{_LEVEL}(?:×{_FACTOR})?|{NUMBER}%"
_VARIABLE = rf"{_SYMBOL}(?:/{_LEVEL}(?:×100%)?)?"
# The upper bound is not needed, which is as well: conversion often loses a `<` and what follows.
_AT_LEAST = re.compile(
    rf"({_VARIABLE})(≥|>)({_BOUND})|({_BOUND})(≤|<)([A-Z](?:\d(?![\d.%]))?(?![a-z])(?:/{_LEVEL}(?:×100%)?)?)"
)
_RESULT = re.compile(r"(?:[A-Za-z]\d?=)?([A-Za-z\d.%+\-×÷/()\[\]]+)[;。]?")
_OWN_QUOTIENT = "own"  # each measure over its own target, of which the higher counts
_RATIO_WORDS = r"(?:比例|系数)(?:\([A-Z]\d?\))?(?:[A-Z]\d?)?(?:为|=|是)"
_HIGHEST = "孰高|较高|孰大|较大|最高|最大|[Mm]ax|MAX"
_LOWEST = "孰低|较低|孰小|较小|最低|最小|[Mm]in|MIN"


@dataclass(frozen=True)
class Band:
    """What is earned from a bound up to the next."""

    variable: str  # such as A, or A/Am
    bound: str
    is_strict: bool
    earns: str


@dataclass
class Payout:
    bands: dict[str, list[Band]] = field(default_factory=dict)  # by the measure's letter
    joint: str | None = None
    weights: dict[str, str] = field(default_factory=dict)
    words: str = ""


def read_payout(rows: list[list[str]], sentences: list[Block]) -> Payout:
    """Read the bands, and how the measures are put together. No bands means all or nothing."""
    payout = Payout(words="。".join(["|".join(row) for row in rows] + [b.text for b in sentences]))
    cases = list(dict.fromkeys(_cases(rows))) or list(_cases_in_words(sentences))
    joints, otherwise, nothing = set(), None, ""
    for when, earns in cases:
        if ratio(earns) == 0:
            nothing += when
        elif re.match("其[他它余]", when):
            otherwise = earns
        else:
            joints |= _add_bands(payout, when, earns)
    # Measures that share their cases have as many bands, unless conversion lost a bound.
    if len(joints) > 1 or (joints and len({len(bands) for bands in payout.bands.values()}) > 1):
        raise Unclear
    payout.joint = joints.pop() if joints else _joint_in_words(payout.words)
    if otherwise:
        # What is left lies between the triggers and the targets only if the other cases mirror.
        if {"any": "且", "all": "或"}.get(payout.joint or "", "n") not in nothing:
            raise Unclear
        for letter, bands in payout.bands.items():
            own = f"{letter}/{letter}m" if otherwise == _OWN_QUOTIENT else otherwise
            bands.append(Band(letter, f"{letter}n", is_strict=False, earns=own))
    words = re.sub(rf"(?<=[=+])({NUMBER}%)×({_SYMBOL})(?![/\d])", r"\2×\1", payout.words)
    if found := re.search(rf"=((?:\+?\(?{_VARIABLE}\)?×{NUMBER}%){{2,5}})", words):
        payout.weights = dict(re.findall(rf"({_VARIABLE})\)?×({NUMBER}%)", found[1]))
    return payout


def _cases(rows: list[list[str]]) -> Iterator[tuple[str, str]]:
    """Yield each case with what it earns, whether the table runs down or across."""
    for at, row in enumerate(rows):
        tests = [text for text in row if _is_case(text)]
        below = rows[at + 1] if at + 1 < len(rows) else []
        if len(tests) > 2 and len(below) == len(row) and not any(map(_is_case, below)):
            pairs = list(zip(row, below, strict=True))
        else:
            pairs = list(zip(row, row[1:], strict=False))  # noqa: RUF007
        for when, earns in pairs:
            if _is_case(when) and not _is_case(earns):
                when, earns = _with_levels(when, earns)
                quotients = re.findall(r"([A-Z])/\1m", earns)
                if len(quotients) > 1 and (re.search(_HIGHEST, earns) or earns.count("=") > 1):
                    earns = _OWN_QUOTIENT
                if not (found := _RESULT.fullmatch(earns)):
                    raise Unclear
                yield _lettered(when, str(rows)), found[1]


def _with_levels(when: str, earns: str) -> tuple[str, str]:
    """Write 触发值≤A<目标值 as An≤A<Am, and likewise what it earns."""
    found = re.fullmatch("(?:(?:目标|触发)值[≥≤<>])?([A-Z])(?:[≥≤<>](?:目标|触发)值)?", when)
    if found:
        for word, level in (("目标值", f"{found[1]}m"), ("触发值", f"{found[1]}n")):
            when, earns = when.replace(word, level), earns.replace(word, level)
    return when, earns


def _is_case(text: str) -> bool:
    is_rule = "时" in text and "=" in text
    return bool(re.search("[≥≤<>]|^其[他它余]|达到(目标|触发)", text)) and not is_rule


def _lettered(when: str, words: str) -> str:
    """Write a case that is given in words with letters."""
    when = when.replace(">=", "≥").replace("<=", "≤")
    when = re.sub(r"(?<![A-Za-z])([A-Z])或([A-Z])(≥[\d.]+%)", r"\1\3或\2\3", when)
    when = re.sub(r"^当?[A-Z][≥>][A-Z]且", "", when)  # it only picks the higher of two
    if re.search("[A-Z]", when):
        return re.sub(r"[\u4e00-\u9fff]+\(([A-Z]\w{0,2})\)", r"\1", when)
    reached = r"(?<![未不])(?:达到|达成|完成|不低于|≥)[^，≥<]{0,10}?"
    if share := re.search(rf"{reached}({NUMBER}%)|({NUMBER}%)≤", when):
        return f"R≥{share[1] or share[2]}"
    if re.search(f"{reached}触发值|触发值≤", when):
        return "A≥An"
    if re.search(f"{reached}目标", when):
        return "A≥Am" if "触发值" in words else "R≥100%"
    return when


def _cases_in_words(sentences: list[Block]) -> Iterator[tuple[str, str]]:
    for block in sentences:
        for clause in re.split("[;。]", block.text):
            found = re.search(rf"(?:{_RATIO_WORDS}|[，时][A-Z]=)({_RESULT.pattern})$", clause)
            if found and re.search("[若如当时]|的，", clause) and "个人" not in clause:
                yield (
                    _lettered(clause[: found.start()], "".join(b.text for b in sentences)),
                    found[2],
                )


def _add_bands(payout: Payout, when: str, earns: str) -> set[str]:
    """Add a case to the bands of each measure in it, and return what joins those measures."""
    if "或" in when:  # where either will do, that the other falls short of its target adds nothing
        when = re.sub(r"[且，]([A-Z])<\1m|(?<![≤<])([A-Z])<\2m且", "", when)
    bounds = list(_AT_LEAST.finditer(when))
    if not bounds:
        raise Unclear
    letters = set()
    for found in bounds:
        variable, bound = found[1] or found[6], found[3] or found[4]
        letter = re.split("/", variable)[0]
        letters.add(letter)
        own = f"{letter}/{letter}m" if earns == _OWN_QUOTIENT else earns
        band = Band(variable, bound, (found[2] or found[5]) in "<>", own)
        if band not in payout.bands.setdefault(letter, []):
            payout.bands[letter].append(band)
    if len(letters) == 1:
        if re.search("[且或]", when) and len(set(re.findall(r"([A-Z])\d?[mn]", when))) > 1:
            raise Unclear  # a case that also turns on another measure's falling short
        return set()
    if len(letters) != len(bounds) or ("且" in when) == ("或" in when):
        raise Unclear
    return {"any" if "或" in when else "all"}


def _joint_in_words(words: str) -> str | None:
    words = ";".join(
        w for w in re.split("[。;|]", words) if not re.search("净利润.{0,30}孰|回购", w)
    )
    is_any = re.search(rf"{_HIGHEST}|[A-Z]m?或[A-Z][≥达]", words)
    is_all = re.search(_LOWEST, words)
    return None if bool(is_any) == bool(is_all) else "any" if is_any else "all"
