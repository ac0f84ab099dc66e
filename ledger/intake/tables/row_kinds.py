"""Telling a row of data from a total, a section's title, a group, the reserve or a note."""

import re
from typing import Literal

from ledger.intake.tables.headings import Column, folded, instruments_in
from ledger.intake.tables.sheet import Cell, Cells

RowKind = Literal["data", "group", "reserve", "total", "section", "remark"]

FIGURE = re.compile(r"[-+]?\d[\d,./-]* ?[%万亿]?[股份元]?")
_TOTAL = re.compile(
    r"(.{0,20}(合计|总计|小计|共计)数?|总数|汇总|(grand|sub-?)?totals?):?(\(.*\))?:?"
)
_RESERVE = re.compile(
    r"(\(?[一二三四五六七八九十\d]+[、.)])?(预留(部分|权益|股份|份额|授予|数量|股票|期权|限制性)*|reserved?(portion)?)(\(.*\))?"
)
_HEADCOUNT = re.compile(r"\d+[人名](\)|$)|\(\d+(people|persons|employees|staff)\)")
_GROUP = re.compile(r"人员|骨干|其他激励对象|核心员工|^other(s$|staff|key|core|employees)")
_SECTION = re.compile(
    r"\(?[一二三四五六七八九十]+[、.)]|第.{1,3}部分|(\d+、|\(\d+\)|[ivx]+\.)\D|(首次|预留)授予"
)
REMARK = re.compile(
    r"(附?注|备注|说明|notes?|数据来源|source|单位|(制表|填表|审核|复核|经办|批准|负责)人?|(制表|填表|打印|导出)(日期|时间))\d*:|注\d|以下空白"
)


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
    if REMARK.match(folded(lead[:200])) and (alone or lead_field != "note"):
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


def _is_group(key: str, names: int) -> bool:
    """Unless it counts heads, a name beside an id is one person, and so is 核心骨干07."""
    if _HEADCOUNT.search(key):
        return True
    if names > 1 or re.search(r"\d$|[^a-z][a-z]$|[甲乙丙丁]$", key):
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


def enter_section(outline: dict[str, str], title: str) -> str:
    """The titles now in force: （一）董事 lies within 二、限制性股票, which ends 一、股票期权."""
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
    return " ".join(outline.values())
