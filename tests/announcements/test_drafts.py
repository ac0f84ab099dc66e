"""Whole announcements, whose expected terms are read off their text by eye."""

import json
import re

import pytest
import yaml

from ledger import Ledger, Refused, draft_plan
from tests.announcements.support import MIXED, TYPE2, asked, changed, drafted, failed, setting

GROWTH = {"metric": "revenue", "growth_over": [2024]}
PROFIT = {"metric": "net_profit_deducted", "add_back": ["share_based_payment"]}


def tranche(opens, share, year, condition):
    return {"months": [opens, opens + 12], "share": share, "year": year, "condition": condition}


def test_a_plan_of_stock_and_options_is_read_whole():
    draft = drafted(MIXED)
    company, plan, valuation = draft.entries
    assert company == {
        "type": "company",
        "date": "2025-06-10",
        "name": "示例精工股份有限公司",
        "code": "609999",
        "board": "sse_main",
        "shares": 100_000_000,
    }
    first = [
        tranche(
            opens, share, year, {"any": [GROWTH | {"at_least": up}, PROFIT | {"at_least": sum_}]}
        )
        for opens, share, year, up, sum_ in (
            (12, "40%", 2025, "10%", "8000万"),
            (24, "30%", 2026, "21%", "9000万"),
            (36, "30%", 2027, "33%", "1.05亿"),
        )
    ]
    late = [
        tranche(12, "50%", 2026, GROWTH | {"at_least": "21%"}),
        tranche(24, "50%", 2027, GROWTH | {"at_least": "33%"}),
    ]
    reserve = {"rounds": "reserve", "from": "registration"}
    assert plan["parts"]["stock"] == {
        "instrument": "restricted_type1",
        "price": "6.00",
        "reference_share": "50%",
        "quantity": 1_500_000,
        "reserve": 300_000,
        "price_floor": "1",
        "dividends": "paid",
        "rights_issue": "subscribed",
        "schedules": {
            "standard": {"rounds": "first", "from": "registration", "tranches": first},
            "reserve_early": reserve | {"granted_before": "2025Q3", "tranches": first},
            "reserve_late": reserve | {"granted_after": "2025Q3", "tranches": late},
        },
    }
    assert plan["parts"]["options"] == {
        "instrument": "option",
        "price": "9.60",
        "reference_share": "80%",
        "self_priced": True,
        "quantity": 800_000,
        "reserve": 0,
        "price_floor": "0",
        "life_months": 36,
        "life_from": "grant",
        "leavers": {"retired": {"keep": "vested", "grace_months": 6}},
        "schedules": {
            "standard": {
                "from": "grant",
                "tranches": [
                    tranche(12, "50%", 2025, {"metric": "revenue", "at_least": "12亿"}),
                    tranche(
                        24,
                        "50%",
                        2026,
                        {"metric": "revenue", "sum_of": [2025, 2026], "at_least": "26亿"},
                    ),
                ],
            }
        },
    }
    assert {key: value for key, value in plan.items() if key != "parts"} == {
        "type": "plan",
        "date": "2025-06-10",
        "plan": "P2025",
        "name": "2025年限制性股票与股票期权激励计划",
        "life_months": 60,
        "life_from": "registration",
        "reference_prices": {"前1个交易日": "12.00", "前20个交易日": "11.50"},
        "limits": {
            "all_plans": "10%",
            "excluded_roles": ["independent_director", "supervisor", "foreigner"],
        },
        "blackout": {"annual": 15, "half_year": 15, "quarterly": 5, "forecast": 5, "flash": 5},
        "ratings": {"优秀": "100%", "良好": "100%", "合格": "70%", "不合格": "0%"},
        "change_of_control": "continues",
        "repurchase": {"company_target": "with_interest", "rating": "grant_price"},
        "leavers": {
            "transferred": {"keep": "everything"},
            "resigned": {"keep": "nothing", "repurchase": "grant_price"},
            "retired": {"keep": "nothing", "repurchase": "with_interest"},
            "died_on_duty": {"keep": "everything", "waive_rating": True},
            "died_off_duty": {"keep": "nothing", "repurchase": "lower_of_market"},
            "other": {"keep": "board", "repurchase": "board", "waive_rating": "board"},
        },
    }
    # 720万 in 40/30/30 from 1 July: 2025 has 288 × 6/12 + 216 × 6/24 + 216 × 6/36 = 234.
    expected = {"part": "stock", "method": "intrinsic", "spot": "12.00", "first_month": "whole"}
    assert valuation.items() >= expected.items()
    assert (asked(draft), failed(draft)) == ({"valuation.options"}, set())


def test_a_type2_plan_with_a_trigger_is_read_and_recorded():
    draft = drafted(TYPE2)
    growth = {"metric": "revenue", "growth_over": [2025]}
    assert setting(draft, "parts.stock") == {
        "instrument": "restricted_type2",
        "price": "40.00",
        "quantity": 1_250_000,
        "reserve": 250_000,
        "price_floor": "1",
        "min_service_months": 12,
        "schedules": {
            "standard": {
                "from": "grant",
                "tranches": [
                    tranche(
                        12, "50%", 2026, growth | {"line": {"trigger": "20%", "target": "25%"}}
                    ),
                    tranche(
                        24, "50%", 2027, growth | {"line": {"trigger": "44%", "target": "55%"}}
                    ),
                ],
            }
        },
    }
    # The inputs are those of the worked example in Hull's textbook, where the call is worth 4.76.
    expected = {"method": "black_scholes", "unit_decimals": 2, "first_month": "none"}
    assert setting(draft, "valuation.stock").items() >= expected.items()
    assert (asked(draft), failed(draft)) == (set(), set())
    with Ledger.in_memory() as ledger:
        ledger.record(draft.entries)
        assert [row.type for row in ledger.log().rows][-3:] == ["company", "plan", "valuation"]


@pytest.mark.parametrize("text", [MIXED, TYPE2], ids=["mixed", "type2"])
def test_every_setting_has_a_passage_from_the_announcement(text):
    draft, bare = drafted(text), re.sub(r"<[^>]*>|\s", "", text)
    sourced = [source.setting for source in draft.sources]
    for key, part in draft.entries[1]["parts"].items():
        assert all(any(s.startswith(f"parts.{key}.{name}") for s in sourced) for name in part)
    for source in draft.sources:
        assert setting(draft, source.setting) is not None
        figures = re.findall(r"\d[\d.,]*\d", source.passage)
        assert source.passage
        assert [figure for figure in figures if figure not in bare] == []


@pytest.mark.parametrize(
    ("old", "new", "check", "path"),
    [
        ("授予价格为每股 6.00", "授予价格为每股 6.60", "repeats_agree", "parts.stock.price"),
        (
            "的最后一个交易日 | 40%",
            "的最后一个交易日 | 45%",
            "shares",
            "parts.stock.schedules.standard.tranches[1].share",
        ),
        (
            "三期解除限售，安排",
            "三期解除限售，比例依次为 30%、30%、40%，安排",
            "repeats_agree",
            "parts.stock.schedules.standard.tranches[3].share",
        ),
        ("预留 30.00 万股", "预留 35.00 万股", "pools", "parts.stock.reserve"),
        ("股本总额的 0.80%", "股本总额的 8.00%", "percentage", "parts.options.quantity"),
        ("合计 230.00 万股", "合计 250.00 万股", "parts", "parts.stock.quantity"),
        ("| 234.00 | 324.00", "| 243.00 | 315.00", "expense", "valuation.stock"),
        (
            "| 第二个行权期 | 2025-2026 年累计营业收入不低于 26 亿元 |",
            "",
            "targets",
            "parts.options.schedules.standard.tranches[1].condition",
        ),
    ],
)
def test_a_slip_fails_a_check_and_turns_the_setting_into_a_question(old, new, check, path):
    draft = drafted(changed(MIXED, old, new))
    assert check in failed(draft)
    assert path in asked(draft)
    assert all(setting(draft, each) is None for each in asked(draft))


def test_a_rounded_floor_and_a_forecast_from_the_start_of_the_month_still_record():
    # Half of 12.005 is 6.0025, which the company rounds to its price of 6.00.
    text = changed(MIXED, "交易均价 12.00 元", "交易均价 12.005 元")
    draft = drafted(changed(text, "二〇二五年六月十日", "二〇二五年七月三日"))
    assert (setting(draft, "reference_rounding"), failed(draft)) == ("half_up", set())
    with Ledger.in_memory() as ledger:
        ledger.record(draft.entries)


def test_an_earlier_plan_that_is_recalled_changes_nothing():
    earlier = (
        "<p>公司于2022年5月6日向80名激励对象授予限制性股票900,000股，授予价格为18.00元。</p>"
        "<p>2023年股票期权激励计划授予的500,000份期权尚在有效期内，行权价格为30.00元。</p>"
    )
    draft = drafted(changed(TYPE2, "<h2>第二章", f"{earlier}<h2>第二章"))
    assert draft.entries == drafted(TYPE2).entries
    assert asked(draft) == {"limits.other_plans"}


@pytest.mark.parametrize("title", ["的法律意见书", "实施考核管理办法", "激励对象名单"])
def test_a_paper_that_only_quotes_a_plan_is_refused(title):
    with pytest.raises(Refused, match="not_an_announcement"):
        drafted(changed(TYPE2, "（草案）</h1>", f"{title}</h1>"))


def test_questions_are_in_the_language_asked_for():
    data = changed(TYPE2, "证券代码：309999", "创业板上市公司").encode()
    assert "证券代码" in draft_plan(data, language="zh").questions[0].question
    assert "stock code" in draft_plan(data).questions[0].question


def test_the_command_writes_a_commented_file_that_records(cli, tmp_path):
    (tmp_path / "草案.md").write_text(MIXED, encoding="utf-8")
    done = cli("draft", "草案.md", "-o", "plan.yaml", "--format", "json")
    printed, written = json.loads(done.stdout), (tmp_path / "plan.yaml").read_text(encoding="utf-8")
    assert (done.returncode, list(tmp_path.glob("*.db"))) == (0, [])
    assert yaml.safe_load(written) == printed["entries"]
    assert printed["questions"][0].keys() >= {"setting", "question"}
    assert "# > 公司拟授予股票期权80.00万份" in written
    assert "# ? valuation.options: " in written
    assert (cli("init").returncode, cli("record", "plan.yaml").returncode) == (0, 0)


def test_the_command_keeps_a_file_that_may_hold_answers(cli, tmp_path):
    (tmp_path / "a.html").write_text(TYPE2, encoding="utf-8")
    (tmp_path / "plan.yaml").write_text("# my answers", encoding="utf-8")
    done = cli("draft", "a.html", "-o", "plan.yaml")
    assert (done.returncode, "Questions: 0" in done.stdout) == (0, True)
    assert (tmp_path / "plan.yaml.1.bak").read_text(encoding="utf-8") == "# my answers"
    assert cli("draft", "a.html", "-o", "a.html").returncode == 1
    assert (tmp_path / "a.html").read_text(encoding="utf-8") == TYPE2
