"""The unit of each column of figures, and where that was said."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from ledger.domain.arithmetic import plain
from ledger.domain.parsing import quoted
from ledger.intake.readings import FieldSource
from ledger.intake.tables.headings import folded, instruments_in
from ledger.intake.tables.row_kinds import FIGURE
from ledger.intake.tables.table import Measure, Table, Unit
from ledger.intake.tables.unit_words import MULTIPLE, Written, unit_of
from ledger.problems import problem

_LABEL = re.compile(
    r"单位[:为均是]+|单位(?=[人十百千万亿股份元])|units?:|以(?=[^,。]{1,4}(?:为单位|计))"
)
_BRACKETED = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_ANOTHER_FIGURE = re.compile(
    r"股本|资本|市值|价格?|收入|利润|费用|成本|capital|price|revenue|profit"
)
_TITLE = re.compile(
    r"(单位|名单|[表册]|情况|明细|分配|清单|结果|记录|计划|部分|授予|如下|list|roster|table|s):?$"
)
# A multiple that follows no figure can only be a unit.
_MENTION = re.compile(
    rf"(?<![\d.十百千万一二两三四五六七八九])(?:{MULTIPLE})[股份元]"
    r"|in(?:ten|tensof)?(?:thousand|million)s?|'000|in10?,?000"
)
_DECIMAL = re.compile(r"(\d{4,}|\d+,[\d,]+|0)\.\d{3}")  # no thousands separator stands so
_LOTS = re.compile(r"(?:手|lots?|[十百千万]?[港美]元|\d|hk|usd|[a-z]{1,4}$)")
_ANY_MULTIPLE = re.compile(r"[百千万亿手]|thousand|million|000|lots")


class Statement(NamedTuple):
    """What a title or a note says of units. `unit` is None if that cannot be told."""

    row: int
    text: str
    unit: Written | None
    measure: str | None


def statements_in(table: Table) -> list[Statement]:
    lines = dict(table.titles)
    for row in table.rows:
        if row.kind in ("remark", "section"):
            lines[row.number] = [cell.text for cell in row.cells.values()]
    found = [item for row, texts in lines.items() for item in _statements(table, row, texts)]
    for index in table.having("note"):  # one row's note may or may not speak for the others
        for text in sorted({text for text in table.texts(index) if "单位" in text}):
            own = _statements(table, table.header, [text])
            found += [s._replace(unit=None) for s in own if not s.unit or s.unit.scale != 1]
    return found


def _statements(table: Table, row: int, texts: list[str]) -> Iterator[Statement]:
    if table.sheet.delimiter == ",":  # a title's 10,000 seldom has its quotation marks
        texts = re.sub(r"(?<=\d)\0(?=000)", ",", "\0".join(texts)).split("\0")
    keys = [folded(text[:1000]) for text in texts]
    for at, key in enumerate(keys):
        following = keys[at + 1] if at + 1 < len(keys) else ""
        if re.fullmatch(r".{0,4}(单位|units?):?", key):  # the unit is in the next cell
            key, keys[at + 1 : at + 2] = f"{key.rstrip(':')}:{following}", [""] * bool(following)
        elif FIGURE.fullmatch(following) and not re.search(r"\d{4}[-/.]\d", following):
            if not _LABEL.match(key) and not unit_of(key.strip("()")):
                continue  # 公司总股本（万股） | 16429.36 gives the unit of that figure
        elif at and FIGURE.fullmatch(keys[at - 1]) and unit_of(key):
            continue  # and so does 总股本 | 16429.36 | 万股
        for unit, is_certain in _units_in(key, table):
            measure = unit.measure if unit else None
            yield Statement(row, texts[at], unit if is_certain else None, measure)


def _units_in(key: str, table: Table) -> Iterator[tuple[Written | None, bool]]:
    for clause in re.split(r"[。;]|,(?!\d)(?=.*?单位)", key):
        if label := _LABEL.search(clause):
            before, rest = clause[: label.start()], clause[label.end() :]
            if not _ANOTHER_FIGURE.search(before[-8:]):
                yield from _listed(rest)
            continue
        if unit := unit_of(clause):
            yield unit, True
            continue
        brackets = [(m, u) for m in _BRACKETED.finditer(clause) if (u := unit_of(m[1]))]
        for match, unit in brackets:
            before, after = clause[: match.start()], clause[match.end() :]
            if not re.match(r"[:为]?\d", after) and not _ANOTHER_FIGURE.search(before[-8:]):
                is_ours = not instruments_in(re.sub(r"^.{1,3}[、.)]", "", before))[1]
                yield (
                    unit,
                    bool(is_ours or _TITLE.search(before) or table.vocabulary.column(before)),
                )
        for mention in _MENTION.finditer(clause) if not brackets else ():
            if not _ANOTHER_FIGURE.search(clause[: mention.start()][-8:]):
                yield unit_of(mention[0]), False


def _listed(text: str) -> Iterator[tuple[Written | None, bool]]:
    """Read what follows 单位：, which may be several units, or the name of a company."""
    text = (
        re.split(r"\)|为单位|计$|币种|日期|制表|截[至止]", text)[0].replace("元/股", "").rstrip(".")
    )
    for at, piece in enumerate(re.split(r"[、/(]|,(?!\d)", text)):
        if unit := unit_of(piece):
            yield unit, True
        elif _MENTION.search(piece) or (not at and _LOTS.match(piece)):
            yield None, False


def stated_units(statements: list[Statement]) -> list[str]:
    """Return the statements in a form that two files of one layout would share."""
    return sorted(
        {f"{s.measure}:{plain(s.unit.scale)}" if s.unit else folded(s.text) for s in statements}
    )


def settle_units(
    table: Table, statements: list[Statement], chosen: Mapping[int, tuple[str, FieldSource]]
) -> None:
    """Give each column of figures its unit, or ask for it."""
    unit_columns = _unit_columns(table)
    for index in unit_columns:
        table.columns.pop(index, None)
    for index, column in table.columns.items():
        if (measure := table.measure(index)) is None:
            continue
        beside = [i for i, own in unit_columns.items() if own <= {measure, None}]
        if index in chosen:
            _choose(table, index, measure, *chosen[index])
        elif beside and measure != "number":
            nearest = min(beside, key=lambda other: (abs(other - index), other < index))
            table.units[index] = Unit(column.scale or Fraction(1), "column", nearest)
        elif column.scale:
            table.units[index] = Unit(column.scale, "heading")
        elif index in table.sources and _ANY_MULTIPLE.search(folded(table.heading(index))):
            _ask(table, index, table.heading(index))
        elif measure != "number" or column.key:
            _from_titles(table, index, measure, statements)
        table.units.setdefault(index, Unit(Fraction(1), "default"))
        if any(map(_DECIMAL.fullmatch, set(table.texts(index)))):
            table.decimal_points.add(index)
    for index in chosen.keys() - table.units.keys():
        if chosen[index][1] == "choice" and index not in table.in_doubt:
            table.ask(problem("takes_no_unit", "units", heading=table.lettered(index)), index)


def _unit_columns(table: Table) -> dict[int, set[str | None]]:
    """Find columns that hold units, by their cells: 单位 may as well head the employer."""
    found = {}
    for index in table.filled_columns():
        is_free = index not in table.columns or table.columns[index].field == "unit"
        if is_free and index not in table.sources:
            texts = table.texts(index)
            is_headed = re.search("单位|unit", folded(table.heading(index)))
            if not (is_headed or (first := folded(texts[0][:30])) in ("-", "/") or unit_of(first)):
                continue  # every cell would have to be a unit
            written = {folded(text[:30]) for text in set(texts)} - {"-", "/"}
            units = [u for text in written if not text.isdigit() and (u := unit_of(text))]
            if (any(u.measure or u.scale > 1 for u in units) and len(units) == len(written)) or (
                is_headed and (units or "手" in written)
            ):
                found[index] = {unit.measure for unit in units}
    return {index: set(own) for index, own in found.items()}


def _choose(table: Table, index: int, measure: Measure, text: str, source: FieldSource) -> None:
    key = folded(text)
    unit = Written(Fraction(int(key)), None) if re.fullmatch("10{0,8}", key) else unit_of(key)
    if unit and (unit.measure in (measure, None) or measure == "number"):
        table.units[index] = Unit(unit.scale, "layout" if source == "layout" else "choice")
    else:
        found = problem("not_a_unit", "units", value=quoted(text), heading=table.lettered(index))
        table.ask(found, index)


def _from_titles(table: Table, index: int, measure: Measure, own: list[Statement]) -> None:
    wanted = "yuan" if measure == "number" else measure
    said = [item for item in own if item.measure in (wanted, None)]
    scales = {item.unit.scale for item in said if item.unit}
    if unclear := [item for item in said if item.unit is None]:
        _ask(table, index, unclear[0].text)
    elif len(scales) > 1:
        table.in_doubt.add(index)
        if not any(found.code == "units_differ" for found in table.problems):
            table.fault(problem("units_differ"))
    elif scales and scales != {1} and (measure == "number" or _is_partial(table, said)):
        _ask(table, index, said[0].text)  # a figure of results may be a ratio and not money
    elif scales:
        table.units[index] = Unit(scales.pop(), "title", said[0].row)
    elif table.earlier and any(
        unit.source == "title" and unit.scale != 1 for unit in table.earlier.units.values()
    ):
        _ask(table, index, table.heading(index))  # the unit above may or may not reach this far


def _is_partial(table: Table, said: list[Statement]) -> bool:
    """Tell whether only some sections state the unit, and people stand outside them."""
    titles = {title for row in table.rows for title in row.sections}
    stating = {item.text[:200] for item in said}
    return stating <= titles and any(
        row.kind == "data" and stating.isdisjoint(row.sections) for row in table.rows
    )


def _ask(table: Table, index: int, text: str) -> None:
    found = problem("unit_unclear", "units", heading=table.lettered(index), value=quoted(text))
    table.ask(found, index)
