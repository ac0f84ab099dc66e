"""A table's rows of data as values, with its totals checked and the rest accounted for."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from ledger.domain import parsing
from ledger.domain.arithmetic import plain
from ledger.domain.parsing import BadValue, quoted
from ledger.intake.tables.headings import folded
from ledger.intake.tables.row_kinds import is_total
from ledger.intake.tables.table import Row, Table, some
from ledger.intake.tables.values import RowValues
from ledger.problems import Problem, problem

Values = dict[int, str]
Amount = int | Fraction  # whole numbers add up far quicker


def read_body(table: Table, notices: list[Problem]) -> list[tuple[Row, Values]]:
    """The rows that could be read. What is wrong with the others goes to `table.problems`."""
    read, data, reader = [], [], RowValues(table)
    holders, has_totals = table.having("holders"), any(row.kind == "total" for row in table.rows)
    for row in table.rows:
        values, faults = reader.of(row) if row.kind not in ("section", "remark") else ({}, [])
        if has_totals:
            read.append((row, values, {column for _, column in faults}))
        crowd = holders and any(values.get(index, "1") != "1" for index in holders)
        if row.kind == "group" or (row.kind == "data" and crowd):
            label = (
                row.label or row.cells[min(table.having("name", "holders") & row.cells.keys())].text
            )
            table.fault(problem("group_row", value=quoted(label)), row.number)
        elif row.kind == "reserve":
            notices.append(problem("reserve_row", row=row.number, value=quoted(row.label)))
        elif row.kind == "data":
            for found, index in faults:
                table.fault(found, row.number, index)
            if values and not faults:
                data.append((row, values))
    for index in table.columns:
        if table.measure(index) in ("shares", "yuan"):
            notices += _totals_checked(table, index, read)
    notices += [*table.notices, *_left_out(table)]
    return data


def _totals_checked(
    table: Table, index: int, read: list[tuple[Row, Values, set[int]]]
) -> list[Problem]:
    """A row that the user leaves out may be one that the totals count, or one that they do not."""
    before = len(table.problems)
    notices = list(_check_totals(table, index, read))
    if len(table.problems) > before and table.choices.skip_rows:
        del table.problems[before:]
        notices = list(_check_totals(table, index, [r for r in read if r[0].kind != "skipped"]))
    return notices


def _check_totals(
    table: Table, index: int, read: list[tuple[Row, Values, set[int]]]
) -> Iterator[Problem]:
    """A subtotal may cover the rows since any section or total. A grand total covers them all."""
    running: Amount = 0
    starts, latest = {running}, running
    leading: list[tuple[Row, Amount]] = []
    grand = [row for row, _, _ in read if row.kind == "total" and not _is_partial(row)]
    seen_data = False
    for row, values, unreadable in read:
        amount = _amount(values.get(index))
        if row.kind == "skipped" and (index in unreadable or is_total(row.label)):
            continue
        if row.kind != "total" and index in unreadable:
            return  # that cell is reported, and no sum can be right without it
        if row.kind == "total" and index in unreadable:
            yield problem("total_unchecked", row=row.number, heading=quoted(table.heading(index)))
        elif row.kind == "total" and amount is not None:
            whole = grand == [row] or folded(row.label).startswith(("总", "grand"))
            if not seen_data:
                leading.append((row, amount))
            elif running - amount not in ({0} if whole else starts):
                _differs(table, row, index, amount, running - (0 if whole else latest))
        elif amount is not None:
            running, seen_data = running + amount, True
        if row.kind in ("total", "section"):
            starts.add(latest := running)
    for row, amount in leading:
        if amount not in ({running, *starts} if _is_partial(row) else {running}):
            _differs(table, row, index, amount, running)


def _is_partial(row: Row) -> bool:
    return not folded(row.label).startswith(("合计", "总", "共计", "汇总", "total", "grand"))


def _amount(value: str | None) -> Amount | None:
    if value and value.isascii() and value.isdigit() and len(value) < parsing.MAX_DIGITS:
        return int(value)
    with suppress(BadValue):
        return parsing.number(value)
    return None


def _differs(table: Table, row: Row, index: int, stated: Amount, added: Amount) -> None:
    figures = {"stated": plain(stated), "added": plain(added), "difference": plain(stated - added)}
    table.fault(problem("total_differs", table.columns[index].field, **figures), row.number, index)


def _left_out(table: Table) -> Iterator[Problem]:
    data = [row for row in table.rows if row.kind == "data"]
    filled = table.filled_columns()
    of_units = {unit.at for unit in table.units.values() if unit.source == "column"}
    if unused := sorted((table.headings.keys() | filled) - table.columns.keys() - of_units):
        yield problem("unused_columns", headings=some([quoted(table.heading(i)) for i in unused]))
    if skipped := [row.number for row in table.rows if row.kind in ("section", "remark")]:
        yield problem("skipped_rows", rows=some(list(map(str, skipped))))
    if asked := [str(row.number) for row in table.rows if row.kind == "skipped"]:
        yield problem("rows_left_out", rows=some(asked))
    if hidden := [row.number for row in data if row.number in table.sheet.hidden_rows]:
        yield problem("hidden_rows", rows=some(list(map(str, hidden))))
