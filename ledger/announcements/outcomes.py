"""What a clause does to a leaver's awards, and at what price stock is bought back."""

import re
from typing import Any

from ledger.announcements.figures import COUNT, count

_CONTINUES = (
    r"(?:按照?|依照|遵照)[^，;。]{0,40}(?:程序|规定)(?![^，;。]{0,4}期限)"
    r"[^，;。]{0,4}(?:进行|办理|执行|行权|归属|解除限售|处理)|不[作做](?:变更|处理)|不受影响"
)
_LOST = "不得(?:行权|解除限售|解锁|归属)|回购|注销|作废|失效|取消归属|终止行权"
_EARNED = (
    r"(?:已(?:获准|经?达到|经?满足|符合|获授且|确认)|当年达到)[^;。]{0,45}?"
    r"(?:保留|(?<!不)可以?(?:继续|在|正常|按|行权|解除|归属|行使)|仍可|继续有效|正常行权)|可行使部分可以"
)
_WAIVED = "(?:绩效|考核)[^，;。]{0,25}不再?(?:纳入|作为|列入)|不再受个人绩效"
_DECIDES = "(?:董事会|委员会)[^，;。]{0,6}(?:决定|确定|认定|酌情)|可以?决定"
_BOARD = {"keep": "board", "repurchase": "board", "waive_rating": "board"}


def bases_in(text: str) -> set[str]:
    """Return each way in which a text prices a repurchase."""
    bases = set()
    for clause in re.split("[;。]", text):
        if "回购" not in clause or not re.search("授予价", clause):
            continue
        is_lower = re.search("孰低|较低", clause)
        has_interest = re.search("(?<!不计)(?<!不含)(?<!不支付)利息", clause)
        bases |= {"lower_of_market"} if is_lower else set()
        bases |= {"with_interest"} if has_interest else set()
        if not is_lower and not has_interest:
            bases.add("grant_price")
    return bases


def rule_in(text: str, *, repurchases: bool, usual_basis: str | None) -> dict[str, Any] | None:
    """Read a leaver's rule. One without `repurchase`, where it needs one, is left to be asked."""
    if re.search("(?:月份|时限|时间|天数)的?比例|按比例|折算", text):
        return None
    text = "".join(
        s for s in re.split("(?<=[;。])", text) if not re.search("视情节|负有.{0,2}责任的", s)
    )
    has_clawback = re.search("(?<!无需)(?<!不)(?:返还|追回|退回|收回)", text) and re.search(
        "[收利]益", text
    )
    text = "".join(clause for clause in re.split("(?<=[，;。])", text) if not _is_aside(clause))
    continues = re.search(_CONTINUES, text)
    loses = re.search(_LOST, text)
    rule: dict[str, Any]
    if continues and loses:
        if not re.search(f"[;。，]或|{_DECIDES}", text):
            return None
        rule = {"keep": "board"}
    elif continues:
        is_open = (
            re.search("酌情|是否继续|[;。，]或", text) or "可以决定" in text[: continues.start()]
        )
        rule = {"keep": "board" if is_open else "everything"}
    elif loses and re.search(r"有权决定|可以?决定|酌情|视情|(?:董事会|委员会)(?:决定|确定)", text):
        rule = {"keep": "board"}
    elif loses:
        rule = _kept(text)
        if not rule:
            return None
    elif re.search(_DECIDES, text):
        return {key: value for key, value in _BOARD.items() if repurchases or key != "repurchase"}
    else:
        return None
    if waived := re.search(rf"([^，;。]*)(?:{_WAIVED})", text):
        is_choice = re.search("可以?决定|有权|可以|是否", waived[0])
        is_conditional = re.search("无个人|没有个人|不再?[有进参]", waived[1])
        rule["waive_rating"] = "board" if is_choice or is_conditional else True
    elif continues and re.search("是否纳入", text):
        rule["waive_rating"] = "board"
    if repurchases and rule["keep"] != "everything":
        bases = sorted(bases_in(text))
        if len(bases) < 2 and (basis := bases[0] if bases else usual_basis):
            rule["repurchase"] = basis
    return rule | ({"clawback": True} if has_clawback else {})


def _is_aside(clause: str) -> bool:
    """Tell a clause about damages, tax or what has already been settled."""
    is_settled = (
        re.search("已经?(?:行权|解除限售|解锁|归属|达到可行权条件)", clause) and "未" not in clause
    )
    is_kept = re.search("不[作做]|继续有效|按", clause) and "达到" not in clause
    return bool((is_settled and is_kept) or re.search("追偿|所得税|赔偿|追究", clause))


def _kept(text: str) -> dict[str, Any]:
    if re.search("当年.{0,12}(可以|仍)", text) and not re.search(_EARNED, text):
        return {}
    earned = re.search(_EARNED, text)
    if not earned or re.search("终止|不得|不再", earned[0]):
        # Whatever else is said to stay, besides what has been settled, is not understood.
        return {} if re.search("保留(?!追)|仍可|可继续", text) else {"keep": "nothing"}
    rule: dict[str, Any] = {
        "keep": "releasable" if re.search("达到[^;。]{0,12}时间|可行使", text) else "vested"
    }
    if days := re.search(rf"({COUNT})[天日]\)?之?内", text):
        rule["grace_days"] = count(days[1])
    elif months := re.search(rf"(?:({COUNT})个月|半年)之?内", text):
        rule["grace_months"] = count(months[1]) if months[1] else 6
    return rule
