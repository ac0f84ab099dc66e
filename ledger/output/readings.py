"""How a table was read, in words."""

from ledger import ColumnReading, TableReading
from ledger.language import Language, catalogue, label, say
from ledger.output.text import width

HEADINGS = ("column", "heading", "field", "unit", "unit_from", "sample", "value")


def reading_title(table: TableReading, language: Language) -> str:
    sheet = f", {say('output.in_sheet', language, name=table.sheet)}" if table.sheet else ""
    details = {"place": table.file + sheet, "header": table.header_row, "rows": table.rows}
    return say("output.reading_title", language, **details)


def field_text(column: ColumnReading, language: Language) -> str:
    if column.field is None:
        return say(
            "output.reading_undecided" if column.in_doubt else "output.reading_unused", language
        )
    name, dot, key = column.field.partition(".")
    text = (name if language == "en" else label(name, language)) + dot + key
    if column.field == "units":
        text = say("output.reading_unit", language)
    if column.field_from in ("choice", "layout"):
        text += f" ({say(f'output.source_{column.field_from}', language, at='')})"
    return text + " ?" * column.in_doubt


def unit_name(unit: str, measure: str | None, language: Language) -> str:
    """Name a multiple of shares or yuan: 10000 shares is 万股."""
    key = f"unit_{measure}_{unit}".replace(".", "_")
    return say(f"output.{key}", language) if key in catalogue("output") else f"×{unit}"


def unit_texts(column: ColumnReading, language: Language) -> tuple[str, str]:
    """Return the unit and where it came from. A plain number has neither."""
    if column.unit is None or (column.measure == "number" and column.unit_from == "default"):
        return "", ""
    source = say(f"output.source_{column.unit_from}", language, at=column.unit_at)
    return unit_name(column.unit, column.measure, language), source


def reading_lines(table: TableReading, language: Language) -> list[str]:
    """Lay the reading out for a terminal, one line for each column."""
    rows = [[say(f"output.reading_{name}", language) for name in HEADINGS]]
    for column in table.columns:
        own = [column.column, column.heading, field_text(column, language)]
        rows.append([*own, *unit_texts(column, language), column.sample or "", column.value or ""])
    sizes = [max(width(row[at]) for row in rows) for at in range(len(HEADINGS))]
    padded = ([t + " " * (n - width(t)) for t, n in zip(row, sizes, strict=True)] for row in rows)
    return [reading_title(table, language), *("  " + "  ".join(row).rstrip() for row in padded)]
