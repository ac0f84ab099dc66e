"""Reading reports and workbooks back."""

import io
from decimal import Decimal

import openpyxl

from ledger.output.workbook import workbook_of


def picked(view, columns):
    """The named columns of each row. Decimals become text, so that their places count."""
    rows = [[getattr(row, name) for name in columns.split()] for row in view.rows]
    return [tuple(str(x) if isinstance(x, Decimal) else x for x in row) for row in rows]


def opened(view, name="position", language="en"):
    return openpyxl.load_workbook(io.BytesIO(workbook_of(view, name, language)))


def header_of(sheet):
    """The last frozen row."""
    return sheet[sheet[sheet.freeze_panes].row - 1]


def lines_of(sheet):
    """The cells by heading of each line of the table, its totals included."""
    header, lines = header_of(sheet), []
    for row in sheet.iter_rows(min_row=header[0].row + 1):
        if not row[0].border.left.style:
            break
        lines.append({heading.value: cell for heading, cell in zip(header, row, strict=True)})
    return lines
