"""How capital events adjust each part, and the other clauses on its holders and its end."""

import re

from ledger.announcements.document import Block, Document
from ledger.announcements.figures import COUNT, NUMBER, as_percent, count, number
from ledger.announcements.instruments import TYPE1, Instruments
from ledger.announcements.worksheet import Stated, Worksheet
from ledger.domain.arithmetic import plain

_FLOOR = (
    r"(?:P|价格)(?:仍|也)?(?:必?须|需要?|应当?)为?(?:[大高]于)?"
    rf"(?:(正数)|(?:公司)?(?:股票|每股)?(面值|票面金额)|(?:人民币)?({NUMBER}))"
)
_HOLD = rf"额外(?:限售|锁定)期[^。]*个月|承诺[^。]{{0,60}}{COUNT}个月内，?不[^。]{{0,12}}转让"
_FAILED = (
    f"连续{COUNT}个?(?:考核|会计)?[年次][^，。]{{0,12}}(考核|绩效)"
    "|比例为0%?，[^。]{0,20}或全部已获授"
)
_WITHHELD = "(?<![不予])(?:代为收取[，)]|代管|代为保管)|暂由公司|由公司代收"


def read_adjustments(document: Document, instruments: Instruments, sheet: Worksheet) -> None:
    for kind, key in instruments.keys.items():

        def found(pattern: str, key: str = key) -> list[tuple[Block, re.Match[str]]]:
            return [pair for pair in document.find(pattern) if key in instruments.of(pair[0])]

        floors = [
            Stated("par" if match[2] else plain(number(match[3] or "0")), block.shown)
            for block, match in found(_FLOOR)
            if "派息" in block.text or block.under("派息")
        ]
        sheet.settle(f"parts.{key}.price_floor", floors)
        for block, _ in found(
            "(?:任何原因|调整)[^。]{0,25}不得[^。，]{0,15}低于[^。，]{0,6}(?:面值|票面金额)"
        )[:1]:
            sheet.put(f"parts.{key}.min_price", "par", block.shown)
        service = found(rf"满足({COUNT})个月以上的任职期限")
        months = [Stated(count(match[1]), block.shown) for block, match in service]
        sheet.settle(f"parts.{key}.min_service_months", months, ask=False)
        if kind == TYPE1:
            _read_dividends(document, sheet, key)
            _read_rights(document, sheet, key)
        elif not re.search(r"P0?-V", document.text):
            for block, _ in found("派息[^。]{0,30}价格不[做作予]调整")[:1]:
                sheet.put(f"parts.{key}.dividends", "ignored", block.shown)
        for block, _ in found(_HOLD)[:1]:
            for schedule in sheet.get(f"parts.{key}.schedules") or ():
                sheet.ask(f"parts.{key}.schedules.{schedule}.hold_months", "unclear", block.shown)
    for block, _ in document.find(_FAILED):
        sheet.ask("failed_ratings", "unclear", block.shown)
    _read_officers_hold(document, sheet)
    _read_change_of_control(document, sheet)


def _read_dividends(document: Document, sheet: Worksheet, key: str) -> None:
    about = [
        block for block, _ in document.find("现金(?:分红|股利|红利)") if "限制性股票" in block.text
    ]
    held = [block for block in about if re.search(_WITHHELD, block.text)]
    formulas = [
        block
        for block, _ in document.find(r"P0?-V")
        if block.under("回购") or "回购价格" in block.text
    ]
    deducted = [block for block in about if re.search("扣除[^。;]{0,15}现金", block.text)]
    setting = f"parts.{key}.dividends"
    # 若现金股利由公司代收 leaves open whether it is.
    if held and all(re.search(f"(?:若|如果?)[^，;。]*(?:{_WITHHELD})", b.text) for b in held):
        sheet.ask(setting, "unclear", held[0].shown)
    elif held:
        sheet.put(setting, "withheld", held[0].shown)
    elif formulas and not deducted:  # both would take one dividend off twice
        sheet.put(setting, "paid", formulas[0].shown)
    else:
        sheet.ask(
            setting, "unclear" if deducted else "unread", "".join(b.shown for b in deducted[:1])
        )


def _read_rights(document: Document, sheet: Worksheet, key: str) -> None:
    """Tell the two formulas for the repurchase price apart by their shape."""
    shapes = {
        "subscribed": r"P=[(\[]P0\+P[12]×n[)\]][/÷]\(1\+n\)",
        "ex_rights": r"P=P0×\(P1\+P2×n\)[/÷]",
        "none": "配股[^。]{0,30}回购(?:数量|价格)[^。]{0,8}不[做作予]调整",
    }
    stated = [
        Stated(name, block.shown)
        for name, shape in shapes.items()
        for block, _ in document.find(shape)
        if block.under("回购") or name != "ex_rights"
    ]
    sheet.settle(f"parts.{key}.rights_issue", stated)


def _read_officers_hold(document: Document, sheet: Worksheet) -> None:
    for block, found in document.find(
        rf"({NUMBER})%[^。;]{{0,25}}至[^。;]{{0,12}}任期?[^。;]{{0,8}}[满考]"
    ):
        if number(found[1]) <= 100:
            sheet.put("officer_term_hold", as_percent(number(found[1]) / 100), block.shown)
            if re.search("审计|任期考核|考核合格", block.text):
                sheet.put("officer_hold_awaits_audit", True, block.shown)
            return


def _read_change_of_control(document: Document, sheet: Worksheet) -> None:
    outcomes = {
        "board": "决定[^。]{0,12}是否",
        "continues": "不[做作]变更|正常实施|继续(?:执行|实施|有效)|不受影响|仍然?按",
        "ends": "终止",
    }
    stated = []
    for block, _ in document.find("控制权(?:发生)?变[更化]"):
        if re.search("子公司|且触发", block.text):
            continue
        for text, shown in [(b.text, b.shown) for b in (block, *block.parents[-1:])]:
            if name := next(
                (name for name, words in outcomes.items() if re.search(words, text)), None
            ):
                stated.append(Stated(name, shown + block.shown * (shown != block.shown)))
                break
    sheet.settle("change_of_control", stated)
