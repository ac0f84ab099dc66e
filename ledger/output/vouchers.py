"""The journal in the import layouts of Kingdee (金蝶云星空) and Yonyou (用友 U8, T3).

Both layouts come from integrators' code. Neither has been tried against its product.
"""

import io
import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from ledger.language import Language, say

# What the company's books already hold must not be imported again.
_ALREADY_BOOKED = ("brought_forward", "earlier_expense")
_EXPENSES = ("expense", "dividend_expense", "interest_expense")
_NOTHING = Decimal("0.00")

_KINGDEE_SHEET = "凭证#单据头(FBillHead)"
_KINGDEE_COLUMNS = {
    "FBillHead(GL_VOUCHER)": "*单据头(序号)",
    "FAccountBookID": "*(单据头)账簿#编码",
    "FDate": "*(单据头)日期",
    "FYEAR": "(单据头)会计年度",
    "FPERIOD": "(单据头)期间",
    "FVOUCHERGROUPID": "*(单据头)凭证字#编码",
    "FVOUCHERGROUPNO": "*(单据头)凭证号",
    "FACCBOOKORGID": "*(单据头)核算组织#编码",
    "*Split*1": "间隔列",
    "FEntity": "*单据体(序号)",
    "FEXPLANATION": "(单据体)摘要",
    "FACCOUNTID": "*(单据体)科目编码#编码",
    "FCURRENCYID": "*(单据体)币别#编码",
    "FEXCHANGERATETYPE": "*(单据体)汇率类型#编码",
    "FEXCHANGERATE": "(单据体)汇率",
    "FAMOUNTFOR": "(单据体)原币金额",
    "FDEBIT": "(单据体)借方金额",
    "FCREDIT": "(单据体)贷方金额",
}
_YONYOU_FIELDS = 17


class Layout(NamedTuple):
    suffix: str
    write: Callable[[Any, Language], bytes]


class _Line(NamedTuple):
    row: Any
    debit: Decimal
    credit: Decimal


def _vouchers(view: Any) -> Iterator[tuple[int, list[_Line]]]:
    """Yield each voucher's number within its month, and its lines."""
    rows = (row for row in view.rows if row.kind not in _ALREADY_BOOKED)
    for voucher, lines in groupby(rows, key=lambda row: row.voucher):
        yield int(voucher.partition("-")[2]), list(map(_line, lines))


def _line(row: Any) -> _Line:
    # These products total an expense from its debits, so a reversal goes in red ink (红字).
    if row.account in _EXPENSES and row.credit:
        return _Line(row, row.credit.copy_negate(), _NOTHING)
    return _Line(row, row.debit, row.credit)


def kingdee_workbook(view: Any, language: Language) -> bytes:
    """Write a journal for Kingdee. The company fills in its own 账簿 and 核算组织."""
    import xlsxwriter

    table: list[list[object]] = [list(_KINGDEE_COLUMNS), list(_KINGDEE_COLUMNS.values())]
    for serial, (number, lines) in enumerate(_vouchers(view), 1):
        day = lines[0].row.date
        head: list[object] = [serial, None, str(day), day.year, day.month, "PRE001", number, None]
        for row, debit, credit in lines:
            coded = [row.summary, row.account_code, "PRE001", "HLTX01_SYS", 1]
            amounts = [debit or credit, debit or None, credit or None]
            table.append([*head, None, len(table) - 1, *coded, *amounts])
            head = [None] * len(head)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        created = (view.known_at.time or datetime(2000, 1, 1, tzinfo=UTC)).astimezone(UTC)
        book.set_properties({"comments": caution("kingdee", language), "created": created})
        sheet, money = book.add_worksheet(_KINGDEE_SHEET), book.add_format({"num_format": "0.00"})
        sheet.set_column(0, len(_KINGDEE_COLUMNS), 18)
        for number, cells in enumerate(table):
            for column, value in enumerate(cells):
                if isinstance(value, str):
                    sheet.write_string(number, column, value)
                elif value is not None:
                    style = money if isinstance(value, Decimal) else None
                    sheet.write_number(number, column, value, style)
    return content.getvalue()


def yonyou_text(view: Any, language: Language) -> bytes:
    """Write a journal for Yonyou: fields by position, in GBK."""
    written = ["填制凭证,V800"]
    for number, lines in _vouchers(view):
        for row, debit, credit in lines:
            fields = [str(row.date), "记", str(number), "0", _bare(row.summary)]
            fields += [_bare(row.account_code), f"{debit:f}", f"{credit:f}"]
            written.append(",".join(fields + [""] * (_YONYOU_FIELDS - len(fields))))
    return "".join(line + "\r\n" for line in written).encode("gbk", errors="replace")


def _bare(text: str) -> str:
    """Keep text within its field, since the layout has no quoting."""
    return re.sub(r"\s", " ", text).replace(",", "，").replace('"', "＂")


def caution(layout: str, language: Language) -> str:
    return say(f"output.{layout}_caution", language)


LAYOUTS = {"kingdee": Layout("xlsx", kingdee_workbook), "yonyou": Layout("txt", yonyou_text)}


def layouts_of(report: str) -> dict[str, Layout]:
    """Return the further formats that a report comes in."""
    return LAYOUTS if report == "journal" else {}
