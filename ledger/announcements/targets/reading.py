"""Each table of targets as the years and conditions of its tranches."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from ledger.announcements.audiences import Audience, audience_of
from ledger.announcements.document import Document
from ledger.announcements.figures import NUMBER, YEAR, ratio
from ledger.announcements.instruments import Instruments
from ledger.announcements.targets.goals import Condition, Tree, Unclear
from ledger.announcements.targets.metrics import Metrics
from ledger.announcements.targets.payouts import read_payout
from ledger.announcements.targets.scales import Column, condition_of
from ledger.announcements.targets.subjects import (
    BASE,
    YEARS,
    Subject,
    base_in,
    read_subject,
    years_in,
)
from ledger.announcements.targets.surroundings import Surroundings, surroundings_of
from ledger.announcements.targets.tables import TargetRow, TargetTable, target_tables
from ledger.announcements.targets.unread import refuse_unread_ratios, refuse_unread_terms
from ledger.announcements.targets.wording import AMOUNT, Context, joint_in, read_target

_EARNS = rf"(?:比例|系数)(?:\([A-Z]\))?[A-Z]?[为=:]?({NUMBER}%)"
_NOISE = (
    r"(?:公司|各|年度|业绩|绩效|考核|层面|对应|预设|达成|要求|条件|内容|实际完成值|触发值|[中区]间值"
    r"|指标[一二三\d]?|目标[值一二三A-C\d]?)"
)


@dataclass(frozen=True)
class Target:
    year: int | None
    condition: Condition | None
    passage: str

    @property
    def figures(self) -> tuple[str, ...]:
        """The thresholds alone, by which a summary is compared with its chapter."""
        return tuple(re.findall(r"'(-?[\d.]+[%万亿]?)'", str(self.condition)))


@dataclass(frozen=True)
class Targets:
    audience: Audience
    rows: tuple[Target, ...]
    is_summary: bool  # it stands before the first chapter, where notes are often left out


def read_targets(document: Document, instruments: Instruments, year: int | None) -> list[Targets]:
    tables = _side_by_side(target_tables(document))
    holders = {row.block for table in tables for row in table.rows}
    found = []
    for table in tables:
        block = table.rows[0].block
        around = surroundings_of(document, table, holders)
        words = "|".join(row.labels for row in table.rows)
        audience = audience_of(document, instruments, block, words, year)
        years = _years(table, around.lead)
        rows = []
        for row, assessed in zip(table.rows, years, strict=True):
            document.check_time()
            try:
                first = years[0] if audience.is_for_first else None
                condition = _condition(row, assessed, first, around)
            except Unclear:
                condition = None
            heads = " | ".join(dict.fromkeys(heading for heading, _ in row.cells))
            passage = "\n".join(
                filter(None, [heads * (len(row.cells) > 1), row.shown, around.shown])
            )
            rows.append(Target(assessed, condition, passage))
        found.append(Targets(audience, tuple(rows), not block.under("^第.{1,3}[章节]|考核|条件")))
    return found


def _side_by_side(tables: list[TargetTable]) -> list[TargetTable]:
    """Join tables that give the same tranches one measure each."""
    joined: list[TargetTable] = []
    for table in tables:
        last = joined[-1] if joined else None
        keys = [[(row.block, row.labels) for row in each.rows] for each in (table, last) if each]
        if last and keys[0] == keys[1] and table.rows[0].cells[0][0] != last.rows[0].cells[0][0]:
            for row, other in zip(last.rows, table.rows, strict=True):
                row.cells += other.cells
                row.shown += f"\n{other.shown}"
        else:
            joined.append(table)
    return joined


def _years(table: TargetTable, lead: str) -> list[int | None]:
    """Take each row's year from its own cell, or else the latest that its target names."""
    listed = re.findall(rf"考核年度为?({YEARS})", lead)
    heads = BASE.sub("", "，".join(heading for heading, _ in table.rows[0].cells[:1]))
    spans = years_in(listed[-1]) if listed else years_in(heads)
    years: list[int | None] = []
    for at, row in enumerate(table.rows):
        named = years_in(BASE.sub("", "，".join(text for _, text in row.cells)))
        fallback = spans[at] if len(spans) == len(table.rows) else None
        years.append(row.year or max(named, default=fallback))
    known = [year for year in years if year]
    ordinals = [row.ordinal for row in table.rows]
    in_order = not any(ordinals) or ordinals == list(range(1, len(ordinals) + 1))
    if not in_order or any(a >= b for a, b in pairwise(known)):  # a slip, or a row that was lost
        return [
            year if at == 0 and ordinals[0] in (1, None) else None for at, year in enumerate(years)
        ]
    return years


def _condition(
    row: TargetRow, year: int | None, first: int | None, around: Surroundings
) -> Condition:
    if year is None or not around.is_read:
        raise Unclear
    payout = read_payout(around.rows, around.notes)
    refuse_unread_terms(row, payout, around)
    metrics = Metrics(around.text + _definitions(row))
    bases = {base_in(found, found[0]) for found in BASE.finditer(around.text)}
    start = Subject(base=bases.pop() if len(bases) == 1 else (), years=_span(row.labels))
    joint = joint_in(around.lead.rpartition("。")[2]) or _joint_in_notes(around)
    unit = re.search(r"单位:([万亿]?元)", around.lead)
    columns: list[Column] = []
    for heading, text in row.cells:
        subject = _subject(heading, start, metrics, text)
        if not subject.names and re.fullmatch(AMOUNT, text):
            subject = _subject(f"{_named_below(heading, around)}|{heading}", start, metrics, text)
        if naming := next((t for _, t in row.cells if _is_name(t)), None):
            if text == naming:
                continue
            subject = read_subject(naming, start, metrics)
        if subject.over_years == "sum_of" and len(subject.years) < 2 and not re.search(YEAR, text):
            if first is None:
                raise Unclear
            subject = replace(subject, years=tuple(range(first, year + 1)))
        own = re.search(
            r"(?:\(|单位:)(%|[万亿]?元|[万亿]?[吨台套])\)|(万吨)$", heading.replace("|", "")
        )
        scale = (own[1] or own[2]) if own else unit and unit[1]
        context = Context(metrics, year, subject, scale, joint_in(heading) or joint)
        columns.append(_column(heading, read_target(text, context), len(columns)))
    refuse_unread_ratios(payout, columns, around)
    if not joint and not payout.bands and any("对标" in text for _, text in row.cells):
        joint = "all"  # the state's rules for its own companies ask for every one
    return condition_of(columns, payout, joint)


def _definitions(row: TargetRow) -> str:
    """Write an aside such as 净利润(剔除股份支付费用) as the note that it stands for."""
    own = "。".join(f"{heading}。{text}" for heading, text in row.cells)
    asides = re.findall(
        r"(营业收入|净利润)(?:增长率)?\(([^()]*(?:剔除|扣[除非]|不含)[^()]*)\)", own
    )
    return "".join(f"。“{name}”指{meaning}" for name, meaning in asides)


def _named_below(heading: str, around: Surroundings) -> str:
    """Find what the table of ratios calls the measure of a column that is only 目标值(Am)."""
    level = re.search(r"\(([A-Z])[mnd]\)", heading)
    cells = {text for row in around.rows for text in row}
    names = [text for text in cells if level and re.fullmatch(rf"[^A-Z]+\({level[1]}\)", text)]
    return names[0] if len(names) == 1 else ""


def _is_name(text: str) -> bool:
    """Tell a cell that only names the measure of the figures beside it."""
    return not re.search(r"\d|[低高大少]于|达|为正|盈|完成", re.sub(YEARS, "", text))


def _span(labels: str) -> tuple[int, ...]:
    years = years_in(labels.rpartition("|")[2])
    return years if len(years) > 1 else ()


def _joint_in_notes(around: Surroundings) -> str | None:
    clauses = re.split("[。;，]", around.text + "。".join(map("".join, around.rows)))
    said = [clause for clause in clauses if re.search("指标|条件|目标", clause)]
    met = [
        each for each in said if re.search("满足|达到|达成|完成|达标", each) and "未" not in each
    ]
    is_any = any(joint_in(each) == "any" or re.search("指标.?或(考核)?指标", each) for each in met)
    return "any" if is_any else None


def _subject(heading: str, start: Subject, metrics: Metrics, text: str) -> Subject:
    """Read what a heading says of the measure. A cell that names its own needs only the base."""
    pieces = [
        re.sub(r"(?<![A-Z])[A-Z]\d?[mn]?$", "", re.sub(r"\([^()]*\)", "", piece))
        for piece in heading.split("|")
    ]
    kept = [
        p
        for p in pieces
        if not re.fullmatch(rf"(?:{_NOISE}|增长率|:)*", p) and not re.search(_EARNS, p)
    ]
    phrase = re.sub(
        rf"^(?:{_NOISE}|:)+(?<!公司)|实际完成值|[目触][标发]值|[A-Z]?万吨$", "", "，".join(kept)
    )
    found = BASE.search(heading)
    start = replace(start, base=base_in(found, found[0])) if found else start
    try:
        subject = read_subject(phrase, start, metrics)
    except Unclear:
        if re.match(r"(不低于|≥)?-?\d[\d.,]*[%万亿元]*$", text):
            raise
        return start
    # 2025-2026年增长率 over a column names the years of all its rows.
    return subject if subject.over_years else replace(subject, years=start.years)


def _column(heading: str, tree: Tree, place: int) -> Column:
    level = re.search(r"(?<![A-Za-z])([A-Z])(\d?)[mnd](\d?)(?![A-Za-z])", heading)
    letter = re.search(r"\(([A-Z]\d?)\)|[\u4e00-\u9fff]([A-Z])(?:$|[|(])", heading)
    earns = re.search(_EARNS, heading)
    is_trigger = bool(re.search("触发|门槛|基础|基本目标", heading))
    if level:
        name = level[1] + level[2] + level[3]
    elif letter and not re.search(r"目标[A-C]", heading):
        name = letter[1] or letter[2]
    else:
        above = heading.rpartition("|")[0]
        name = above or "A" if re.search("目标值|触发值", heading) else f"#{place}"
    return Column(
        tree, name, level[0] if level else "", is_trigger, ratio(earns[1]) if earns else None
    )
