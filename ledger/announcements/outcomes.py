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
_IN_TIME = r"达到可(?:行使|行权|解除限售)时间[^;。]{0,60}?(?:个月|半年)之?内"
UNKNOWN_BASIS = "other"
INTEREST_FOLLOWS = ";(?:同时|并|另)[^，;。]{0,25}利息"
# A share, a year or a period that stays, or an early release, fits no rule that is read here.
_SPECIAL = (
    r"\d%[^，;。]{0,6}(?:继续|保留|可)|(?<![不得])(?:提前|加速)(?:解除|解锁|归属|行权)|不予回购"
    "|(?:当年|最近一[个期])[^，;。]{0,16}(?:可正常|可继续|仍按)"
)
_OTHER_PRICE = (
    r"授予价格?(?:的[\d.]+%|×\(1\+)|不得?(?:高于|超过)授予价|净资产"
    "|授予价格?[加+][^，;。利]*(?:收益|回报)"
)
_CUT = "调减|重新核定|差额部分"
_NO_INTEREST = (
    "(?:不再?予?(?:计算?|含|包[含括]|支付|加[上计算]?|另计)|无需?(?:支付)?)[^，;。]{0,14}?利息"
)
_WAIVED = "(?:绩效|考核)[^，;。]{0,25}不再?(?:纳入|作为|列入)|不再受个人绩效"
_DECIDES = "(?:董事会|委员会)[^，;。]{0,6}(?:决定|确定|认定|酌情)|可以?决定"
_MAY_TAKE = (
    "有权决定|可以?决定|酌情|视情|(?:董事会|委员会)(?:决定|确定|可以[^，;。]{0,8}要求[^，;。]*不得)"
)
_BOARD = {"keep": "board", "repurchase": "board", "waive_rating": "board"}


def bases_in(text: str) -> set[str]:
    """Return each way in which a text prices a repurchase."""
    bases = set()
    for clause in re.split(f"(?!{INTEREST_FOLLOWS})[;。]", text):
        if "回购" not in clause or not re.search("授予价", clause):
            continue
        if re.search(_OTHER_PRICE, clause):
            bases.add(UNKNOWN_BASIS)
            continue
        is_lower = re.search("孰低|较低", clause)
        has_interest = "利息" in re.sub(_NO_INTEREST, "", clause)
        bases |= {"lower_of_market"} if is_lower else set()
        bases |= {"with_interest"} if has_interest else set()
        if not is_lower and not has_interest:
            bases.add("grant_price")
    return bases


def rule_in(text: str, *, repurchases: bool, usual_basis: str | None) -> dict[str, Any] | None:
    """Read a leaver's rule. One without `repurchase`, where it needs one, is left to be asked."""
    if re.search("(?:月份|时限|时间|天数)的?比例|按比例|折算", text) or re.search(_SPECIAL, text):
        return None
    text = "".join(
        s for s in re.split("(?<=[;。])", text) if not re.search("视情节|负有.{0,2}责任的", s)
    )
    text = re.sub("由董事会决定，(?=[^，;。]*赔偿)", "", text)
    has_clawback = re.search("(?<!无需)(?<!不)(?:返还|追回|退回|收回)", text) and re.search(
        "[收利]益", text
    )
    text = "".join(clause for clause in re.split("(?<=[，;。])", text) if not _is_aside(clause))
    continues = re.search(_CONTINUES, text)
    loses = re.search(_LOST, text)
    rule: dict[str, Any]
    if loses and re.search(_CUT, text) and not re.search("不得|[;。，]或|或按", text):
        rule = {"keep": "part"}
    elif continues and loses:
        if not re.search(f"[;。，]或|{_DECIDES}", text):
            return None
        rule = {"keep": "board"}
    elif continues:
        is_open = re.search("酌情|是否继续|[;。，]或", text) or re.search(
            "(?:可以?|有权|董事会|委员会)决定", text[: continues.start()]
        )
        rule = {"keep": "board" if is_open else "everything"}
    elif loses and re.search(_MAY_TAKE, text):
        rule = {"keep": "board"} | (_grace(text) if re.search(f"{_EARNED}|保留", text) else {})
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
        is_conditional = re.search("无个人|没有个人|不再?[有进参]", waived[1]) or re.search(
            "(?:无|没有)个人绩效|个人绩效[^，;。]{0,6}仍", text
        )
        rule["waive_rating"] = "board" if is_choice or is_conditional else True
    elif continues and re.search("是否纳入", text):
        rule["waive_rating"] = "board"
    if repurchases and rule["keep"] != "everything":
        bases = sorted(bases_in(text))
        basis = bases[0] if bases else usual_basis
        if len(bases) < 2 and basis not in (None, UNKNOWN_BASIS):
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
    earned = re.search(f"{_EARNED}|(?<!未){_IN_TIME}", text)
    if re.search("当年.{0,12}(可以|仍)", text) and not earned:
        return {}
    if not earned or re.search("终止|不得|不再", earned[0]):
        # Whatever else is said to stay, besides what has been settled, is not understood.
        stays = "保留(?!追)|仍可|可继续|内(?:完成|继续)?(?:行权|行使|解除限售|归属)"
        return {} if re.search(stays, text) else {"keep": "nothing"}
    if re.search("当年达到[^;。]{0,12}时间", text) and re.search(r"\(或可[^()]{2,4}\)之日", text):
        return {"keep": "releasable_this_year"} | _grace(text) | {"grace_from": "window"}
    is_timed = re.search("达到[^;。]{0,12}时间|可行使", text)
    return {"keep": "releasable" if is_timed else "vested"} | _grace(text)


def _grace(text: str) -> dict[str, Any]:
    if days := re.search(rf"({COUNT})[天日]\)?之?内", text):
        return {"grace_days": count(days[1])}
    if months := re.search(rf"(?:({COUNT})个月|半年)之?内", text):
        return {"grace_months": count(months[1]) if months[1] else 6}
    return {}
