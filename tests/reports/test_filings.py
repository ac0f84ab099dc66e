"""The filings' figures: published ones first, then hand arithmetic."""

import re

import pytest

from ledger import Refused
from projections.filings.document import Table, printed
from tests.support import company, entry, findings, grant, in_part, ledger_with, part, plan

OFFICER = {"name": "张三", "title": "董事长", "roles": ["director"]}
LEAVERS = {"resigned": {"keep": "nothing"}}


def prose(filing):
    return "".join(b for s in filing.sections for b in s.blocks if isinstance(b, str))


def lines(filing):
    """Each row of each table, as its cells are printed."""
    tables = [b for s in filing.sections for b in s.blocks if isinstance(b, Table)]
    rows = (row.cells for table in tables for row in table.rows)
    return [" ".join(filter(None, map(printed, cells))) for cells in rows]


def code_of(ledger, kind, **options):
    with pytest.raises(Refused) as raised:
        ledger.filing(kind, **options)
    return raised.value.problems[0].code


def stock(price="10.00", **settings):
    return part("restricted_type1", price, quantity=5_000_000, **settings)


def resigns(participant, day="2025-03-03"):
    return entry("status_change", day, participant=participant, reason="resigned")


def locked(*entries, shares=600_000_000, main=None, **settings):
    """Type I, registered on 2024-07-01."""
    terms = plan(main or stock(), leavers=LEAVERS, **settings)
    return ledger_with(
        company(shares=shares), terms, *entries, in_part("registration", "2024-07-01")
    )


def test_ann1_a_completed_repurchase_by_cause_with_its_share_table():
    ledger = locked(
        grant("E1", 1_500_000),
        grant("E2", 1_514_640),
        grant("E3", 88_800),
        entry("share_capital", "2025-01-02", shares=202_818_693),
        resigns("E3"),
        in_part("forfeiture", "2025-04-01", participant="E2", quantity=3_840, reason="rating"),
        in_part("repurchase", "2025-11-19"),
    )
    filing = ledger.filing("repurchase", lang="zh", other_restricted=0)
    assert "3名" not in prose(filing)
    assert "2名激励对象已获授但尚未解除限售的92,640股限制性股票，已于2025年11月19日完成" in prose(
        filing
    )
    assert {
        "首次授予 个人层面绩效考核未完全达标 1 3,840 10.00 38,400.00",
        "首次授予 辞职 1 88,800 10.00 888,000.00",
        "有限售条件股份 3,103,440 1.53% -92,640 3,010,800 1.49%",
        "无限售条件股份 199,715,253 98.47% 0 199,715,253 98.51%",
        "股份总数 202,818,693 100.00% -92,640 202,726,053 100.00%",
    } <= set(lines(filing))


@pytest.mark.parametrize("step", ["resolution", "repurchase"])
def test_ann2_reads_alike_at_the_resolution_and_at_the_completion(step):
    # Inferred: five bonus shares for ten made 37,060 into 55,590, and 8.6229 into 5.7486.
    ledger = locked(
        grant("E1", 2_477_340),
        grant("E2", 37_060),
        resigns("E2"),
        entry("distribution", "2025-05-20", per=10, bonus=5),
        entry("share_capital", "2025-05-21", shares=382_783_800),
        in_part(step, "2025-08-20"),
        main=stock("8.6229"),
        price_decimals=4,
    )
    filing = ledger.filing("repurchase", lang="zh", other_restricted=4_183_035 - 3_771_600)
    assert {
        "首次授予 辞职 1 55,590 5.7486 319,564.67",
        "有限售条件股份 4,183,035 1.09% -55,590 4,127,445 1.08%",
        "其中：股权激励限售股 3,771,600 0.99% -55,590 3,716,010 0.97%",
        "股份总数 382,783,800 100.00% -55,590 382,728,210 100.00%",
    } <= set(lines(filing))
    assert ("实施完成" in filing.title, filing.draft) == (step == "repurchase", False)


def test_ann3_a_quarters_exercises_of_what_is_exercisable():
    ledger = ledger_with(
        company(),
        plan(part(quantity=9_658_000)),
        grant("E1", 4_829_000, **OFFICER),
        grant("E2", 4_829_000),
        in_part("vesting_check", "2025-06-23", tranche=1),
        in_part("exercise", "2025-07-10", participant="E1", quantity=800_000),
        in_part("exercise", "2025-09-30", participant="E2", quantity=8_022),
        in_part("exercise", "2025-10-10", participant="E2", quantity=1_000),
    )
    filing = ledger.filing("exercises", lang="zh", as_of="2025-09-30")
    assert "2025年第三季度" in filing.title
    assert "合计（2人） 3,863,200 808,022 808,022 20.92%" in lines(filing)
    assert "1 张三 董事长 1,931,600 800,000 800,000 41.42%" in lines(filing)
    assert "计入股本808,022.00元，计入资本公积7,272,198.00元" in prose(filing)
    latest = lines(ledger.filing("exercises"))
    assert "Total (2 in all) 3,863,200 1,000 809,022 20.94%" in latest
    assert "Total 600,808,022 100.00% 1,000 600,809,022 100.00%" in latest


def test_je9_a_delivery_is_a_share_of_the_capital_before_it():
    ledger = ledger_with(
        company(shares=480_831_536),
        plan(part("restricted_type2", "2.87", quantity=11_260_000)),
        *(grant(f"E{number}", 2_815_000) for number in range(4)),
        in_part("vesting_check", "2025-06-23", tranche=1),
        in_part("release", "2025-07-01", tranche=1),
    )
    filing = ledger.filing("release", lang="zh")
    assert "4,504,000股，占归属前公司股本总额的0.94%" in prose(filing)
    assert "12,926,480.00元" in prose(filing)
    assert "计入资本公积8,422,480.00元" in prose(filing)
    assert "股份总数 480,831,536 100.00% 4,504,000 485,335,536 100.00%" in lines(filing)


@pytest.mark.parametrize(
    ("stated", "total"),
    [
        ([], "600,030,000"),
        ([entry("share_capital", "2024-07-01", shares=600_030_000)], "600,030,000"),
        ([entry("share_capital", "2024-07-01", shares=600_000_000)], "600,030,000"),
        ([entry("new_issue", "2024-07-05", shares=30_000)], "600,030,000"),
        ([entry("new_issue", "2024-07-05", shares=7)], "600,030,007"),
        ([entry("share_source", "2024-06-21", plan="P", source="bought_back")], "600,000,000"),
    ],
)
def test_the_plans_own_shares_count_once_in_the_capital(stated, total):
    ledger = locked(grant("E1", 20_000), grant("E2"), resigns("E2"), *stated)
    filing = ledger.filing("repurchase", as_of="2025-04-01")
    assert [line for line in lines(filing) if line.startswith(f"Total {total} 100.00% -10,000")]
    assert "Restricted shares [to fill in] -10,000 [to fill in]" in lines(filing)
    assert (filing.draft, filing.figures) == (True, ())  # nothing is resolved yet


def test_an_unlock_moves_shares_out_of_the_restricted_and_restates_the_grant():
    ledger = locked(
        grant("E1", 100_000, **OFFICER),
        grant("E2", 50_000),
        in_part("vesting_check", "2025-06-23", tranche=1),
        in_part("release", "2025-07-01", tranche=1),
        entry("distribution", "2026-05-20", per=10, bonus=3),
        in_part("vesting_check", "2026-06-23", tranche=2),
        in_part("release", "2026-07-01", tranche=2),
    )
    shown = lines(ledger.filing("release", lang="zh", capital="1亿", other_restricted=1_000))
    assert "1 张三 董事长 13.00 3.90 30.00% 3.90" in shown
    assert "有限售条件股份 118,000 0.12% -58,500 59,500 0.06%" in shown
    assert "股份总数 100,000,000 100.00% 0 100,000,000 100.00%" in shown
    assert "1 张三 董事长 10.00 4.00 40.00% 6.00" in lines(ledger.filing("release", tranche=1))
    assert code_of(ledger, "release", other_restricted="100亿") == "restricted_over_capital"


def test_a_grant_has_its_own_rounds_allocation_and_forecast():
    values = {"method": "given", "unit_values": [12, 12], "first_month": "none"}
    ledger = ledger_with(
        company(shares=100_000_000),
        plan(part(shares=("50%", "50%"), quantity=125_000, reserve=25_000)),
        grant("E1", 40_000, **OFFICER),
        grant("E2", 60_000),
        in_part("valuation", "2024-06-25", round="first", **values),
        grant("E3", 25_000, "2024-12-02", reserve=True),
        in_part("forfeiture", "2025-01-06", participant="E2", quantity=60_000, reason="other"),
    )
    first = ledger.filing("grant", lang="zh")
    assert str(first.date) == "2024-06-21"
    # 60万 over 12 months and 60万 over 24, from July.
    assert {
        "1 张三 董事长 4.00 32.00% 0.04%",
        "其他激励对象（1人） 6.00 48.00% 0.06%",
        "预留部分 2.50 20.00% 0.03%",
        "首次授予的股票期权 120.00 45.00 60.00 15.00",
    } <= set(lines(first))
    reserve = ledger.filing("grant", lang="zh", round="reserve")
    assert "预留授予股票期权" in reserve.title
    assert "预留授予的股票期权尚未录入完整的估值，其费用未列入。" in reserve.remarks


def test_an_adjustment_gives_the_event_the_formula_and_both_figures():
    ledger = ledger_with(
        company(),
        plan(part(price="21.07", quantity=10_001)),
        grant(quantity=10_001),
        entry("distribution", "2025-05-20", per=10, cash=4, bonus=3),
        entry("distribution", "2025-10-20", per=10, cash=1),
    )
    filing = ledger.filing("adjustment", lang="zh", as_of="2025-06-30")
    assert "每10股派发现金红利4元（含税），送转3股" in prose(filing)
    assert "P＝(P₀－V)÷(1＋n)" in prose(filing)
    assert lines(filing) == [
        "首次授予的股票期权 行权价格 21.07 15.90 (21.07 − 0.4) ÷ 1.3 = 15.90",
        "首次授予的股票期权 10,001 13,001 10,001 × 1.3，取整",
    ]
    assert len(ledger.filing("adjustment").sections) == 1
    assert len(ledger.filing("adjustment", since="2025-01-01").sections) == 2


def test_a_check_shows_a_near_miss_as_one_and_what_each_must_pay_now():
    steps = [{"at_least": "20%", "ratio": "100%"}, {"at_least": "10%", "ratio": "80%"}]
    main = part("restricted_type2")
    condition = {"metric": "revenue", "growth_over": [2023], "steps": steps}
    main["schedules"]["standard"]["tranches"][0]["condition"] = condition
    ledger = ledger_with(
        company(),
        plan(main, ratings={"A": "100%", "C": "50%"}),
        grant("E1", 10_000, **OFFICER),
        grant("E2", 10_000, name="李四"),
        entry("results", "2024-04-01", year=2023, figures={"revenue": 100_000}),
        entry("results", "2025-04-01", year=2024, figures={"revenue": 119_999}),
        entry("rating", "2025-04-01", participant="E1", year=2024, grade="A"),
        entry("rating", "2025-04-01", participant="E2", year=2024, grade="C"),
        in_part("vesting_check", "2025-06-23", tranche=1),
        entry("distribution", "2025-07-01", per=10, cash=5),
    )
    filing = ledger.filing("vesting", lang="zh", as_of="2025-07-02")
    assert lines(filing)[0].endswith("实际为19.999%，部分达成 80%")
    assert {
        "营业收入 100,000 119,999",
        "1 张三 董事长 1.00 0.32 32.00% 0.60",
        "其他激励对象（1人） 1.00 0.16 16.00% 0.60",
        "2 E2 李四 1,600 9.50 15,200.00",
        "合计 4,800 45,600.00",
    } <= set(lines(filing))
    assert (
        "因公司层面业绩考核未完全达标，2名激励对象的1,600股获授权益不得归属，将予以作废失效"
        in prose(filing)
    )


def test_a_cancellation_is_in_its_instruments_words_at_each_step():
    ledger = ledger_with(
        company(),
        plan(leavers=LEAVERS),
        grant("E1"),
        grant("E2", 3_000),
        resigns("E2"),
        in_part("resolution", "2025-04-01"),
        resigns("E1", "2025-04-10"),
        in_part("cancellation", "2025-05-06"),
    )
    resolved = ledger.filing("cancellation", lang="zh", as_of="2025-04-30")
    assert "将对1名激励对象已获授但尚未行权的3,000份股票期权予以注销" in prose(resolved)
    done = ledger.filing("cancellation", lang="zh", since="2025-01-01")
    assert "已于2025年5月6日完成注销" in prose(done)
    assert "合计 1 3,000" in lines(done)
    assert "Total 1 10,000" in lines(ledger.filing("cancellation", stage="proposed"))
    assert ledger.filing("cancellation", lang="zh", stage="resolved") == resolved
    assert code_of(ledger, "repurchase") == "nothing_to_file"


def test_the_annual_tables_have_one_row_for_each_officer():
    ledger = ledger_with(
        company(),
        plan(part(reserve=100_000)),
        grant("E1", 10_000, **OFFICER),
        grant("E1", 5_000, "2025-03-03", reserve=True),
        in_part("vesting_check", "2025-06-23", tranche=1, round="first"),
        in_part("exercise", "2025-07-10", participant="E1", quantity=1_000, round="first"),
    )
    filing = ledger.filing("annual", lang="zh", market_price="12.34")
    assert "2025年年度报告" in filing.title  # the last year that has ended
    shown = lines(filing)
    assert [line for line in shown if "张三" in line] == [
        "张三 董事长 10,000 5,000 4,000 1,000 10.00 14,000 12.34"
    ]
    assert {"本期授予 5,000", "本期行权 1,000", "期末尚在有效期内的数量 14,000"} <= set(shown)


def test_a_filed_document_holds_the_ledger_to_its_figures():
    ledger = ledger_with(company(), plan(), grant())
    ledger.record(entry("distribution", "2025-05-20", per=10, cash=4))
    filing = ledger.filing("adjustment")
    assert (ledger.mark_filed(filing).recorded, ledger.mark_filed(filing).recorded) == (1, 0)
    assert "filed_figure_differs" not in findings(ledger, "2025-06-01")
    ledger.record(entry("distribution", "2024-10-15", per=10, cash=1))
    assert "filed_figure_differs" in findings(ledger, "2025-06-01")


def test_a_dry_run_gives_a_draft_that_cannot_be_filed():
    ledger = locked(grant("E1"), grant("E2"))
    proposed = [resigns("E2"), in_part("resolution", "2025-04-01")]
    draft = ledger.filing("repurchase", preview=ledger.record(proposed, dry_run=True))
    with pytest.raises(Refused, match="draft_not_filed"):
        ledger.mark_filed(draft)
    assert code_of(ledger, "repurchase", as_of="2025-04-01") == "nothing_to_file"
    done = ledger.record(proposed)
    assert (draft.draft, draft.sections) == (True, ledger.filing("repurchase").sections)
    assert code_of(ledger, "repurchase", preview=done) == "not_a_preview"


def test_what_cannot_be_meant_is_refused():
    ledger = ledger_with(company(), plan(), plan(name="Q"), grant())
    assert code_of(ledger, "grant") == "filing_needs_plan"
    assert code_of(ledger, "grants", plan="P") == "not_a_choice"
    assert code_of(ledger, "grant", plan="P", round="frist") == "unknown_round"
    assert code_of(ledger, "annual", plan="P", tranche=1) == "does_not_apply"
    assert code_of(ledger, "grant", plan="Q") == "nothing_to_file"


def test_a_repurchase_shows_the_adjustments_that_led_to_its_price_and_no_later_one():
    ledger = locked(
        grant("E1", 10_000),
        grant("E2", 10_000),
        entry("distribution", "2024-10-15", per=10, cash=4),
        resigns("E2"),
        entry("distribution", "2025-05-20", per=10, cash=6, bonus=5),
        in_part("repurchase", "2025-08-20"),
        entry("distribution", "2025-10-15", per=10, cash=1),
    )
    assert (
        "2024年10月15日权益分派，10.00 − 0.4 = 9.60元/股；"
        "2025年5月20日权益分派，(9.60 − 0.6) ÷ 1.5 = 6.00元/股。"
    ) in prose(ledger.filing("repurchase", lang="zh"))


@pytest.mark.parametrize(
    ("lang", "said"),
    [
        ("en", "200,000 shares of the reserve had not been granted by 2025-06-"),
        ("zh", "预留部分有200,000股截至2025年6月"),
    ],
)
def test_the_annual_tables_note_a_reserve_in_the_year_that_it_lapsed(lang, said):
    ledger = locked(grant(), main=stock(reserve=200_000))

    def notes(year):
        filing = ledger.filing("annual", as_of=f"{year}-12-31", lang=lang)
        tables = [b for s in filing.sections for b in s.blocks if isinstance(b, Table)]
        return "".join(note for table in tables for note in table.notes)

    assert [said in notes(year) for year in (2024, 2025, 2026)] == [False, True, False]


def test_prices_and_values_keep_their_second_decimal():
    values = in_part("valuation", "2024-07-01", method="given", unit_values=["8.1", "8.4", "9"])
    ledger = locked(grant(), values, main=stock("12.5"))
    assert "8.10/8.40/9.00" in "".join(lines(ledger.filing("annual", as_of="2024-12-31")))
    assert "12.50" in str(ledger.report("terms").rows)


@pytest.mark.parametrize("step", ["resolution", "repurchase"])
def test_what_remains_under_the_plan_leaves_out_what_is_going(step):
    ledger = locked(
        grant("E1", 70_001), grant("E2", 500), resigns("E2"), in_part(step, "2025-04-21")
    )
    assert "70,001" in prose(ledger.filing("repurchase", lang="zh"))


@pytest.mark.parametrize(
    ("metric", "lang", "unit"),
    [("revenue", "zh", "元"), ("revenue", "en", " yuan"), ("吨", "zh", "")],
)
def test_a_threshold_and_its_result_are_in_yuan_where_the_metric_is_money(metric, lang, unit):
    main = part(shares=("100%",))
    (schedule,) = main["schedules"].values()
    schedule["tranches"][0] |= {"year": 2024, "condition": {"metric": metric, "at_least": 500_000}}
    ledger = ledger_with(
        company(),
        plan(main),
        grant(),
        entry("results", "2025-04-18", year=2024, figures={metric: 570_000}),
        in_part("vesting_check", "2025-06-23", tranche=1),
    )
    (line,) = [line for line in lines(ledger.filing("vesting", lang=lang)) if "570,000" in line]
    assert re.findall(r"0,000(元| yuan|)", line) == [unit, unit]
