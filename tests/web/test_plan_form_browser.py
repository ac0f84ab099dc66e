"""A clerk enters a plan in real Chromium, in Chinese, finding each box by its label."""

import pytest
from playwright.sync_api import expect

from ledger import Ledger
from tests.announcements.support import MIXED, as_word, changed
from tests.support import Clock, company, flat
from tests.web.serving import Served, chromium
from tests.web.test_browser import click, window


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


def enter(within, **boxes):
    for label, value in boxes.items():
        box = (
            within.get_by_label(label).locator("visible=true").and_(within.locator("input, select"))
        )
        if box.first.evaluate("box => box.tagName") == "SELECT":
            box.first.select_option(label=value)
        else:
            box.first.fill(value)


def go_on(page, to):
    click(page, "下一步")
    expect(page.locator(".stage > h2")).to_have_text(to)


def record(page, served):
    click(page, "预览")
    assert not served.ledger.log(type="plan").rows
    with page.expect_navigation():
        page.locator("#do-confirm button").click()
    (event,) = served.ledger.log(type="plan").rows
    return event.entry


def test_a_word_announcement_becomes_a_recorded_plan(browser):
    content = as_word(changed(MIXED, "证券代码：609999", ""))
    upload = {"name": "草案.docx", "mimeType": "application/zip", "buffer": content}
    ledger = Ledger.in_memory(clock=Clock("2025-06-11T09:00"))
    with Served(ledger) as served, window(browser, served, "zh-CN") as page:
        page.goto(served.link())
        page.goto("/plans/new")
        page.set_input_files("#f-files", upload)
        click(page, "读取公告")
        capital = page.locator(".row", has=page.get_by_label("股本总额（股）"))
        expect(capital.locator("input")).to_have_value("100,000,000")
        expect(capital.locator(".source")).to_contain_text("10,000.00")

        go_on(page, "基本信息")  # the question about the stock code holds it back
        expect(page.locator(".row", has_text="待确认").first).to_contain_text("证券代码")
        enter(page, 证券代码="609999", 上市板块="上交所主板")
        go_on(page, "数量与价格")
        click(page, "核对条款")
        expect(page.locator("#terms")).to_contain_text("恰为 80,000,000 时")
        terms = record(page, served)

        assert served.ledger.log(type="company").rows[0].entry["code"] == "609999"
        assert not served.ledger.log(type="valuation").rows  # the forecast was not ticked
        stock = terms["parts"]["stock"]
        assert (stock["price"], stock["quantity"], stock["reserve"]) == ("6", 1_500_000, 300_000)
        first = stock["schedules"]["standard"]["tranches"][0]
        assert (first["months"], first["share"], first["year"]) == ([12, 24], "0.4", 2025)
        assert [test["at_least"] for test in first["condition"]["any"]] == ["0.1", "80000000"]
        assert terms["ratings"] == {"优秀": "1", "良好": "1", "合格": "0.7", "不合格": "0"}
        page.goto("/plans/new")
        expect(page.locator("#unfinished")).to_have_count(0)


def test_a_type_two_plan_with_a_trigger_a_target_and_a_reserve_is_built_from_nothing(browser):
    ledger = Ledger.in_memory(clock=Clock("2025-06-11T09:00"))
    ledger.record(flat([company()]))
    with Served(ledger) as served, window(browser, served, "zh-CN") as page:
        page.goto(served.link())
        page.goto("/plans/new")
        click(page, "从空白表单开始")
        enter(page, 计划简称="2025年计划", 公告日="2025年4月28日", **{"有效期（月）": "60"})
        go_on(page, "数量与价格")
        enter(
            page,
            激励工具="第二类限制性股票",
            授予总量="200万",
            其中预留="30万",
            **{"价格（元）": "十二"},
        )
        go_on(page, "数量与价格")
        expect(page.locator(".row", has_text="授予价格（元）").locator(".error")).to_be_visible()
        enter(page, **{"授予价格（元）": "12.5"})
        go_on(page, "时间安排")

        for number, months in ((1, 12), (2, 24)):  # the third row is left blank
            row = page.get_by_role("group", name=f"第 {number} 个归属期")
            enter(row, 满几个月后=str(months), 至几个月内=str(months + 12), 归属比例="50%")
            enter(row, 考核年度=str(2024 + number))
        go_on(page, "公司业绩考核")
        first, second = (page.locator(".tranche").nth(n) for n in range(2))
        enter(
            first,
            考核指标="营业收入",
            增长率的基期="2024",
            达标规则="触发值与目标值（其间按完成度折算，比例不固定）",
        )
        with page.expect_navigation():
            page.get_by_role("button", name="按此方式填写").click()
        enter(first, 触发值="16%", 目标值="20%", 触发值对应比例="80%")
        click(page, "后面未填的各期照此格式")
        enter(second, 触发值="32%", 目标值="40%")
        go_on(page, "个人考核")
        for number, (grade, ratio) in enumerate({"A": "100%", "B": "80%", "C": "0%"}.items()):
            enter(page.locator(".line").nth(number), 考核等级=grade, 归属比例=ratio)
        go_on(page, "异动与回购")
        click(page, "＋ 填入常见情形")
        go_on(page, "敏感期与限额")
        enter(page, 年度报告="15", 半年度报告="15", 季度报告="5", 业绩预告="5", 业绩快报="5")
        go_on(page, "估值")
        go_on(page, "核对条款")
        expect(page.locator("#terms")).to_contain_text("触发值")
        terms = record(page, served)

    def tranche(months, year, trigger, target):
        line = {"trigger": trigger, "target": target, "at_trigger": "0.8"}
        condition = {"metric": "revenue", "growth_over": [2024], "line": line}
        return {"months": months, "share": "0.5", "year": year, "condition": condition}

    tranches = [tranche([12, 24], 2025, "0.16", "0.2"), tranche([24, 36], 2026, "0.32", "0.4")]
    assert terms["parts"] == {
        "stock": {
            "instrument": "restricted_type2",
            "price": "12.5",
            "quantity": 2_000_000,
            "reserve": 300_000,
            "schedules": {"standard": {"tranches": tranches}},
        }
    }
    assert terms["ratings"] == {"A": "1", "B": "0.8", "C": "0"}
    assert terms["leavers"]["resigned"] == {"keep": "nothing"}
