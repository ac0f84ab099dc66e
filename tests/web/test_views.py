"""The pages that only read. Figures are the walkthrough's, which were worked out by hand."""

import csv
import io
import re
import sqlite3
from contextlib import closing

import openpyxl
import pytest

from ledger import Ledger
from ledger.language import catalogue
from ledger.web.rendering import JOBS
from projections.reports import NAMES
from tests.support import DATA, Clock, entry, grant
from tests.web.markup import Form, errors, figures, hidden, link, links, rows, words
from tests.web.serving import DIVIDEND, Served, small_ledger

PAGES = ["/", "/participants", "/participant?id=E001", "/findings", "/log", "/compare"]
PAGES += ["/integrity", "/reports", "/reconcile", "/record", "/upload", "/proposals"]
PAGES += ["/batches", "/jobs/start", "/jobs/moving-in", *JOBS.values()]
REPORTS = [f"/reports/{name}?participant=E001&year=2024&profit=9000&shares=800" for name in NAMES]


@pytest.fixture(scope="module")
def served():
    ledger = Ledger.in_memory(clock=Clock())
    ledger.record_files(DATA / "walkthrough.yaml")
    value = {"plan": "P2024", "method": "intrinsic", "spot": "26.00"}
    ledger.record(entry("valuation", "2024-06-21", part=p, **value) for p in ("options", "stock"))
    with Served(ledger) as running:
        yield running


@pytest.fixture(scope="module")
def reader(served):
    return served.signed_in()


def known_at(page):
    """The batch that is picked at the top."""
    options = re.search('<select name="known_at".*?</select>', page.text, re.DOTALL)[0]
    return next(iter(re.findall('value="([^"]*)" selected', options)), None)


@pytest.mark.parametrize(
    "times",
    [
        {},
        {"known_at": "batch:0"},
        {"as_of": "2024-06-21", "known_at": "2026-12-01"},
        {"as_of": "2199-12-31"},
    ],
    ids=str,
)
def test_every_page_opens_at_any_time_and_has_the_control(reader, times):
    for path in PAGES + REPORTS:
        page = reader.get(reader.base_url.join(path).copy_merge_params(times))
        assert page.status_code == 200, (path, words(page))
        assert f'<input name="as_of" value="{times.get("as_of", "")}"' in page.text
        assert known_at(page) == times.get("known_at")
        assert ('class="past"' in page.text) == bool(times)


def test_no_page_in_chinese_holds_an_english_sentence_or_names_another_host(served):
    client = served.signed_in()
    client.headers["Accept-Language"] = "zh-CN,zh;q=0.9,en;q=0.8"
    english = [text["en"] for text in catalogue("web").values() if text["en"].count(" ") > 1]
    for path in PAGES + REPORTS:
        page = client.get(path)
        assert '<html lang="zh-CN">' in page.text
        assert [text for text in english if text in words(page)] == []
        assert re.findall(r'(?:href|src|action)="(?!#|/(?!/))', page.text) == []
    assert not re.search(r"url\(|@import", client.get("/static/style.css").text)


def test_a_chosen_language_is_remembered(served):
    client = served.signed_in()
    assert "<h1>总览" in client.get(link(client.get("/"), "中文")).text
    assert "<h1>报表" in client.get("/reports").text


def test_the_overview_has_prices_quantities_and_what_is_coming(reader):
    shown = rows(page := reader.get("/?as_of=2025-05-20"))
    # What is left of the pool is 89,999 × 1.3, and what was granted 10,001 × 1.3.
    assert "unvested 13,001 not yet granted 116,998 The pool now 129,999" in words(page)
    assert "P2024 options first 15.91 10,001 3,000 13,001 0 0 0 0 0" in shown
    assert "P2024 stock first 9.82 15,001 4,500 13,001 0 6,500 0 0 0" in shown
    assert any(row.startswith("2025-06-23") and "options" in row for row in shown)


def test_a_persons_page_has_figures_tranches_charts_and_formulas(reader):
    page = reader.get("/participant?id=E001&as_of=2025-09-22")
    assert figures(page, "price") == ["15.91", "9.82"]
    assert figures(page, "vested") == ["1,120", "0"]
    assert figures(page, "paid_in") == ["31,820.00", "131,713.17"]
    assert "1 2025-06-23 2026-06-18 no 4,000 1,200 0 1,120 0 2,000 2,080" in rows(page)
    assert "(21.07 − 0.39) ÷ 1.3 = 15.91" in words(page)
    for drawn in (
        "2025-06-23 – 2026-06-18 vested 1,120",
        "2025-07-18 lapsed 2,080",
        "2025-09-22 unvested 7,801",
        "2025-05-20 15.91",
    ):
        assert f"<title>{drawn}</title>" in page.text


def test_links_between_views_keep_the_two_times(reader):
    times = "as_of=2025-09-22&known_at=batch:2"
    for path in ("/?", "/participants?", "/participant?id=E001&", "/log?", "/reports?"):
        page = reader.get(path + times)
        views = [t for t in links(page) if not re.search(r"^#|/record|/correct|/void", t)]
        dropping = [target for target in views if "as_of=2025-09-22&known_at=" not in target]
        assert dropping == [link(page, "Back to the present")]


def test_a_fixed_link_outlasts_later_batches_and_the_present_follows_them(alone, clerk):
    paths = ("/", "/participants", "/participant?id=E1", "/reports/register")
    fixed = [link(clerk.get(path), "Fixed link") for path in paths]
    alone.ledger.record(DIVIDEND | {"type": "distribution"})
    assert ["15.90" in words(clerk.get(path)) for path in paths] == [True] * 4
    for page in map(clerk.get, fixed):
        assert "15.90" not in words(page)
        assert "A view of the past. As of 2025-06-03, as known at batch 2 of 3." in words(page)


def test_other_answers_do_not_push_the_overview_out_of_memory(alone, clerk, monkeypatch):
    first = rows(clerk.get("/"))
    monkeypatch.delattr("ledger.api.internal.backend.up_to_date")
    for number in range(200):
        alone.site.cache.views.get(number, list)
    assert rows(clerk.get("/")) == first


@pytest.mark.parametrize(("name", "typed"), [("as_of", "2025-02-31"), ("known_at", "batch:99")])
def test_a_mistyped_time_can_be_mended_in_its_control(reader, name, typed):
    page = reader.get("/participant", params={"id": "E001", name: typed})
    assert (page.status_code, hidden(page, "id")) == (400, "E001")
    assert re.search(f'name="{name}"[^>]* aria-invalid', page.text)
    assert typed in (hidden(page, "as_of"), known_at(page))
    assert figures(page, "price") == []


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("/participants", "plan"),
        ("/log", "participant"),
        ("/log", "since"),
        ("/compare", "from_known_at"),
        ("/compare", "from_as_of"),
        ("/integrity", "expect"),
        ("/reports/expense", "by"),
    ],
)
def test_a_mistyped_filter_is_explained_beside_it(reader, path, name):
    page = reader.get(path, params={name: "oops"})
    assert (page.status_code, list(errors(page)), Form(page).values[name]) == (
        400,
        [name],
        ["oops"],
    )


def test_what_is_not_there_is_said_so(reader):
    for path in ("/log/ev-9999", "/log/x", "/reports/x", "/record/void", "/log?format=pdf"):
        assert reader.get(path).status_code == 404
    assert "no_such_participant" in words(reader.get("/participant?id=E9"))


def test_participants_are_searched_sorted_and_paged():
    people = [grant(f"N{n:03}", 1_000 + n, name=f"员工{n}") for n in range(1, 249)]
    with Served(small_ledger(people)) as served:
        client = served.signed_in()

        def listed(page):
            return [row.split()[0] for row in rows(page)[1:-1]]

        first = client.get("/participants?sort=-granted")
        assert listed(first)[:3] == ["E1", "E2", "N248"]
        last = client.get(link(first, "Last"))
        assert listed(last) == [f"N{n:03}" for n in range(50, 0, -1)]
        assert "Rows 201 to 250 of 250" in words(last)
        assert rows(last)[-1].startswith("Total 293,877 ")  # 15,001 + 248,000 + 248 × 249 ÷ 2
        assert len(listed(client.get(link(last, "All, for printing")))) == 250
        assert listed(client.get("/participants?sort=x&page=-1"))[0] == "E1"
        assert listed(client.get("/participants?q=ｎ２４ 员工"))[::8] == ["N240", "N248"]
        found = client.get(link(client.get("/participants?q=李四"), "CSV"))
        assert [row["granted"] for row in table_of(found)] == ["5000"]


def table_of(download):
    return list(csv.DictReader(io.StringIO(download.content.decode("utf-8-sig"))))


def test_two_views_are_compared(reader):
    shown = rows(reader.get("/compare?as_of=2025-05-20&from_as_of=2025-05-19&participant=E001"))
    assert any("options first price 21.07 15.91 distribution ev-" in row for row in shown)


def test_an_event_shows_what_was_paid_to_each_person(served, reader):
    (event,) = served.ledger.log(type="repurchase").rows
    assert rows(reader.get(f"/log/{event.id}"))[-1] == "Total 8,580 85,165.60"


def test_the_list_of_reports_names_them_all(reader):
    assert {f"/reports/{name}" for name in NAMES} <= set(links(reader.get("/reports")))
    assert "participant" in Form(reader.get("/reports/statement")).names


@pytest.mark.parametrize("path", [*REPORTS, *PAGES[1:6]])
def test_every_table_downloads_at_its_two_times(reader, path):
    page = reader.get(reader.base_url.join(path).copy_merge_params({"as_of": "2025-09-22"}))
    workbook, text = (reader.get(link(page, name)) for name in ("Download for Excel", "CSV"))
    day = "2024-06-21" if "/allocation" in path else "2025-09-22"  # it stands at the grant
    assert workbook.headers["content-disposition"].endswith(f"-{day}-batch3.xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO(workbook.content)).worksheets[0]
    assert day in sheet["A3"].value
    assert "Ledger batch 3" in sheet.oddFooter.center.text
    assert text.text.splitlines()[0].endswith(",as_of,known_at,head")


def test_a_download_holds_the_figures_of_its_page(reader):
    page = reader.get("/reports/register?as_of=2025-09-22&part=stock")
    assert [row["paid_out"] for row in table_of(reader.get(link(page, "CSV")))] == [
        "20425.60",
        "64740.00",
    ]


def test_integrity_sees_tampering_that_came_after_the_pages_were_read(tmp_path):
    path = tmp_path / "ledger.db"
    with small_ledger() as source:
        head = source.backup(path).head
    with Served(Ledger.open(path)) as served:
        client = served.signed_in()
        client.get("/")
        assert "is in the chain" in words(client.get(f"/integrity?expect={head}"))
        assert "The check failed" in words(client.get(f"/integrity?expect={'0' * 64}"))
        with closing(sqlite3.connect(path)) as database, database:
            triggers = database.execute("SELECT name, sql FROM sqlite_master WHERE type='trigger'")
            for name, _ in (triggers := triggers.fetchall()):
                database.execute(f"DROP TRIGGER {name}")
            database.execute(
                "UPDATE events SET state = CAST(replace(state, '10001', '10002') AS BLOB)"
            )
            for _, definition in triggers:
                database.execute(definition)
        assert "The check failed" in words(client.get("/integrity"))


def test_it_serves_either_database_and_sees_what_others_record(location):
    with small_ledger() as source:
        source.backup(location)
    with Served(Ledger.open(location, clock=Clock())) as served:
        client = served.signed_in()
        client.record("/record/distribution", **DIVIDEND)
        assert "15.90" in words(client.get("/"))
        with Ledger.open(location) as other:
            other.record(entry("split", "2025-06-03", old=1, new=2))
        assert "7.95" in words(client.get("/"))
