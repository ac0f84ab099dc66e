"""The table of leavers (激励对象个人情况发生变化), as a rule for each reason."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ledger.announcements.document import Block, Document
from ledger.announcements.instruments import TYPE1, Instruments
from ledger.announcements.outcomes import rule_in
from ledger.announcements.worksheet import Worksheet

_Rule = dict[str, Any]
_SECTION = "个人情况|个人.{0,4}(异动|变化)|^激励对象.{0,6}(异动|情况|变化|离职、)"
_ON_DUTY = "(?:执行职务|工伤|因工|因公|履行职务|工作原因)"
_OFF_DUTY = "(?:非因?[^，;。]{0,6}?|其[他它]原因)"
_DISABLED, _DIED = "丧失(?:劳动|工作)能力", "身故|死亡"
_REASONS = {
    "transferred": "(?:职务|岗位)(?:发生)?(?:正常)?变[更动][^;。]{0,8}仍",
    "demoted": "降职|免职|降级",
    "incompetent": "不能胜任|无法胜任|不胜任",
    "misconduct": "触犯法律|违反[职执]业道德|泄[露漏]|渎职|受贿|违法违纪",
    "disqualified": "不适当人选|不得成为激励对象|失去参与|不再符合激励对象资格",
    "became_supervisor": "(?:担任|成为)[^，;。]{0,8}(?:监事|独立董事)",
    "subsidiary_left": "失去对[^，;。]{0,8}控制权",
    "resigned": "辞职|主动离职",
    "contract_ended": "(?:合同|协议|聘用期)[^，;。、]{0,8}(?:到期|期满|届满)|到期不",
    "laid_off": "裁员",
    "dismissed": "辞退",
    "retired_rehired": "返聘|退休后?[^，;。]{0,4}继续[^，;。]{0,6}(?:任职|服务)",
    "retired": "退休",
    "incapacitated": "丧失民事行为能力",
    "other": "其[他它]未(?:说明|列明|尽)|未(?:说明|列明|规定)的(?:其[他它])?情",
}
# A reason that the section names in these words is asked, if no rule was found for it.
_PLAINLY_NAMED = {
    "resigned": "辞职|激励对象离职的|个人原因[^，;。]{0,6}(?:离职|解除)",
    "retired": "退休(?![^，;。]{0,6}(?:返聘|继续)|前)",
    "misconduct": "个人过错|渎职|违法违[纪规]行为[，的]",
}
# The outcome begins with the awards, or with the day from which they are dealt with.
_OUTCOME = re.compile(
    r"已获|已经?(?:行权|解除|解锁|归属|达到|满足)|获授|尚未|未(?:行权|解除|解锁|归属)|当年|授予的|其所?持"
    r"|由(?:公司)?(?:董事会|薪酬)|公司(?:有权|终止|将)|董事会"
    r"|其(?:限制性股票|股票期权|权益)|(?:其|激励对象的)个人绩效|(?:应当?|须|要求激励对象)返还"
)
_LIST = re.compile("(?:以下|下列|如下)[^，。]{0,4}情[形况]")
_DENIED = (
    r"不存在[^;。)]*?(?:行为|原因\)|情形)|\((?:不含|不包括|除)[^()]*\)|且?未出现[^，;。]*"
    "|除[^，;。]{1,20}?[以之]外"
    "|[未不][^，;。、]{0,6}?(?:返聘|继续[^，;。]{0,6}(?:任职|服务))"
)


@dataclass
class _Case:
    reasons: list[str]
    outcome: str
    passage: str


def read_leavers(
    document: Document, instruments: Instruments, sheet: Worksheet, usual_basis: str | None
) -> None:
    cases: dict[str, list[_Case]] = defaultdict(list)
    for case in _cases(document):
        for reason in case.reasons:
            cases[reason].append(case)
    if not cases:
        sheet.ask("leavers")
    for block in _section(document) if cases else ():
        for reason, words in _PLAINLY_NAMED.items():
            if reason not in cases and re.search(words, re.sub(_DENIED, "", block.text)):
                sheet.ask(f"leavers.{reason}", "unclear", block.shown)
    # The plan's own table is that of its stock, whose rules also have a price.
    keys = sorted(instruments.keys.values(), key=lambda key: instruments.kind(key) != TYPE1)
    for reason, own in cases.items():
        passage = " … ".join(dict.fromkeys(case.passage for case in own))
        rules = {key: _rule(own, instruments, key, usual_basis) for key in keys}
        _put_rules(sheet, instruments, reason, rules, passage)


def _put_rules(
    sheet: Worksheet,
    instruments: Instruments,
    reason: str,
    rules: dict[str, _Rule | None],
    passage: str,
) -> None:
    """Put one rule for the plan, and another for each part that differs from it."""
    main = next(iter(rules.values()))
    if not any(rules.values()):
        sheet.ask(f"leavers.{reason}", "unclear", passage)
        return
    shared = main if all(rules.values()) else None
    for key, rule in rules.items():
        setting = (
            f"leavers.{reason}" if rule is shared is not None else f"parts.{key}.leavers.{reason}"
        )
        if rule is None:
            sheet.ask(setting, "unclear", passage)
            continue
        unpriced = {name: value for name, value in (shared or {}).items() if name != "repurchase"}
        if rule is shared or rule != unpriced:
            sheet.put(setting, rule, passage)
        if (
            instruments.kind(key) == TYPE1
            and rule["keep"] != "everything"
            and "repurchase" not in rule
        ):
            sheet.ask(f"{setting}.repurchase", "unclear", passage)


def _rule(
    cases: list[_Case], instruments: Instruments, key: str, usual_basis: str | None
) -> _Rule | None:
    """Return the rule on which all the cases of one reason agree."""
    texts: list[str] = []
    for case in cases:
        text = _about(case.outcome, instruments, key)
        if texts and not re.search("程序|回购|注销|作废|不得|决定|不[作做]", text):
            texts[-1] += text  # it only says whether the rating still counts
        else:
            texts.append(text)
    repurchases = instruments.kind(key) == TYPE1
    rules = [rule_in(text, repurchases=repurchases, usual_basis=usual_basis) for text in texts]
    return rules[0] if all(rule == rules[0] for rule in rules) else None


def _about(outcome: str, instruments: Instruments, key: str) -> str:
    """Leave out the clauses about another instrument, and those that run on from them."""
    kept, is_own = [], True
    for clause in re.split("(?<=[，;。])", outcome):
        named = instruments.named_in(clause)
        is_own = key in named if named else is_own
        if is_own or re.search("不再纳入|返还", clause):
            kept.append(clause)
        is_own |= not clause.endswith("，")
    return "".join(kept)


def _section(document: Document) -> Iterator[Block]:
    for block in document.sentences:
        is_in = any(re.search(_SECTION, up.body) for up in block.parents[-4:] if up.is_heading)
        if is_in and not block.under("^(?!第).{0,4}公司(发生|情况|出现)|争议|纠纷"):
            yield block


def _cases(document: Document) -> Iterator[_Case]:
    """Yield each set of reasons with all that is said of it, until the next set."""
    case: _Case | None = None
    lists: dict[Block, _Case] = {}
    for block in _section(document):
        if block.parents[-1] in lists and block.label and not _has_outcome(block):
            listing = lists[block.parents[-1]]
            listing.reasons += [r for r in _reasons(block.text) if r not in listing.reasons]
            listing.passage += block.shown
            continue
        start = 0
        for clause in re.split(r"(?<=;)|(?<=，)(?=但是|但?(?:若|如果|如激励|退休后))", block.text):
            shown, start = block.shown[start : start + len(clause)], start + len(clause)
            begins = _OUTCOME.search(clause)
            cause = clause[: begins.start()] if begins else clause
            reasons = (
                [] if re.match("或|同时|情节|并|离职前|激励对象离职前", cause) else _reasons(cause)
            )
            is_other = (
                re.match(r"(?:但是?，?)?(?:若|如果)(?!.{0,12}(?:损失|情节|所得税))", cause)
                and begins
            )
            is_new_item = block.label and start == len(clause) and not _is_sequel(block, case)
            if case and not case.outcome and not block.label and not reasons:
                pass  # the text under a heading
            elif case is None or reasons or is_other or is_new_item or _LIST.search(cause):
                if case and case.outcome:
                    yield case
                case = _Case(reasons, "", "")
            case.outcome += clause[begins.start() :] if begins else clause * bool(case.outcome)
            case.passage += shown
            if _LIST.search(cause) and begins:
                lists[block if block.label else block.parents[-1]] = case
    if case and case.outcome:
        yield case


def _has_outcome(block: Block) -> bool:
    return bool(_OUTCOME.search(re.sub(r"\([^()]*\)", "", block.text)))


def _is_sequel(block: Block, case: _Case | None) -> bool:
    """Tell an item that only gives the outcome for one instrument from a new case."""
    is_outcome = re.match(
        "(?:自|在)?(?:该|上述)?情[形况]发生|其?(?:已|尚未)|对于?(?:已|尚未)", block.body
    )
    return bool(case and is_outcome)


def _reasons(cause: str) -> list[str]:
    cause = re.sub(rf"除?因?{_ON_DUTY}[以之]外的?", "非因工", cause)
    cause = re.sub(_DENIED, "", cause)
    found = [reason for reason, words in _REASONS.items() if re.search(words, cause)]
    if "retired_rehired" in found and not re.search(r"退休(?:而|后?未|后?不|离职|\(含)", cause):
        found = [reason for reason in found if reason != "retired"]
    if "拒绝" in cause:  # one who will not be rehired has retired
        return ["retired"] * bool(re.search("退休|未提出", cause))
    if re.search("解除|终止|不再?符合|不在.{0,6}范围", cause):  # more than a demotion
        found = [reason for reason in found if reason != "demoted"]
    if "misconduct" in found or "incompetent" in found:
        found = [reason for reason in found if reason not in ("demoted", "dismissed", "retired")]
    for name, words in (("disabled", _DISABLED), ("died", _DIED)):
        if re.search(words, cause):
            rest, is_off = re.subn(rf"{_OFF_DUTY}[^，;。]{{0,8}}?(?:{words})", "", cause)
            is_on = re.search(_ON_DUTY + rf"[^，;。、]{{0,8}}(?:{words})", rest)
            found += [f"{name}_on_duty"] * bool(is_on or not is_off)
            found += [f"{name}_off_duty"] * bool(is_off or not is_on)
    return found
