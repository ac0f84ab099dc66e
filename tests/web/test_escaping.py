"""Users' own words go everywhere, and must stay words."""

import io
import re
from urllib.parse import quote

import openpyxl

from projections.reports import NAMES
from tests.support import company, entry, grant, part
from tests.web.markup import link, words
from tests.web.serving import DIVIDEND, PASSWORD, Served, small_ledger, team_file

MARKUP = "\"'><u x={0}>&amp;"
ODD_ID = "../a/b?c=1&d#%20"


def test_markup_in_any_name_or_note_is_shown_as_typed():
    award = {"plan": MARKUP, "part": MARKUP, "round": MARKUP}
    ledger = small_ledger(
        company(name=MARKUP) | {"date": "2024-01-02"},
        entry("plan", "2024-06-07", plan=MARKUP, name=MARKUP, parts={MARKUP: part()}),
        entry("plan_approved", "2024-06-21", plan=MARKUP),
        grant(MARKUP, 100, "2024-06-22", **award, name=MARKUP, title=MARKUP, override=MARKUP),
    )
    with Served(ledger, team_file()) as served:
        served.site.users.add(MARKUP, "recorder", PASSWORD)
        served.site.users.set_four_eyes(True)
        author, an = served.signed_in(MARKUP), served.signed_in("an")
        remarks = {"note": MARKUP, "ref": MARKUP, "batch_reason": MARKUP}
        approved, rejected = (
            author.propose("/record/distribution", **DIVIDEND, **remarks) for _ in range(2)
        )
        pages = [author.get(approved), author.decide(approved), author.decide(rejected)]
        pages.append(an.decide(rejected, "reject", batch_reason=MARKUP))
        pages.append(an.decide(approved, "approve"))
        event, given = ledger.log().rows[-1].id, quote(MARKUP)
        paths = ["/", "/participants", "/findings", "/log", "/compare", "/proposals", "/upload"]
        paths += [f"/log/{event}{action}" for action in ("", "/correct", "/void")]
        paths += [f"/reports/{name}?participant={given}" for name in NAMES]
        paths += [f"/participant?id={given}", f"/record/exercise?participant={given}"]
        pages += map(author.get, paths)
        assert {page.status_code for page in pages} == {200}
        assert f"{MARKUP} {MARKUP}" in words(pages[-2])

        pages += [
            author.get(f"/participants?q={given}&sort={given}&{given}={given}"),
            author.get(f"/participants?as_of={given}"),
            author.get(f"/log?plan=x{given}"),
            author.get(f"/{given}"),
            author.submit("/record/results", date=MARKUP, figures=f"</textarea>{MARKUP}"),
            author.submit("/upload", {"a.csv": f"{MARKUP}\n1".encode()}, type="grant"),
            served.stranger().sign_in(MARKUP, "wrong"),
        ]
    for page in pages:
        assert "<u x" not in page.text, page.url
        assert "&lt;u x={0}&gt;&amp;amp;" in page.text, page.url


def test_an_id_that_looks_like_an_address_still_has_its_page(alone, clerk):
    alone.ledger.record(grant(ODD_ID, 123))
    page = clerk.get(link(clerk.get("/participants"), ODD_ID.replace("&", "&amp;")))
    assert 'data-figure="granted">123<' in page.text


def test_a_files_name_cannot_break_out_of_its_header(clerk):
    split = b"- {type: split, date: 2025-05-20, old: 1, new: 2}"
    preview = clerk.propose("/upload", {"名单; x='y'.yaml": split})
    headers = clerk.get(f"{preview}/files/0").headers
    assert headers["content-type"] == "application/octet-stream"
    assert headers["content-disposition"] == (
        "attachment; filename*=UTF-8''%E5%90%8D%E5%8D%95%3B%20x%3D%27y%27.yaml"
    )


def test_a_name_is_never_a_formula_in_a_download(alone, clerk):
    alone.ledger.record(grant("E3", 100, name="=1+1"))
    assert re.search(r"E3,'=1\+1,", clerk.get("/participants?format=csv").text)
    book = openpyxl.load_workbook(io.BytesIO(clerk.get("/participants?format=xlsx").content))
    assert [c.data_type for row in book.active.rows for c in row if c.value == "=1+1"] == ["s"]
