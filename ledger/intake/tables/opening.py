"""From a file's bytes to the tables on the one sheet that is meant."""

import re
from collections.abc import Callable

from ledger.domain.parsing import quoted
from ledger.intake.encoding import decode
from ledger.intake.tables.delimited import read_delimited
from ledger.intake.tables.headings import folded
from ledger.intake.tables.markup import Archive, damage_refused
from ledger.intake.tables.sheet import MAX_TABLES, Sheet
from ledger.intake.tables.table import Table
from ledger.language import LANGUAGES, say
from ledger.problems import Problem, Refused, problem, refusal

Fit = Callable[[Sheet, Table | None], Table]
_MARKUP = re.compile(
    r"\s*<(?:[!?]|(?:html|head|body|meta|style|table|div|p|h\d|center|link|title|script|font|form|br)\b)",
    re.I,
)
_DBF_VERSIONS = b"\x03\x04\x30\x31\x83\x8b\xf5"


def read_sheets(content: bytes, encoding: str | None = None) -> list[Sheet]:
    """Read a file by what it is, since brokers' systems give the name .xls to anything."""
    if content.startswith(b"PK\x03\x04"):
        from ledger.intake.tables.ods import read_ods
        from ledger.intake.tables.xlsx import read_xlsx

        with damage_refused():
            archive = Archive(content)
            return read_ods(archive) if archive.has("content.xml") else read_xlsx(archive)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from ledger.intake.tables.xls import read_xls

        return read_xls(content)
    if _is_dbf(content):
        from ledger.intake.tables.dbf import read_dbf

        return [read_dbf(content, encoding)]
    if content.lstrip()[:12].lower() == b"mime-version":
        from ledger.intake.tables.web_page import read_web_archive

        return read_web_archive(content)
    text = decode(content, encoding)
    return _read_markup(text) if _MARKUP.match(text) else [read_delimited(text)]


def _is_dbf(content: bytes) -> bool:
    """A dbf starts with its version and a date, and then zeros that no text has."""
    return (
        len(content) > 64
        and content[0] in _DBF_VERSIONS
        and content[2] <= 12
        and 0 < content[3] <= 31
        and content[12:14] == b"\0\0"
    )


def _read_markup(text: str) -> list[Sheet]:
    from ledger.intake.tables.spreadsheet_xml import read_spreadsheet_xml
    from ledger.intake.tables.web_page import read_web_page

    if re.search(r"<(\w+:)?Workbook\s", text[:2000]):
        with damage_refused():
            return read_spreadsheet_xml(text)
    return [read_web_page(text)]


def choose_tables(
    every: list[Sheet], wanted: str | None, fit: Fit, notices: list[Problem]
) -> list[Table]:
    """Return the tables of the one sheet that fits. `fit` refuses a table that lacks a column."""
    guides = {say("output.template_guide", language) for language in LANGUAGES}
    sheets = [sheet for sheet in every if sheet.rows and sheet.name not in guides]
    candidates = [sheet for sheet in sheets if not sheet.hidden]
    if wanted is not None and any(sheet.name for sheet in sheets):
        candidates = [s for s in sheets if s.name == wanted] or [
            s for s in sheets if folded(s.name or "") == folded(wanted)
        ]
    if sheets and not candidates:
        raise refusal("sheet_needed", "sheet", sheets=_names(sheets))
    tables, misfits = [], []
    for sheet in candidates:
        try:
            tables.append(fit(sheet, None))
        except Refused as refused:
            misfits.append(refused)
    tables = [t for t in tables if t.next_at or any(row.kind != "remark" for row in t.rows)]
    if len(tables) > 1:
        raise refusal("several_sheets", sheets=_names([table.sheet for table in tables]))
    if not tables and len(misfits) == len(candidates) > 0:
        # The sheet that came nearest is the one whose faults are worth hearing.
        raise min(misfits, key=lambda r: (r.problems[0].code == "no_header", len(r.problems)))
    if not tables:
        raise refusal("no_entries")
    sheet = tables[0].sheet
    while tables[-1].next_at:
        if len(tables) == MAX_TABLES:
            raise refusal("too_many_tables", limit=MAX_TABLES)
        tables.append(fit(sheet, tables[-1]))
    if wanted is None and (others := [s for s in sheets if s is not sheet]):
        notices.append(problem("unused_sheets", sheet=quoted(sheet.name), sheets=_names(others)))
    return tables


def _names(sheets: list[Sheet]) -> list[str]:
    return [quoted(sheet.name) for sheet in sheets]
