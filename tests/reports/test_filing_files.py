"""The filings as Word and Excel files, and the command that writes them."""

import io
import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import docx
import openpyxl
import pytest
from docx.text.paragraph import Paragraph

from ledger import Ledger, filing_bytes
from ledger.api.internal.filings import KINDS, offers
from ledger.output.file_names import filing_stem, view_stem
from ledger.output.workbook import workbook_of
from tests.support import company, entry, flat, grant, in_part, ledger_with, part, plan

HOSTILE = "=1+1 <w:r>&amp; {x}"


def a_year(name="张三"):
    parts = {"main": part(), "stock": part("restricted_type1"), "later": part("restricted_type2")}
    entries = [company(), plan(parts=parts, leavers={"resigned": {"keep": "nothing"}})]
    for key in parts:
        entries += [
            grant("E1", part=key, name=name, title="董事", roles=["director"]),
            grant("E2", part=key),
            in_part("valuation", "2024-06-21", part=key, method="given", unit_values=[1, 2, 3]),
            in_part("vesting_check", "2025-06-23", part=key, tranche=1),
            in_part("repurchase" if key == "stock" else "cancellation", "2025-09-01", part=key),
        ]
    return [
        *entries,
        [in_part("registration", "2024-07-01", part=key) for key in ("main", "stock")],
        entry("rights_issue", "2025-03-03", per=10, rights=3, price=8, close=16),
        [in_part("release", "2025-07-01", part=key, tranche=1) for key in ("stock", "later")],
        in_part("exercise", "2025-07-10", participant="E1", quantity=100),
        entry("status_change", "2025-08-01", participant="E2", reason="resigned"),
    ]


@pytest.fixture(scope="module")
def year():
    with ledger_with(a_year()) as ledger:
        yield ledger


def word_texts(content):
    document = docx.Document(io.BytesIO(content))
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    return [paragraph.text for paragraph in document.paragraphs] + cells


def sheet_cells(content):
    book = openpyxl.load_workbook(io.BytesIO(content))
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]


@pytest.mark.parametrize("kind", KINDS)
def test_a_chinese_document_has_the_company_no_english_and_the_hash_in_its_footer(year, kind):
    filing = year.filing(kind, lang="zh")
    content = filing_bytes(filing)
    text = " ".join(word_texts(content))
    assert "示例股份" in text
    assert re.findall("[a-z]{2,}", text) == []
    assert (
        year.head.head in docx.Document(io.BytesIO(content)).sections[0].footer.paragraphs[0].text
    )
    for sheet in openpyxl.load_workbook(io.BytesIO(filing_bytes(filing, "xlsx"))):
        assert sheet["A2"].value.startswith("示例股份")
        assert year.head.head in sheet.oddFooter.center.text


@pytest.mark.parametrize("kind", KINDS)
def test_an_english_document_has_no_chinese_but_the_users(year, kind):
    text = " ".join(word_texts(filing_bytes(year.filing(kind))))
    assert set(re.findall("[一-鿿，。（）]+", text)) <= {"示例股份", "张三", "董事"}


def test_every_document_on_offer_can_be_made_and_its_figures_agree_with_the_ledger():
    ledger = ledger_with(a_year())
    found = offers(ledger, date(2026, 1, 5), ledger.head.batch, "zh")
    assert {offer.kind for offer in found} == set(KINDS)
    for offer in found:
        filing = ledger.filing(offer.kind, **offer.query)
        assert ledger.mark_filed(filing).events
    assert "filed_figure_differs" not in {row.code for row in ledger.check().rows}


def test_users_text_stays_text_and_figures_are_numbers():
    filing = ledger_with(a_year(HOSTILE)).filing("grant", part="main")
    assert HOSTILE in word_texts(filing_bytes(filing))
    cells = sheet_cells(filing_bytes(filing, "xlsx"))
    assert [cell.data_type for cell in cells if cell.value == HOSTILE] == ["s"]
    # 10,000 of the plan's 3,000,000.
    assert (0.0033, "#,##0.00%") in [(cell.value, cell.number_format) for cell in cells]


@pytest.mark.parametrize(("language", "sheet"), [("zh", "权益持有情况"), ("en", "Positions")])
def test_a_workbook_of_positions_can_be_read_back(language, sheet, tmp_path):
    ledger = ledger_with(company(), plan(parts={"options": part()}), grant(part="options"))
    path = tmp_path / "positions.xlsx"
    path.write_bytes(workbook_of(ledger.position(), "position", language, "示例股份"))
    rows = ledger.reconcile(path, sheet=sheet, compare="granted").rows
    assert [(row.theirs, row.ours) for row in rows] == [(10_000, 10_000)]


def test_file_names_are_chinese_in_chinese_and_carry_the_true_date(year):
    assert filing_stem(year.filing("grant", lang="zh")) == "示例股份-授予-2024-06-21"
    view = year.report("allocation", as_of="2025-12-31")
    assert (
        view_stem(view, "allocation", "zh", "甲/乙") == "甲_乙-激励对象获授权益分配情况-2024-06-21"
    )


def test_the_command_writes_drafts_and_files_and_marks_one_as_filed(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Ledger.create("equity-ledger.db") as ledger:
        ledger.record(flat([company(), plan(), grant()]))
    Path("d.yaml").write_text("- {type: distribution, date: 2025-05-20, per: 10, cash: 4}", "utf-8")
    draft = ("filing", "adjustment", "--plan", "P", "--preview", "d.yaml", "--lang", "zh", "-o")
    assert cli(*draft, "a.docx").returncode == 0
    assert "草稿" in docx.Document("a.docx").sections[0].header.paragraphs[0].text
    assert "draft_not_filed" in cli(*draft, "b.docx", "--mark-filed").stderr
    assert cli("filing", "grant", "--plan", "P", "-o", "b.pdf").returncode == 1
    assert not list(tmp_path.glob("b.*"))

    assert cli("filing", "grant", "--plan", "P", "-o", "g.xlsx", "--mark-filed").returncode == 0
    filed = cli.json("log", "--type", "filed_figure")["rows"]
    assert {row["entry"]["field"]: str(row["entry"]["value"]) for row in filed} == {
        "granted": "10000",
        "price": "10",
    }
    cli("report", "register", "--lang", "zh", "-o", "z.xlsx")
    assert "首次授予" in [cell.value for cell in sheet_cells(Path("z.xlsx").read_bytes())]
    cli("report", "allocation", "--as-of", "2025-12-31", "-o", "r.xlsx")
    sheet = openpyxl.load_workbook("r.xlsx").active
    assert sheet["A2"].value == "示例股份"
    assert ("2024-06-21" in sheet["A3"].value, "2025" in sheet["A3"].value) == (True, False)


@pytest.mark.parametrize(
    ("lang", "said"), [("en", "An open finding"), ("zh", "尚未处理的检查事项")]
)
def test_the_command_names_open_findings(cli, tmp_path, monkeypatch, lang, said):
    monkeypatch.chdir(tmp_path)
    with Ledger.create("equity-ledger.db") as ledger:
        ledger.record(flat([company(), plan(), grant(date="2024-07-06", override="a Saturday")]))
    done = cli("filing", "annual", "--as-of", "2024-12-31", "--lang", lang, "-o", "a.docx")
    assert any(said in line and "2024-07-06" in line for line in done.stderr.splitlines())
    assert any(said in paragraph.text for paragraph in docx.Document("a.docx").paragraphs)


def test_a_release_is_saved_under_the_name_on_its_link(year):
    assert filing_stem(year.filing("release", lang="zh")) == "示例股份-上市流通-2025-07-01"


@pytest.mark.parametrize("kind", KINDS)
def test_no_gap_below_a_table_can_spill_onto_a_blank_page(year, kind):
    filing = year.filing(kind, lang="zh")
    public = replace(filing, remarks=(), sections=[s for s in filing.sections if not s.appendix])
    for version in (filing, public):
        blocks = list(docx.Document(io.BytesIO(filing_bytes(version, "docx"))).iter_inner_content())
        empty = [isinstance(block, Paragraph) and not block.text for block in blocks]
        for index, block in enumerate(blocks):
            if isinstance(block, Paragraph) and block.paragraph_format.page_break_before:
                assert not empty[index - 1]
        if empty[-1]:
            assert blocks[-1].paragraph_format.line_spacing.pt == 1
            assert blocks[-2].rows[-1].cells[0].paragraphs[0].paragraph_format.keep_with_next
