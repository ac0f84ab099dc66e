"""Blank workbooks, filled in and read back."""

import io

import openpyxl
import pytest

from ledger.intake.flat import flat_fields
from ledger.intake.tables.fitting import ROW_TYPES, entry_table
from ledger.intake.tables.known import meant
from ledger.intake.tables.opening import read_sheets
from ledger.language import LANGUAGES
from ledger.output.templates import template_of
from tests.support import GRANTED


def filled(entry_type, language, *values):
    book = openpyxl.load_workbook(io.BytesIO(template_of(entry_type, language)))
    for column, value in enumerate(values, 1):
        book.active.cell(4, column, value)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("entry_type", ROW_TYPES)
def test_every_heading_and_choice_of_every_template_is_understood(entry_type, language):
    content, fields = template_of(entry_type, language), flat_fields(entry_type)
    table, stated = entry_table("blank.xlsx", read_sheets(content)[0], None, {})
    assert stated == {"type": entry_type}
    assert table.columns.keys() == table.headings.keys()
    assert {column.field for column in table.columns.values()} | {"name"} == {*fields, "name"}
    assert not table.problems
    for rule in openpyxl.load_workbook(io.BytesIO(content)).active.data_validations.dataValidation:
        (cells,) = rule.sqref.ranges
        choices = fields[table.columns[cells.min_col - 1].field].choices or ("true", "false")
        assert (
            tuple(meant(word, choices) for word in rule.formula1.strip('"').split(",")) == choices
        )


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_filled_template_is_recorded_with_no_options_and_no_notices(desk, language):
    (entry,) = desk.record(
        filled("grant", language, "007", "张三", GRANTED, "P", "main", 500), "xlsx"
    )
    assert (entry["type"], entry["participant"], entry["quantity"]) == ("grant", "007", 500)
    assert desk.notices == {}


def test_a_template_left_blank_or_given_another_type_is_refused(desk):
    assert desk.refused(template_of("grant", "zh"), "xlsx") == [("no_entries", None)]
    exercises = filled("exercise", "en", "E1", None, GRANTED, "P", "main", 500)
    assert desk.refused(exercises, "xlsx", type="grant") == [("other_template", 3)]


def test_ids_are_formatted_as_text_all_the_way_down():
    sheet = openpyxl.load_workbook(io.BytesIO(template_of("rating", "zh"))).active
    assert sheet["A3"].value == "激励对象编号 *"
    assert sheet["A4"].number_format == sheet.column_dimensions["A"].number_format == "@"


def test_the_command_needs_no_ledger_and_never_overwrites(cli, tmp_path):
    assert cli("template", "rating").returncode == 0
    (tmp_path / "rating.xlsx").write_bytes(b"filled in")
    assert "[template_exists]" in cli("template", "rating").stderr
    assert (tmp_path / "rating.xlsx").read_bytes() == b"filled in"
    assert "[cannot_write]" in cli("template", "rating", "-o", "nowhere/a.xlsx").stderr
    assert "[not_a_row_type]" in cli("template", "plan").stderr
