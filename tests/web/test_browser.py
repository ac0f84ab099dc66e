"""In real Chromium. Without one these fail; they never skip."""

import io
from contextlib import contextmanager

import openpyxl
import pytest
from playwright.sync_api import expect

from ledger import Ledger
from tests.support import Clock
from tests.web.clerk import Clerk, started
from tests.web.other_ways import OTHER_WAYS, approved
from tests.web.serving import DIVIDEND, PASSWORD, Served, chromium, small_ledger, team_file
from tests.web.year import live_the_year

expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@contextmanager
def window(browser, served, locale="en"):
    """Fails if a page asks another host for anything, or holds what its own policy forbids."""
    own, foreign, blocked = [], [], []

    def only_our_server(route):
        if route.request.url.startswith(f"{served.url}/"):
            own.append(route.request.url)
            route.continue_()
        else:
            foreign.append(route.request.url)
            route.abort()

    with browser.new_context(base_url=served.url, locale=locale) as context:
        context.route("**/*", only_our_server)
        page = context.new_page()
        page.on("console", lambda said: "Security Policy" in said.text and blocked.append(said))
        yield page
    assert f"{served.url}/static/style.css" in own
    assert (foreign, blocked) == ([], [])


def click(page, text):
    with page.expect_navigation():
        page.locator("a, button").get_by_text(text, exact=True).first.click()


def fill(page, **fields):
    for name, value in fields.items():
        page.fill(f"main [name={name}]", value)


def sign_in(page, name):
    fill(page, name=name, password=PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def expect_row(page, *cells):
    texts = [row.split() for row in page.locator("tr").all_inner_texts()]
    assert list(cells) in texts


def expect_position(page, price, unvested):
    expect(page.locator("[data-figure=price]")).to_have_text(price)
    expect(page.locator("[data-figure=unvested]")).to_have_text(unvested)


def roster():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [("工号", "姓名", "获授数量"), ("E1", "张三", 10_001), ("E2", "李四", 5_000)]:
        book.active.append(row)
    book.save(content)
    return {"name": "名单.xlsx", "mimeType": "application/zip", "buffer": content.getvalue()}


def test_a_clerk_uploads_records_corrects_and_looks_back(browser):
    with Served(small_ledger(granted=False)) as served, window(browser, served) as page:
        page.goto("/participants")
        expect(page.locator("h1")).to_have_text("Sign in")
        page.goto(served.link())
        expect(page.locator("h1")).to_have_text("Overview")

        click(page, "Record")
        click(page, "Upload a workbook or plan file")
        page.set_input_files("#f-files", roster())
        for name, value in {"type": "grant", "plan": "P", "part": "main"}.items():
            page.select_option(f"#f-{name}", value)
        fill(page, date="2024-06-21")
        click(page, "Preview")
        expect_row(page, "P", "main", "first", "granted", "2", "15,001")
        click(page, "Confirm and record")
        expect(page.get_by_role("status")).to_contain_text("Recorded as batch 3.")

        # 4 yuan is mistyped as 40: (21.07 − 4) ÷ 1.3 = 13.13.
        click(page, "Record")
        click(page, "distribution")
        fill(page, **DIVIDEND | {"cash": "40"})
        click(page, "Preview")
        expect_row(page, "E1", "张三", "P", "main", "first", "price", "21.07", "13.13")
        expect_row(page, "E1", "张三", "P", "main", "first", "unvested", "10,001", "13,001")
        assert served.ledger.head.batch == 3
        page.get_by_text("Confirm and record").dblclick()
        expect(page.get_by_role("status")).to_contain_text("Recorded as batch 4.")
        click(page, "Participants")
        click(page, "E1")
        expect_position(page, "13.13", "13,001")

        click(page, "Log")
        click(page, "Correct")
        expect(page.locator("#f-cash")).to_have_value("40")
        fill(page, cash="4", batch_reason="40 should be 4")
        click(page, "Preview")
        expect_row(page, "E1", "张三", "P", "main", "first", "price", "13.13", "15.90")
        click(page, "Confirm and record")
        click(page, "Participants")
        click(page, "E1")
        expect_position(page, "15.90", "13,001")
        expect(page.locator(".steps")).to_contain_text("(21.07 − 0.4) ÷ 1.3 = 15.9")
        expect(page.locator("svg.chart:visible")).to_have_count(3)
        expect(page.locator(".past")).to_have_count(0)

        page.get_by_label("known at").select_option("batch:4")
        click(page, "Show")
        expect_position(page, "13.13", "13,001")
        expect(page.locator(".past")).to_contain_text("A view of the past.")
        assert page.url.endswith("known_at=batch%3A4")
        click(page, "中文")
        expect(page.locator(".past")).to_contain_text("历史视图")
        expect_position(page, "13.13", "13,001")
        assert served.ledger.head.batch == 5


def test_a_whole_year_in_chinese_from_an_empty_folder_to_the_annual_document(browser, tmp_path):
    clock = Clock("2024-01-01T09:00")
    with started(tmp_path, clock) as served, browser.new_page(locale="zh-CN") as page:
        live_the_year(clerk := Clerk(page), served, clock)
    assert {word for found in clerk.english.values() for word in found} == set()
    with Ledger.open(tmp_path / "示例股份.db", clock=clock) as ledger:
        held = [(row.settled, row.unvested, row.repurchased) for row in ledger.position().rows]
        assert held == [(26_000, 39_000, 0), (15_600, 23_400, 0), (0, 0, 26_000)]
        assert {row.actor for row in ledger.log(type="grant").rows} == {"经办人乙"}
        assert ledger.check().rows == ()


@pytest.mark.parametrize(("day", "job"), OTHER_WAYS)
def test_the_guide_leads_through_a_reserve_a_deferred_grant_and_moving_in(browser, day, job):
    with (
        Served(approved(day), actor="经办人乙") as served,
        browser.new_page(locale="zh-CN") as page,
    ):
        page.goto(served.link())
        job(clerk := Clerk(page))
    assert clerk.english == {}


def test_going_back_in_the_browser_keeps_what_was_typed(browser, alone):
    with window(browser, alone) as page:
        page.goto(alone.link())
        page.goto("/record/distribution")
        fill(page, **DIVIDEND)
        click(page, "Preview")
        page.go_back()
        expect(page.locator("#f-cash")).to_have_value("4")


def test_no_page_is_wider_than_a_phone(browser, alone):
    paths = ["/", "/plan", "/record", "/record/grant", "/upload", "/participants", "/log"]
    paths += ["/participant?id=E1", "/findings", "/reports", "/batches", "/jobs/start"]
    with window(browser, alone, "zh-CN") as page:
        page.set_viewport_size({"width": 375, "height": 700})
        page.goto(alone.link())
        for path in [*paths, "/jobs/tranche?tranche=1", "/jobs/year-end"]:
            page.goto(path)
            widths = "[document.body.scrollWidth, document.querySelector('main').scrollWidth]"
            assert max(page.evaluate(widths)) <= 375, path


def test_a_second_person_approves_and_a_viewer_is_refused(browser):
    with Served(small_ledger(), team_file()) as served, window(browser, served, "zh-CN") as page:
        served.site.users.set_four_eyes(True)
        page.goto("/record/distribution")
        sign_in(page, "an")
        fill(page, **DIVIDEND)
        click(page, "预览")
        click(page, "提交复核")
        expect(page.locator("h1")).to_have_text("待复核")
        expect(page.get_by_role("button", name="复核通过并录入")).to_have_count(0)
        waiting = page.url

        click(page, "退出")
        sign_in(page, "vera")
        expect(page.locator("nav").get_by_text("录入")).to_have_count(0)
        for address in (waiting, "/record/distribution"):
            assert page.goto(address).status == 403
            expect(page.locator("h1")).to_have_text("此操作需要经办人权限。")
        page.goto("/participant?id=E1")
        expect_position(page, "21.07", "10,001")

        click(page, "退出")
        sign_in(page, "bo")
        page.locator("nav a[href='/proposals']").click()
        click(page, "权益分派 2025-05-20")
        click(page, "复核通过并录入")
        click(page, "查看日志")
        expect(page.locator("tr.batch")).to_contain_text("经办人 an")
        expect(page.locator("tr.batch")).to_contain_text("复核人 bo")
        page.goto("/participant?id=E1")
        expect_position(page, "15.90", "13,001")


def test_an_entry_can_be_recorded_by_keyboard_alone(browser, alone):
    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    with window(browser, alone) as page:
        page.goto(alone.link())
        page.goto("/record/split")
        press("Tab", "Enter")  # skips to the content
        for typed in ("2025-05-20", "1", "2"):
            press("Tab")
            page.keyboard.type(typed)
        with page.expect_navigation():
            press("Enter")
        press("Tab", "Enter")
        for _ in range(60):  # past the effect, which comes first
            if page.evaluate("document.activeElement.textContent") != "Confirm and record":
                press("Tab")
        press("Enter")
        expect(page.get_by_role("status")).to_contain_text("Recorded as batch 3.")
        assert alone.ledger.position("E2").rows[0].unvested == 10_000


def test_paper_keeps_the_two_times_and_drops_the_controls(browser, alone):
    with window(browser, alone) as page:
        page.goto(alone.link())
        page.goto("/reports/register?as_of=2024-12-31")
        page.set_viewport_size({"width": 1032, "height": 700})  # A4 across, less its margins
        page.emulate_media(media="print")
        expect(page.locator(".bar:visible, button:visible, .button:visible")).to_have_count(0)
        expect(page.locator(".past")).to_be_visible()
        expect(page.locator("footer")).to_contain_text("As of 2024-12-31, as known at batch 2")
        assert page.locator("table").bounding_box()["width"] <= 1032
        # Browsers lay out a narrow sheet first, and whatever scrolls there is cut off on paper.
        page.set_viewport_size({"width": 700, "height": 1000})
        for box in ("main", ".scroll"):
            expect(page.locator(box)).to_have_css("overflow-x", "visible")


def test_a_file_over_the_limit_gets_a_page_and_not_a_broken_connection(browser, alone):
    with window(browser, alone) as page:
        page.goto(alone.link())
        page.goto("/upload")
        file = {"name": "big.csv", "mimeType": "text/csv", "buffer": b"0" * 3 * 2**20}
        page.set_input_files("#f-files", file)
        click(page, "Preview")
        expect(page.locator("h1")).to_contain_text("more than the 2 MB allowed")
