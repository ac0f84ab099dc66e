"""A blank workbook for one type of entry, which `record` reads back once it is filled."""

import io
from typing import Any

import xlsxwriter

from ledger.intake.flat import FlatField, flat_fields
from ledger.intake.tables.fitting import type_mark
from ledger.language import Language, catalogue, label, say, term
from ledger.output.text import width

_RULED_ROWS = 30
_LAST_ROW = 1_048_575
_HEADER = 2
_FIRST = ("participant", "name", "date", "plan", "part")
_NUMBER_FORMATS = {"date": "yyyy-mm-dd", "number": "General"}  # all else is text, so ids keep zeros
_RULED = {"border": 1, "border_color": "#BFBFBF", "valign": "vcenter"}
_HEADING = _RULED | {"bold": True, "align": "center", "text_wrap": True}


def template_of(entry_type: str, language: Language) -> bytes:
    fields = dict(flat_fields(entry_type))
    if "participant" in fields:  # a name is checked against the id, or stands in for it
        fields.setdefault("name", FlatField("text", required=False))
    order = [
        name for name in _FIRST if name in fields and (name == "name" or fields[name].required)
    ]
    fields = {name: fields[name] for name in [*order, *fields]}
    content = io.BytesIO()
    font = {"font_name": "宋体" if language == "zh" else "Calibri"}
    with xlsxwriter.Workbook(
        content, {"in_memory": True, "default_format_properties": font}
    ) as book:
        _table(book, entry_type, fields, language)
        _guide(book, entry_type, fields, language)
    return content.getvalue()


def _table(book: Any, entry_type: str, fields: dict[str, FlatField], language: Language) -> None:
    title = term(entry_type, language)
    sheet = _new_sheet(book, title)
    sheet.write_string(
        0,
        0,
        f"{title.capitalize()}  {type_mark(entry_type)}",
        book.add_format({"bold": True, "font_size": 14}),
    )
    sheet.write_string(
        1, 0, say("output.template_hint", language), book.add_format({"font_color": "#595959"})
    )
    sheet.set_row(0, 24)
    sheet.set_row(_HEADER, 32)
    for column, (name, field) in enumerate(fields.items()):
        heading = _heading(name, field, language)
        look = {"num_format": _NUMBER_FORMATS.get(field.shape, "@")}
        sheet.set_column(
            column, column, min(max(width(heading) + 3, 13), 24), book.add_format(look)
        )
        shade = {"bg_color": "#FCE4B8" if field.required else "#DDE5F0"}
        sheet.write_string(_HEADER, column, heading, book.add_format(_HEADING | shade))
        ruled = book.add_format(_RULED | look)
        for row in range(_RULED_ROWS):
            sheet.write_blank(_HEADER + 1 + row, column, None, ruled)
        if choices := _choices(field, language):
            # A list may hold several, which Excel must then let through.
            rule = {"validate": "list", "source": choices, "show_error": field.shape != "list"}
            sheet.data_validation(_HEADER + 1, column, _LAST_ROW, column, rule)
    sheet.freeze_panes(_HEADER + 1, 0)
    sheet.repeat_rows(_HEADER)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _guide(book: Any, entry_type: str, fields: dict[str, FlatField], language: Language) -> None:
    sheet = _new_sheet(book, say("output.template_guide", language))
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    ruled = book.add_format(_RULED | {"text_wrap": True})
    heading = book.add_format(_HEADING | {"bg_color": "#DDE5F0"})
    sheet.set_column(0, 1, 28)
    sheet.set_column(2, 2, 84)
    notes = [
        say(f"help.entry_{entry_type}", language),
        *say("output.template_notes", language).split("\n"),
    ]
    for row, note in enumerate(notes):
        sheet.merge_range(row, 0, row, 2, note, wrapped)
    top = len(notes) + 1
    sheet.write_row(top, 0, say("output.template_guide_headings", language).split("|"), heading)
    for row, (name, field) in enumerate(fields.items(), top + 1):
        advice = _advice(name, field, language)
        sheet.write_row(row, 0, [_heading(name, field, language), name, advice], ruled)
        sheet.set_row(row, 15 * (1 + width(advice) // 80) + 3)


def _new_sheet(book: Any, name: str) -> Any:
    sheet = book.add_worksheet(name)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)
    return sheet


def _heading(name: str, field: FlatField, language: Language) -> str:
    return label(name, language) + " *" * field.required


def _choices(field: FlatField, language: Language) -> list[str]:
    if field.shape == "flag":
        return [say("output.yes", language), say("output.no", language)]
    if language == "en":
        return list(field.choices)
    words = catalogue("headings")["values"]
    return [
        words[choice][0] if choice in words else term(choice, language) for choice in field.choices
    ]


def _advice(name: str, field: FlatField, language: Language) -> str:
    keys = [
        f"template_field_{name}",
        *["template_shares"] * field.counts,
        f"template_{field.shape}",
    ]
    key = next(key for key in keys if key in catalogue("output"))
    choices = ("、" if language == "zh" else ", ").join(_choices(field, language))
    return f"{say(f'output.{key}', language)} {choices}".strip()
