"""Finding the tables of targets, and each tranche's cells with their headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ledger.announcements.audiences import ORDINAL, ordinal_of
from ledger.announcements.document import Block, Document
from ledger.announcements.figures import YEAR
from ledger.announcements.formats.content import Cell, Grid
from ledger.announcements.instruments import UNLOCK, is_accounting, is_history
from ledger.announcements.targets.subjects import YEARS, years_in

_YEAR_CELL = re.compile(rf"(?:考核年度)?{YEARS}(?:目标值?)?(?:\([^()]*\))?")
_ABOUT_TARGETS = "考核|业绩|目标|触发值"
_ABOUT_OTHERS = "(部门|业务单元|子公司|组织|条线|板块|事业部)层面|授予(时|的)?的?业绩|授予条件$"
_MORE = re.compile(r"^(?!注|.*(?:比例|系数)[为=]).*(?:不[低高少]于|[率润入]≥)")
_BLANK = ("", "/", "-", "--", "不适用", "无")


@dataclass
class TargetRow:
    block: Block
    ordinal: int | None
    year: int | None
    labels: str  # the cells to the left, which say whom it is for
    cells: list[tuple[str, str]]  # each value under its headings
    shown: str
    period: Cell  # rows that share this merged cell are one tranche


@dataclass
class TargetTable:
    """The rows of one schedule, and the other rows of the tables that hold them."""

    rows: list[TargetRow]
    others: list[list[str]] = field(default_factory=list)


def target_tables(document: Document) -> list[TargetTable]:
    tables: list[TargetTable] = []
    for block in document.tables:
        if is_history(block) or is_accounting(block) or not re.search(_ABOUT_TARGETS, block.text):
            continue
        nearest = [up.text for up in block.parents if up.is_heading][-1:]
        if any(re.search(_ABOUT_OTHERS, text) and "公司层面" not in text for text in nearest):
            continue
        others: list[list[str]] = []
        for row in _rows(block, _upright(block.grid or []), others):
            _place(tables, row, others)
    # A lone year is a condition of the grant itself.
    tables = [table for table in tables if len(table.rows) > 1 or table.rows[0].ordinal]
    return tables or _in_sentences(document)


def _place(tables: list[TargetTable], row: TargetRow, others: list[list[str]]) -> None:
    last = tables[-1].rows[-1] if tables else None
    if last is None or row.block.index - last.block.index > 6:
        tables.append(TargetTable([row], others))
    elif row.period is last.period:
        last.cells += [cell for cell in row.cells if cell not in last.cells]
        last.shown += f"\n{row.shown}"
    elif row.ordinal == 1 or (not row.ordinal and (row.year or 0) <= (last.year or 0)):
        tables.append(TargetTable([row], others))
    else:
        tables[-1].rows.append(row)
        if row.block is not last.block:
            others[:0] = tables[-1].others
            tables[-1].others = others


def _is_period(text: str) -> bool:
    is_label = len(text) < 45 and ORDINAL.search(text) and not re.search("[%≥]|不低于", text)
    return bool(is_label or _YEAR_CELL.fullmatch(text))


def _upright(grid: Grid) -> Grid:
    """Turn a table that has a column for each tranche."""
    for at, row in enumerate(grid[:2]):
        periods = [cell for cell in dict.fromkeys(row) if _is_period(cell.text)]
        if len([c for c in periods if ORDINAL.search(c.text)]) > 1 or (
            len(periods) > 1 and not any(ORDINAL.search(cell.text) for cell in periods)
        ):
            return [list(column) for column in zip(*grid[at:], strict=True)]
    return grid


def _rows(block: Block, grid: Grid, others: list[list[str]]) -> Iterator[TargetRow]:
    head: Grid = []
    in_head, labels_above = True, ""
    above: list[Cell] = []
    for row in grid:
        periods = [at for at, cell in enumerate(row) if _is_period(cell.text)]
        if not periods and not in_head and any(_MORE.search(cell.text) for cell in row):
            # More of the tranche above, whose merged cell was left blank or cut by a page.
            periods = [at for at, cell in enumerate(above) if _is_period(cell.text)]
            row = above[: periods[-1] + 1] + row[periods[-1] + 1 :]
        above = row
        if not periods:
            head = [*head, row] if in_head else [row]
            in_head = True
            others.append([cell.text for cell in dict.fromkeys(row)])
            continue
        in_head = False
        left = [cell.text for cell in dict.fromkeys(row[: periods[-1] + 1])]
        whose = "|".join(text for text in left if not _is_period(text))
        ordinal = next(filter(None, map(ordinal_of, left)), None)
        labels_above = whose or ("" if ordinal == 1 and left[0] else labels_above)
        cells: dict[Cell, str] = {}
        for at in range(periods[-1] + 1, len(row)):
            heading = _heading(head, at)
            if _is_target(heading, row[at].text):
                cells.setdefault(row[at], heading)
        years = [years_in(text) for text in left if _is_period(text) and re.search(YEAR, text)]
        if cells:
            labels = "|".join([labels_above, *(text for text in left if _is_period(text))])
            shown = " | ".join(cell.text for cell in dict.fromkeys(row))
            listed = list(dict.fromkeys((heading, cell.text) for cell, heading in cells.items()))
            yield TargetRow(
                block,
                ordinal,
                years[-1][-1] if years else None,
                labels,
                listed,
                shown,
                row[periods[0]],
            )


def _is_target(heading: str, text: str) -> bool:
    """Tell a target from a blank, a window, a tranche's share or a figure given for reference."""
    if re.search("比例$|时间$", heading) and not re.search("考核|业绩|占", heading):
        return False
    if re.fullmatch("参考.*|.{0,4}基[准数]", heading.partition("|")[0]):
        return False
    is_label = re.fullmatch("(考核|业绩)?(目标|指标)[一二三]", text)
    return text not in _BLANK and "个月" not in text and not is_label


def _heading(head: Grid, column: int) -> str:
    """Join the headings over a column. Plain text leaves the rest of a merged one blank."""
    texts = []
    for row in head[-4:]:
        at = column
        while at and not row[at].text and row is not head[-1]:
            at -= 1
        texts.append(row[at].text)
    return "|".join(dict.fromkeys(filter(None, texts)))


def _in_sentences(document: Document) -> list[TargetTable]:
    """Read targets that are listed as text: 第一个归属期：2024年营业收入不低于…"""
    tables: list[TargetTable] = []
    label = rf"(?:首次授予|预留授予)?(?:部分|的)?第.个(?:行权|{UNLOCK}|归属)期"
    for block in document.sentences:
        if is_history(block) or not block.under("考核|业绩|条件"):
            continue
        pieces = re.split(f"({label})", block.text)
        for name, text in zip(pieces[1::2], pieces[2::2], strict=True):
            if re.search("不低于|达到|≥", text) and "个月" not in text:
                cell = re.sub(r"^(?:的?业绩考核目标)?为?[:，]?", "", text)
                row = TargetRow(
                    block, ordinal_of(name), None, name, [("", cell)], block.shown, Cell(name)
                )
                _place(tables, row, [])
    return tables
