"""What a sheet's titles and sections say of its rows, held against what is being recorded."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ledger.domain import parsing
from ledger.domain.parsing import BadValue, quoted
from ledger.intake.tables.headings import Vocabulary, folded, instruments_in
from ledger.intake.tables.row_kinds import is_section
from ledger.intake.tables.table import Row, Table
from ledger.intake.tables.values import counted
from ledger.problems import Problem, problem

_YEAR = r"(?<![\d-])((?:199|20\d)\d)"
_PLAN = re.compile(rf"{_YEAR}年?度?(?:(?!\d{{4}}|考核)[^,。:]){{0,24}}?(?:计划|plan|scheme)")
_DAY = r"\d{4}(?:年\d\d?月\d\d?日|[-/.]\d\d?[-/.]\d\d?|[01]\d[0-3]\d)"
_DATED = re.compile(rf"\d{{4}}年\d\d?月|{_DAY}")
_TRANCHE = re.compile(r"第([一二三四五六七八九十]|\d+)个(?:行权|解除限售|解锁|归属)期")
_PART_OF_YEAR = re.compile(r"[上下]半年|半年度|第?[一二三四1-4]季度|[hq][1-4](?!\d)")
_OF_THIS_TABLE = re.compile(r"[本上]表[^，,。；;]{0,6}[为系是][^，,。；;]+")
_NUMERALS = str.maketrans("〇○零一二三四五六七八九", "000123456789")
_NO_RESERVE = re.compile(r"(?:不含|不包[含括]|无|非|除|excluding)(?:预留|reserve)")


class Claim(NamedTuple):
    values: frozenset[str]
    title: str


class Titles:
    """For each field the nearest title that speaks of it counts: a section, then those above."""

    def __init__(self, table: Table) -> None:
        self._words = table.vocabulary
        self._above: list[str] = []
        own: Table | None = table
        while own:
            lines = (" ".join(texts)[:500] for texts in reversed(own.titles.values()))
            self._above += [line for line in lines if not is_section(line)]
            own = own.earlier
        notes = (row.label[:500] for row in table.rows if row.kind == "remark")
        self._above += [said[0] for note in notes if (said := _OF_THIS_TABLE.search(note))]
        self._above.append(table.sheet.name or "")
        self.claims = lru_cache(64)(self._claims)

    def _claims(self, sections: tuple[str, ...]) -> dict[str, Claim]:
        found: dict[str, Claim] = {}
        for title in (*reversed(sections), *self._above):
            for name, values in _claims_of(folded(title), self._words):
                if values:
                    found.setdefault(name, Claim(frozenset(values), title))
        return found

    def against(
        self, row: Row, asked: Mapping[str, str], plan_name: str | None
    ) -> Iterator[Problem]:
        """Yield a question for each value that was given for every row, and a title denies."""
        claims = self.claims(row.sections)
        for name in ("year", "tranche", "date"):
            if name in asked and name in claims and asked[name] not in claims[name].values:
                yield _differs(name, claims[name], asked[name])
        own_year = re.search(_YEAR, plan_name or "")
        if own_year and "plan" in claims and own_year[1] not in claims["plan"].values:
            yield _differs("plan", claims["plan"], plan_name or "")

    def round_against(self, row: Row, *, is_reserve: bool) -> Problem | None:
        """Return a question if a title puts the row in the other of first grant and reserve."""
        claim = self.claims(row.sections).get("round")
        if claim and claim.values == {"reserve"} and not is_reserve:
            return problem("under_reserve", "reserve", value=quoted(claim.title))
        if claim and claim.values == {"first"} and is_reserve:
            return _differs("reserve", claim, "true")
        return None


def _differs(name: str, claim: Claim, asked: str) -> Problem:
    return problem("title_differs", name, title=quoted(claim.title), what=name, value=quoted(asked))


def _claims_of(title: str, words: Vocabulary) -> Iterator[tuple[str, set[str]]]:
    yield "plan", set(_PLAN.findall(title))
    yield "tranche", {counted(f"第{number}期") for number in _TRANCHE.findall(title)}
    rest = re.sub("二[〇○零]..(?=年)", lambda year: year[0].translate(_NUMERALS), title)
    rest = re.sub(r"(?<!\d)[123]\d(?=年度)", r"20\g<0>", rest)
    rest = re.sub(r"(?<=[期间度]:)(\d{4})[-/.年]0?1[-/.月][^至~]{0,4}[至~].*", r"\1年", rest)
    rest = _DATED.sub("", _PLAN.sub("", rest))
    if not re.match("(制表|填表|打印|导出|编号|附件)", rest) or re.search("考核|绩效", rest):
        years = set(re.findall(rf"{_YEAR}(?![\d.万股份元人号\]〕])", rest))
        yield "year", {"a part of a year"} if _PART_OF_YEAR.search(rest) else years
    rest = _NO_RESERVE.sub("", title)
    if not re.search(r"预留[^,。]{0,6}\d+(\.\d+)?[万股份%]|^(附?注|说明|备注)", rest):
        rounds = {"reserve": r"预留|reserve", "first": "首次|firstgrant|initialgrant"}
        yield "round", {name for name, word in rounds.items() if re.search(word, rest)}
    days = set()
    for match in re.finditer(_DAY, title):
        before = title[: match.start()].rstrip(":为")
        if any(_names_the_date(before[-length:], words) for length in range(2, 12)):
            with suppress(BadValue):
                days.add(parsing.day(match[0]).isoformat())
    yield "date", days
    named, _ = instruments_in(re.sub(r".*(计划|plan)", "", title))
    yield "instrument", set(named)


def _names_the_date(text: str, words: Vocabulary) -> bool:
    if words.purpose == "holdings":
        return text in (
            "截至",
            "截止",
            "截止日",
            "截止日期",
            "截至日期",
            "登记日",
            "持有日期",
            "asof",
        )
    column = words.column(text)
    return column is not None and column.field == "date" and column.specific
