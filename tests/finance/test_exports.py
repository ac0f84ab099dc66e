"""The journal in the layouts of Kingdee and Yonyou, from the command and the page."""

import io
from pathlib import Path

import openpyxl
import pytest

from ledger import Ledger
from ledger.output.vouchers import kingdee_workbook, yonyou_text
from tests.engine.cases import forfeiture, held
from tests.finance.support import valued
from tests.support import GRANTED, entry
from tests.web.markup import words
from tests.web.serving import Served

PERIOD = {"since": "2024-07-01", "as_of": "2024-08-31"}


@pytest.fixture(scope="module")
def ledger():
    """July is charged 1,950, which August reverses."""
    code = entry("account_code", GRANTED, account="expense", account_code="=6602,01")
    return held(valued(GRANTED, "3.6", "3.6", "3.6"), forfeiture(10_000, "2024-08-05"), code)


def test_yonyou_has_fields_by_position_and_a_reversal_in_red_ink(ledger):
    text = yonyou_text(ledger.report("journal", lang="zh", **PERIOD), "zh").decode("gbk")
    rest = "," * 9
    assert text.split("\r\n") == [
        "填制凭证,V800",
        f"2024-07-31,记,1,0,P/main 确认股份支付费用,=6602，01,1950.00,0.00{rest}",
        f"2024-07-31,记,1,0,P/main 确认股份支付费用,4002,0.00,1950.00{rest}",
        f"2024-08-31,记,1,0,P/main 确认股份支付费用,4002,1950.00,0.00{rest}",
        f"2024-08-31,记,1,0,P/main 确认股份支付费用,=6602，01,-1950.00,0.00{rest}",
        "",
    ]


def test_kingdee_has_a_vouchers_own_fields_on_its_first_line_only(ledger):
    book = openpyxl.load_workbook(
        io.BytesIO(kingdee_workbook(ledger.report("journal", **PERIOD), "en"))
    )
    keys, _, *lines = book["凭证#单据头(FBillHead)"].iter_rows()
    cells = [dict(zip((key.value for key in keys), line, strict=True)) for line in lines]
    shown = ("FBillHead(GL_VOUCHER)", "FDate", "FEntity", "FACCOUNTID", "FDEBIT", "FCREDIT")
    assert [[line[key].value for key in shown] for line in cells] == [
        [1, "2024-07-31", 1, "=6602,01", 1950, None],
        [None, None, 2, "4002", None, 1950],
        [2, "2024-08-31", 3, "4002", 1950, None],
        [None, None, 4, "=6602,01", -1950, None],
    ]
    assert {line["FACCOUNTID"].data_type for line in cells} == {"s"}
    assert "not been tried" in book.properties.description


def test_the_command_writes_a_layout_and_says_that_it_is_untried(ledger, cli):
    ledger.backup("equity-ledger.db")
    done = cli("report", "journal", "--as-of", "2024-08-31", "--format", "yonyou", "-o", "v.txt")
    assert "not been tried against Yonyou" in done.stderr
    assert Path("v.txt").read_bytes().decode("gbk").count("\r\n") == 5
    assert cli("report", "tax", "--format", "yonyou").returncode == 2


def test_the_page_offers_both_layouts_for_the_journal_alone(ledger, tmp_path):
    ledger.backup(tmp_path / "served.db")
    with Served(Ledger.open(tmp_path / "served.db")) as served:
        client = served.signed_in()
        assert "not been tried against Kingdee" in words(client.get("/reports/journal"))
        assert client.get("/reports/journal?format=yonyou").content.startswith("填制".encode("gbk"))
        assert client.get("/reports/tax?format=yonyou").status_code == 404
