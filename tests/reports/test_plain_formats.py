"""CSV, and tables on a terminal."""

import csv
import io
from fractions import Fraction

import pytest

from ledger.output import text
from ledger.output.cells import grid_of, text_of
from ledger.output.delimited import csv_of
from tests.support import grant, ledger_with, plan


def named(*names):
    grants = [grant(f"E{number}", name=name) for number, name in enumerate(names)]
    return ledger_with(plan(), grants).position(as_of="2024-12-31")


def read(view, language):
    return list(csv.DictReader(io.StringIO(csv_of(view, language).removeprefix("\ufeff"))))


def test_csv_with_chinese_in_it_is_marked_as_utf8():
    assert csv_of(named("甲"), "en").startswith("\ufeffparticipant,")
    assert csv_of(named("Jia"), "zh").startswith("\ufeff激励对象编号,")
    assert csv_of(named("Jia"), "en").startswith("participant,")


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@A1", "＝1"])
def test_text_that_excel_would_run_is_quoted(name, language):
    assert list(read(named(name), language)[0].values())[1] == "'" + name


def test_a_negative_figure_is_not_quoted(walkthrough):
    assert read(walkthrough.position(as_of="2026-06-19"), "zh")[0]["调整增减"] == "-2677"


@pytest.mark.parametrize("name", ["007", "110101199003070011", "3-1", "1.10", "12E3"])
def test_chinese_csv_keeps_excel_from_reading_an_id_as_a_number(name):
    assert read(named(name), "zh")[0]["姓名"] == name + "\t"
    assert read(named(name), "en")[0]["name"] == name


def test_commas_quotes_and_line_breaks_stay_in_their_cell():
    assert read(named('甲, "乙"\n丙'), "en")[0]["name"] == '甲, "乙"\n丙'


def test_english_csv_has_the_jsons_values_and_the_views_stamp(walkthrough):
    row = read(walkthrough.report("vesting", as_of="2025-07-18"), "en")[0]
    assert (row["individual_ratio"], row["rating_waived"], row["unit_ratio"]) == (
        "0.6",
        "false",
        "",
    )
    stamp = (row["as_of"], row["known_at"], row["head"])
    assert stamp == ("2025-07-18", "batch:2", walkthrough.head.head)


def table(view, language="en"):
    grid = grid_of(view)
    kept = ("participant", "name", "granted")
    return list(text.table(grid.without(set(grid.columns) - set(kept)), language))


def test_a_table_aligns_chinese_and_ends_with_its_total():
    assert table(named("欧阳甲", "A\tB\nC")) == [
        "participant  name    granted",
        "-----------  ------  -------",
        "E0           欧阳甲   10,000",
        "E1           A B C    10,000",
        "-----------  ------  -------",
        "Total                 20,000",
    ]


def test_one_row_needs_no_total_and_none_says_so():
    assert len(table(named("甲"))) == 3
    assert table(named(), "zh") == ["（无）"]


def test_a_large_exact_figure_is_grouped_for_reading_only():
    figure = Fraction("-1560000000.12345")
    assert text_of("value", figure, "en", grouped=True) == "-1,560,000,000.12345"
    assert text_of("value", figure, "en") == "-1560000000.12345"
