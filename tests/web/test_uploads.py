import io
import tempfile

import openpyxl
import pytest

from ledger import Ledger
from ledger.web.uploads import safe_name
from tests.support import DATA, Clock
from tests.web.markup import Form, errors, figures, hidden, rows, words
from tests.web.serving import Served

GRANTS = {"type": "grant", "plan": "P", "part": "main", "date": "2024-06-21"}


def test_an_empty_ledger_is_filled_from_a_plan_file():
    with Served(Ledger.in_memory(clock=Clock())) as served:
        clerk = served.signed_in()
        assert "There is no plan in this view." in words(clerk.get("/"))
        clerk.record("/upload", {"计划.yaml": (DATA / "walkthrough.yaml").read_bytes()})
        assert figures(clerk.get("/participant?id=E001&as_of=2026-06-19"), "price") == [
            "43.74",
            "27.00",
        ]
        assert list(served.ledger.log().rows[-1].files) == ["计划.yaml"]


def test_each_bad_row_is_named_and_nothing_is_recorded(alone, clerk):
    table = "工号,数量\nE3,100\nE4,一些\nE5,1.5\n".encode("gb18030")
    page = clerk.submit("/upload", {"名单.csv": table}, **GRANTS)
    places = [row.partition(", column 数量")[0] for row in rows(page)[1:]]
    assert (page.status_code, places) == (422, ["名单.csv, row 3", "名单.csv, row 4"])
    assert {name: Form(page).values[name][0] for name in GRANTS} == GRANTS
    assert alone.ledger.head.batch == 2


def test_the_file_need_not_be_chosen_again_to_mend_a_field(alone, clerk):
    table = {"roster.csv": b"participant,quantity\nE3,100\n"}
    page = clerk.submit("/upload", table, **GRANTS, fill="no equals sign")
    assert errors(page).keys() == {"fill"}
    clerk.record("/upload", **GRANTS, fill="name = 王五", draft=hidden(page, "draft"))
    (row,) = alone.ledger.position("E3").rows
    assert (row.name, row.granted) == ("王五", 100)


def test_a_mistyped_date_for_every_row_is_beside_its_field(clerk):
    table = {"roster.csv": b"participant,quantity\nE3,100\nE4,100\n"}
    page = clerk.submit("/upload", table, **GRANTS | {"date": "2024-06-31"})
    assert errors(page).keys() == {"date"}


@pytest.mark.parametrize("name", ["a.xlsx", "a.xls", "a.csv", "a.yaml", "a.json", "a.exe", "a"])
def test_a_file_that_cannot_be_read_is_refused_by_its_own_name(clerk, name):
    page = clerk.submit("/upload", {name: b"PK\x03\x04\xff\x00{["}, type="grant")
    assert page.status_code == 422
    assert tempfile.gettempdir() not in page.text


def test_no_file_is_an_error_beside_its_field(clerk):
    for path in ("/upload", "/reconcile"):
        assert errors(clerk.submit(path)).keys() == {"files"}


def test_the_limits_on_a_request(alone, clerk):
    within = b"- {type: split, date: 2025-05-20, old: 1, new: 2}\n#" + b"x" * (2**20 + 2**19)
    assert clerk.submit("/upload", {"a.yaml": within}).status_code == 303
    for path in ("/upload", "/reconcile"):
        assert clerk.submit(path, {"a.csv": within, "b.csv": within}).status_code == 413
    assert clerk.submit("/upload", {f"{n}.yaml": b"[]" for n in range(11)}).status_code == 400
    assert clerk.submit("/record/split", {"a.yaml": b"[]"}).status_code == 400
    assert clerk.submit("/record/split", note="x" * 2**20).status_code == 413
    assert clerk.post("/upload", content=iter([b"of no stated length"])).status_code == 411


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../roster.csv", "roster.csv"),
        ("C:\\Users\\li\\名单.xlsx", "名单.xlsx"),
        ("NUL.csv", "_NUL.csv"),
        ('a"\r\n.csv', "a___.csv"),
        ("..", "_"),
        ("名" * 300 + ".csv", "名" * 56 + ".csv"),
    ],
)
def test_a_files_name_cannot_leave_its_folder(given, kept):
    assert safe_name(given) == kept


def test_a_blank_workbook_can_be_filled_in_and_sent_back(alone, clerk):
    book = openpyxl.load_workbook(io.BytesIO(clerk.get("/template?type=rating").content))
    sheet, content = book.worksheets[0], io.BytesIO()
    values = {"date": "2025-04-18", "participant": "E1", "year": 2024, "grade": "C"}
    for heading in sheet[3]:
        sheet.cell(4, heading.column, values.get(heading.value.strip(" *")))
    book.save(content)
    clerk.record("/upload", {"rating.xlsx": content.getvalue()})
    assert [row.entry["grade"] for row in alone.ledger.log(type="rating").rows] == ["C"]
    assert clerk.get("/template?type=nothing").status_code == 404


def test_a_viewer_reconciles_an_outside_list(team):
    vera, table = team.signed_in("vera"), {"list.csv": b"participant,quantity\nE1,10001\nE2,4900\n"}
    page = vera.submit("/reconcile", table)
    assert "Differences: 1 of 2 compared." in words(page)
    (row,) = rows(page)[1:]
    assert {"E2", "5,000", "4,900", "-100"} <= set(row.split())
    book = openpyxl.load_workbook(
        io.BytesIO(vera.submit("/reconcile", table, format="xlsx").content)
    )
    assert any(-100 in row for row in book.active.values)


def test_a_plan_is_stated_in_words_before_it_is_recorded_and_no_path_can_be_named():
    with Served(Ledger.in_memory(clock=Clock())) as served:
        clerk, path = served.signed_in(), DATA / "walkthrough.yaml"
        page = clerk.submit("/upload", {"计划.yaml": path.read_bytes()})
        assert "What vests is the tranche" in words(clerk.get(page.headers["location"]))
        assert "What vests" not in words(clerk.get(f"/reports/terms?file={path}"))
