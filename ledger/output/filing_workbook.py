"""A filing as a workbook: its text on the first sheet, and each table on a sheet of its own."""

import io
import re
from collections.abc import Mapping
from decimal import Decimal

from ledger.language import Language, say
from ledger.output.sheet_cells import Cell, cell_of
from ledger.output.sheets import Line, Sheet, workbook
from projections.filings.document import Filing, Percent, Section, Table, Value, printed

_TEXT_WIDTH = 76  # a lone column is not shrunk to the page, so it must fit


def workbook_of_filing(filing: Filing, frame: Mapping[str, str]) -> bytes:
    content, language = io.BytesIO(), filing.language

    def write(sheet: Sheet, words: str, style: str = "remark") -> None:
        if words:
            sheet.banner(cell_of("", words, language).shown, style)

    def write_frame(sheet: Sheet, title: str) -> None:
        write(sheet, title, "title")
        write(sheet, "  ".join(filter(None, (frame["company"], frame["code"]))), "subtitle")
        write(sheet, frame["draft"], "subtitle")
        write(sheet, frame["dated"])

    def write_table(sheet: Sheet, section: Section, table: Table) -> None:
        lines = [
            Line("total" if r.strong else "body", [_cell(v, language) for v in r.cells], r.spans)
            for r in table.rows
        ]
        sheet.size_columns(table.headings, lines)
        write_frame(sheet, table.caption or section.heading)
        write(sheet, section.heading if table.caption else "")
        write(sheet, frame["internal"] * section.appendix)
        sheet.table(table.headings, lines)
        for note in table.notes:
            write(sheet, frame["note"] + note)
        sheet.finish(frame["footer"])

    with workbook(content, filing.title, filing.company, filing.known_at) as book:
        prose, count = Sheet(book, say("output.filing_text_sheet", language), language), 0
        prose.add_column(_TEXT_WIDTH)
        write_frame(prose, filing.title)
        for section in filing.sections:
            prose.skip()
            write(prose, section.heading, "subtitle")
            for block in section.blocks:
                if isinstance(block, str):
                    write(prose, block, "prose")
                    continue
                count += 1
                name = _sheet_name(count, block.caption or section.heading, language)
                write(prose, say("output.filing_see_sheet", language, sheet=name), "prose")
                write_table(Sheet(book, name, language), section, block)
        prose.skip()
        write(prose, frame["remarks"] * bool(filing.remarks), "subtitle")
        for remark in filing.remarks:
            write(prose, remark, "prose")
        prose.finish(frame["footer"])
    return content.getvalue()


def _sheet_name(number: int, title: str, language: Language) -> str:
    """Excel allows 31 characters, and no brackets or slashes."""
    subject = re.sub(r"^\d+\. |^.{1,3}、|^(Appendix|附表).{1,3}[:：]|[(（].*", "", title)
    subject = re.sub(r"[^\w ]", "", subject).strip()
    name = f"{say('output.filing_table_sheet', language, number=number)} {subject}"
    return name.encode("utf-16-le")[:62].decode("utf-16-le", "ignore").strip()


def _cell(value: Value, language: Language) -> Cell:
    if isinstance(value, Percent):
        number_format = cell_of("", Decimal(value), language).number_format
        return Cell(float(value.scaleb(-2)), number_format + "%", printed(value))
    return cell_of("", value, language)
