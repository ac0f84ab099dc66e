"""Whom a table of windows or targets is for: which parts, which round and which classes."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import takewhile

from ledger.announcements.document import Block, Document
from ledger.announcements.figures import count
from ledger.announcements.instruments import Instruments

ORDINAL = re.compile(
    r"第([一二三四五六七八九十]|\d{1,2})(?:个(?!交易|月|会计|工作)|次|批|期)(?=[^|]{0,12}?"
    r"(?:行权|解除|解锁|解限|归属|考核|限售|锁定)|次?(?:$|[(|]))"
)
_PERIODS = {"第?[三3]季度?": "Q3", "半年度?|中期": "H1", "第?[一1]季度?": "Q1", "年?度?": ""}
_SIDE = r"(?:\((?:不含|含|包[含括])[^()]{0,12}\))?[之以]?([前后])(\((?:含|包[含括]))?"
_REPORT = re.compile(rf"(20\d\d)年?度?({'|'.join(_PERIODS)})报告?》?[^，;前后]{{0,8}}?{_SIDE}")
_DATE = re.compile(rf"(20\d\d)年(\d{{1,2}})月(\d{{1,2}})日{_SIDE}")
_YEAR = re.compile(r"[在于](?:(20\d\d)年度?|([同当次])年)(底前|内|及以后|及之后)?(?:完成)?授[予出]")
_CLASS = re.compile(
    r"(?:第([一二三四五])类|([A-E])类|类别([一二三四五]))(?=[、和及与，][第A-E]|激励对象|人员|对象)"
)


@dataclass(frozen=True)
class Cutoff:
    """The day that parts an early reserve round from a late one."""

    side: str  # before or after
    when: str | None  # a report's period or a date, or None if it was not understood
    passage: str
    is_exact: bool = False  # it says on which side the day itself falls
    takes_day: bool = False  # the early round includes the day of the report


@dataclass(frozen=True)
class Audience:
    parts: tuple[str, ...]
    first: bool  # it says 首次
    reserve: bool  # it says 预留
    cutoff: Cutoff | None
    classes: tuple[int, ...]

    @property
    def is_for_first(self) -> bool:
        return self.first or not self.reserve


def ordinal_of(text: str) -> int | None:
    found = ORDINAL.search(text)
    return count(found[1]) if found else None


def lead_of(document: Document, block: Block) -> str:
    """Return the words that bring a table in: the last clause before it."""
    earlier = takewhile(lambda before: not before.grid, document.before(block, 8))
    texts = [before.text for before in earlier if not re.match(r"单位:", before.text)]
    # Conversion may put a table's notes in front of it.
    leads = [
        text for text in texts if re.search("(如下|下表|如表)[^，;。]{0,6}[:;。]?(单位:.*)?$", text)
    ]
    lead = (
        texts[0]
        if texts and len(texts[0]) < 25 and "注" not in texts[0]
        else [*leads, *texts, ""][0]
    )
    return re.split(r";(?=.)|[:，](?=若|如果)", lead)[-1]


def audience_of(
    document: Document, instruments: Instruments, block: Block, own: str, year: int | None
) -> Audience:
    """Read it from a table's own words, or else from those that bring the table in."""
    lead = lead_of(document, block)
    if re.match("若|如果", lead) and "预留" not in lead and cutoff_in(lead, year):
        lead = f"若预留部分{lead}"  # only a reserve's terms turn on its day of grant
    headings = [up.text for up in reversed(block.parents) if up.is_heading][:2]
    earlier = [b.text for b in document.before(block, 2)]
    if len(lead) < 30 and len(earlier) == 2 and "|" not in earlier[1] and "预留" not in lead:
        # A bare 具体如下 leans on the sentence before it.
        bare = not re.search("首次|类", lead) and not earlier[1].startswith("注")
        lead = (
            re.split(r";(?=.)", earlier[1])[-1] + lead
            if bare and "一致" not in earlier[1]
            else lead
        )
    texts = [own, lead, *headings]
    rounds = next((text for text in texts if re.search("首次|预留", text)), "")
    first, reserve = "首次" in rounds, bool(re.search("(?<!不含)预留", rounds))
    if re.search("(?<!不)[含括]预留", rounds):
        first = True
    elif rounds is lead and re.match(r"[^，]*(若|如)[^，]*预留", lead):
        first = bool(re.search("首次[^，]*预留", lead.split("，")[0]))
    elif rounds is own and not reserve and re.search("首次[^，]*预留", lead):
        reserve = "预留" not in block.text
    named = next((n for text in (own, lead) if (n := instruments.named_in(text))), [])
    section = instruments.heading_of(block)
    return Audience(
        tuple(section if len(section) == 1 and len(named) != 1 else named or section),
        first,
        reserve or bool(cutoff_in(own, year)),
        cutoff_in(own, year) or (cutoff_in(lead, year) if reserve else None),
        next((found for text in texts if (found := classes_in(text))), ()),
    )


def classes_in(text: str) -> tuple[int, ...]:
    found = [a or b or c for a, b, c in _CLASS.findall(text)]
    return tuple(sorted({"ABCDE".find(name) + 1 or count(name) for name in found}))


def cutoff_in(text: str, plan_year: int | None) -> Cutoff | None:
    dated = text
    if plan_year and re.search("同一?年|当年|本年", text):
        dated = re.sub(r"(?<![年度第])(?=第?[三3]季度?报告)", f"{plan_year}年", text)
    if found := _REPORT.search(dated):
        period = next(name for words, name in _PERIODS.items() if re.fullmatch(words, found[2]))
        early = found[3] == "前"
        marked = dated[found.start() : found.end() + 3]
        takes_day = bool(re.search(r"\((含|包)", found[0])) if early else "(不含" in marked
        return Cutoff("before" if early else "after", found[1] + period, text, takes_day=takes_day)
    if found := _DATE.search(text):
        early = found[4] == "前"
        included = bool(re.search(r"\((含|包)", found[0]))
        excluded = "不含" in text[found.start() : found.end() + 4]
        try:
            day = date(int(found[1]), int(found[2]), int(found[3]))
        except ValueError:
            return Cutoff("before" if early else "after", None, text)
        day += timedelta(days=included if early else excluded)
        return Cutoff("before" if early else "after", day.isoformat(), text, included or excluded)
    if (found := _YEAR.search(text)) and plan_year and not re.search("报告.{0,4}[前后]", text):
        year = int(found[1]) if found[1] else plan_year + (found[2] == "次")
        return Cutoff("before" if year <= plan_year else "after", f"{plan_year + 1}-01-01", text)
    if found := re.search(r"(?:若|如)[^，;]*预留[^，;]*?([前后])[^，;]{0,8}授[予出]", text):
        return Cutoff("before" if found[1] == "前" else "after", None, text)
    return None
