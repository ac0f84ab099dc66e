"""Which column fills each field. Where two could, what is certain is used or the user is asked."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from ledger.domain.parsing import quoted
from ledger.intake.readings import FieldSource
from ledger.intake.tables.choices import IGNORE
from ledger.intake.tables.header import Header
from ledger.intake.tables.headings import Column, folded, instruments_in, is_another_figure
from ledger.intake.tables.row_kinds import FIGURE, is_total
from ledger.intake.tables.table import Table
from ledger.language import LANGUAGES, label
from ledger.problems import problem

_TRANCHE = re.compile(r"第.{1,2}(个.{2,4})?[期批年次]|^\d{4}(年度?)?$|^\d+%$|tranche|year\d")
_TIME = re.compile(r"([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?")
_DATE = re.compile(r"(19|20)\d\d([-/.年]\d\d?[-/.月]\d|\d{4}).*")
# Words in a heading that is not understood, which show what kind of figure it may hold.
_HINTS = {
    "shares": re.compile(
        r"数量|[股份总]数|额度|份额|总量|[(/]万?[股份]\)?$|获授|授予|认购|行权|解锁|解除限售|归属|持[有股仓]|余额"
        r"|实际|调整后|最终|审定|核定|qty|quantity|shares|options|granted|exercised|actual|final"
    ),
    "yuan": re.compile(r"金额|款|amount|paid"),
    "grade": re.compile(r"结果|等级|评[级定价]|绩效|考核|评$|grade|rating|result"),
    "score": re.compile(r"得分|分数|[评总]分|成绩|score"),
    "ratio": re.compile(r"比例|系数|ratio"),
    "date": re.compile(r"日|时间|date"),
}
_NOT_A_COUNT = re.compile(
    r"比|占|率|价|元|金额|款|市值|费|税|人数|[序编账单]号|代码|日|时间|年度|年份|期[次数限]|批次|系数|%|price|date|ratio|amount"
)
_REVISED = re.compile(
    r"实际|调整后|变更后|最终|审定|核定|复核|本[次年期]|当[日期年]|actual|final|revised"
)


def name_columns(
    table: Table, header: Header, chosen: Mapping[int, tuple[str, FieldSource]]
) -> None:
    """Give the columns their fields, by the user's choice or else by their headings."""
    words = table.vocabulary
    for index, path in header.paths.items():
        if index not in chosen and (found := words.column(path[-1], " ".join(path[:-1]))):
            table.columns[index] = found
    _leave_unasked(table, {name for name, _ in chosen.values()})
    for index, (name, source) in chosen.items():
        table.sources[index] = source
        if name == IGNORE:
            continue
        if (column := words.chosen(name, table.headings.get(index, ""))) is None:
            choices = [*words.fields, IGNORE]
            table.ask(
                problem("not_a_choice", "columns", value=quoted(name), choices=choices), index
            )
            continue
        for other, own in list(table.columns.items()):
            if other not in chosen and _compete(own, column):
                del table.columns[other]
        table.columns[index] = column
    _read_sub_headings(table, header, chosen)
    table.columns = dict(sorted(table.columns.items()))
    for name in {column.field for column in table.columns.values() if column.weak}:
        indexes = table.having(name)
        kept = [index for index in indexes if not table.columns[index].weak] or indexes[:1]
        for index in set(indexes) - set(kept):
            del table.columns[index]


def _leave_unasked(table: Table, chosen: set[str]) -> None:
    """Leave out what rosters carry for information, such as a price, unless it is asked for."""
    names = table.vocabulary.on_request if not table.marked_type else set()
    if table.vocabulary.purpose == "rating":
        names = names | table.choices.unasked
        scores = table.having("score")
        if scores and "score" in names and not (table.having("grade") or "grade" in chosen):
            heading = table.lettered(scores[0])
            table.ask(problem("scores_need_grades", "grade", heading=heading), *scores)
    for index in table.having(*names):
        name = table.columns[index].field
        if table.headings[index] != name or name in table.choices.unasked:
            del table.columns[index]
            if name not in table.choices.unasked:
                heading = table.lettered(index)
                table.notices.append(problem("column_on_request", heading=heading, **_named(name)))


def _named(name: str) -> dict[str, str]:
    """A message shows a field's label as `what`, and a flag takes its `name`."""
    return {"name": name, "what": name}


def _compete(one: Column, other: Column) -> bool:
    apart = one.spreads and other.spreads and one.spread != other.spread
    return (one.field, one.key) == (other.field, other.key) and not apart


def _read_sub_headings(table: Table, header: Header, chosen: Mapping[int, object]) -> None:
    """Under a field's heading, only the total of its tranches is certain to be that field."""
    families: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for index, path in header.paths.items():
        if len(path) > 1:
            families[tuple(path[:-1])].append(index)
    for above, indexes in families.items():
        parent = table.vocabulary.column(above[-1], " ".join(above[:-1]))
        if parent is None or any(index in table.columns for index in indexes):
            continue
        if all(index in chosen for index in indexes):
            continue
        if any(_compete(parent, column) for column in table.columns.values()):
            continue  # another column gives the field, and these may yet be its rivals
        totals = [index for index in indexes if is_total(header.paths[index][-1])]
        others = [folded(header.paths[index][-1]) for index in indexes if index not in totals]
        whole = table.vocabulary.chosen(parent.field, table.headings[totals[0]]) if totals else None
        if (
            whole
            and len(totals) == 1
            and totals[0] not in chosen
            and all(map(_TRANCHE.search, others))
        ):
            table.columns[totals[0]] = replace(whole, specific=parent.specific)
            table.added_up.update(indexes)
        elif _hint_for(table, parent):
            headings = list(map(table.lettered, indexes))
            found = problem("sub_headings", parent.field, **_named(parent.field), headings=headings)
            table.ask(found, *indexes)


def settle_rivals(table: Table) -> None:
    """Decide between columns for one field, now that their cells can be seen."""
    _find_instrument_column(table)
    same: dict[tuple[str, str | None], list[int]] = defaultdict(list)
    for index, column in table.columns.items():
        same[column.field, column.key].append(index)
    for (name, _), indexes in same.items():
        kept = _certain(table, indexes) if len(indexes) > 1 else indexes
        for index in set(indexes) - set(kept):
            del table.columns[index]
        columns = [table.columns[index] for index in kept]
        if len(kept) > 1 and len({c.spread for c in columns if c.spreads}) < len(kept):
            table.ask(
                problem("column_twice", name, headings=list(map(table.lettered, kept))), *kept
            )
    for index, column in table.columns.items():
        if index in table.sources or index in table.in_doubt or not _hint_for(table, column):
            continue
        details = _named(column.field) | {"heading": table.lettered(index)}
        if column.doubtful:
            table.ask(problem("heading_unclear", column.field, **details), index)
        elif rivals := _rivals(table, index):
            others = list(map(table.lettered, rivals))
            found = problem("column_unclear", column.field, **details, others=others)
            table.ask(found, index, *rivals)


def _find_instrument_column(table: Table) -> None:
    """Cells that all name instruments say which part a row is in, whatever heads them."""
    if "instrument" not in table.vocabulary.fields or table.having("instrument"):
        return
    for index in sorted(table.headings.keys() - table.columns.keys() - table.sources.keys()):
        texts = set(table.texts(index))
        keys = (folded(text[:200]) for text in texts)
        named = all(instruments_in(k)[0] and "计划" not in k and len(k) < 30 for k in keys)
        if texts and named and not is_another_figure(folded(table.heading(index))):
            table.columns[index] = Column(table.headings[index], "instrument")
            return


def _certain(table: Table, indexes: list[int]) -> list[int]:
    """Leave out columns that are empty, hold only times of day, or repeat another."""
    name, columns = table.columns[indexes[0]].field, table.columns
    if all(index in table.sources for index in indexes):
        return indexes
    kept = [index for index in indexes if not columns[index].doubtful] or indexes
    if len({columns[index].spread for index in kept if columns[index].spreads}) == len(kept):
        return kept
    if table.vocabulary.fields[name].shape == "date":
        kept = [i for i in kept if not all(map(_TIME.fullmatch, table.texts(i)))] or kept
    if name == "title":  # 岗位 is the job, and 职务 the office that is disclosed
        own = {folded(label(name, language)) for language in LANGUAGES}
        kept = [index for index in kept if folded(table.heading(index)) in own] or kept
    alike = len({replace(columns[index], heading="", specific=False) for index in kept}) == 1
    return kept[:1] if alike and not any(_differ(table, kept[0], i) for i in kept[1:]) else kept


def _differ(table: Table, one: int, other: int) -> bool:
    rows = (row.cells for row in table.rows if row.kind == "data")
    return any(cells.get(one) != cells.get(other) for cells in rows)


def _hint_for(table: Table, column: Column) -> str | None:
    """Return the kind of a field that decides a figure, where a wrong column would do harm."""
    if table.vocabulary.fields[column.field].counts:
        return "shares"
    if column.field in ("amount", "paid"):
        return "yuan"
    return column.field if column.field in _HINTS else None


def _rivals(table: Table, index: int) -> list[int]:
    """Return the unused columns that may be what this one was taken for."""
    column = table.columns[index]
    kind = _hint_for(table, column) or ""
    if kind == "shares" and column.field != "quantity":
        return []  # a balance's own name leaves no doubt
    merged = [
        m for m in table.sheet.merges if m.left == index and m.top <= table.header <= m.bottom
    ]
    under = range(index + 1, min(merged[0].right, index + 256) + 1) if merged else range(0)
    found = []
    settled = {*table.columns, *table.sources, *table.added_up}
    for other in sorted({*table.headings, *under} - settled):
        heading = folded(table.headings.get(other, "")[:200])
        is_hinted = _HINTS[kind].search(heading) and not _is_excused(column, kind, heading)
        if (is_hinted or other in under) and _differ(table, index, other):
            texts = [text for text in table.texts(other) if text not in ("-", "/")]
            if texts and sum(_fits(kind, text) for text in texts) * 2 > len(texts):
                found.append(other)
    return found


def _is_excused(column: Column, kind: str, heading: str) -> bool:
    """Tell whether an unused heading is plainly of something other than the column's field."""
    if (kind == "shares" and _NOT_A_COUNT.search(heading.replace("当日", ""))) or re.search(
        "占|股本", heading
    ):
        return True
    if kind == "shares" and not column.specific:
        return False  # a bare 数量 could be any of the table's figures
    if is_another_figure(heading) or (column.spreads and is_total(heading.split("(")[0][-2:])):
        return True
    if column.year and re.search(r"\d{4}", heading) and column.year not in heading:
        return True
    return kind in ("date", "yuan", "ratio") and column.specific and not _REVISED.search(heading)


def _fits(kind: str, text: str) -> bool:
    if kind == "date":
        return bool(_DATE.fullmatch(text))
    is_figure = bool(FIGURE.fullmatch(folded(text[:50])))
    return not is_figure and len(text) <= 6 if kind == "grade" else is_figure
