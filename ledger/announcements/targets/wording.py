"""A target in words, as comparisons and the 或 and 且 between them."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from ledger.announcements.figures import NUMBER, UNITS, as_percent, count, number
from ledger.announcements.targets.goals import Figure, Goal, Tree, Unclear, grouped
from ledger.announcements.targets.metrics import MONEY, Metrics
from ledger.announcements.targets.subjects import Subject, measure_of, read_subject

_TESTS = {
    "不得?[低少小]于|达到或超过|大于或?等于|≥|>=|至少达?到?|达到|达": "at_least",
    "不得?[高大多]于|不得?超过|小于或?等于|≤|<=": "at_most",
    "[高大]于|超过|>": "above",
    "[低小]于|<": "below",
}
_SCALE = "|".join(sorted(filter(None, UNITS), key=len, reverse=True))
_COUNTED = (
    "[万亿]?(?:吨|台|套|个|项|件|家|次|辆|头|只|人|户|款|张|片|支|平方米|千瓦时?|[GMK]Wh?|天|倍)"
)
AMOUNT = (
    rf"(?:人民币)?(?P<minus>-)?(?P<number>{NUMBER})"
    rf"(?:(?P<counted>{_COUNTED})|(?P<unit>%|(?:{_SCALE})?元(?:/股)?|{_SCALE}))?(?:人民币)?"
)
_LEVEL = r"(?:业绩|水平|值|增长率|的)*"
_PEER = (
    rf"(?:当年|同期|当期)?(?:(?:同行业)?对标(?:企业|公司|组)|同?行业(?:企业|公司|上市公司)?)(?:同期|当年|的|算术)*"
    rf"(?:平均|均值|\d\d分位){_LEVEL}"
)
_COMPARISON = re.compile(
    rf"(?P<test>{'|'.join(_TESTS)})(?:(?P<peers>{_PEER}(?:(?:或者?|[和及与]){_PEER})?)|(?P<zero>零)|{AMOUNT})"
    r"|(?P<positive>为正[数值]?|(?:实现)?扭亏(?:为盈)?|实现盈利)"
    r"|(?P<duty>(?:完成|达到|达成)[^，;。且或\d]{0,25}(?:下达|上级)[^，;。且或\d]{0,25}(?:目标值?|考核|指标|任务|要求))"
)
_ANY = "(?:之一|任一|任意一|其一|其中一|[二三]选一|(?:中的|至少|满足|达成|达到|完成)一[项个])"
_ALL = "同时|全部|均需|均应"
_OPENING = re.compile(
    r"[^:\d]{0,14}(?:满足|达到|达成|完成|符合)[^:\d]{0,10}\d?[^:\d]{0,14}:"
    r"|[^:\d]{0,8}(?:满足|达到|达成)[^:\d]{0,10}(?:条件|目标|指标)(?:之一|其一)?(?:即可)?，?(?=\(?\d|[①以])"
)
_CLOSING = re.compile(rf"[，;。(][^\d，;。(]{{0,16}}(?:{_ANY}|同时)[^\d，;。(]{{0,8}}[。]?$")
_LABEL = r"\(\d\)|\d\.?、|\d\.(?=\D|20\d\d)|\d\)|[①-⑩]|(?:考核)?(?:条件|目标|指标)[一二三\d]:"
_JOINT = re.compile(rf"(?:[;。，、]|或者?|并且|而且|且|并|同时|以及|及|和|{_LABEL})*")
_RESPECTIVELY = re.compile(
    rf"(增长率)[、和及与]([^，;。、和及与或\d]{{2,12}}增长率)分别(不低于)({NUMBER}%)[、和及与]({NUMBER}%)"
)
# 120% of the base is growth of 20%, but only where nothing is divided by it.
_OF_BASE = re.compile(rf"(?<!率)(?:不低于|达到)基数的({NUMBER})%")
_ASIDE = r"\((?:均?含|包含|下同|即)[^()]*\)|(?<=[%元)])[及或]?以上"


@dataclass(frozen=True)
class Context:
    """What a cell leaves to its heading and to the text around its table."""

    metrics: Metrics
    year: int
    subject: Subject
    unit: str | None = None
    joint: str | None = None


@dataclass(frozen=True)
class _Item:
    tree: Tree
    joint: str | None  # what joins it to the item before
    pause: int  # how strongly it is set apart from that item


def joint_in(text: str) -> str | None:
    """Tell whether words about a list of targets ask for one of them, or for all."""
    is_any, is_all = re.search(_ANY, text), re.search(_ALL, text)
    return None if bool(is_any) == bool(is_all) else "any" if is_any else "all"


def read_target(text: str, context: Context) -> Tree:
    text, joint = re.sub(_ASIDE, "", text), context.joint
    if opening := _OPENING.match(text):
        text, joint = text[opening.end() :], joint_in(opening[0]) or joint
    if closing := _CLOSING.search(text):
        text, joint = text[: closing.start()], joint_in(closing[0])
    text = re.sub(r"((?:增长率?|减亏)为?)(?=-?[\d.]+%)", lambda f: f"{f[1].rstrip('为')}≥", text)
    text = _RESPECTIVELY.sub(r"\1\3\4，且\2\3\5", text) if joint != "any" else text
    text = _OF_BASE.sub(lambda found: f"增长率≥{as_percent(number(found[1]) / 100 - 1)}", text)
    if re.fullmatch(rf"{AMOUNT}[;。]?", text):
        text = f"≥{text}"
    items: list[_Item] = []
    subjects: list[Subject] = []
    subject, start = context.subject, 0
    for found in _COMPARISON.finditer(text):
        between, start = text[start : found.start()], found.end()
        link = _JOINT.match(between)
        joining, phrase = (link[0], between[link.end() :]) if link else ("", between)
        if items and (
            earlier := re.fullmatch(r"[上前以]述?([两二三四])?[项个]?(?:指标)?均?", phrase)
        ):
            if earlier[1] and count(earlier[1]) != len(subjects):
                raise Unclear
            tree = grouped("all", [_goals(each, found, context) for each in subjects])
        else:
            subject = read_subject(phrase, subject, context.metrics)
            if items and not phrase and found["number"] and found["unit"] != "%":
                subject = replace(subject, change=None)  # 增长不低于10%且不低于1000万元
            tree = _goals(subject, found, context)
            subjects.append(subject)
        item = _Item(tree, _joint(joining), _pause(joining))
        if (
            items and not phrase and item.joint and item.pause < 3
        ):  # a further test of the same subject
            last = items.pop()
            item = replace(last, tree=grouped(item.joint, [last.tree, tree]))
        items.append(item)
    if not items or text[start:].strip(";。，"):
        raise Unclear
    # Two targets side by side may be alternatives. With peers, the state's rules ask for all.
    is_open = len(items) == 2 and not joint and not items[1].joint and items[1].pause > 1
    if is_open and not re.search("对标|行业|EVA", text):
        raise Unclear
    return _joined(items, joint)


def _joint(joining: str) -> str | None:
    return "any" if "或" in joining else "all" if re.search("[且并及和]|同时", joining) else None


def _pause(joining: str) -> int:
    marks = ("[，、]", "[;。]", _LABEL)
    return max((rank for rank, mark in enumerate(marks, 1) if re.search(mark, joining)), default=0)


def _joined(items: list[_Item], stated: str | None) -> Tree:
    """Part the items at the strongest pauses. `A或B且C` has two readings."""
    if len(items) == 1:
        return items[0].tree
    strongest = max(item.pause for item in items[1:])
    cuts = [at for at, item in enumerate(items) if at and item.pause == strongest]
    joints = {items[at].joint for at in cuts} - {None}
    if len(joints) > 1:
        raise Unclear
    pieces = [items[start:end] for start, end in zip([0, *cuts], [*cuts, len(items)], strict=True)]
    joint = joints.pop() if joints else None
    inner = stated if joint and joint != stated else None
    return grouped(joint or stated or "all", [_joined(piece, inner) for piece in pieces])


def _goals(subject: Subject, found: re.Match[str], context: Context) -> Tree:
    if not subject.names:
        raise Unclear
    return grouped(subject.joint, [_goal(subject, name, found, context) for name in subject.names])


def _goal(subject: Subject, name: str, found: re.Match[str], context: Context) -> Tree:
    metrics, year = context.metrics, context.year
    if found["duty"]:
        own = re.search(
            "(?:下达|上级)[^的]*的(.{2,}?)(?:考核)?(?:目标值?|指标|任务|要求|考核)$", found[0]
        )
        named = own and metrics.bare(own[1]) not in ("", "考核", "业绩")
        key = metrics.measure(own[1] if own and named else name)["metric"]
        return Goal({"metric": f"{key}_target_met" if key.isascii() else f"{key}达标"}, "answer")
    if found["positive"]:
        zero = Figure(Fraction(0), is_percent=False)
        return Goal(measure_of(subject, name, zero, year, metrics), "above", zero)
    test = next(test for words, test in _TESTS.items() if re.fullmatch(words, found["test"]))
    if found["peers"]:
        if test not in ("at_least", "above"):
            raise Unclear
        return _peer_goals(measure_of(subject, name, None, year, metrics), found["peers"])
    unit = "元" if found["zero"] else found["counted"] or found["unit"] or context.unit
    value = number(found["number"] or "0") * (-1 if found["minus"] else 1)
    counted = unit and re.fullmatch(_COUNTED, unit)
    if unit and not counted:
        value *= Fraction(1, 100) if unit == "%" else UNITS[unit.partition("元")[0]]
    figure = Figure(value, unit == "%")
    measure = measure_of(subject, name, figure, year, metrics)
    if counted:
        measure["metric"] += f"({unit})"
    elif not unit and value and (subject.change or MONEY.search(measure["metric"])):
        raise Unclear
    return Goal(measure, test, figure)


def _peer_goals(measure: dict[str, object], words: str) -> Tree:
    is_growth = "growth_over" in measure or "compound_growth_over" in measure
    key = str(measure["metric"])
    growth = f"{key}_growth" if key.isascii() else f"{key}的增长率"
    named = {"benchmark": growth} if is_growth else {}
    goals: list[Tree] = []
    for peer in re.findall(_PEER, words):
        if rank := re.search(r"(\d\d)分位", peer):
            figure = Figure(Fraction(int(rank[1]), 100), is_percent=True)
            goals.append(Goal(measure, "peer_percentile", figure, named))
        else:
            goals.append(
                Goal(measure, "peer_mean" if "对标" in peer else "industry_mean", None, named)
            )
    return grouped("any" if "或" in words else "all", goals)
