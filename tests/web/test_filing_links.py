"""A job's links lead to documents of the right period, which say what they rest on."""

import re

from tests.reports.test_filings import OFFICER, code_of, lines, locked
from tests.support import grant, in_part
from tests.web.markup import link, links, words
from tests.web.test_difference import CHECK, checked, exercise, rating, results


def test_a_years_documents_end_with_that_year():
    with checked("option", CHECK) as (_, client):
        for year in (2024, 2025):
            job = client.get(f"/jobs/year-end?year={year}")
            dated = [href for href in links(job) if href.startswith(("/filings/", "/reports/"))]
            assert dated
            assert all(f"={year}-12-31" in href for href in dated)
            document = words(client.get(next(h for h in dated if "/filings/" in h)))
            assert f"annual report of {year}" in document
            assert ("is not over" in words(job)) == ("is not over" in document) == (year == 2025)
        part = client.get("/filings/annual?since=2025-01-01")
        assert "is not the whole year" in words(part)
        whole = client.get(link(part, "Cover the whole period, to 2025-12-31"))
        assert "annual report of 2025" in words(whole)


def test_each_quarter_has_its_own_link_and_one_in_progress_says_so():
    made = exercise("2025-08-05", 1_000), exercise("2025-10-15", 500)
    with checked("option", CHECK, *made, today="2025-11-03") as (_, client):
        job = client.get("/jobs/tranche?tranche=1")
        fourth, third = (client.get(h) for h in links(job) if h.startswith("/filings/exercises"))
        assert "2025-07-01 to 2025-09-30" in words(third)
        assert "whole quarter" not in words(third)
        assert "is not the whole quarter" in words(fourth)
        whole = client.get(link(fourth, "Cover the whole period, to 2025-12-31"))
        assert "The period is not over" in words(whole)


def test_a_decision_that_stands_is_set_beside_the_right_figures():
    with checked("option", CHECK, exercise("2025-08-05", 4_000)) as (ledger, client):
        assert "更正" not in "".join(ledger.filing("vesting", lang="zh").remarks)
        ledger.record(rating("E1", "C", corrects="r"), reason="mistyped")
        compared = words(client.get("/compare"))
        assert "stands as decided" in compared
        assert "E1 张三 4,000 2,400 -1,600" in compared  # 4,000 × 60%
        filing = ledger.filing("vesting", lang="zh")
        assert lines(filing)[:5] == [
            "符合行权条件的人数 2 2 0",
            "可行权数量（份） 6,000 4,400 -1,600",
            "本期不得行权的数量（份） 0 1,600 1,600",
            "考核结果为A的人数 2 1 -1",
            "考核结果为C的人数 0 1 1",
        ]
        assert not filing.sections[0].appendix
        assert "1 E1 张三 4,000 2,400 -1,600" in lines(filing)
        assert "4,000 where 2,400 was right" in " ".join(ledger.filing("exercises").remarks)


def test_results_restated_after_the_documents_day_count_too():
    with checked("option", CHECK) as (ledger, _):
        ledger.record(results("90") | {"date": "2025-08-20"})
        filing = ledger.filing("vesting", as_of="2025-07-28", lang="zh")
        assert "可行权数量（份） 6,000 4,800 -1,200" in lines(filing)  # 6,000 × 80%


def test_a_correction_that_moves_no_figure_shows_the_entry_itself():
    with checked("option") as (ledger, client):
        ledger.record(rating("E1", "C", corrects="r"), reason="mistyped")
        compared = words(client.get("/compare"))
        assert "No quantity, price or payment differs" in compared
        assert re.search(r"Before After .*张三.* A .*张三.* C", compared)


def test_officers_locked_shares_are_suggested_and_count_once_stated():
    ledger = locked(
        grant("E1", 100_000, **OFFICER),
        grant("E2", 50_000),
        in_part("vesting_check", "2025-06-23", tranche=1),
        in_part("release", "2025-07-01", tranche=1),  # 40,000 and 20,000
    )
    assumed = ledger.filing("release", lang="zh", other_restricted=0)
    assert "张三 40,000 × 75% = 30,000股" in "".join(assumed.remarks)
    assert "均不转为高管锁定股" in assumed.sections[1].blocks[0].notes[0]
    stated = ledger.filing("release", lang="zh", other_restricted=0, officers_locked="3万")
    assert "有限售条件股份 150,000 0.02% -30,000 120,000 0.02%" in lines(stated)
    assert "其中：股权激励限售股 150,000 0.02% -60,000 90,000 0.01%" in lines(stated)
    assert "无限售条件股份 600,000,000 99.98% 30,000 600,030,000 99.98%" in lines(stated)
    assert (assumed.suggestions, stated.suggestions) == ((("officers_locked", 30_000),), ())
    assert code_of(ledger, "release", officers_locked=60_001) == "locked_over_settled"
