"""A plan in plain sentences, and evidence in percentages."""

import json

import pytest

from ledger import Ledger, Refused
from tests.engine.cases import amendment, check, held, results, single, terms
from tests.support import ROOT, ledger_with, part, plan

GROWTH = {"metric": "revenue", "growth_over": [2023]}
LINE = GROWTH | {"line": {"trigger": "20%", "target": "25%"}}
BASE = results(2023, date="2024-04-18", revenue="10亿")


def said(ledger, lang="en", **options):
    return [row.sentence for row in ledger.report("terms", lang=lang, **options).rows]


def test_each_threshold_is_given_with_its_amount_once_the_base_is_known():
    ledger = ledger_with(plan(single(condition=LINE)))
    assert "At 20% it gives 80%; just below it, 0%." in said(ledger)
    ledger.record(BASE)
    assert said(ledger)[-4:] == [
        "Formula: revenue[2024] ÷ revenue[2023] − 1",
        "It earns nothing under 20%, and 100% from 25%. "
        "In between, the ratio is the measure ÷ 25%.",
        "At 20% (when revenue of 2024 is 1,200,000,000) it gives 80%; just below it, 0%.",
        "At 25% (when revenue of 2024 is 1,250,000,000) it gives 100%; "
        "just below it, just under 100%.",
    ]
    assert (
        "恰为 20% 时（即 2024 年 revenue 为 1,200,000,000），比例为 80%" in said(ledger, "zh")[-2]
    )


TWO_YEARS = GROWTH | {"sum_of": [2024, 2025], "at_least": "50%"}
ATTAINED = GROWTH | {"target": "40%", "at_least": "80%"}


@pytest.mark.parametrize(
    ("condition", "settings", "phrase"),
    [
        (TWO_YEARS, {}, "is 1,500,000,000)"),
        (TWO_YEARS | {"cumulative": "sum_of_growths"}, {}, "is 2,500,000,000)"),
        (ATTAINED, {}, "is 1,320,000,000)"),
        (ATTAINED | {"attainment_of": "level"}, {}, "is 1,120,000,000)"),
        (GROWTH | {"round_percent": 2, "at_least": "15%"}, {}, "is 1,149,950,000)"),
        (
            {"metric": "revenue", "compound_growth_over": 2023, "at_least": "10%"},
            {},
            "1,210,000,000",
        ),
        (GROWTH | {"above": 0}, {}, "it gives 0%; just below it, 0%; just above it, 100%."),
        (LINE, {"ratio_rounding": {"decimals": 0, "mode": "down"}}, "100%; just below it, 99%."),
    ],
)
def test_two_readings_of_a_clause_show_different_amounts(condition, settings, phrase):
    ledger = ledger_with(plan(single(condition=condition, year=2025), **settings), BASE)
    assert phrase in said(ledger)[-1]


def test_a_plan_is_stated_as_amended_by_the_date():
    ledger = ledger_with(plan(), amendment(part(price="11.00")))
    assert "is 10.00 yuan" in said(ledger, as_of="2025-01-05")[0]
    assert "is 11.00 yuan" in said(ledger, as_of="2025-01-06")[0]


def test_a_proposed_file_is_stated_without_being_recorded(tmp_path, cli, monkeypatch):
    path = tmp_path / "plan.json"
    path.write_text(json.dumps([terms(single(condition=LINE), name="Q")]))
    ledger = ledger_with(BASE, plan())
    head = ledger.head
    assert "1,250,000,000" in said(ledger, file=path, plan="Q")[-1]
    assert ledger.head == head
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EQUITY_LEDGER_DB", raising=False)
    done = cli("report", "terms", "--file", path, "--lang", "zh")
    assert (done.returncode, "触发值 20%" in done.stdout) == (0, True)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("content", "options", "code"),
    [
        ([BASE], {}, "no_plan_in_file"),
        ([terms(part(shares=["40%"]))], {}, "shares_not_whole"),
        ([terms()], {"part": "other"}, "not_a_choice"),
    ],
)
def test_a_proposed_file_that_cannot_be_stated_is_refused(tmp_path, content, options, code):
    (path := tmp_path / "plan.json").write_text(json.dumps(content))
    with pytest.raises(Refused) as raised:
        said(Ledger.in_memory(), file=path, **options)
    assert [problem.code for problem in raised.value.problems] == [code]


@pytest.mark.parametrize("path", sorted((ROOT / "ledger" / "examples").glob("*/plan.yaml")))
def test_the_example_plans_read_in_both_languages(path):
    english, chinese = (said(Ledger.in_memory(), lang, file=path) for lang in ("en", "zh"))
    assert len(english) == len(chinese) > 20
    assert not set(english) & set(chinese)


def test_evidence_shows_percentages_and_keeps_exact_numbers_for_programs():
    from ledger.output.cells import grid_of
    from ledger.output.text import table

    tests = [LINE, {"metric": "roe", "at_least": "12.8%"}, {"metric": "eps", "at_least": "0.5"}]
    figures = results(revenue="37/30", roe="13%", eps="0.6")
    ledger = held(results(2023, revenue=1), figures, check(), main=single(condition={"all": tests}))
    view = ledger.report("evidence")
    _, _, _, growth, roe, eps = (line.split() for line in table(grid_of(view), "en"))
    assert {"23.3333…%", "25%", "20%;"} <= set(growth)
    assert {"13%", "12.8%"} <= set(roe)
    assert {"0.6", "0.5"} <= set(eps)
    assert view.to_json()["rows"][1]["value"] == "7/30"
