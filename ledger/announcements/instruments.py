"""Which instruments a plan grants, and which of them a passage speaks of."""

import re
from dataclasses import dataclass
from itertools import takewhile

from ledger.announcements.document import Block, Document

OPTION, TYPE1, TYPE2 = "option", "restricted_type1", "restricted_type2"
UNLOCK = "解除限售|解锁|解限售|解除锁定"
_PERIODS = {OPTION: "行权", TYPE1: UNLOCK, TYPE2: "归属(?!于|母|上市|公司)"}
_NAMES = {OPTION: "期权", TYPE1: "第[一1I]类限制性股票", TYPE2: "第(?:二|2|II)类限制性股票"}
_FEWEST_MENTIONS = 6
_COVER = 15
_OTHER_PAPERS = (
    "法律意见|顾问报告|考核(管理)?办法|核查意见|自查|名单|决议公告|年度报告|持股计划|增值权"
    r"|关于[^。]*(授予|调整|成就|注销|作废|结果|终止|上市流通|修订)[^。]*公告$"
)


@dataclass(frozen=True)
class Instruments:
    keys: dict[str, str]  # the key of each instrument's part
    passages: dict[str, str]

    def named_in(self, text: str) -> list[str]:
        """Return the keys of the parts that a text names, or whose own words it uses."""
        found = {kind for kind in self.keys if re.search(f"{_NAMES[kind]}|{_PERIODS[kind]}", text)}
        stock = self.keys.keys() - {OPTION}
        if "限制性股票" in text and not found & stock:
            found |= stock
        return [key for kind, key in self.keys.items() if kind in found]

    def heading_of(self, block: Block) -> list[str]:
        """Return the part whose section a block is in, or all parts."""
        for parent in reversed(block.parents):
            if parent.is_heading and len(named := self.named_in(parent.text)) == 1:
                return named
        return list(self.keys.values())

    def of(self, block: Block) -> list[str]:
        """Return the parts that a block speaks of: by its own words, or else by its headings."""
        named, section = self.named_in(block.text), self.heading_of(block)
        return [key for key in named if key in section] or named or section

    def kind(self, key: str) -> str:
        return next(kind for kind, its_key in self.keys.items() if its_key == key)


def is_plan(document: Document) -> bool:
    """Tell a plan by its title from the many other papers that quote its terms."""
    short = [b.text for b in document.sentences[:_COVER] if len(b.text) < 120 and not b.label]
    cover = "\n".join(takewhile(lambda text: not text.endswith("。"), short))
    return "激励" in document.text and not re.search(_OTHER_PAPERS, cover, re.MULTILINE)


def instruments_of(document: Document) -> Instruments:
    """Know an instrument by its own periods: 行权期, 解除限售期 or 归属期."""
    kinds = [kind for kind in _PERIODS if _is_granted(document, kind)]
    both = TYPE1 in kinds and TYPE2 in kinds
    keys = {OPTION: "options", TYPE1: "stock", TYPE2: "stock"}
    keys |= {TYPE1: "type1", TYPE2: "type2"} if both else {}
    return Instruments(
        {kind: keys[kind] for kind in kinds}, {kind: _naming(document, kind) for kind in kinds}
    )


def _is_granted(document: Document, kind: str) -> bool:
    """A plan may recall the company's earlier ones, so one mention is not enough."""
    words = _PERIODS[kind]
    if ("期权" if kind == OPTION else "限制性股票") not in document.text:
        return False
    window = rf"第[一1](?:个|次|期|批次?)[^。|]{{0,8}}(?:{words})[^。]{{0,60}}个月"
    if re.search(window, document.text):
        return True
    uses = re.compile(rf"(?:{words})(?:期(?!权)|安排|比例|条件|时间)")
    own = [b for b in document.blocks if uses.search(b.text) and not is_history(b)]
    own = [block for block in own if not is_accounting(block)]  # the standard says 可行权 of all
    return len(own) >= _FEWEST_MENTIONS


def is_accounting(block: Block) -> bool:
    """Tell whether a passage is about the expense, where figures are only assumed."""
    return block.under("会计处理|摊销|公允价值|业绩的?影响|股份支付|激励成本|估值|费用")


def is_history(block: Block) -> bool:
    """Tell whether a passage is about the company's earlier plans."""
    if block.under("其他.{0,6}激励计划|正在实施|尚在实施|历次|前期.{0,6}激励"):
        return True
    dated = r"(?:^|于|，)20\d\d年\d+月\d+日(?![()之前后]|以[前后])"
    done = ".{0,200}?(审议通过|完成|名激励对象|授予了)"
    return not block.grid and bool(re.search(dated + done, block.text))


def _naming(document: Document, kind: str) -> str:
    name = "期权" if kind == OPTION else "限制性股票"
    patterns = (rf"激励(工具|方式|形式).{{0,30}}{name}", name, _PERIODS[kind])
    return next((block.shown for each in patterns for block, _ in document.find(each)), name)
