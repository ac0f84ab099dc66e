"""No flag, command, English key or parser's text on a Chinese page, whoever wrote the message."""

import csv
import io
import re
from string import Formatter

import openpyxl
import pytest

from ledger import Ledger, examples
from ledger.api.internal.entry_forms import fields_of, typed_entry_types
from ledger.language import catalogue, sections
from ledger.problems import problem
from ledger.web.wording import cell_text, say_problem, templates_of
from projections.reports import NAMES
from tests.support import ROOT, Clock
from tests.web.clerk import english_in
from tests.web.markup import errors, links, rows, words
from tests.web.serving import Served, small_ledger

# Names of formats, which a clerk sees in Excel's own dialogs.
FORMATS = re.compile(
    r"JSON Lines|SQLite|PostgreSQL|Markdown|Big5|xlsx?|docx|yaml|txt|ods|dbf|\bet\b"
)
# Only a command or a program can meet these.
NEVER_ON_A_PAGE = {
    *(
        code
        for file, texts in sections("problems")
        for code in texts
        if file.name in ("usage.toml", "serving.toml")
    ),
    *("template_exists", "not_an_export", "not_a_file_path", "bad_database_url", "inexact_float"),
    *(
        "postgresql_not_installed",
        "database_not_utf8",
        "closures_not_installed",
        "password_encoding",
    ),
}


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def english_words(template):
    return english_in(FORMATS.sub("", re.sub(r"{\w+}", "", template)))


def test_no_message_has_english_once_it_is_on_a_chinese_page():
    """To mend one, give it `remedy_<code>` or its key a `word_<key>`: see page_wording.toml."""
    found = {
        code: english
        for code in catalogue("problems").keys() - NEVER_ON_A_PAGE
        for text in templates_of(code, "zh")[:2]
        if (english := english_words(text) + ["a parser's text"] * ("{detail}" in text))
    }
    assert found == {}


def test_the_pages_own_text_has_no_english():
    texts = {key: text["zh"] for key, text in catalogue("web").items()}
    # The messages among them are reworded, and tested above.
    own = {k: text for k, text in texts.items() if not k.startswith(("remedy_", "message_"))}
    assert {key: english_words(text) for key, text in own.items() if english_words(text)} == {}


def test_no_reports_note_has_a_flag_or_a_key():
    notes = {k: v["zh"] for k, v in catalogue("output").items() if k.startswith("note_")}
    found = {key: english_words(cell_text("formula", note, "zh")) for key, note in notes.items()}
    assert {key: english for key, english in found.items() if english} == {}


def test_a_pages_wording_of_a_problem_needs_only_the_details_that_the_problem_has():
    for key, text in catalogue("web").items():
        kind, _, code = key.partition("_")
        if kind in ("remedy", "message"):
            known = catalogue("problems")[code]
            assert placeholders(text["zh"]) <= placeholders(known["zh"] + known["zh_remedy"]), key


def test_every_template_shows_a_problem_through_the_pages_wording():
    for template in (ROOT / "ledger" / "web" / "templates").iterdir():
        text = template.read_text(encoding="utf-8")
        assert not re.search(r"\.(message|remedy|describe)\(", text), template.name


@pytest.mark.parametrize(
    ("item", "expected"),
    [
        (
            problem("round_needed", known=["first", "reserve"]),
            "请填写“授予批次”：首次授予、预留授予。",
        ),
        (problem("at_least_one_of", choices=["cash", "bonus"]), "至少填写一个：派息、送股及转增。"),
        (problem("bad_yaml", detail="mapping values are not allowed"), "YAML 格式有误。"),
        (problem("unknown_plan", plan="override", date="2025-01-01", known=[]), "override"),
    ],
)
def test_keys_become_labels_and_users_words_stay(item, expected):
    said = say_problem(item, "zh", str)
    assert expected in said.message + said.remedy


@pytest.fixture(scope="module")
def clerk():
    with Served(small_ledger(), actor="经办") as served:
        client = served.signed_in()
        client.headers["Accept-Language"] = "zh"
        yield client


def test_no_form_or_report_has_english_on_it(clerk):
    paths = [f"/record/{name}" for name in typed_entry_types() if name not in ("plan", "amendment")]
    paths += [f"/reports/{name}" for name in NAMES] + ["/record", "/reports", "/upload", "/log"]
    own = re.compile(r"main|tester|示例")  # the test's part and actor
    found = {p: english_words(own.sub("", words(clerk.get(p)))) for p in paths}
    assert {path: english for path, english in found.items() if english} == {}


def test_a_refusal_names_the_person_and_links_to_the_form_that_mends_it(clerk):
    check = {"date": "2025-06-23", "plan": "P", "part": "main", "tranche": "1"}
    page = clerk.submit("/record/vesting_check", **check)
    assert errors(page) == {}
    assert "E1 张三" in words(page)
    assert "请录入“个人考核”" in words(page)
    assert "/record/rating?participant=E1&year=2024" in links(page)


@pytest.fixture(scope="module")
def example():
    """A clerk on the demo's ledger, which has both options and type 1 stock."""
    ledger = Ledger.in_memory(clock=Clock(), actor="经办")
    ledger.record_files(*examples.files_of("jiufeng"), reason="simulated history")
    with Served(ledger, actor="经办") as served:
        client = served.signed_in()
        client.headers["Accept-Language"] = "zh"
        yield client


def test_the_chinese_log_download_has_no_english_key(example):
    lines = list(csv.DictReader(example.get("/log?format=csv").text.lstrip("\ufeff").splitlines()))
    said = [line[column] for line in lines for column in ("事由", "记录内容", "处理结果")]
    refs = {"dist", "bonus", "interim"}  # the words of the example's own references
    assert {word for text in said for word in english_in(text)} <= refs
    assert "除权除息日 = 2024-10-15; 每多少股 = 10 股; 派息 = 4 元" in " ".join(said)
    english = example.get("/log?format=csv", headers={"Accept-Language": "en"}).text
    assert '""cash"": ""4""' in english


@pytest.mark.parametrize(
    ("path", "own"),
    [
        ("/log?type=release", "2025-08-05 解除限售 计划"),
        ("/log?type=resolution", "2025-07-18 回购注销决议 计划"),
        ("/participant?id=E001", "2026-09-21 注销 ev-"),
        ("/reports/tax", "2025-08-05 解除限售 JF2024"),
        ("/reports/statement?participant=E001", "2025-09-10 行权 行权 1"),
    ],
)
def test_a_row_has_its_own_instruments_words(example, path, own):
    shown = " ".join(rows(example.get(path)))
    assert own in shown
    assert not re.search("解除限售或归属|注销或作废|回购或注销|行权/解除限售|注销/作废", shown)


def test_a_page_with_event_ids_says_what_they_are_and_another_does_not(example):
    assert "的是事件编号" in words(example.get("/reports/vesting"))
    assert "的是事件编号" not in words(example.get("/participants"))


def test_the_allocation_page_gives_the_true_date_of_its_figures(example):
    assert "数据为授予时（2024-06-21）" in words(example.get("/reports/allocation"))


def test_every_note_and_title_can_be_found_by_its_reports_name():
    assert [key for key in catalogue("output") if "-" in key] == []


def test_a_persons_workbook_says_whose_it_is_in_each_instruments_words(example):
    content = example.get("/participant?id=E001&format=xlsx").content
    cells = {
        cell for row in openpyxl.load_workbook(io.BytesIO(content)).active.values for cell in row
    }
    assert {"E001 激励对象001", "已行权", "已解除限售", "模拟的实施过程"} <= cells
    assert not {"行权/解除限售/归属", "解除限售或归属", "注销/作废"} & cells


@pytest.mark.parametrize("name", [n for n in typed_entry_types() if "cash" in fields_of(n)])
def test_only_a_distribution_calls_its_cash_a_dividend(example, name):
    form = words(example.get(f"/record/{name}")).partition("记录内容")[2]
    assert bool(re.search("派息|派发", form)) == (name == "distribution")


def test_what_a_replacement_replaces_is_chosen_by_its_chinese_name(example):
    box = re.search(r'name="old_part".*?</select>', example.get("/record/replacement").text, re.S)
    assert '<option value="options">股票期权</option>' in box[0]


@pytest.mark.parametrize("name", ["calendar", "statement", "modifications"])
def test_a_chinese_workbook_names_no_command_and_no_dividend_that_is_not_one(example, name):
    content = example.get(f"/reports/{name}?participant=E001&format=xlsx").content
    cells = [
        cell for row in openpyxl.load_workbook(io.BytesIO(content)).active.values for cell in row
    ]
    assert [word for cell in cells if isinstance(cell, str) for word in english_in(cell)] == []
    assert "派息" not in cells


def test_a_formula_gives_its_years_in_chinese():
    formula = "net_profit[2025] ÷ net_profit[2024] − 1"
    assert cell_text("measure", formula, "zh") == "2025 年净利润 ÷ 2024 年净利润 − 1"
