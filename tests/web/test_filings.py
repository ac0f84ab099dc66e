"""The filings' pages: choosing a document, drafts from a preview, and marking one as filed."""

import html
import io
import re
from urllib.parse import unquote

import docx

from tests.support import grant
from tests.web.markup import errors, link, rows, words
from tests.web.serving import DIVIDEND, Served, small_ledger


def test_a_listed_document_is_shown_and_downloads_under_a_chinese_name(clerk):
    clerk.headers["Accept-Language"] = "zh-CN"
    shown = clerk.get(link(clerk.get("/filings"), "授予公告用表"))
    assert "向2名激励对象授予股票期权15,001份，行权价格为21.07元/股" in words(shown)
    for text, suffix in (("下载 Word（含内部附页）", "docx"), ("下载 Excel", "xlsx")):
        name = unquote(clerk.get(link(shown, text)).headers["content-disposition"])
        assert name.endswith(f"示例股份-授予-2024-06-21.{suffix}")
    report = clerk.get("/reports/register?format=xlsx").headers["content-disposition"]
    assert unquote(report).endswith("示例股份-股权激励计划管理名册-2025-06-03.xlsx")


def test_a_mistake_is_told_beside_its_box_and_an_empty_period_is_no_error(clerk):
    assert "capital" in errors(clerk.get("/filings/grant?capital=many"))
    assert "until" in errors(clerk.get("/filings/grant?until=soon"))
    empty = clerk.get("/filings/release")
    assert (empty.status_code, "there is no release" in words(empty)) == (200, True)
    assert clerk.get("/filings/other").status_code == 404
    assert clerk.get("/filings/grant?format=pdf").status_code == 404


def test_a_preview_gives_a_draft_to_those_who_may_see_it(team):
    rui, head = team.signed_in("rui"), team.ledger.head
    address = link(rui.get(rui.propose("/record/distribution", **DIVIDEND)), "Adjustment document")
    shown = rui.get(address)
    assert any("21.07 15.90" in row for row in rows(shown))
    assert "Mark as filed" not in words(shown)
    document = docx.Document(io.BytesIO(rui.get(link(shown, "Download for Word")).content))
    assert document.sections[0].header.paragraphs[0].text.startswith("Draft")
    assert (team.signed_in("an").get(address).status_code, team.ledger.head) == (404, head)


def test_marking_as_filed_waits_for_a_second_person(team):
    team.site.users.set_four_eyes(True)
    rui = team.signed_in("rui")
    assert "Mark as filed" not in words(team.signed_in("vera").get("/filings/grant"))
    action = re.search(r'method="post" action="(/filings[^"]*)"', rui.get("/filings/grant").text)
    preview = rui.propose(html.unescape(action[1]))
    rui.decide(preview)
    assert team.ledger.log(type="filed_figure").rows == ()
    team.signed_in("an").decide(preview, "approve")
    filed = {
        row.entry["field"]: str(row.entry["value"])
        for row in team.ledger.log(type="filed_figure").rows
    }
    assert filed == {"granted": "15001", "price": "21.07"}
    assert "recorded as filed" in words(rui.get("/filings/grant"))


def test_a_name_stays_text():
    officer = grant("E3", name="<b>王五</b>", roles=["officer"])
    with Served(small_ledger(officer), actor="clerk") as served:
        shown = served.signed_in().get("/filings/grant").text
    assert ("&lt;b&gt;王五" in shown, "<b>王五" in shown) == (True, False)
