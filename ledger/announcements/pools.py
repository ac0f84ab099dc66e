"""The share capital, and each part's quantity and reserve, checked against the percentages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ledger.announcements.allocation import Allocation, allocations
from ledger.announcements.document import Block, Document
from ledger.announcements.figures import NUMBER, UNITS, last_place, number
from ledger.announcements.instruments import Instruments, is_accounting, is_history
from ledger.announcements.worksheet import Stated, Worksheet
from ledger.domain.arithmetic import rounded

_AMOUNT = re.compile(rf"({NUMBER})(万|亿)?\(?[股份](?!票期权总|本|东)")
_CAPITAL = r"(?:股本总额|总股本|股份总数|股本总数|总股数|股本总量|股份总额|股本)"
_OTHER_PLANS = (
    r"20\d\d年[^，。]{0,25}计划|第.期[^，。]{0,12}计划|全部.{0,3}有效|尚在|尚处|加上|回购"
)
_NO_RESERVE = (
    r"(?:无|不设置?|未设置?|不作|不含|不涉及|没有|不存在|不安排|不进行)(?:任何)?(?:权益)?预留"
)
_SHARE_OF_CAPITAL = (
    r"(?:(?![\d万][份股][，;]|预留|首次|累计|全部有效)[^;]){0,120}?"
    rf"{_CAPITAL}[^，;%]{{0,50}}?的?约?({NUMBER})%"
)
_WHOLE_PLAN = "*"


@dataclass(frozen=True)
class _Mention:
    part: str
    role: str  # quantity, first or reserve
    shares: int
    block: Block
    percent: str | None  # of the share capital, as printed


def read_pools(document: Document, instruments: Instruments, sheet: Worksheet) -> None:
    capital = sheet.settle("company.shares", _capitals(document))
    mentions = list(_mentions(document, instruments))
    tables = allocations(document, instruments)
    for key in instruments.keys.values():
        own = [mention for mention in mentions if mention.part == key]
        stated = {
            role: [Stated(m.shares, m.block.shown) for m in own if m.role == role]
            for role in ("quantity", "first", "reserve")
        }
        table = tables.get(key)
        reserves = stated["reserve"] or _reserve_elsewhere(document, key, mentions, table)
        reserve = sheet.settle(f"parts.{key}.reserve", reserves)
        totals = stated["quantity"] or _total_elsewhere(stated["first"], reserve, table)
        quantity = sheet.settle(f"parts.{key}.quantity", totals)
        if quantity is not None:
            _check_sums(sheet, key, quantity, reserve, stated["first"], table)
        if capital:
            _check_percentages(sheet, key, capital, own)
    _check_whole_plan(sheet, instruments, mentions)


def _capitals(document: Document) -> list[Stated[int]]:
    pattern = rf"{_CAPITAL}(?:\([^()]{{0,40}}\))?[为是即:(]{{0,2}}({NUMBER})(万|亿)?股"
    found = [
        (number(match[1], match[2]), last_place(match[1]) * UNITS[match[2] or ""], block)
        for block, match in document.find(pattern)
        if not is_history(block) and not _is_of_another_day(_clause(block, match.start()))
    ]
    found = [item for item in found if item[0].denominator == 1]
    finest = min(found, key=lambda item: item[1], default=None)
    # 20,650.57万 and 206,505,712 are one figure.
    return [
        Stated(int(finest[0] if abs(value - finest[0]) < step else value), block.shown)
        for value, step, block in sorted(found, key=lambda item: item[1])
        if finest
    ]


def _is_of_another_day(clause: str) -> bool:
    return bool(re.search(rf"{_OTHER_PLANS}|^20\d\d年\d+月\d+日", clause))


def _clause(block: Block, end: int) -> str:
    return re.split("[，;]", re.sub(r"\([^()]*\)|《[^《》]*》", "", block.text[:end]))[-1]


def _mentions(document: Document, instruments: Instruments) -> Iterator[_Mention]:
    """Yield the quantities in the text. 其中 and 预留 continue from the last total."""
    subject, seen_at = None, -1
    for block, found in document.find(_AMOUNT.pattern):
        clause, rest = _clause(block, found.start()), block.text[found.end() :]
        shares = number(found[1], found[2])
        if shares < 100 or shares.denominator > 1 or re.search(f"{_CAPITAL}[为是即:(]*$", clause):
            continue
        earlier = re.sub(r"《[^《》]*》", "", block.text[: found.start()])
        is_other = re.search(f"{_OTHER_PLANS}|上述|实施了|第.期", earlier)
        if is_other or is_history(block) or is_accounting(block):
            subject, seen_at = None, block.index
            continue
        role, follows = _role(clause), block.index - seen_at <= 2
        if role is None or (role != "quantity" and follows and subject is None):
            continue
        named = instruments.named_in(clause + re.split("[，;。(]", rest)[0][:12])
        if len(named) != 1 and role != "quantity" and follows and subject:
            part = subject
        else:
            named = named or instruments.named_in(earlier) or instruments.heading_of(block)
            part = named[0] if len(named) == 1 else _WHOLE_PLAN
        if role == "quantity":
            if "其中" in clause and part in (subject, _WHOLE_PLAN):
                continue
            subject = part
        seen_at = block.index
        percent = re.match(_SHARE_OF_CAPITAL, rest)
        yield _Mention(part, role, int(shares), block, percent[1] if percent else None)


def _role(clause: str) -> str | None:
    if re.search(
        "分别|调整|[类名]激励对象|每|任何|单[个一]|先生|女士|董事|人员|对应|剩余|已", clause
    ):
        return None
    first, reserve = (bool(re.search(words, clause)) for words in ("首[次批]", "(?<!含)预留"))
    if first != reserve:
        return "first" if first else "reserve"
    return "quantity" if re.search("授予|授出|总计|总量", clause) else None


def _reserve_elsewhere(
    document: Document, key: str, mentions: list[_Mention], table: Allocation | None
) -> list[Stated[int]]:
    """Find the reserve of a part whose text gives no figure for one."""
    is_only_table = table and not table.reserve and any(m.role == "first" for m in mentions)
    if table and not (is_only_table and len({m.part for m in mentions}) == 1):
        return [Stated(table.reserve, table.passage)]
    reserves = {m.part: m for m in mentions if m.role == "reserve"}
    if whole := reserves.pop(_WHOLE_PLAN, None):
        is_taken = whole.shares == sum(m.shares for m in reserves.values())
        return [Stated(0, whole.block.shown)] if is_taken else []
    own = [m.block for m in mentions if m.part == key and m.role != "reserve"]
    denials = [block for block, _ in document.find(_NO_RESERVE) if not is_accounting(block)]
    if denials or reserves or "预留" not in document.text:
        return [Stated(0, block.shown) for block in (denials + own)[:1]]
    return []


def _total_elsewhere(
    firsts: list[Stated[int]], reserve: int | None, table: Allocation | None
) -> list[Stated[int]]:
    if firsts and reserve is not None:
        return [Stated(first.value + reserve, first.passage) for first in firsts]
    return [Stated(table.total, table.passage)] if table else []


def _check_sums(
    sheet: Worksheet,
    key: str,
    quantity: int,
    reserve: int | None,
    firsts: list[Stated[int]],
    table: Allocation | None,
) -> None:
    setting = f"parts.{key}.quantity"
    if table and (table.reserve or not reserve):
        figures = {"quantity": quantity, "table": table.total}
        sheet.check("allocation", setting, abs(table.total - quantity) <= table.step, **figures)
    if reserve is None:
        return
    sums = {first.value + reserve: first for first in firsts}
    for total, first in sums.items():
        sheet.check("pools", setting, total == quantity, first=first.value, reserve=reserve)
    # Figures in 万 with two decimals are rounded to 100 shares.
    if sums and all(abs(total - quantity) > 100 for total in sums):
        passage = firsts[0].passage
        sheet.doubt(f"parts.{key}.reserve", passage)
        if not table or table.total != quantity:
            sheet.doubt(setting, passage)


def _check_percentages(sheet: Worksheet, key: str, capital: int, own: list[_Mention]) -> None:
    far_off = []
    for mention in own:
        if mention.percent is None:
            continue
        printed, step = number(mention.percent), last_place(mention.percent)
        worked = Fraction(100 * mention.shares, capital)
        setting = f"parts.{key}.{'reserve' if mention.role == 'reserve' else 'quantity'}"
        figures = {"shares": mention.shares, "printed": mention.percent}
        close = abs(worked - printed) <= step
        sheet.check("percentage", setting, close, **figures, worked=rounded(worked, 4))
        if mention.role == "quantity":
            far_off.append(abs(worked - printed) > max(step, printed / 20))
    if far_off and all(far_off):  # nothing says which of the two figures is the slip
        for setting in (f"parts.{key}.quantity", "company.shares"):
            sheet.doubt(setting, own[0].block.shown)


def _check_whole_plan(sheet: Worksheet, instruments: Instruments, mentions: list[_Mention]) -> None:
    for role in ("quantity", "reserve"):
        settings = [f"parts.{key}.{role}" for key in instruments.keys.values()]
        figures = [sheet.get(setting) for setting in settings]
        wholes = [m for m in mentions if m.part == _WHOLE_PLAN and m.role == role]
        if not wholes or None in figures:
            continue
        agrees = any(whole.shares == sum(figures) for whole in wholes)
        if not sheet.check("parts", "parts", agrees, total=sum(figures), printed=wholes[0].shares):
            for setting in settings:
                sheet.doubt(setting, wholes[0].block.shown)
