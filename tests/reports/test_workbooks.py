"""Workbooks, read back by another library."""

from datetime import datetime
from decimal import Decimal, localcontext
from fractions import Fraction

import pytest

from ledger import Refused
from ledger.output import workbook
from ledger.output.cells import grid_of
from ledger.output.sheet_cells import cell_of
from tests.reports.support import header_of, lines_of, opened
from tests.support import grant, ledger_with, part, plan


@pytest.fixture
def position(walkthrough):
    return walkthrough.position(as_of="2025-09-22")


def held(cell):
    return cell.value, cell.number_format


def test_figures_and_dates_are_real_and_formatted(position):
    stock = lines_of(opened(position).active)[1]
    assert held(stock["granted"]) == (10_001, "#,##0")
    assert held(stock["paid in"]) == (131_713.17, "#,##0.00")
    assert held(stock["granted on"]) == (datetime.fromisoformat("2024-06-21"), "yyyy-mm-dd")


def test_a_price_keeps_its_plans_decimals():
    ledger = ledger_with(plan(part(price="2.8"), price_decimals=4), grant())
    assert held(lines_of(opened(ledger.position()).active)[0]["price"]) == (2.8, "#,##0.0000")


def test_quantities_and_cash_are_totalled_and_prices_are_not(position):
    total = lines_of(opened(position).active)[-1]
    shown = [total[name].value for name in ("participant", "granted", "paid out", "price")]
    assert shown == ["Total", 25_002, 85_165.60, None]


def test_totals_are_exact_whatever_the_callers_decimal_context(position):
    with localcontext(prec=3):
        (total,) = grid_of(position).totals()
    assert total.sums["paid_in"] == Decimal("229383.17")


def test_quantities_of_different_things_get_no_total(walkthrough):
    for view in (walkthrough.explain("E001"), walkthrough.report("calendar", as_of="2025-01-01")):
        assert view.rows
        assert grid_of(view).totals() == []


def test_every_sheet_says_what_it_rests_on_and_is_ready_to_print(position):
    book = opened(position, language="zh")
    assert book.sheetnames == ["权益持有情况", "分期明细"]
    for sheet in book:
        assert sheet["A3"].value == "截至 2025-09-22"
        for footer in (sheet.oddFooter.center.text, sheet.cell(sheet.max_row, 1).value):
            assert "第 2 批" in footer
            assert position.known_at.head in footer
        assert sheet.freeze_panes == "C5"
        assert sheet.print_title_rows == "$1:$4"
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_the_tranches_sheet_has_each_window(position):
    lines = lines_of(opened(position)["Tranches"])
    assert [line["vested"].value for line in lines] == [1120, *[0] * 8, 1120]
    assert lines[0]["closes"].value == datetime.fromisoformat("2026-06-18")


def test_a_comparison_names_both_sides(walkthrough):
    sheet = opened(walkthrough.diff(from_as_of="2025-01-01"), "diff").active
    assert "2025-01-01" in sheet["A4"].value


@pytest.mark.parametrize(
    "name",
    ["=1+1", "{=1+1}", "+86", "007", "110101199003070011", "https://example.com", "<r>甲 & 乙</r>"],
)
def test_a_users_text_stays_text(name):
    sheet = opened(ledger_with(plan(), grant(name=name)).position()).active
    cell = lines_of(sheet)[0]["name"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)


def test_a_chinese_character_gets_the_room_of_two():
    sheet = opened(ledger_with(plan(), grant(name="阿卜杜热合曼·买买提")).position()).active
    assert sheet.column_dimensions["B"].width > 2 * 9


def test_a_prescribed_column_shows_when_empty_and_an_idle_one_does_not():
    ledger = ledger_with(plan(), grant(roles=["officer"]))
    sheet = opened(ledger.report("officer-options", as_of="2024-12-31"), "officer-options").active
    hidden = [
        cell.value
        for cell in header_of(sheet)
        if any(d.hidden and d.min <= cell.column <= d.max for d in sheet.column_dimensions.values())
    ]
    assert hidden == ["brought in", "adjusted", "cancelled"]


@pytest.mark.parametrize(
    ("column", "value", "expected"),
    [
        ("company_ratio", Fraction(3, 5), (0.6, "#,##0%")),
        ("rate", Fraction("0.0275"), (0.0275, "#,##0.00%")),
        ("year", 2024, (2024, "0")),
        ("value", Fraction("0.1499999991"), (0.1499999991, "#,##0.000000000")),  # not 0.1500
        ("cash", Decimal("12345678901234.56"), ("12,345,678,901,234.56", "@")),  # 16 digits
    ],
)
def test_a_cell_never_shows_another_figure_than_it_holds(column, value, expected):
    assert cell_of(column, value, "en")[:2] == expected


def test_text_too_long_for_a_cell_says_that_it_was_cut():
    value = cell_of("entry", "𠮷" * 20_000, "en").value
    assert len(value.encode("utf-16-le")) <= 2 * 32_767
    assert value.endswith("the JSON has it all)")


def test_more_rows_than_a_sheet_holds_are_refused(position, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 8)  # there are nine tranches
    with pytest.raises(Refused, match="too_many_rows_for_excel"):
        opened(position)


def test_a_workbook_is_dated_by_the_ledger(position):
    assert opened(position).properties.created == datetime.fromisoformat("2026-12-01T01:00")
