"""Files as clerks save them, and what a ledger makes of them."""

import csv
import io
from datetime import date
from typing import NamedTuple

import openpyxl
import pytest
import xlwt

from ledger import Refused
from tests.support import GRANTED, company, ledger_with, part, plan

FILL = {"plan": "P", "part": "main", "date": GRANTED}
ROSTER = {"type": "grant", "fill": FILL}
WORKBOOKS = ["xlsx", "xls"]


class Shown(NamedTuple):
    """A number with a cell format."""

    value: object
    format: str


def new_ledger(*entries):
    parts = {"main": part(reserve=100_000), "stock": part("restricted_type1")}
    leavers = {"resigned": {"keep": "nothing"}, "laid_off": {"keep": "nothing"}}
    terms = plan(parts=parts, ratings={"A": 1, "B+": "0.8", "合格": "0.6"}, leavers=leavers)
    return ledger_with(company(), terms, *entries)


def save(path, content, *, merges=(), encoding="utf-8"):
    """`content` is text, bytes, rows, or for a workbook rows by sheet. Merges are as A2:A3."""
    if isinstance(content, str | bytes):
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
    elif path.suffix in (".xlsx", ".xls"):
        sheets = content if isinstance(content, dict) else {"Sheet1": content}
        (_save_xlsx if path.suffix == ".xlsx" else _save_xls)(path, sheets, merges)
    else:
        text = io.StringIO()
        csv.writer(text, delimiter="\t" if path.suffix == ".tsv" else ",").writerows(content)
        path.write_bytes(text.getvalue().encode(encoding))
    return path


def _cells(rows):
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if isinstance(value, Shown):
                yield row, column, *value
            elif value not in (None, ""):
                yield row, column, value, "yyyy/m/d" if isinstance(value, date) else "General"


def _save_xlsx(path, sheets, merges):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name.startswith("hidden") else "visible"
        for row, column, value, code in _cells(rows):
            sheet.cell(row + 1, column + 1, value).number_format = code
        for merge in merges:
            sheet.merge_cells(merge)
    book.save(path)


def _save_xls(path, sheets, merges):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(name.startswith("hidden"))
        for merge in merges:
            left, top, right, bottom = openpyxl.utils.range_boundaries(merge)
            sheet.merge(top - 1, bottom - 1, left - 1, right - 1)
        for row, column, value, code in _cells(rows):
            if value == "#REF!":
                sheet.row(row).set_cell_error(column, value)
            else:
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    book.save(str(path))


class Desk:
    """A ledger, and a folder to save files in."""

    def __init__(self, folder, ledger):
        self.folder, self.ledger, self.notices = folder, ledger, {}

    def save(self, content, kind="csv", **how):
        return save(self.folder / f"list.{kind}", content, **how)

    def record(self, content, kind="csv", *, merges=(), encoding="utf-8", **options):
        """The entries as the ledger then holds them."""
        path = self.save(content, kind, merges=merges, encoding=encoding)
        receipt = self.ledger.record_files(path, **options)
        self.notices = {notice.code: notice.message() for notice in receipt.notices}
        assert all(notice.message("zh") != notice.message("en") for notice in receipt.notices)
        return [row.entry for row in self.ledger.log(events=receipt.events).rows]

    def grants(self, content, kind="csv", **options):
        entries = self.record(content, kind, **ROSTER | options)
        return {entry["participant"]: entry["quantity"] for entry in entries}

    def problems(self, content, kind="csv", **options):
        head = self.ledger.head
        with pytest.raises(Refused) as raised:
            self.record(content, kind, **options)
        assert self.ledger.head == head
        for problem in raised.value.problems:
            assert problem.describe("en") != problem.describe("zh")
        return raised.value.problems

    def refused(self, content, kind="csv", **options):
        return [(problem.code, problem.line) for problem in self.problems(content, kind, **options)]
