"""A distribution as its announcement words it: 10派3.5元转增4股."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ledger.domain import parsing
from ledger.domain.arithmetic import plain
from ledger.domain.parsing import BadValue, quoted
from ledger.problems import Problem, Refused, problem, refusal

_FIGURE = r"(\d{1,12}(?:\.\d{1,12})?)"
_NUMERALS = {numeral: str(value) for value, numeral in enumerate("一二三四五六七八九十", 1)}
# What announcements say beside the terms, and whose figures are not terms.
_ASIDES = re.compile(
    r"\((?:含税|税前)[^()]*\)|含税|税前|\d{4}年(?:半年度|度|中期|前三季度)?"
    r"|以[^;。每派送]*?为基数"
    r"|(?:合计|共计|总计|共)拟?(?:派发|派送|分配|转增|送)[^\d,;。]*[\d,.]+[万亿]?[元股]"
)
_TERM = re.compile(
    rf"(?:每|^|(?<=[,;:。、])){_FIGURE}(?:股|(?=[派送转]))|(?P<each>每股)"
    rf"|(?P<gift>(?:派送|派发|派|送)(?:红股|股票股利)|送股?){_FIGURE}(?![\d.元])股?"
    rf"|(?P<transfer>转增?)(?:股本|股份)?{_FIGURE}(?![\d.元])股?"
    rf"|(?P<cash>(?:派发|派送|派|分配|分派|分红|发放|(?=现金))(?:现金|红利|股利|股息|分红|人民币|息|现)*){_FIGURE}(?![\d.股])元?"
)
_UNREAD = re.compile(r"[\d角毛万亿%]|税后|扣税|港|美元|配股|缩股|,分(?![配派红])")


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
    text = re.sub(r"\s", "", parsing.narrow(wording))
    # One numeral alone only: the 十 of 十五 would turn into other digits.
    text = re.sub(
        r"(?:^|(?<=[每派送转增]))[一二三四五六七八九十](?=[股元派送转]|$)",
        lambda m: _NUMERALS[m[0]],
        text,
    )
    text = _ASIDES.sub(",", text)
    pers: list[Fraction] = []
    rates: dict[str, Fraction] = {}
    for match in _TERM.finditer(text):
        kind = next((name for name in ("gift", "transfer", "cash") if match[name]), None)
        figure = Fraction(1 if match["each"] else [found for found in match.groups() if found][-1])
        if kind is None:
            pers.append(figure)
        elif kind in rates or not pers or not pers[-1] or text[: match.start()].endswith("不"):
            raise BadValue("bad_wording", wording)
        else:
            rates[kind] = figure / pers[-1]
    rest = _TERM.sub(",", text)
    if (
        not rates
        or not pers[0]
        or _UNREAD.search(rest)
        or re.search("[二三四五六七八九十半两][股元]", rest)
    ):
        raise BadValue("bad_wording", wording)
    per, bonus = pers[0], rates.get("gift", 0) + rates.get("transfer", 0)
    return {
        "per": plain(per),
        "cash": plain(rates.get("cash", 0) * per),
        "bonus": plain(bonus * per),
    }
