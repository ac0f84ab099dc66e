"""The individual rating (个人层面绩效考核): each grade's ratio, or a scale of scores."""

import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from ledger.announcements.audiences import lead_of
from ledger.announcements.document import Block, Document
from ledger.announcements.figures import NUMBER, as_percent, number, ratio
from ledger.announcements.formats.content import Cell
from ledger.announcements.instruments import Instruments, is_history
from ledger.announcements.worksheet import Stated, Worksheet
from ledger.domain.arithmetic import plain

Earned = str | list[str]  # a ratio, `score`, or the ends of a range
Scale = tuple[str, object]  # the setting, and its value
_PERSONAL = "个人.{0,8}(考核|绩效|业绩)"
_UNITS = "部门|业务单元|组织|条线|板块|子公司|事业部|所在单位"
_SCORE = r"(?:[A-Z]|个人|绩效|考核|得分|评分|分数)+(?:/100(?:×100%)?|%)|考核[评得]分对应比例"
_EARNS = "比例|系数"
_UNIT_GATE = (
    "所[在属]的?(?:部门|业务单元|子公司|事业部)[^。]{0,20}(?:业绩|考核)[^。]{0,50}"
    "(?:不[得能]|方可|才能)(?:全额)?(?:行权|归属|解除限售)"
)
_BLEND = (
    r"层面[^，;。+]{0,20}\+[^，;。+]{0,8}个人[^，;。+]{0,6}(?:层面|绩效)[^，;。]{0,10}(?:比例|系数)"
)


def read_ratings(document: Document, instruments: Instruments, sheet: Worksheet) -> None:
    found: dict[str, list[Stated[Scale | None]]] = defaultdict(list)
    for block in document.tables:
        if _is_personal(document, block):
            for key in instruments.of(block):
                found[key].append(Stated(_from_table(block), block.shown))
    for key in instruments.keys.values():
        found[key] = found[key] or list(_from_sentences(document, instruments, key))
    scales = {key: _agreed(stated) for key, stated in found.items()}
    is_shared = len({str(scale) for scale in scales.values()}) == 1
    for key, scale in list(scales.items())[: 1 if is_shared else None]:
        prefix = "" if is_shared else f"parts.{key}."
        passage = " … ".join(dict.fromkeys(each.passage for each in found[key]))
        if scale:
            sheet.put(prefix + scale[0], scale[1], found[key][0].passage)
        else:
            sheet.ask(f"{prefix}ratings", "unclear" if passage else "unread", passage)
    for block, _ in document.find(rf"×[^×，。]{{0,6}}(?:{_UNITS})[^×，。]{{0,14}}(?:{_EARNS})"):
        sheet.put("unit_ratios", True, block.shown)
        break
    else:
        for block, _ in document.find(_UNIT_GATE):
            sheet.ask("unit_ratios", "unclear", block.shown)
    for block, _ in document.find(_BLEND):
        sheet.ask("blend", "unclear", block.shown)


def _agreed(stated: list[Stated[Scale | None]]) -> Scale | None:
    return stated[0].value if len({str(each.value) for each in stated}) == 1 else None


def _is_personal(document: Document, block: Block) -> bool:
    text = block.text
    if is_history(block) or re.search(r"第.{1,2}个|姓名|\| 指 \||公司层面|[A-Z]m", text):
        return False
    if not re.search(_EARNS, text) or not re.search(r"\d", text):
        return False
    lead = lead_of(document, block)
    if "个人" not in text and re.search(_UNITS, text + lead * ("个人" not in lead)):
        return False
    return "个人" in text + lead or block.under(_PERSONAL)


def _from_table(block: Block) -> Scale | None:
    """Find the line of ratios, across or down, and the line of grades or scores beside it."""
    grid = block.grid or []
    for lines in (grid, [list(column) for column in zip(*grid, strict=True)]):
        named = [
            (line, at)
            for line in lines
            for at in range(min(2, len(line) - 2))
            if re.search(_EARNS, line[at].text) and line[at + 1] is not line[at]
            if line[0].text and _earned(line[at + 1].text)
        ]
        if len(named) != 1:
            continue
        line, at = named[0]
        others = [other[at + 1 :] for other in lines if other is not line]
        return _scale(line[at + 1 :], [o for o in others if all(cell.text for cell in o)])
    return None


def _scale(ratios: list[Cell], lines: list[list[Cell]]) -> Scale | None:
    earned: list[Earned] = []
    for cell in ratios:
        # Plain text leaves the rest of a merged cell blank.
        value = _earned(cell.text) if cell.text else earned[-1]
        if value is None:
            return None
        earned.append(value)
    lines = sorted(lines, key=lambda line: -len(set(line)))
    by_score = [line for line in lines if all(_is_score_band(cell.text) for cell in line)]
    by_grade = [line for line in lines if line not in by_score and len(set(line)) > 1]
    is_finest = by_grade and all(len(set(by_grade[0])) >= len(set(line)) for line in by_score)
    if is_finest and ("score" not in earned or not by_score):
        return _grades([cell.text for cell in by_grade[0]], earned)
    return _scores([cell.text for cell in by_score[0]], earned) if by_score else None


def _earned(text: str) -> Earned | None:
    text = re.sub(r"^[A-Z]\d?=|\((?:不?含|不[可得能])[^()]*\)", "", text)
    if (value := ratio(text)) is not None:
        return as_percent(value)
    if re.fullmatch(_SCORE, text):
        return "score"
    text = re.sub(r"^[A-Z]%\((\d+)≤[A-Z]≤(\d+)\)$", r"\1%-\2%", text)
    if found := re.fullmatch(rf"({NUMBER})(%?)[-~至]+({NUMBER})(%?)", text):
        ends = [ratio(found[1] + (found[2] or found[4])), ratio(found[3] + found[4])]
        known = sorted(end for end in ends if end is not None)
        return [as_percent(end) for end in known] if len(set(known)) == 2 else None
    return None


def _is_score_band(text: str) -> bool:
    return bool(re.search(r"\d\d", text) and re.search("[≥≤<>=分]|以[上下]", text)) and not (
        re.match(r"[\u4e00-\u9fff]{2,4}\(", text) and not re.match("得分|分数|评分", text)
    )


def _grades(names: list[str], earned: list[Earned]) -> Scale | None:
    ratings: dict[str, Earned] = {}
    for name, value in zip(names, earned, strict=True):
        name = re.sub(r"^.*(?:结果|绩效|等级)为|的(?:激励对象|持有人)$|^[A-Z]=|[“”]", "", name)
        name = re.sub(r"\([^()]*(?:\d\d|含)[^()]*\)", "", name)
        for grade in re.split(r"[、/，]|[和及或](?![以格])", name):
            if not 0 < len(grade) <= 12 or re.search(r"[%<>≥≤]|\d\d", grade):
                return None
            if grade.count("(") != grade.count(")") or ratings.setdefault(grade, value) != value:
                return None
    return ("ratings", ratings) if len(ratings) > 1 else None


def _scores(bands: list[str], earned: list[Earned]) -> Scale | None:
    steps: dict[Fraction, Earned] = {}
    for band, value in zip(bands, earned, strict=True):
        text = re.sub(r"\((?:不含|含)\d+分?\)", "", band)
        lowest = re.search(
            rf"[≥=]({NUMBER})|({NUMBER})分?≤|({NUMBER})分?(?:\(含\)|及)(?:及?以上|[至\-~])|^({NUMBER})分?[-~]",
            text,
        )
        if value == "0%" and not lowest and re.search("<|以下", text):
            continue
        if not lowest or "%" in text or isinstance(value, list):
            return None
        steps[number(next(filter(None, lowest.groups())))] = value
    listed = [
        {"at_least": int(low) if low.denominator == 1 else plain(low), "ratio": value}
        for low, value in sorted(steps.items(), reverse=True)
    ]
    return ("scores", listed) if listed else None


def _from_sentences(
    document: Document, instruments: Instruments, key: str
) -> Iterator[Stated[Scale | None]]:
    """Read grades in quotation marks, each with what it earns."""
    blocks = [
        b for b in document.sentences if b.under(_PERSONAL) and key in instruments.heading_of(b)
    ]
    ratings: dict[str, Earned] = {}
    listed: list[str] = []
    for clause in re.split("[;。]|，(?=[若如])", "".join(block.text for block in blocks)):
        clause = re.sub("《[^》]*》", "", clause)
        said = re.search(r"(?:分为|共有|划分为|结果(?:为|达到)?|等级为|评级为)([^，]*)", clause)
        if not said:
            continue
        grades = re.findall("“([^”]{1,10})”", clause) or re.findall(_GRADE, said[1])
        if re.search("分为|共有", said[0]) and not re.search("[若如]", clause):
            listed = grades
        elif grades and (value := _earned_in(clause[said.start(1) :])):
            if re.search("”[及或]?以上", clause) and grades[0] in listed:
                grades = listed[: listed.index(grades[0]) + 1]
            if any(ratings.setdefault(grade, value) != value for grade in grades):
                ratings.clear()
                break
    is_whole = set(listed) <= ratings.keys() and {"100%", "0%"} <= set(map(str, ratings.values()))
    if blocks:
        yield Stated(("ratings", ratings) if is_whole else None, "".join(b.shown for b in blocks))


_GRADE = r"优秀|良好|不?合格|不?称职|不?达标|(?<![A-Z])[A-ES][+-]?(?![A-Z])(?:级?及以上)?"


def _earned_in(clause: str) -> str | None:
    percents = set(re.findall(rf"{NUMBER}%", clause))
    if percents:
        value = ratio(percents.pop())
        return as_percent(value) if value is not None and not percents else None
    if re.search("(全部|全额|100%)(行权|解除|解锁|归属)", clause):
        return "100%"
    return "0%" if re.search("不[得能可]|取消|注销|作废", clause) else None
