"""Each part's price, and the trading averages that it is held against."""

import re
from collections import defaultdict
from fractions import Fraction

from ledger.announcements.document import Block, Document
from ledger.announcements.figures import COUNT, NUMBER, as_percent, as_price, count, number
from ledger.announcements.instruments import OPTION, Instruments, is_accounting, is_history
from ledger.announcements.worksheet import Stated, Worksheet
from ledger.domain.arithmetic import rounded

_PRICE = (
    r"(授予|行权|认购)价格?(?:\([^()]{0,15}\))?(?:相同|一致)?，?(?:均|拟|确定|设定|定)*[为是:]?"
    rf"(?:每[股份]|人民币)*({NUMBER})元"
)
_AT_LEAST = rf"价格为?不得?低于(?:每[股份])?{NUMBER}元"  # the board sets it at the grant
_AVERAGE = re.compile(
    rf"前({COUNT})个?交易日[^，;。]{{0,20}}?均价((?:(?!前{COUNT}个?交易日)[^;。])*)"
)
_LEGAL_SHARE = {True: Fraction(1), False: Fraction(1, 2)}  # for an option, and for stock


def read_prices(document: Document, instruments: Instruments, sheet: Worksheet) -> None:
    stated: dict[str, list[Stated[str]]] = defaultdict(list)
    for block, found in document.find(_PRICE):
        clause = re.split("[，;]", block.text[: found.start()])[-1]
        only_reserve = "预留" in clause and not re.search("首次|含|包括", clause)
        is_other = re.search(r"调整|20\d\d年[^，]{0,20}计划", clause) and "本" not in clause
        if is_history(block) or is_accounting(block) or only_reserve or is_other:
            continue
        for key in _priced(instruments, block, clause, found[1]):
            stated[key].append(Stated(as_price(number(found[2])), block.shown))
    shares = _read_averages(document, instruments, sheet)
    for kind, key in instruments.keys.items():
        for block, _ in document.find(_AT_LEAST) if not stated[key] else ():
            sheet.ask(f"parts.{key}.price", "unclear", block.shown)
        price = sheet.settle(f"parts.{key}.price", stated[key])
        if price and (decimals := len(price.partition(".")[2])) > 2:
            finest = max(decimals, sheet.get("price_decimals") or 0)
            sheet.put("price_decimals", finest, stated[key][0].passage)
        own = [
            block
            for block, _ in document.find("自主定价|自行定价")
            if key in instruments.of(block) and not is_history(block)
        ]
        share = sheet.settle(f"parts.{key}.reference_share", shares[key], ask=False)
        floor = number(share[:-1]) / 100 if share else _LEGAL_SHARE[kind == OPTION]
        is_low = floor < _LEGAL_SHARE[kind == OPTION]
        if is_low or (own and not share):
            sheet.put(
                f"parts.{key}.self_priced", True, own[0].shown if own else shares[key][0].passage
            )
        if price and (share or not own):
            _check_floor(sheet, key, number(price), floor)


def _priced(instruments: Instruments, block: Block, clause: str, verb: str) -> list[str]:
    keys, option = list(instruments.keys.values()), instruments.keys.get(OPTION)
    if verb == "行权":
        return [option] if option else []
    named = instruments.named_in(clause) or instruments.heading_of(block)
    if len(keys) == 1:  # an earlier plan of the other instrument may be recalled
        return [] if re.search("限制性股票" if option else "期权", clause) else keys
    return named if named == [option] else [key for key in named if key != option]


def _read_averages(
    document: Document, instruments: Instruments, sheet: Worksheet
) -> dict[str, list[Stated[str]]]:
    """Put the reference prices, and return the share of them that each part must reach."""
    printed: dict[int, list[Stated[str]]] = defaultdict(list)
    worked_back: dict[int, str] = {}
    shares: dict[str, list[Stated[str]]] = defaultdict(list)
    for block in document.sentences:
        if is_history(block) or is_accounting(block):
            continue
        text = re.sub(r"\((?![^()]*元)[^()]*\)", "", block.text)
        parts = instruments.of(block)
        floors = re.findall(rf"(?:较高者|孰高值?|市场价格)的({NUMBER})%", text)
        for found in _AVERAGE.finditer(text):
            days, rest = count(found[1]), found[2]
            share = re.search(rf"的({NUMBER})%", rest) if "占" not in text else None
            floors += [share[1]] if share and re.search("元|不低于|不得低于", text) else []
            before = rest[: share.start()] if share else rest
            if price := re.match(rf"[的为是即，:(每股份人民币]*({NUMBER})元", before):
                printed[days].append(Stated(as_price(number(price[1])), block.shown))
            elif share and "元" in rest:
                worked_back[days] = block.shown
        for key in parts if len(parts) == 1 else ():
            shares[key] += [Stated(as_percent(number(each) / 100), block.shown) for each in floors]
    for days in sorted(printed):
        sheet.settle(f"reference_prices.前{days}个交易日", printed[days])
    # A share of an average is printed rounded, so it does not give the average back.
    for days in sorted(worked_back.keys() - printed.keys()):
        sheet.ask(f"reference_prices.前{days}个交易日", "share_only", worked_back[days])
    if not printed and not worked_back:
        sheet.ask("reference_prices")
    return shares


def _check_floor(sheet: Worksheet, key: str, price: Fraction, share: Fraction) -> None:
    averages = sorted(map(number, (sheet.get("reference_prices") or {}).values()))
    if len(averages) == 2:  # of more, the plan may choose
        floor = averages[-1] * share
        is_rounded = floor > price == Fraction(rounded(floor, 2))
        if is_rounded and not sheet.get("reference_rounding"):
            sheet.put("reference_rounding", "half_up", sheet.passage(f"parts.{key}.price"))
        passed = price >= floor or is_rounded
        sheet.check("price", f"parts.{key}.price", passed, floor=as_price(floor))
