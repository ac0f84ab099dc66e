"""Signs that a section says more about a target than was read, so that it must be asked."""

import re

from ledger.announcements.figures import NUMBER, ratio
from ledger.announcements.targets.goals import Unclear
from ledger.announcements.targets.payouts import Payout
from ledger.announcements.targets.scales import Column
from ledger.announcements.targets.surroundings import Surroundings
from ledger.announcements.targets.tables import TargetRow

_VESTS = "(?:行权|归属|(?:解除)?限售|解锁)"
_SOME_OF = (
    r"(?:至少|任意|其中|中的)[^，;。\d第]{0,4}[两二三2-4][项个](?!会计|考核年|年|月|行权|归属|解除)"
    "|[两二三2-4][项个](?:及|或)?以上(?:指标|条件|目标)|[三四五]选[二三]"
)
_FURTHER_TEST = (
    "(?:除[上前]述[^，。]{0,12}外|此外|同时|前提|[还另且][需须应])[^。]{0,40}"
    "(?:收入|利润|收益率|现金流|负债率)[^，。]{0,12}(?:不得?[低高]于|不得?为负|为正)"
    "|[若如][^，。]{0,20}(?:收入|利润)[^，。]{0,4}(?:为负|亏损|低于(?![^，。]{0,6}(?:目标|触发)))[^。]{0,40}"
    rf"(?:不[得能可予]{_VESTS}|[为=]0(?![.\d]))"
)
_CARRIED_OVER = "(?<!不)可以?(?:递延|顺延)"
_OF_RATIOS = (
    rf"{_VESTS}的?(?:比例|系数)|(?:完成|达成)(?:率|度|比例)[^。]*\d%"
    rf"|目标值?的{NUMBER}%|[可按]{_VESTS}[^，。]{{0,8}}\d%|按{NUMBER}%{_VESTS}"
)
_PARTIAL = rf"(?<![\d.])(?!100(?:\.0+)?%|0%){NUMBER}%|(?<![\d.])0\.\d|权重"


def refuse_unread_terms(row: TargetRow, payout: Payout, around: Surroundings) -> None:
    """Refuse a count of targets met, a test outside the table, and a second chance."""
    own = "。".join(heading + text for heading, text in row.cells)
    if re.search(_SOME_OF, f"{own}。{around.text}"):
        raise Unclear
    if payout.bands and re.search(r"基数的\d", own):  # a share of the level, or of the growth
        raise Unclear
    if any(re.search(f"{_FURTHER_TEST}|{_CARRIED_OVER}", note.text) for note in around.notes):
        raise Unclear


def refuse_unread_ratios(payout: Payout, columns: list[Column], around: Surroundings) -> None:
    """Refuse a section that speaks of a partial ratio, and was not read as giving one."""
    is_scaled = any(ratio(band.earns) != 1 for own in payout.bands.values() for band in own)
    if is_scaled or payout.weights or all(column.earns is not None for column in columns):
        combines = r"权重|([A-Z])1[^，;。|=A-Z]{0,6}[+×][^，;。|=A-Z]{0,6}\1[2]"
        if re.search(combines, payout.words) and not payout.weights:
            raise Unclear
        return
    rows = ["|".join(row) for row in around.rows]
    speech = [note.text for note in around.notes if re.search(_OF_RATIOS, note.text)]
    partial = _PARTIAL if payout.bands else f"{_PARTIAL}|完成[率度]|达成率|得分"
    if any(re.search(partial, text) for text in rows + speech):
        raise Unclear
