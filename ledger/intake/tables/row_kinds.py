"""Telling a row of data from a total, a section's title, a group, the reserve or a note."""

import re
from typing import Literal

from ledger.intake.chinese import HAN, looks_like_a_name
from ledger.intake.tables.headings import Column, folded, instruments_in
from ledger.intake.tables.sheet import Cell, Cells

RowKind = Literal["data", "group", "reserve", "total", "section", "remark", "skipped"]

FIGURE = re.compile(r"[-+]?\d[\d,./-]* ?[%万亿]?[股份元]?")
_TOTAL = re.compile(
    r"(.{0,20}(合计|总计|小计|共计)(数量?|[股份]数|金额)?|总[数量额和]|汇总|累计|合共|(grand|sub-?)?totals?|sum)"
    r":?(\(.*\)|\d+[人名])?:?"
)
_RESERVE = re.compile(
    r"(\(?[一二三四五六七八九十\d]+[、.)])?((股票期权|限制性股票)?预留[^\d()]{0,10}|(待|未|尚未|暂未)(分配|授予|确定|定)"
    r"(部分|份额|额度|数量|股份)?|reserved?(portion|shares|options|pool)?|unallocated)(\(.*\))?"
)
_HEADCOUNT = re.compile(r"\d+[人名](\)|$)|\(\d+(people|persons|employees|staff)\)")
_GROUP = re.compile(
    r"人员|骨干|干部|激励对象|员工|职工|雇员|^其[他它余]|^other(s$|staff|key|core|employees|participants)"
)
# These are seldom part of a person's name, but nothing forbids it.
_GROUP_LIKE = re.compile(
    r"团队|人才|管理层|[高中基]层|高管|董事|监事|董监高|经理|主管|专家|公司|中心|部门|车间|小组|全[体部]|剩余|余下|其中"
    r"|以上|上述|首次|本次|暂缓|[合总小][计结]|^(储备|机动|备用)$|..[类组岗]$|personnel|.{2}[部等]$|[、;]|staff$|employees|team$|managers|management|directors"
)
_SECTION = re.compile(
    r"\(?[一二三四五六七八九十]+[、.)]|第.{1,3}部分|(\d+、|\(\d+\)|[ivx]+\.)\D|(首次|预留)授予"
)
_SIGNED = "(制表|填表|编制|审核|复核|审批|核准|经办|批准|负责|联系|填报)人?"
_REMARK = re.compile(
    rf"(附?注|备注|说明|notes?|数据来源|source|.{{0,2}}单位|units?|{_SIGNED}|(制表|填表|打印|导出)(日期|时间))\d*:"
    r"|注\d|以下空白|\(以下无正文"
)
_SIGNATURE = re.compile(
    rf"{_SIGNED}(:.*)?|.{{0,15}}(签字|签名|签章|盖章|公章)\)?(:.*)?|\(.{{0,6}}章\)"
    r"|(日期|时间|.{0,4}电话|董事长|总经理|法定代表人|.{0,6}负责人|董事会秘书|财务总监|date|signature):.*"
    r"|(prepared|reviewed|approved|checked|signed)(by)?(:.*)?"
)
_CLOSING = re.compile(
    r".{2,40}(有限公司|董事会|监事会|委员会)|\d*年\d*月\d*日|[二〇○零一三四五六七八九]{4}年.{2,7}日"
    r"|第?\d+页.{0,8}|共\d+[页条].{0,8}|page\d+(of\d+)?|特此.{2,4}|[-=—]{3,}"
)
_ISO_DAY = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d\d?")
_CODE = re.compile(r"[A-Za-z]?[0-9./-]*[0-9]")


def is_wording(text: str) -> bool:
    """Tell cheaply whether a cell could be a heading or a mark. Most cells of data could not."""
    return len(text) <= 60 and not text[-1:].isdigit()


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(folded(text[:200])))


def opens_notes(text: str) -> bool:
    return bool(_REMARK.match(folded(text[:200]))) or is_footer([text])


def is_footer(texts: list[str]) -> bool:
    """Tell whether a row is of signatures, or only closes the page: a company, a date, a number."""
    lead = folded(texts[0][:200])
    if _SIGNATURE.fullmatch(lead) or (lead.endswith(":") and not is_total(lead)):
        # 负责人 may as well be the title of someone who has a quantity.
        keys = [folded(text[:200]) for text in texts[1:]]
        return not any(FIGURE.fullmatch(k) and len(k) < 11 and not _ISO_DAY.match(k) for k in keys)
    return bool(_CLOSING.fullmatch(lead)) and all(
        _CLOSING.fullmatch(key) or _SIGNATURE.fullmatch(key) or _ISO_DAY.fullmatch(key)
        for key in (folded(text[:200]) for text in texts[1:])
    )


def is_section(text: str) -> bool:
    """Tell whether a title is numbered, or is no more than an instrument or a round."""
    key = re.sub(r"\(.*\)$|部分", "", folded(text[:200]))
    return bool(key) and bool(_SECTION.match(folded(text[:200])) or not instruments_in(key)[1])


def may_be_group(name: str, *, has_id: bool) -> bool:
    """Tell whether a new person's name reads more like a label for several people."""
    key = folded(name[:200])
    if _is_placeholder(key):
        return False
    if _GROUP.search(key) or _GROUP_LIKE.search(key):
        return True
    return not has_id and bool(re.fullmatch(f"[{HAN}]{{5,}}", key))


def is_unusual_name(name: str) -> bool:
    is_chinese = re.fullmatch(f"[{HAN}]{{2,4}}", name)
    return bool(is_chinese) and not looks_like_a_name(name) and not _is_placeholder(name)


def _is_placeholder(key: str) -> bool:
    return bool(re.search(r"\d$|[^a-z][a-z]$|[甲乙丙丁]$", key))


def may_mark(text: str) -> bool:
    """Tell whether a cell could make a row of several cells, under a heading, other than data."""
    if _CODE.fullmatch(text):
        return False
    key = folded(text[:200])
    if any(mark.fullmatch(key) for mark in (_TOTAL, _RESERVE, _SIGNATURE, _CLOSING)):
        return True
    return bool(_REMARK.match(key)) or key.endswith(":") or _is_group(key, 1)


def kind_of(
    columns: dict[int, Column], cells: Cells, people: list[int], in_notes: bool
) -> tuple[RowKind | None, str]:
    first = min(cells)
    lead = cells[first].text
    alone = len(cells) == 1
    lead_field = columns[first].field if first in columns else None
    # Words in a note or a title do not make a total of a row that names someone.
    named = [cells[index].text for index in people if index in cells]
    labels = named + [lead] * (lead_field not in ("note", "title", "round", "roles") or not named)
    if not named:
        worded = [index for index, c in columns.items() if c.field in ("note", "round")]
        labels += [cell.text for index, cell in cells.items() if index not in worded]
    keys = {folded(text[:200]): text for text in labels}
    if _is_remark(cells, lead_field, in_notes):
        return "remark", " ".join(cell.text for cell in cells.values())
    for key, text in keys.items():
        if _TOTAL.fullmatch(key):
            return "total", text
    if alone and _is_prose(cells[first], lead_field, in_notes):
        return ("remark" if in_notes or lead.startswith(("*", "#")) else "section"), lead
    for key, text in keys.items():
        if _RESERVE.fullmatch(key) and (text in named or not named) and people:
            return "reserve", text
    if not cells.keys() & columns.keys():
        return (None, "") if alone and lead.isdigit() else ("remark", lead)  # a spare serial number
    for key, text in keys.items():
        if people and (text in named or not named) and _is_group(key, len(named)):
            return "group", text
    return "data", ""


def _is_remark(cells: Cells, lead_field: str | None, in_notes: bool) -> bool:
    texts = [cell.text for cell in cells.values()]
    if len(texts) > 1 and lead_field in ("note", "title"):
        return False
    if len(texts) == 1 and _ISO_DAY.fullmatch(texts[0]):
        return in_notes or lead_field != "date"
    if len(texts) > 1 and lead_field is None and not re.search("[:：]", texts[0]):
        return is_footer(texts) and not re.fullmatch("(负责|经办|联系)人?", texts[0])
    return bool(_REMARK.match(folded(texts[0][:200]))) or (
        is_footer(texts) and not (len(texts) == 1 and is_section(texts[0].rstrip(":：")))
    )


def _is_group(key: str, names: int) -> bool:
    """Unless it counts heads, a name beside an id is one person, and so is 核心骨干07."""
    if _HEADCOUNT.search(key):
        return True
    if names > 1 or _is_placeholder(key):
        return False
    return bool(_GROUP.search(key) or (_SECTION.match(key) and not key.isascii()))


def _is_prose(cell: Cell, field_name: str | None, in_notes: bool) -> bool:
    """A lone id or name is a row with its other cells missing, and must not pass for a heading."""
    key = folded(cell.text[:200])
    if cell.kind != "text" or FIGURE.fullmatch(key):
        return False
    if field_name is None or cell.text.startswith(("*", "# ")):
        return True
    if _SECTION.match(key) or _RESERVE.fullmatch(key) or _is_group(key, 1):
        return True
    is_sentence = key.endswith(("。", ";")) or bool(re.match(r"\d+[.、]\D", key))
    return is_sentence or (in_notes and len(key) > 20) or not instruments_in(key)[1]


def enter_section(outline: dict[str, str], title: str) -> None:
    """Update the open titles: （一）董事 lies within 二、限制性股票, which ends 一、股票期权."""
    numbered = re.match(r"\(?([一二三四五六七八九十]+|\d+)[、.)]|第.{1,3}部分", folded(title))
    style = (
        re.sub(r"\d+", "1", re.sub("[一二三四五六七八九十]+", "一", numbered[0]))
        if numbered
        else ""
    )
    if not style and ("授予" in title or instruments_in(folded(title))[0]):
        style = "授予" if "授予" in title else "instrument"
    while style in outline:
        outline.popitem()
    outline[style] = title[:200]
