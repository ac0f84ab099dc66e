"""A distribution as its announcement words it: 10派3.5元转增4股."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ledger.domain import parsing
from ledger.domain.arithmetic import plain
from ledger.domain.parsing import BadValue, quoted
from ledger.intake.chinese import simplified
from ledger.problems import Problem, Refused, problem, refusal

_FIGURE = r"(?P<figure>\d{1,12}(?:\.\d{1,12})?)"
_NUMERALS = {
    numeral: str(value)
    for numerals in ("一二三四五六七八九十", "壹贰叁肆伍陆柒捌玖拾")
    for value, numeral in enumerate(numerals, 1)
} | {"两": "2"}
_AMOUNT = r"\d[\d,]*(?:\.\d+)?[万亿]?"
_CASH = "(?:现金|红利|股利|股息|分红|人民币|息|现)"
_SOURCE = r"(?:以|用)?(?:资本|盈余)?公积金?"
_SUM = (
    rf"拟?(?:派发|派送|分配|分派|派|转增|送){_CASH}*(?:红股|股本|股份|利润)?(?:总额|总数)?为?"
    rf"{_CASH}*{_AMOUNT}[元股]"
)
# Each piece of a wording must be one of these. The first that fits is taken.
_PIECES = {
    "per": rf"每{_FIGURE}股?|每股",
    "bare_per": rf"{_FIGURE}(?:股|(?= ?[派送转]))",
    "gift": rf"(?:(?:派送|派发|派|送)(?:红股|股票股利)|送股?) ?{_FIGURE}(?![\d.]| ?元)股?",
    "transfer": rf"转增?(?:股本|股份|股)? ?{_FIGURE}(?![\d.]| ?元)股?",
    "cash": rf"(?:派发|派送|派|分配|分派|分红|发放|(?=现金)){_CASH}*为? ?"
    rf"{_FIGURE}(?![\d.]| ?股)元?(?:人民币|现金|红利|股利)*",
    # Totals for the company, which are not terms.
    "sums": r"(?:以此计算)?(?:本次)?(?:权益分派)?(?:合计|共计|总计|共)(?:预计)?"
    rf"{_SUM}(?:[,、 ]*(?:合计|共计|共)?{_SUM})*"
    r"|(?:本次)?(?:分配|转增|送转|分红|权益分派)(?:股本)?[前后],?(?:本?公司)?的?"
    rf"总股本将?(?:为|增至|增加至|变更为){_AMOUNT}股",
    "base": r"以(?:(?![每派送]|转增|以(?:资本|盈余)?公积)[^;。]|分派)*?为基数",
    "nothing": rf"不(?:进行|实施)?{_SOURCE}转增(?:股本)?"
    rf"|不(?:进行|实施)?(?:送红股|送股|送转|转增股本|转增|派发?{_CASH}+|现金分红|分红|送|转|派)"
    r"(?! ?\d)",
    # Words that look as if they paid or issued something, and do not.
    "filler": rf"\d{{4}}年(?:半年度|年度|度|中期|前三季度)?|{_SOURCE}(?:转增股本(?! ?\d))?"
    r"|剩余未分配利润(?:结转|滚存)至?(?:以后|下一?)年度?(?:分配)?|(?:分红|分配)[方预]案"
    r"|股东|[aA]股|普通股|股权登记日|股本|股份|权益分派|未分配利润|利润分配|分配利润|现金方式",
    # Any other word passes, unless it could pay, issue, count or deny something.
    "neutral": rf"[^\d{''.join(_NUMERALS)}零百千佰仟万亿半点%.\-"
    r"派送转配缩拆分赠发股息利现金元角毛厘币港美税不无未非]",
}
_PATTERNS = [
    (kind, re.compile(pattern))
    for kind, pattern in sorted(_PIECES.items(), key=lambda piece: piece[0] != "base")
]
# What follows 含税 in brackets is the same dividend after tax.
_BEFORE_TAX = re.compile(r"\((?:含税|税前)(?:[,;](?:扣税|税后)(?:(?!转增|送)[^()])*)?\)|含税|税前")
_BREAKDOWN = re.compile(r"\(其中[^()]*\)")
_SOURCE_OF_PART = re.compile(r"其中|以股票发行溢价所?形成的|以其他|[无不]需要?纳税|需要?纳税")


def with_wording_read(content: Mapping[Any, object]) -> tuple[dict[Any, object], list[Problem]]:
    """The entry with figures in place of its wording, and a notice of how that was read."""
    entry = dict(content)
    if (wording := entry.pop("wording")) is None:
        return entry, []
    try:
        figures = _figures(parsing.text(wording, 500))
    except BadValue as bad:
        raise Refused([bad.at("wording")]) from None
    for name, figure in figures.items():
        if entry.get(name) is not None:
            raise refusal("does_not_apply", name, other="wording")
        entry[name] = figure
    return entry, [problem("wording_read", wording=quoted(wording), **figures)]


def _figures(wording: str) -> dict[str, str]:
    try:
        terms = _terms(_BREAKDOWN.sub(",", text := _tidied(wording)))
        rates = {kind: figure / per for kind, figure, per in terms}
        if not terms or len(rates) < len(terms):
            raise ValueError(wording)
        # The NEEQ form says in brackets which reserves the new shares come from.
        for breakdown in _BREAKDOWN.findall(text):
            parts = _terms(_SOURCE_OF_PART.sub(",", breakdown))
            for kind in {kind for kind, _, _ in parts}:
                if sum(figure / per for own, figure, per in parts if own == kind) != rates.get(
                    kind
                ):
                    raise ValueError(breakdown)
    except ValueError:
        raise BadValue("bad_wording", wording) from None
    per, bonus = terms[0][2], rates.get("gift", 0) + rates.get("transfer", 0)
    return {
        "per": plain(per),
        "cash": plain(rates.get("cash", 0) * per),
        "bonus": plain(bonus * per),
    }


def _tidied(wording: str) -> str:
    text = " ".join(simplified(parsing.narrow(wording)).split())
    text = re.sub(r"(?<![\d.]) | (?![\d.])", "", text)  # a space still parts two figures
    # One numeral alone only: the 十 of 十五 would turn into other digits.
    numeral = f"(?:^|(?<=[每派送转增股利金币息现]))[{''.join(_NUMERALS)}](?=[股元派送转]|$)"
    return _BEFORE_TAX.sub("", re.sub(numeral, lambda match: _NUMERALS[match[0]], text))


def _terms(text: str) -> list[tuple[str, Fraction, Fraction]]:
    """Return each term's kind, figure and number of shares. Fail on anything not accounted for."""
    terms, at, per, unused = [], 0, Fraction(0), False
    while at < len(text):
        found = next(((k, m) for k, pattern in _PATTERNS if (m := pattern.match(text, at))), None)
        if found is None:
            raise ValueError(text[at:])
        kind, match = found
        if kind in ("per", "bare_per"):
            if unused or (kind == "bare_per" and at and text[at - 1] not in " ,;:。、(+元股"):
                raise ValueError(match[0])
            per, unused = Fraction(match["figure"] or 1), True
        elif kind in ("gift", "transfer", "cash"):
            if not per:
                raise ValueError(match[0])
            terms.append((kind, Fraction(match["figure"]), per))
            unused = False
        at = match.end()
    if unused:
        raise ValueError(text)
    return terms
