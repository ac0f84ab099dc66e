"""The price at which Type I stock is bought back, for causes other than a person's leaving."""

import re
from collections import defaultdict

from ledger.announcements.document import Document
from ledger.announcements.instruments import is_accounting
from ledger.announcements.outcomes import INTEREST_FOLLOWS, UNKNOWN_BASIS, bases_in
from ledger.announcements.worksheet import Stated, Worksheet

_COMPANY = (
    "(?:未满足|未达到?|未完成|未能?达成)(?!.{0,4}第)[^，;。]{0,14}(?:业绩|触发|考核目标)"
    "|业绩[^，;。]{0,12}(?:未达|不达标|未完成)|公司层面[^，;。]{0,8}(?:原因|不能|未能)"
)
_PERSON = (
    "个人[^;。]{0,20}(?:考核|绩效)|(?:因|由于)[^，;。]{0,6}考核(?:原因|结果)"
    "|考核当年(?:不能|未能|不得)"
)
_CAUSES = {
    "false_disclosure": "虚假记载",
    "at_fault": "(?<![未不])负有(?:个人)?责任的?[，激]",
    "company_barred": "公司(?:出现|发生)[^，;。]{0,10}情形之一",
    "expired": "未申请解除限售",
    "terminated": "提前终止|难以达到激励目的",
}
_USUAL = (
    "除[^，。]{0,15}(?:另有|特别)[^，。]{0,12}[外，]|回购价格[^，。;]{0,30}，但[^。;]{0,40}除外"
)


def usual_basis(document: Document) -> Stated[str] | None:
    """Find the price that applies wherever the plan names no other."""
    for block, clause in document.clauses("回购价格"):
        if re.search(_USUAL, clause) and len(bases := bases_in(clause)) == 1:
            return Stated(bases.pop(), block.shown)
    return None


def read_repurchases(document: Document, sheet: Worksheet, usual: Stated[str] | None) -> None:
    stated: dict[str, list[Stated[str]]] = defaultdict(list)
    for block, clause in document.clauses("回购"):
        sequel = re.match(INTEREST_FOLLOWS, block.text.partition(clause)[2])
        bases = bases_in(clause + (sequel[0] if sequel else ""))
        if not bases or is_accounting(block) or block.under("个人情况"):
            continue
        causes = [cause for cause, words in _CAUSES.items() if re.search(words, clause)][:1]
        if not causes and not re.search(r"第\(?.\)?[条项款]", clause):
            is_company, is_person = re.search(_COMPANY, clause), re.search(_PERSON, clause)
            if block.under("个人.{0,6}(考核|绩效)") and not is_company:
                causes = ["rating"]
            elif block.under("公司.{0,4}(业绩|考核)") and not is_person and "情形" not in clause:
                causes = ["company_target"]
            elif is_company or block.under("考核|条件|异动|回购"):
                causes = ["company_target"] * bool(is_company) + ["rating"] * bool(is_person)
        for cause in causes:
            stated[cause] += [Stated(basis, block.shown) for basis in sorted(bases)]
    for cause in ("company_target", "rating"):
        _settle(sheet, cause, stated[cause] or ([usual] if usual else []), ask=True)
    for cause in _CAUSES:
        unlisted = [usual] if usual and usual.value != "grant_price" else []
        _settle(sheet, cause, stated[cause] or unlisted, ask=False)
    # Without a rate of its own, a plan takes the ledger's deposit rates.
    other = r"(?:贷款|LPR|活期|年化?(?:利率|收益率?)?[\d.]+%|[\d.]+%的?年)[^，;。]{0,20}利息"
    for block, _ in document.find(other):
        if "回购" in block.text:
            sheet.ask("interest", "unclear", block.shown)


def _settle(sheet: Worksheet, cause: str, stated: list[Stated[str]], *, ask: bool) -> None:
    if odd := [each.passage for each in stated if each.value == UNKNOWN_BASIS]:
        sheet.ask(f"repurchase.{cause}", "unclear", odd[0])
    else:
        sheet.settle(f"repurchase.{cause}", stated, ask=ask)
