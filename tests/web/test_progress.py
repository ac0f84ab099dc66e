"""Slow work shows how far it is. Nothing here is timed: the work waits at a gate."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect

from ledger import progress
from ledger.web.under_way import Work
from tests.web.serving import DIVIDEND, chromium

IDLE = {"working": False, "stage": None, "percent": None}
RATINGS = b"""{"type":"rating","date":"2025-04-18","participant":"E1","year":2024,"grade":"A"}
{"type":"rating","date":"2025-04-18","participant":"E2","year":2024,"grade":"C"}
"""


class Gate:
    """Holds the server's first loop of one stage when it is half done."""

    def __init__(self):
        self.stage, self.reached, self.opened = None, threading.Event(), threading.Event()

    def pass_by(self, stage, done, total):
        if stage == self.stage and total <= 2 * done < 2 * total and not self.reached.is_set():
            self.percent = 100 * done // total
            self.reached.set()
            assert self.opened.wait(60)


@pytest.fixture
def gate(monkeypatch):
    gate, hear = Gate(), Work.hear

    def hear_and_wait(work, *told):
        hear(work, *told)
        gate.pass_by(*told)

    monkeypatch.setattr(progress, "_EVERY", 1)
    monkeypatch.setattr(Work, "hear", hear_and_wait)
    yield gate
    gate.opened.set()


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


def test_work_is_seen_by_its_own_sign_in_and_by_no_other(team, gate):
    rui, others = team.signed_in("rui"), [team.signed_in("an"), team.signed_in("rui")]
    gate.stage = "parsing"
    with ThreadPoolExecutor() as pool:
        sent = pool.submit(rui.propose, "/upload", {"a.jsonl": RATINGS})
        assert gate.reached.wait(60)
        english, chinese = (rui.get(f"/progress?lang={lang}").json() for lang in ("en", "zh"))
        seen_by_others = [other.get("/progress").json() for other in others]
        stranger = team.stranger().get("/progress")
        gate.opened.set()
        sent.result()
    assert english == {
        "working": True,
        "stage": "step 1: reading entries",
        "percent": 50,
    }  # 1 row of 2
    assert chinese["stage"] == "第 1 步：正在解析记录"
    assert seen_by_others == [IDLE, IDLE]
    assert stranger.headers["location"].startswith("/sign-in")
    assert rui.get("/progress").json() == IDLE


def test_work_that_fails_is_no_longer_under_way(alone, clerk, monkeypatch):
    monkeypatch.setattr(alone.ledger, "verify", lambda *_, **__: 1 / 0)
    assert clerk.get("/integrity").status_code == 500
    assert clerk.get("/progress").json() == IDLE


def preview_a_dividend(page, served):
    page.goto(served.link())
    page.goto(f"{served.url}/record/distribution")
    for name, value in DIVIDEND.items():
        page.fill(f"main [name={name}]", value)
    with page.expect_navigation():
        page.click("main button.primary")


def panel_after_clicking(page, selector, gate):
    """The panel's words and its bar, once they show the stage at the gate.

    Playwright does not look into a page that is being left, so the page itself reports.
    """
    with page.expect_console_message(lambda said: said.text.startswith("panel|")) as said:
        page.locator(selector).first.evaluate(
            """target => {
                const panel = document.getElementById("progress");
                const bar = panel.querySelector("progress");
                setInterval(() => panel.checkVisibility() && bar.value >= 50
                    && console.log(`panel|${panel.innerText}|${bar.value}`), 50);
                setTimeout(() => target.click());
            }"""
        )
    gate.opened.set()
    _, words, percent = said.value.text.split("|")
    return " ".join(words.split()), int(percent)


def test_a_confirmation_shows_its_stage_and_is_recorded_once(browser, alone, gate):
    with browser.new_context(locale="zh-CN") as context:
        page = context.new_page()
        preview_a_dividend(page, alone)
        expect(page.locator("#progress")).to_be_hidden()
        gate.stage = "replaying"
        words, percent = panel_after_clicking(page, "main button.primary", gate)
        assert re.fullmatch(r"第 \d+ 步：正在逐笔计算 已用 \d+ 秒", words)
        assert percent == gate.percent
        expect(page.get_by_role("status")).to_contain_text("第 3 批", timeout=20_000)
        expect(page.locator("#progress")).to_be_hidden()
    assert alone.ledger.head.batch == 3


def test_the_panel_goes_when_a_download_has_come(browser, alone, gate):
    with browser.new_context(locale="en") as context:
        page = context.new_page()
        page.goto(alone.link())
        page.goto(f"{alone.url}/participants")
        alone.ledger.record({"type": "distribution", **DIVIDEND})  # so that there is work to do
        gate.stage = "replaying"
        with page.expect_download():
            words, _ = panel_after_clicking(page, "a:text('CSV')", gate)
        assert re.fullmatch(r"[Ss]tep \d+: replaying \d+ s so far", words)
        expect(page.locator("#progress")).to_be_hidden(timeout=20_000)


def test_a_browser_with_no_scripts_can_still_record(browser, alone):
    with browser.new_context(java_script_enabled=False, locale="en") as context:
        page = context.new_page()
        preview_a_dividend(page, alone)
        page.click("main button.primary")
        expect(page.get_by_role("status")).to_contain_text("Recorded as batch 3.", timeout=20_000)
        expect(page.locator("#progress")).to_be_hidden()
