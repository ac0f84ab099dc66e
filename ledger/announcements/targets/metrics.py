"""The key under which a target's figure is recorded, and what the plan adds back to it."""

import re

from ledger.announcements.targets.goals import Condition, Unclear

_PARENT = "归属于?(?:上市公司|母公司|公司|挂牌公司)(?:普通股)?(?:股东|所有者)?|归母"
_DEDUCTED = "扣除非经[常营]性?损益后?|扣非后?"
_PAYMENT = r"股份支付|激励成本|激励费用|激励计划[^，;。]{0,12}(?:费用|成本)|摊销前"
_FILLER = (
    "经审计后?|合并报表(?:口径)?|实现的?|实际|当年|[各的]|金额$"
    "|^(?:上市|本)?公司|^年度?|^[度末]|^[，:、]+"
)
_KEYS = {
    "营业收入值?|营收|营业总收入": "revenue",
    "主营业务收入": "main_revenue",
    "净利润值?": "net_profit",
    "(?:基本)?每股收益": "eps",
    "利润总额": "total_profit",
    "毛利润?额?": "gross_profit",
    "(?:加权平均|加权)?净资产收益率(?:ROE)?|ROE": "roe",
    "研发(?:投入|费用)": "research_spending",
    "[△Δ∆]EVA|经济增加值改善值(?:[△Δ∆]?EVA)?": "eva_change",
    "经济增加值|EVA": "eva",
}
MONEY = re.compile("revenue|profit|spending|^eva|收入|利润|现金流|金额|EBITDA")
# A name with any of these in it is the remains of a wording that was not understood.
_NOT_A_NAME = re.compile(
    r"\d{2}|[，;。:%=<>≥≤/×|]|[或且若孰较]|以上|以下|基[数准期]|增[长幅速]|累计|平均|不[低高少]|满足|条件"
    r"|[上前]述|指标|[两三]项|^[该其均]"
    r"|目标|触发|考核|完成[率度]|达成|其中|之[和一]|同比|环比|行权|归属期|解除|下降|降低|提[升高]"
)


class Metrics:
    """Names figures by the definitions in the notes under a table."""

    def __init__(self, notes: str) -> None:
        self._notes = notes

    def bare(self, name: str) -> str:
        name = re.sub(r"\([^()]*\)|[“”\"]", "", name)
        return re.sub(_FILLER, "", re.sub(_FILLER, "", name))

    def core(self, name: str) -> str:
        """Return a name without the words that only say which profit is meant."""
        name = re.sub(
            f"(?:剔除|扣除)[^，]{{0,12}}?(?:{_PAYMENT})(?:费用)?(?:影响)?[前后和及]?",
            "",
            self.bare(name),
        )
        name = self.bare(re.sub(f"{_PARENT}|{_DEDUCTED}|非经常性损益后?", "", name))
        return next((key for words, key in _KEYS.items() if re.fullmatch(words, name)), name)

    def measure(self, name: str) -> Condition:
        if share := re.fullmatch(r"(.+)占(.+?)的?(?:比[例重率]?)", name):
            return self.measure(share[1]) | {"divided_by": self.measure(share[2])["metric"]}
        key = self.core(name)
        if not 2 <= len(key) <= 40 or _NOT_A_NAME.search(key):
            raise Unclear
        if key == "revenue" and re.search("“营业收入”[^“;。]*(?:剔除|不含(?!税))", self._notes):
            return {"metric": "revenue_as_defined"}
        if key != "net_profit":
            return {"metric": key if key in _KEYS.values() else self.bare(name)}
        about = r"净利润|上述.{0,4}指标|^[(\d①-⑤].{0,60}(费用|减值)"
        meaning = name + "".join(
            note for note in re.split("[;。]", self._notes) if re.search(about, note)
        )
        meaning = re.sub("(?:不|无需)再?(?:剔除|加回)[^，;。]*", "", meaning)
        if re.search("(?<!未)扣除股份支付(?:费用)?后", meaning):
            raise Unclear  # plans write this both for a profit before the cost and after it
        if re.search("孰[低高]|较[低高]者", meaning):
            key = "net_profit_as_defined"
        elif re.search(f"{_DEDUCTED}|非经常性损益", meaning) and not self._is_other(name):
            key = "net_profit_deducted"
        added = {"share_based_payment": _PAYMENT, "goodwill_impairment": "商誉减值"}
        added["other_exclusions"] = (
            "可转[债换]|再融资[^。]{0,20}费用|重组|诉讼|索赔|汇兑|补助|公允价值变动"
        )
        back = [figure for figure, words in added.items() if re.search(words, meaning)]
        if not re.search("剔除|扣除[^非]|摊销前|不考虑|不含|加回|未扣除", meaning):
            back = []
        return {"metric": key} | ({"add_back": back} if back else {})

    def of_growth(self) -> Condition:
        """Return what the notes say of working out a rate of growth."""
        notes = "。".join(
            n for n in self._notes.split("。") if not re.search("比例|系数|尾[数差]", n)
        )
        rounds = re.search(
            "增长率.{0,80}(四舍五入[^。]{0,8}[两二2]位|[两二2]位[^。]{0,8}四舍五入)", notes
        )
        is_absolute = re.search(r"增长率[^。]*(绝对值|/\|)", notes)
        return ({"round_percent": 2} if rounds else {}) | (
            {"negative_base": "absolute"} if is_absolute else {}
        )

    def _is_other(self, name: str) -> bool:
        """Tell 归母净利润 from a 扣非净利润 that the same notes define beside it."""
        return not re.search(f"{_DEDUCTED}|非经常", name) and "“扣非" in self._notes
