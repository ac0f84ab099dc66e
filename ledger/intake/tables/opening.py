"""From a file's bytes to the one table in it that is meant."""

from collections.abc import Callable

from ledger.domain.parsing import quoted
from ledger.intake.encoding import decode
from ledger.intake.tables.delimited import read_delimited
from ledger.intake.tables.headings import folded
from ledger.intake.tables.layout import Table
from ledger.intake.tables.sheet import Sheet
from ledger.language import LANGUAGES, say
from ledger.problems import Problem, Refused, problem, refusal


def read_sheets(content: bytes) -> list[Sheet]:
    """By what the file is, since brokers' systems give the name .xls to anything."""
    if content.startswith(b"PK\x03\x04"):
        from ledger.intake.tables.xlsx import read_xlsx

        return read_xlsx(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from ledger.intake.tables.xls import read_xls

        return read_xls(content)
    text = decode(content)
    if (
        text.lstrip()[:13]
        .lower()
        .startswith(("<html", "<table", "<?xml", "<!doctype", "<meta", "mime-version"))
    ):
        raise refusal("web_page_as_table")
    return [read_delimited(text)]


def choose_table(
    content: bytes, wanted: str | None, fit: Callable[[Sheet], Table], notices: list[Problem]
) -> Table:
    """`fit` refuses a sheet that lacks the columns needed."""
    guides = {say("output.template_guide", language) for language in LANGUAGES}
    sheets = [sheet for sheet in read_sheets(content) if sheet.rows and sheet.name not in guides]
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
            tables.append(fit(sheet))
        except Refused as refused:
            misfits.append(refused.problems)
    tables = [table for table in tables if any(row.kind != "remark" for row in table.rows)]
    if len(tables) > 1:
        raise refusal("several_sheets", sheets=_names([table.sheet for table in tables]))
    if not tables:
        # The sheet that came nearest is the one whose faults are worth hearing.
        nearest = min(
            misfits, key=lambda found: (found[0].code == "no_header", len(found)), default=()
        )
        raise Refused(nearest if len(misfits) == len(candidates) > 0 else [problem("no_entries")])
    if wanted is None and (others := [s for s in sheets if s is not tables[0].sheet]):
        notices.append(
            problem("unused_sheets", sheet=quoted(tables[0].sheet.name), sheets=_names(others))
        )
    return tables[0]


def _names(sheets: list[Sheet]) -> list[str]:
    return [quoted(sheet.name) for sheet in sheets]
