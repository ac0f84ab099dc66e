"""Every report on every example plan: each can be written, and its figures tie to the positions."""

import csv
import io
from collections import Counter
from datetime import date

import pytest

from ledger import examples
from ledger.language import LANGUAGES, catalogue
from ledger.output import delimited, text
from ledger.output.cells import grid_of
from projections import reports
from tests.reports.support import header_of, lines_of, opened
from tests.support import ledger_with

END = "2026-11-30"


@pytest.fixture(scope="module", params=examples.NAMES)
def example(request):
    with ledger_with() as ledger:
        ledger.record_files(*examples.files_of(request.param))
        yield ledger


def total(view, *columns):
    return sum(getattr(row, name) or 0 for row in view.rows for name in columns)


@pytest.mark.parametrize("name", reports.NAMES)
def test_a_report_reads_in_each_format_and_language(example, name):
    report = reports.report_named(name)
    asked = {"participant": "E001", "year": 2025, "profit": "3亿", "shares": "2亿"}
    wanted = {*report.required, *{"participant"} & set(report.options)}
    view = example.report(name, as_of="2025-12-31", **{key: asked[key] for key in wanted})
    grid = grid_of(view)
    assert len(view.to_json()["rows"]) == len(view.rows)
    assert not any(heading.isascii() for heading in grid.headings("zh"))
    assert len(set(grid.headings("zh"))) == len(grid.columns)
    assert f"title_{name.replace('-', '_')}" in catalogue("output")
    for language in LANGUAGES:
        assert len(list(text.table(grid, language))) > len(view.rows)
        written = list(csv.reader(io.StringIO(delimited.csv_of(view, language))))
        assert len(written) == len(view.rows) + 1
        sheet = opened(view, name, language).active
        assert [cell.value for cell in header_of(sheet)] == grid.headings(language)
        assert len(lines_of(sheet)) == len(view.rows) + len(grid.totals())


@pytest.mark.parametrize("year", [2022, 2024, 2025, 2026])
def test_a_years_tables_tie_to_the_positions_at_both_ends(example, year):
    end = date(year, 12, 31)
    view = example.report("roll-forward", as_of=end)
    before, after = (example.position(as_of=day) for day in (end.replace(year=year - 1), end))
    assert total(view, "opening") == total(before, "unvested", "vested")
    assert total(view, "closing") == total(after, "unvested", "vested")
    if not total(view, "brought_in"):  # a position counts what an opening balance brings too
        for name in ("granted", "settled", "cancelled", "repurchased"):
            assert total(view, name) == total(after, name) - total(before, name)
    for row in view.rows:
        came = row.opening + row.brought_in + row.granted + row.adjusted
        assert came - row.settled - row.forfeited - row.expired == row.closing
    for row in example.report("officer-options", as_of=end).rows:
        assert (
            row.opening + row.granted + row.adjusted - row.exercised - row.cancelled == row.closing
        )
    for row in example.report("officer-stock", as_of=end).rows:
        gone = row.released + row.cancelled + row.repurchased
        assert row.opening + row.granted + row.adjusted - gone == row.closing


def test_the_notices_tie_to_the_positions(example):
    positions = example.position(as_of=END)
    paid = example.report("repurchase", as_of=END, status="recorded")
    assert total(paid, "quantity") == total(positions, "repurchased")
    assert total(paid, "principal", "interest") == total(positions, "paid_out")
    notices = [row for row in example.report("adjustment", as_of=END).rows if row.round]
    assert sum(n.quantity_after - n.quantity_before for n in notices) == total(
        positions, "adjusted"
    )


def test_a_statements_lines_add_up_to_its_closing_balance(example):
    people = sorted({row.participant for row in example.position(as_of=END).rows})
    for participant in people[:12]:
        cash, last = Counter(), None
        for row in example.report("statement", participant=participant, as_of=END).rows:
            if row.kind == "closing":
                assert (row.unvested, row.vested, row.lapsed) == (
                    last.unvested,
                    last.vested,
                    last.lapsed,
                )
                assert (row.paid_in, row.paid_out) == (cash["in"], cash["out"])
                cash.clear()
            else:
                cash.update({"in": row.paid_in or 0, "out": row.paid_out or 0})
            last = row
